import { shownName } from "../../../drawing/names.js";
import { addTo } from "../../../model/collections.js";
import type { GraphNode } from "../../../model/types.js";
import type { MatchOn } from "../../join/match.js";
import { matchKey } from "../../join/match.js";

/** A node at a place in its list. One place may be listed under several names. */
export type Listed = readonly [at: number, node: GraphNode];

export interface Namesakes {
  /** For each place on the left, the one place on the right that it matches, and that matches no other. */
  readonly pairs: Map<number, number>;
  /** The first nodes among which there is no choosing, on each side. */
  readonly ambiguous?: readonly [left: GraphNode[], right: GraphNode[]];
}

/** Among more namesakes than this, labels are not asked to choose. */
const MOST_NAMESAKES = 50;

export function keyOf(node: GraphNode, matchOn: MatchOn | undefined): string | undefined {
  return matchOn ? matchKey(node, matchOn) : shownName(node)?.trim().normalize("NFC");
}

/** Pairs nodes by `matchOn`, or else by their names where their labels do not clash. */
export function pairNamesakes(
  left: readonly Listed[],
  right: readonly Listed[],
  matchOn: MatchOn | undefined,
): Namesakes {
  const byKey = new Map<string | undefined, Listed[]>();
  for (const listed of left.length > 0 ? right : []) addTo(byKey, keyOf(listed[1], matchOn), listed);
  byKey.delete(undefined);

  const claims = new Map<number, Listed[]>();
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
function withFittingLabels({ labels }: GraphNode, named: readonly Listed[]): Listed[] {
  const sharing = named.filter(([, other]) => other.labels.some((label) => labels.includes(label)));
  return sharing.length > 0
    ? sharing
    : named.filter(([, other]) => labels.length === 0 || other.labels.length === 0);
}

function nodesOf(listed: readonly Listed[]): GraphNode[] {
  return listed.map(([, node]) => node);
}

/** The nodes of a list whose places pass a test. */
export function listedWhere(nodes: readonly GraphNode[], test: (at: number) => boolean): Listed[] {
  const listed: Listed[] = [];
  for (let at = 0; at < nodes.length; at++) if (test(at)) listed.push([at, nodes[at]]);
  return listed;
}
