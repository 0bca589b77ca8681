import { relationshipName } from "../../drawing/names.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { Bundles } from "../../model/graph/parallels.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { isUndirected } from "../../model/undirected.js";
import type { Alignment } from "./alignment.js";

const FORWARDS = 1;
const BACKWARDS = 2;

/** Warns of undirected edges that two parts give in opposite directions, so that their union has both. */
export function warnOfDoubledEdges(
  union: CheckedGraph,
  parts: readonly CheckedGraph[],
  alignment: Alignment,
  { onWarning }: WarningOptions,
): void {
  if (!onWarning || !hasUndirected(union)) return;
  const { nodes, relationships, topology } = union;
  const names = doubledIn(union, parts, alignment).map((r) =>
    quote(relationshipName(nodes[topology.from[r]], relationships[r].type, nodes[topology.to[r]])),
  );
  if (names.length === 0) return;
  const message = `Undirected edges that the graphs give in opposite directions are now there twice; remove one of each: ${firstFew(names)}`;
  onWarning({ code: "doubled_edge", message });
}

function hasUndirected({ relationships }: CheckedGraph): boolean {
  // On a frozen array, a loop is several times as fast as some().
  for (let r = 0; r < relationships.length; r++) if (isUndirected(relationships[r])) return true;
  return false;
}

/** One undirected relationship for each pair of ends and type that runs both ways, and more often than in any part. */
function doubledIn(union: CheckedGraph, parts: readonly CheckedGraph[], { slots }: Alignment): number[] {
  const { relationships, topology } = union;
  const pairs = new Bundles(relationships.length);
  const pairOf = (a: number, b: number, type: string) => pairs.numberOf(Math.min(a, b), Math.max(a, b), type);
  const counts = new Int32Array(relationships.length);
  const directions = new Uint8Array(relationships.length);
  const undirected = new Map<number, number>();
  for (const [r, relationship] of relationships.entries()) {
    const pair = pairOf(topology.from[r], topology.to[r], relationship.type);
    counts[pair]++;
    directions[pair] |= topology.from[r] < topology.to[r] ? FORWARDS : BACKWARDS;
    if (isUndirected(relationship)) undirected.set(pair, r);
  }
  for (const [p, { relationships: own, topology: ends }] of parts.entries()) {
    const ownCounts = new Map<number, number>();
    for (const [r, { type }] of own.entries()) {
      const pair = pairOf(slots[p][ends.from[r]], slots[p][ends.to[r]], type);
      ownCounts.set(pair, (ownCounts.get(pair) ?? 0) + 1);
    }
    for (const [pair, count] of ownCounts) if (count >= counts[pair]) undirected.delete(pair);
  }
  return [...undirected].filter(([pair]) => directions[pair] === (FORWARDS | BACKWARDS)).map(([, r]) => r);
}
