import { nodeName, shownName, spokenName } from "../../drawing/names.js";
import { picturedNames } from "../../drawing/pictured-names.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { valueText } from "../../model/values/properties.js";
import { withoutMemory } from "../../operations/compare/import/memory.js";
import { filter } from "../../operations/edit/filter.js";
import { getNode } from "../../operations/query/look-up.js";
import { neighbourhood } from "../../operations/query/neighbourhood.js";
import { summarise } from "../../operations/query/summarise.js";
import type { CutFlags } from "../flags.js";
import { cutByPattern } from "./patterns.js";
import { stepUuid } from "./step-uuid.js";

/** The part of a graph that the flags ask for, or its summary. `place` names the graph in warnings. */
export function cut(whole: Artefact, flags: CutFlags, place?: string): Artefact {
  const part = partAskedFor(withoutMemory(whole), flags, place);
  return flags.summary ? summarise(part, { uuid: stepUuid([part], "summary") }).unwrap() : part;
}

function partAskedFor(
  whole: Artefact,
  { pattern, around, depth, label }: CutFlags,
  place?: string,
): Artefact {
  // The pattern comes first, since its WHERE may ask about any part of the graph.
  let part = pattern === undefined ? whole : cutByPattern(whole, pattern, place);
  if (around !== undefined) {
    const { uuid } = nodeNamed(whole, around, "--around");
    if (!getNode(part, uuid)) throw new Error(`--around names ${quote(around)}, which --pattern leaves out`);
    part = neighbourhood(part, uuid, { depth, uuid: stepUuid([part], [around, depth]) }).unwrap();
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

/** The one node that a flag means, by its uuid, its name, or else what a picture shows for it. */
export function nodeNamed(artefact: Artefact, wanted: string, flag: string): GraphNode {
  const byUuid = getNode(artefact, wanted.toLowerCase());
  if (byUuid) return byUuid;
  const same = (text: unknown) =>
    typeof text === "string" && text.trim().normalize() === wanted.trim().normalize();
  const { nodes } = artefact.graph;
  const pictured = picturedNames(nodes);
  // What is shown comes before an internal id, which a node's own `id` such as "n1" may look like.
  const ways: ((node: GraphNode) => boolean)[] = [
    (node) => same(node.appearance?.caption) || same(valueText(node.properties.name ?? "") || undefined),
    (node) => same(shownName(node)),
    (node) => same(pictured(node)?.name),
    (node) => same(nodeName(node)),
    (node) => same(spokenName(node)),
  ];
  const found = nodes.filter(ways.find((fits) => nodes.some(fits)) ?? (() => false));
  if (found.length === 1) return found[0];
  throw new Error(
    found.length === 0
      ? `no node has the name or uuid ${quote(wanted)}`
      : `several nodes are named ${quote(wanted)}; give ${flag} one of their uuids: ${firstFew(found.map(({ uuid }) => uuid))}`,
  );
}
