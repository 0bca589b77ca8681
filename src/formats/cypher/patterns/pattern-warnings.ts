import { lazily, once } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import { nearest } from "../../../model/results/nearest.js";
import { hint, worded } from "../../../model/results/wording.js";
import type { Artefact, GraphNode } from "../../../model/types.js";
import type { Values } from "../../../model/values/values.js";
import { databaseBaseLabel } from "../labels.js";
import type { Comparison, NameRole } from "../read/parse/scope.js";
import { comparisonWarning } from "./comparisons.js";
import type { Pattern } from "./parse-pattern.js";
import type { PatternWarning } from "./warning.js";

const CAUSES: Readonly<Record<NameRole, readonly [code: string, start: string]>> = {
  label: ["unknown_label", "No node has the label"],
  type: ["unknown_type", "No relationship has the type"],
  "node key": ["unknown_key", "No node has the key"],
  "relationship key": ["unknown_key", "No relationship has the key"],
};
/** Each name costs a pass over the graph or its names, so only this many of a role, and of the comparisons, are looked into. */
const REPORTED = 20;

const NAMES_ARE_CAPTIONS: PatternWarning = {
  code: "unknown_key",
  message: worded`A caption is not the key "name". To match captions, read the drawing with ${hint('captionAs: "name"', "--caption-as name")}.`,
  isMistake: true,
  ifMeant: ifMeant("node key", "name"),
};

/** What a pattern asks for and none of the artefacts has. `listed` has more names that count as known. */
export function patternWarnings(
  { names, comparisons }: Pattern,
  artefacts: readonly Artefact[],
  listed: Partial<Record<NameRole, readonly string[]>> = {},
): PatternWarning[] {
  const warnings = [
    ...[...names].flatMap(([role, wanted]) => {
      const known = new Set([...namesIn(artefacts, role), ...(listed[role] ?? [])]);
      const unknown = [...wanted].filter((name) => !known.has(name));
      return unknown.slice(0, REPORTED).map((name) => unknownName(role, name, known, artefacts));
    }),
    ...comparisons
      .slice(0, REPORTED)
      .flatMap((comparison) =>
        artefacts.flatMap(
          (each) => captionCompared(comparison, each) ?? comparisonWarning(comparison, each) ?? [],
        ),
      ),
  ];
  return [...new Map(warnings.map((warning) => [JSON.stringify(warning), warning])).values()];
}

function unknownName(
  role: NameRole,
  name: string,
  known: ReadonlySet<string>,
  artefacts: readonly Artefact[],
): PatternWarning {
  const hasNode = (fits: (node: GraphNode) => unknown) =>
    artefacts.some(({ graph }) => graph.nodes.some(fits));
  if (role === "node key" && name === "name" && hasNode(captionOf)) return NAMES_ARE_CAPTIONS;
  const [code, cause] = CAUSES[role];
  const start = `${cause} ${quote(name)}.`;
  const warning = { code, isMistake: true, ifMeant: ifMeant(role, name) };
  if (role === "label" && hasNode((node) => node.labels.length === 0 && captionOf(node) === name)) {
    const advice = hint('captionAs: "label"', "--caption-as label");
    return { ...warning, message: worded`${start} To match captions, read the drawing with ${advice}.` };
  }
  const otherRole = role === "label" ? "type" : role === "type" ? "label" : undefined;
  if (otherRole && namesIn(artefacts, otherRole).includes(name))
    return {
      ...warning,
      message: `${start} It is a ${role === "label" ? "relationship's type" : "node's label"}.`,
    };
  const other = nearest(name, known);
  const message = other?.isSimilar ? `${start} The nearest is ${quote(other.name)}.` : start;
  return { ...warning, message, isMistake: other?.isClose ?? false };
}

function ifMeant(role: NameRole, name: string): string {
  if (role === "label") return `list it in a --schema, or write WHERE ${quote(name)} IN labels(n)`;
  return role === "type"
    ? `list it in a --schema, or write WHERE type(r) = ${quote(name)}`
    : `write n[${quote(name)}]`;
}

/** Other nodes may have a real `name`, so the key is known, while the wanted node has only a caption. */
function captionCompared({ role, key, other }: Comparison, { graph }: Artefact): PatternWarning | undefined {
  if (role !== "node key" || key !== "name" || other.is !== "literal") return undefined;
  const wanted = new Set<unknown>([other.value].flat());
  const isMissed = (node: GraphNode) =>
    wanted.has(captionOf(node)) && !Object.hasOwn(node.properties, "name");
  return graph.nodes.some(isMissed) ? NAMES_ARE_CAPTIONS : undefined;
}

function captionOf({ appearance }: GraphNode): string | undefined {
  return appearance?.caption;
}

function namesIn(artefacts: readonly Artefact[], role: NameRole): string[] {
  return artefacts.flatMap((each) => [...namesByRole(each)[role]()]);
}

/** Each set is made only if a pattern asks about it. */
const namesByRole = lazily(
  ({ graph: { nodes, relationships }, baseLabel }: Artefact): Record<NameRole, () => Set<string>> => ({
    label: once(() => {
      const labels = new Set<string>();
      for (const node of nodes) for (const label of node.labels) labels.add(label);
      const base = databaseBaseLabel(baseLabel);
      return base === null ? labels : labels.add(base);
    }),
    type: once(() => new Set(relationships.map(({ type }) => type))),
    "node key": once(() => keysIn(nodes).add("uuid")),
    "relationship key": once(() => keysIn(relationships)),
  }),
);

function keysIn(items: readonly Values[]): Set<string> {
  const keys = new Set<string>();
  for (const { properties } of items) for (const key in properties) keys.add(key);
  return keys;
}
