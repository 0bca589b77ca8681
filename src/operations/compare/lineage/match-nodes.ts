import { shownName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { hasLastingUuid, positionsByUuid } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import { indexById } from "../../../model/graph/ids.js";
import type { GraphNode } from "../../../model/types.js";
import type { Agreement, WholeChanges } from "./evidence.js";
import { Evidence, labelsKey, POINTS_TO_MATCH, valuesText } from "./evidence.js";
import type { NodePair } from "./shift.js";
import { findShift, isSameSpot } from "./shift.js";

/** Which nodes of a version are those of its base. Nodes are given by their indexes. */
export interface NodeMatches extends WholeChanges {
  /** For each node of the version, the same node in the base, or -1 if it is new. */
  readonly origins: Int32Array;
  /** For nodes of the base that count as deleted, the new nodes that they may have become. */
  readonly lookAlikes: ReadonlyMap<number, readonly number[]>;
}

type Keys = readonly (string | undefined)[];
type Match = readonly [inBase: number, inVersion: number];

interface Candidate {
  readonly match: Match;
  readonly points: number;
}

/**
 * Two nodes are the same if they have the same stored uuid, or else a name and labels that no other node has, or else
 * if several other things agree. Where that does not settle it, one node was deleted and another added.
 *
 * Here `i` is always an index in the base, and `j` one in the version.
 */
export function matchNodes(base: CheckedGraph, version: CheckedGraph): NodeMatches {
  const origins = originsByUuid(base, version);
  const unmatchedByUuid = new Set(origins.includes(-1) ? unmatched(base, origins) : []);
  if (unmatchedByUuid.size === 0)
    return { origins, lookAlikes: new Map(), ...wholeChangesOf(base, pairsOf(base, version, origins)) };

  const byName = matchRemaining(base, version, origins, nameAndLabels);
  for (const [i, j] of byName) origins[j] = i;
  const whole = wholeChangesOf(base, likelyPairs(base, version, origins));
  const evidence = new Evidence(base, version, origins, whole);

  const contradicted = byName.filter((match) => isContradicted(match, evidence, unmatchedByUuid));
  const inDoubt = new Set(contradicted.map(([, j]) => j));
  for (const j of inDoubt) origins[j] = -1;

  const candidates = scoreCandidates(evidence, origins);
  for (const [i, j] of clearWinners(candidates)) if (!inDoubt.has(j)) origins[j] = i;
  return { origins, lookAlikes: lookAlikesAmong(candidates, base, origins), ...whole };
}

/** Whether other evidence outweighs the name and labels that two nodes share. */
function isContradicted(match: Match, evidence: Evidence, rivals: ReadonlySet<number>): boolean {
  if (!areBothStamped(match, evidence)) return hasTakenName(match, evidence, rivals);
  return !evidence.version.nodes[match[1]].position || !isStampedTwice(evidence.weigh(...match));
}

function areBothStamped([i, j]: Match, { base, version }: Evidence): boolean {
  return hasLastingUuid(base, i) && hasLastingUuid(version, j);
}

/** Each pair of unmatched nodes that have something in common, with the points for their being one node. */
function scoreCandidates(evidence: Evidence, origins: Int32Array): Candidate[] {
  const candidatesOf = evidence.candidatesAmong(unmatched(evidence.base, origins));
  return [...origins.keys()]
    .flatMap((j) => (origins[j] < 0 ? candidatesOf(j).map((i): Match => [i, j]) : []))
    .map((match) => {
      const agreement = evidence.weigh(...match);
      const points = areBothStamped(match, evidence)
        ? pointsDespiteUuids(agreement, evidence.version.nodes[match[1]])
        : agreement.total;
      return { match, points };
    });
}

function lookAlikesAmong(candidates: readonly Candidate[], base: CheckedGraph, origins: Int32Array) {
  const deleted = new Set(unmatched(base, origins));
  const lookAlikes = new Map<number, number[]>();
  for (const { match, points } of candidates) {
    const [i, j] = match;
    if (deleted.has(i) && origins[j] < 0 && points > 0) addTo(lookAlikes, i, j);
  }
  return lookAlikes;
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

/** Pairs the nodes that are not matched yet, where both have a key that no other node has. */
function matchRemaining(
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

/**
 * The pairs from which to tell whether the drawing was shifted or renumbered. If few nodes have matched so far, nodes
 * with the same labels and values are added, and failing that the two lists are paired in order.
 */
function likelyPairs(base: CheckedGraph, version: CheckedGraph, origins: Int32Array): NodePair[] {
  const matched = pairsOf(base, version, origins);
  if (matched.length > 2) return matched;
  const alike = matchRemaining(base, version, origins, (node) => labelsKey(node) + valuesText(node));
  const likely = alike.map(([i, j]): NodePair => [base.nodes[i], version.nodes[j]]);
  if (matched.length + likely.length > 0) return [...matched, ...likely];
  return base.nodes.slice(0, version.nodes.length).map((node, i) => [node, version.nodes[i]]);
}

/** Ids were renumbered if a node has another, unless the base has that id on the very same spot. */
function wholeChangesOf(base: CheckedGraph, pairs: readonly NodePair[]): WholeChanges {
  const changed = pairs.filter(([before, after]) => before.id !== after.id);
  const ids = indexById(changed.length > 0 ? base.nodes : []);
  const isRenumbered = changed.some(([, { id, position }]) => {
    const holder = base.nodes[ids.get(id)];
    return !position || !holder || !isSameSpot(holder.position, position);
  });
  return { isRenumbered, shift: findShift(pairs, base.nodes, isRenumbered) };
}

/** Each export from an arrows.app tab that stays open is stamped anew, so one node can have had two stored uuids. */
function isStampedTwice({ position, values, relationships }: Agreement): boolean {
  return position + values + relationships >= 2;
}

/** Nodes with different stored uuids only match if both name and position agree. Less can make them look-alikes. */
function pointsDespiteUuids({ name, position, total }: Agreement, node: GraphNode): number {
  if (name > 0 && position > 0) return total;
  return node.position && (name > 1 || position > 0 || total >= POINTS_TO_MATCH) ? 1 : 0;
}

/** Whether all but its name says that a node is the one that stood in its place, as when two names were swapped. */
function hasTakenName([i, j]: Match, evidence: Evidence, rivals: ReadonlySet<number>): boolean {
  const rival = evidence.baseNodeUnder(j);
  if (rival === i || !rivals.has(rival)) return false;
  const otherPoints = ({ id, values, relationships }: Agreement) => id + values + relationships;
  return otherPoints(evidence.weigh(rival, j)) > otherPoints(evidence.weigh(i, j));
}

/** The matches with enough points, in which neither node fits another as well. */
function clearWinners(candidates: readonly Candidate[]): Match[] {
  const good = candidates.filter(({ points }) => points >= POINTS_TO_MATCH);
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
