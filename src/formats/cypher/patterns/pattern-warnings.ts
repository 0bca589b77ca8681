import { lazily, once } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import type { Message } from "../../../model/results/wording.js";
import { hint, worded } from "../../../model/results/wording.js";
import type { Artefact } from "../../../model/types.js";
import { getOwn } from "../../../model/values/properties.js";
import type { Values } from "../../../model/values/values.js";
import { typeAt } from "../../../model/values/values.js";
import { databaseBaseLabel } from "../labels.js";
import type { KeyRole, NameRole } from "../read/parse/scope.js";
import { nearest } from "./nearest.js";
import type { Pattern } from "./parse-pattern.js";

/** A reason why a pattern may find nothing, and so pass as a rule, whatever the graph holds. */
export interface PatternWarning {
  readonly code: string;
  readonly message: Message;
  /** Whether the pattern is so near to one that would work that it is probably a slip. */
  readonly isMistake: boolean;
}

const CAUSES: Readonly<Record<NameRole, readonly [code: string, start: string]>> = {
  label: ["unknown_label", "No node has the label"],
  type: ["unknown_type", "No relationship has the type"],
  "node key": ["unknown_key", "No node has the key"],
  "relationship key": ["unknown_key", "No relationship has the key"],
};
/** Each name costs a pass over the graph or its names, so only this many of a role are looked into. */
const REPORTED = 20;
const NUMBER_OR_BOOLEAN = /^(?:true|false|-?\d+(?:\.\d+)?)$/;

const NAMES_ARE_CAPTIONS: PatternWarning = {
  code: "unknown_key",
  message: worded`No node has the key "name". To match captions, read the drawing with ${hint('captionAs: "name"', "--caption-as name")}.`,
  isMistake: true,
};

/** What a pattern asks for and none of the artefacts has. `listed` has more names that count as known. */
export function patternWarnings(
  { names, comparedKeys }: Pattern,
  artefacts: readonly Artefact[],
  listed: Partial<Record<NameRole, readonly string[]>> = {},
): PatternWarning[] {
  return [
    ...[...names].flatMap(([role, wanted]) => unknownNames(role, wanted, artefacts, listed[role] ?? [])),
    ...[...comparedKeys].flatMap(([role, keys]) =>
      [...keys].slice(0, REPORTED).flatMap((key) => textCompared(role, key, artefacts) ?? []),
    ),
  ];
}

function unknownNames(
  role: NameRole,
  wanted: ReadonlySet<string>,
  artefacts: readonly Artefact[],
  listed: readonly string[],
): PatternWarning[] {
  const known = new Set([...artefacts.flatMap((each) => [...namesByRole(each)[role]()]), ...listed]);
  const [code, start] = CAUSES[role];
  const unknown = [...wanted].filter((name) => !known.has(name));
  return unknown.slice(0, REPORTED).map((name) => {
    if (role === "node key" && name === "name" && artefacts.some(hasCaptions)) return NAMES_ARE_CAPTIONS;
    const other = nearest(name, known);
    const message = `${start} ${quote(name)}.${other ? ` The nearest is ${quote(other.name)}.` : ""}`;
    return { code, message, isMistake: other?.isClose ?? false };
  });
}

function hasCaptions({ graph }: Artefact): boolean {
  return graph.nodes.some(({ appearance }) => appearance?.caption);
}

/** What is typed into arrows.app is text, and in Cypher the text "2" is neither equal to 2 nor more than 1. */
function textCompared(
  role: KeyRole,
  key: string,
  artefacts: readonly Artefact[],
): PatternWarning | undefined {
  let example: string | undefined;
  let isAllText = true;
  for (const { graph } of artefacts) {
    for (const item of role === "node key" ? graph.nodes : graph.relationships) {
      const value = getOwn(item.properties, key);
      if (value === undefined) continue;
      if (typeof value !== "string" || typeAt(item, key) !== undefined) isAllText = false;
      else if (example === undefined && NUMBER_OR_BOOLEAN.test(value)) example = value;
    }
  }
  if (example === undefined) return undefined;
  const advice = hint("inferTypes", "--infer-types");
  return {
    code: "text_compared",
    message: worded`The key ${quote(key)} is compared with a number or a boolean, but has the text ${quote(example)}. To convert such texts, read the file with ${advice}.`,
    isMistake: isAllText,
  };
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
