import { shownName } from "../../../drawing/names.js";
import { addTo } from "../../../model/collections.js";
import type { GraphNode } from "../../../model/types.js";
import type { MatchOn } from "../../join/match.js";
import { matchKey } from "../../join/match.js";

/** A node with its index in a graph. One index may come several times, if sources know that node by other names. */
export type IndexedNode = readonly [at: number, node: GraphNode];

export interface Namesakes {
  /** For each index on the left, the one index on the right that it matches, and that matches no other. */
  readonly pairs: Map<number, number>;
  /** The first nodes that could be paired in more than one way, on each side. */
  readonly ambiguous?: readonly [left: GraphNode[], right: GraphNode[]];
}

/** If more nodes than this have one name, their labels are not compared, which would take quadratic time. */
const MOST_NAMESAKES = 50;

export function keyOf(node: GraphNode, matchOn: MatchOn | undefined): string | undefined {
  return matchOn ? matchKey(node, matchOn) : shownName(node)?.trim().normalize("NFC");
}

/** Pairs nodes by `matchOn`, or else by their names where their labels do not clash. */
export function pairNamesakes(
  left: readonly IndexedNode[],
  right: readonly IndexedNode[],
  matchOn: MatchOn | undefined,
): Namesakes {
  const byKey = new Map<string | undefined, IndexedNode[]>();
  for (const listed of left.length > 0 ? right : []) addTo(byKey, keyOf(listed[1], matchOn), listed);
  byKey.delete(undefined);

  const claims = new Map<number, IndexedNode[]>();
  let ambiguous: Namesakes["ambiguous"];
  for (const listed of byKey.size > 0 ? left : []) {
    const named = byKey.get(keyOf(listed[1], matchOn)) ?? [];
    const candidates = matchOn || named.length > MOST_NAMESAKES ? named : withFittingLabels(listed[1], named);
    if (candidates.some(([at]) => at !== candidates[0][0])) ambiguous ??= [[listed[1]], nodesOf(candidates)];
    else if (candidates.length > 0) addTo(claims, candidates[0][0], listed);
  }
  const pairs = new Map<number, number>();
  for (const [at, claimants] of claims) {
    if (claimants.length === 1) pairs.set(claimants[0][0], at);
    else ambiguous ??= [nodesOf(claimants), nodesOf(right.filter(([place]) => place === at).slice(0, 1))];
  }
  return { pairs, ambiguous };
}

/** Those with a label in common, or else those where one of the two has no label. */
function withFittingLabels({ labels }: GraphNode, named: readonly IndexedNode[]): IndexedNode[] {
  const sharing = named.filter(([, other]) => other.labels.some((label) => labels.includes(label)));
  return sharing.length > 0
    ? sharing
    : named.filter(([, other]) => labels.length === 0 || other.labels.length === 0);
}

function nodesOf(listed: readonly IndexedNode[]): GraphNode[] {
  return listed.map(([, node]) => node);
}

/** The nodes of a list whose indexes pass a test, each with its index. */
export function indexedNodesWhere(nodes: readonly GraphNode[], test: (at: number) => boolean): IndexedNode[] {
  const listed: IndexedNode[] = [];
  for (let at = 0; at < nodes.length; at++) if (test(at)) listed.push([at, nodes[at]]);
  return listed;
}
