import { nodeName, spokenName } from "../drawing/names.js";
import { uuidFromName } from "../model/identity.js";
import { firstFew, quote } from "../model/results/messages.js";
import type { Artefact, GraphNode } from "../model/types.js";
import { filter } from "../operations/edit/filter.js";
import { combineAll } from "../operations/join/combine.js";
import { composeAll } from "../operations/join/compose.js";
import { getNode } from "../operations/query/look-up.js";
import { neighbourhood } from "../operations/query/neighbourhood.js";
import { summarise } from "../operations/query/summarise.js";
import { explainMatches } from "./explain.js";
import { displayName, namesOf } from "./files.js";
import { type CutFlags, detailsOf, type SourceFlags } from "./flags.js";
import type { Source } from "./input.js";
import { sourcesOf } from "./input.js";
import { at, Located, warningsFor } from "./report.js";

export type Joining = "combine" | "compose" | "either";

/** Loads files, joins them if there are several, and cuts the result down as the flags ask. */
export async function assemble(
  paths: readonly string[],
  flags: SourceFlags,
  joining: Joining,
  opened?: readonly Source[],
): Promise<Artefact> {
  const inputs: Artefact[] = [];
  const sources = opened ?? (await sourcesOf(paths));
  for (const { name, read } of sources)
    inputs.push(await at(name, () => read(flags, sources.length === 1 ? detailsOf(flags) : {})));
  const whole =
    inputs.length === 1
      ? inputs[0]
      : join(
          sources.map(({ name }) => name),
          inputs,
          flags,
          joining,
        );
  return at(namesOf(paths), () => cut(whole, flags));
}

export function cut(whole: Artefact, flags: CutFlags): Artefact {
  const part = partAskedFor(whole, flags);
  return flags.summary ? summarise(part, { uuid: stepUuid([part], "summary") }).unwrap() : part;
}

function partAskedFor(whole: Artefact, { around, depth, label }: CutFlags): Artefact {
  let part = whole;
  if (around !== undefined) {
    part = neighbourhood(part, nodeNamed(part, around, "--around").uuid, {
      depth,
      uuid: stepUuid([part], [around, depth]),
    }).unwrap();
  }
  if (label === undefined) return part;
  const unknown = label.filter(
    (name) => name !== whole.baseLabel && !whole.graph.nodes.some(({ labels }) => labels.includes(name)),
  );
  if (unknown.length > 0) throw new Error(`no node has the label ${firstFew(unknown.map(quote))}`);
  const node = ({ labels }: { labels: readonly string[] }) =>
    label.some((name) => name === whole.baseLabel || labels.includes(name));
  return filter(part, { node, uuid: stepUuid([part], label) }).unwrap();
}

function join(paths: readonly string[], inputs: Artefact[], flags: SourceFlags, joining: Joining): Artefact {
  const { matchOn, ignoreCase, sameLabel, onConflict, allowSameBaseLabel, positions, keepUuid } = flags;
  const choices = {
    ...detailsOf(flags),
    matchOn,
    ignoreCase,
    onConflict,
    allowSameBaseLabel,
    positions,
    sameLabel,
    keepUuid,
  };
  const options = {
    ...choices,
    uuid: stepUuid(inputs, [joining === "compose", choices]),
    ...warningsFor(namesOf(paths)),
  };
  const apartOptions = { ...detailsOf(flags), positions, uuid: options.uuid };
  const result = joining === "compose" ? composeAll(inputs, apartOptions) : combineAll(inputs, options);
  if (result.ok && flags.explain) explainMatches(paths, inputs, { matchOn, ignoreCase, sameLabel });
  if (result.ok) return result.value;

  const { error } = result;
  if (error.kind !== "operation" || error.tag !== "no_shared_bindings")
    throw new Located(namesOf(paths), error);
  const sideBySide = joining === "either" ? composeAll(inputs, apartOptions) : undefined;
  if (sideBySide?.ok) return sideBySide.value;
  const apart = paths.filter((_, i) => i > 0 && error.details.uuids.includes(inputs[i].uuid));
  const advice = `${matchOn ? "Check the keys of --match-on" : "Bind nodes by name with --match-on name"}, or use "artefact compose"`;
  throw new Located(namesOf(apart), `no node is shared with ${displayName(paths[0])}. ${advice}.`);
}

/** The one node that a flag means, by its uuid, its name, or else what a picture shows for it. */
export function nodeNamed(artefact: Artefact, wanted: string, flag: string): GraphNode {
  const byUuid = getNode(artefact, wanted.toLowerCase());
  if (byUuid) return byUuid;
  const same = (text: unknown) =>
    typeof text === "string" && text.trim().normalize() === wanted.trim().normalize();
  const { nodes } = artefact.graph;
  const named = nodes.filter((node) => same(nodeName(node)) || same(node.properties.name));
  const found = named.length > 0 ? named : nodes.filter((node) => same(spokenName(node)));
  if (found.length === 1) return found[0];
  throw new Error(
    found.length === 0
      ? `no node has the name or uuid ${quote(wanted)}`
      : `several nodes are named ${quote(wanted)}; give ${flag} one of their uuids: ${firstFew(found.map(({ uuid }) => uuid))}`,
  );
}

/** The same files and flags give the same uuid, so that generated files only change when their sources do. */
export function stepUuid(inputs: readonly Artefact[], step: unknown): string {
  return uuidFromName(JSON.stringify([inputs.map(({ uuid }) => uuid), step]));
}
