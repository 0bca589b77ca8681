import { labelledName, nodeName } from "../../drawing/names.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { isTextList, rule } from "../../model/checks/rules.js";
import { addTo, DisjointSets } from "../../model/collections.js";
import { OperationError } from "../../model/results/errors.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type { Warning, WarningOptions } from "../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import type { GraphNode, PropertyValue } from "../../model/types.js";
import { getOwn } from "../../model/values/properties.js";
import { type Alignment, joinSlots, nodesInSlots, overfullSlots } from "./alignment.js";

/**
 * The property keys on which two nodes must agree to match, or a function that gives the value to compare. A node for
 * which the function gives `null` or `undefined` matches nothing.
 */
export type MatchOn = readonly string[] | ((node: GraphNode) => PropertyValue | null | undefined);

export const MATCH_ON = rule<MatchOn>(
  "a list of one or more property keys, or a function",
  (value) => typeof value === "function" || (isTextList(value) && value.length > 0),
);

/** How to find the same node in two artefacts that give it different uuids. */
export interface MatchOptions extends WarningOptions {
  /**
   * Binds nodes that agree in these keys, such as `["name"]`. Text is trimmed and put in Unicode NFC first. A node
   * that lacks a key, or whose text is blank, matches nothing.
   *
   * For the key `name`, a node without that property is matched by its caption. The key `:caption` means the caption,
   * or else the name, and `:label` means all the node's labels.
   */
  readonly matchOn?: MatchOn;
  /** Makes `matchOn` compare text without regard to case. */
  readonly ignoreCase?: boolean;
  /** Nodes only match if they also have a label in common. */
  readonly sameLabel?: boolean;
}

/** Joins the slots whose nodes have equal keys, and refuses to choose between candidates. */
export function alignByKey(
  op: string,
  parts: readonly CheckedGraph[],
  alignment: Alignment,
  matchOn: MatchOn,
  { ignoreCase, sameLabel, onWarning }: MatchOptions,
): Alignment {
  const slotsByKey = new Map<string, number[]>();
  const sides: number[][] = Array.from({ length: alignment.size }, () => []);
  for (const [side, { nodes }] of parts.entries()) {
    for (const [i, node] of nodes.entries()) {
      const slot = alignment.slots[side][i];
      const key = matchKey(node, matchOn, ignoreCase);
      sides[slot].push(side);
      if (key === undefined) continue;
      for (const label of sameLabel ? node.labels : [""]) addTo(slotsByKey, key + label, slot);
    }
  }
  const sets = new DisjointSets(alignment.size);
  for (const slots of slotsByKey.values()) {
    if (slots.length < 2) continue;
    const candidates = bindable([...new Set(slots)], sides);
    for (const slot of candidates) sets.join(candidates[0], slot);
  }
  const joined = joinSlots(alignment, sets);
  const overfull = overfullSlots(joined);
  if (overfull.size > 0) throw ambiguous(op, nodesInSlots(parts, joined, overfull));
  if (onWarning) warnOfDifferentLabels(parts, alignment, joined, onWarning);
  return joined;
}

/**
 * Of some slots with the same key, those that could be bound to another of them. Two slots that hold nodes of the same
 * part cannot be, since that part says that they differ. So two nodes with one name in a single drawing are left alone,
 * and so is one whose namesake is already bound by uuid.
 */
function bindable(slots: readonly number[], sides: readonly number[][]): number[] {
  const bySides = new Map<string, number[]>();
  for (const slot of slots) addTo(bySides, sides[slot].join(), slot);
  const groups = [...bySides.values()];
  return groups
    .filter(([slot]) => {
      const own = new Set(sides[slot]);
      return groups.some(([other]) => !sides[other].some((side) => own.has(side)));
    })
    .flat();
}

/** A text that two nodes share exactly when they match; undefined for a node that matches nothing. */
export function matchKey(node: GraphNode, matchOn: MatchOn, ignoreCase = false): string | undefined {
  const comparable = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(comparable);
    if (typeof value !== "string") return value;
    // Through upper case, so that ß and ss, or the two sigmas, agree.
    return (ignoreCase ? value.toUpperCase().toLowerCase() : value).trim().normalize("NFC");
  };
  const values =
    typeof matchOn === "function"
      ? [matchOn(node)]
      : matchOn.map((key) => getOwn(node.properties, key) ?? fallbackValue(node, key));
  const key = values.map(comparable);
  return key.some((value) => value === undefined || value === null || value === "")
    ? undefined
    : JSON.stringify(key);
}

function fallbackValue(
  { labels, properties, appearance }: GraphNode,
  key: string,
): PropertyValue | undefined {
  if (key === ":label") return labels.length > 0 ? labels.toSorted() : undefined;
  return key === "name" || key === ":caption"
    ? (appearance?.caption ?? getOwn(properties, "name"))
    : undefined;
}

/** Namesakes with no label in common are often different things, such as a service and a package. */
function warnOfDifferentLabels(
  parts: readonly CheckedGraph[],
  before: Alignment,
  after: Alignment,
  onWarning: (warning: Warning) => void,
): void {
  const labelled = new Map<number, { node: GraphNode; slot: number }[]>();
  const pairs: string[] = [];
  for (const [p, { nodes }] of parts.entries()) {
    for (const [i, node] of nodes.entries()) {
      if (node.labels.length === 0) continue;
      const slot = before.slots[p][i];
      const earlier = labelled.get(after.slots[p][i]);
      const agrees = (other: { node: GraphNode; slot: number }) =>
        other.slot === slot || other.node.labels.some((label) => node.labels.includes(label));
      if (earlier && !earlier.some(agrees))
        pairs.push(`${quote(labelledName(earlier[0].node))} with ${quote(labelledName(node))}`);
      addTo(labelled, after.slots[p][i], { node, slot });
    }
  }
  if (pairs.length === 0) return;
  const message = worded`Nodes were matched that have no label in common: ${firstFew(pairs)}. If they are different things, require one ${hint("(sameLabel)", "(--same-label)")}.`;
  onWarning(withMessage({ code: "labels_differ" }, message));
}

function ambiguous(op: string, nodes: readonly { side: number; node: GraphNode }[]): Error {
  const candidates = nodes.map(({ side, node }) => ({ side, uuid: node.uuid, name: nodeName(node) }));
  const listed = nodes.map(
    ({ side, node }) => `${quote(nodeName(node))} (${quote(node.id)} of input ${side + 1})`,
  );
  return new OperationError(
    op,
    "ambiguous_binding",
    { candidates },
    worded`Several nodes fit one match: ${firstFew(listed)}. ${hint("Match on more keys, or bind the right ones by uuid", "Give --match-on more keys")}.`,
  );
}
