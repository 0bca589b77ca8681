import { shownName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { hasLastingUuid, positionsByUuid } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import { IdTable } from "../../../model/graph/ids.js";
import type { GraphNode } from "../../../model/types.js";
import type { Agreement, WholeChanges } from "./evidence.js";
import { ENOUGH, Evidence, labelsKey, valuesText } from "./evidence.js";
import type { NodePair } from "./shift.js";
import { findShift, isSameSpot } from "./shift.js";

/** Which nodes of a version are those of its base. Nodes are given by their places in the lists. */
export interface NodeMatches extends WholeChanges {
  /** For each node of the version, the same node in the base, or -1 if it is new. */
  readonly origins: Int32Array;
  /** For nodes of the base that count as deleted, the new nodes that they may have become. */
  readonly lookAlikes: ReadonlyMap<number, readonly number[]>;
}

type Keys = readonly (string | undefined)[];
type Match = readonly [inBase: number, inVersion: number];

/**
 * Nodes are the same by a lasting uuid, or else by a name and labels that no other node has, or else by several
 * other things that agree. Where that does not settle it, one node was deleted and another added.
 */
export function matchNodes(base: CheckedGraph, version: CheckedGraph): NodeMatches {
  const origins = originsByUuid(base, version);
  const lookAlikes = new Map<number, number[]>();
  const leftByUuid = new Set(origins.includes(-1) ? unmatched(base, origins) : []);
  if (leftByUuid.size === 0)
    return { origins, lookAlikes, ...wholeChangesOf(base, pairsOf(base, version, origins)) };

  const namesakes = openMatches(base, version, origins, nameAndLabels);
  for (const [i, j] of namesakes) origins[j] = i;
  const whole = wholeChangesOf(base, likelyPairs(base, version, origins));
  const evidence = new Evidence(base, version, origins, whole);
  const areBothStamped = ([i, j]: Match) => hasLastingUuid(base, i) && hasLastingUuid(version, j);
  const doubted = namesakes.filter((match) =>
    areBothStamped(match)
      ? !version.nodes[match[1]].position || !isStampedTwice(evidence.weigh(...match))
      : hasTakenName(match, evidence, leftByUuid),
  );
  const inDoubt = new Set(doubted.map(([, j]) => j));
  for (const j of inDoubt) origins[j] = -1;

  const candidatesOf = evidence.candidatesAmong(unmatched(base, origins));
  const candidates = [...origins.keys()]
    .flatMap((j) => (origins[j] < 0 ? candidatesOf(j).map((i): Match => [i, j]) : []))
    .map((match) => {
      const agreement = evidence.weigh(...match);
      return {
        match,
        points: areBothStamped(match)
          ? pointsDespiteUuids(agreement, version.nodes[match[1]])
          : agreement.total,
      };
    });
  for (const [i, j] of clearWinners(candidates)) if (!inDoubt.has(j)) origins[j] = i;

  const deleted = new Set(unmatched(base, origins));
  for (const { match, points } of candidates) {
    const [i, j] = match;
    if (deleted.has(i) && origins[j] < 0 && points > 0) addTo(lookAlikes, i, j);
  }
  return { origins, lookAlikes, ...whole };
}

/** A uuid that a reader made from a namespace and an id says no more than the id does. */
function originsByUuid(base: CheckedGraph, version: CheckedGraph): Int32Array {
  const byUuid = positionsByUuid(base);
  const { derived, isNamespaced } = version.topology;
  const madeFromIds = isNamespaced && derived !== base.topology.derived ? derived : undefined;
  return new Int32Array(version.nodes.length).map((_, j) => {
    const { uuid } = version.nodes[j];
    if (madeFromIds?.has(uuid)) return -1;
    return base.nodes[j]?.uuid === uuid ? j : (byUuid.get(uuid) ?? -1);
  });
}

export function nameAndLabels(node: GraphNode): string | undefined {
  const name = shownName(node);
  return name === undefined ? undefined : `${labelsKey(node)}\0\0${name}`;
}

/** The pairs of places at which two lists have a key that is nowhere else in either. */
export function matchUniquely(...lists: [before: Keys, after: Keys]): Match[] {
  const [earlier, later] = lists.map((keys) => {
    const owners = new Map<string, number>();
    for (const [at, key] of keys.entries()) if (key !== undefined) owners.set(key, owners.has(key) ? -1 : at);
    return owners;
  });
  const matches: Match[] = [];
  for (const [key, j] of later) {
    const i = earlier.get(key) ?? -1;
    if (i >= 0 && j >= 0) matches.push([i, j]);
  }
  return matches;
}

/** The nodes that are not matched yet, and have a key that no other node has. */
function openMatches(
  base: CheckedGraph,
  version: CheckedGraph,
  origins: Int32Array,
  keyOf: (node: GraphNode) => string | undefined,
): Match[] {
  const matches = matchUniquely(Array.from(base.nodes, keyOf), Array.from(version.nodes, keyOf));
  const free = new Set(unmatched(base, origins));
  return matches.filter(([i, j]) => origins[j] < 0 && free.has(i));
}

function unmatched(base: CheckedGraph, origins: Int32Array): number[] {
  const isTaken = new Uint8Array(base.nodes.length);
  for (const origin of origins) if (origin >= 0) isTaken[origin] = 1;
  return [...isTaken.keys()].filter((i) => !isTaken[i]);
}

function pairsOf(base: CheckedGraph, version: CheckedGraph, origins: Int32Array): NodePair[] {
  const pairs: NodePair[] = [];
  for (let j = 0; j < origins.length; j++)
    if (origins[j] >= 0) pairs.push([base.nodes[origins[j]], version.nodes[j]]);
  return pairs;
}

/** Pairs to take the shift and the renumbering from. In a drawing with few names, values stand in for them, or else the order of the list. */
function likelyPairs(base: CheckedGraph, version: CheckedGraph, origins: Int32Array): NodePair[] {
  const matched = pairsOf(base, version, origins);
  if (matched.length > 2) return matched;
  const alike = openMatches(base, version, origins, (node) => labelsKey(node) + valuesText(node));
  const likely = alike.map(([i, j]): NodePair => [base.nodes[i], version.nodes[j]]);
  if (matched.length + likely.length > 0) return [...matched, ...likely];
  return base.nodes.slice(0, version.nodes.length).map((node, i) => [node, version.nodes[i]]);
}

/** Ids were renumbered if a node has another, unless the base has that id on the very same spot. */
function wholeChangesOf(base: CheckedGraph, pairs: readonly NodePair[]): WholeChanges {
  const changed = pairs.filter(([before, after]) => before.id !== after.id);
  const ids = new IdTable(changed.length > 0 ? base.nodes.length : 0);
  if (changed.length > 0) for (const [i, { id }] of base.nodes.entries()) ids.add(id, i);
  const isRenumbered = changed.some(([, { id, position }]) => {
    const holder = base.nodes[ids.get(id)];
    return !position || !holder || !isSameSpot(holder.position, position);
  });
  return { isRenumbered, shift: findShift(pairs, base.nodes, isRenumbered) };
}

/** Each export from a tab that stays open is stamped anew, so one drawn node can have had two lasting uuids. */
function isStampedTwice({ position, values, links }: Agreement): boolean {
  return position + values + links >= 2;
}

/** Two lasting uuids say that nodes differ, unless a drawn one has both its name and its place. */
function pointsDespiteUuids({ name, position, total }: Agreement, node: GraphNode): number {
  if (name > 0 && position > 0) return total;
  return node.position && (name > 1 || position > 0 || total >= ENOUGH) ? 1 : 0;
}

/** Whether all but its name says that a node is the one that stood in its place, as when two names were swapped. */
function hasTakenName([i, j]: Match, evidence: Evidence, rivals: ReadonlySet<number>): boolean {
  const rival = evidence.baseNodeUnder(j);
  if (rival === i || !rivals.has(rival)) return false;
  const otherPoints = ({ id, values, links }: Agreement) => id + values + links;
  return otherPoints(evidence.weigh(rival, j)) > otherPoints(evidence.weigh(i, j));
}

/** The matches with enough points, in which neither node fits another as well. */
function clearWinners(candidates: readonly { match: Match; points: number }[]): Match[] {
  const good = candidates.filter(({ points }) => points >= ENOUGH);
  const best = [0, 1].map((side) => {
    const leaders = new Map<number, { points: number; match?: Match }>();
    for (const { match, points } of good) {
      const most = leaders.get(match[side])?.points ?? 0;
      if (points >= most) leaders.set(match[side], { points, match: points > most ? match : undefined });
    }
    return leaders;
  });
  return good
    .map(({ match }) => match)
    .filter((match) => best.every((leaders, side) => leaders.get(match[side])?.match === match));
}
