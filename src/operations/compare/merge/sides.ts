import type { CheckedGraph } from "../../../model/artefact.js";
import { hasLastingUuid, positionsByUuid, sameRelationship } from "../../../model/artefact.js";
import { once } from "../../../model/collections.js";
import { FreeIds } from "../../../model/graph/ids.js";
import type { Lineage } from "../lineage/lineage.js";
import { lineageOf } from "../lineage/lineage.js";
import type { NodeMatches } from "../lineage/match-nodes.js";
import { matchNodes } from "../lineage/match-nodes.js";
import { NO_SHIFT } from "../lineage/shift.js";
import { withParallelsByValues } from "./parallels.js";

/** One side of a merge, and how it descends from the base. */
export interface Side extends Lineage {
  readonly name: "ours" | "theirs";
  readonly graph: CheckedGraph;
  /** For each node, its position in the result, or -1. */
  readonly slots: Int32Array;
}

export function sidesOf(base: CheckedGraph, ours: CheckedGraph, theirs: CheckedGraph): [Side, Side] {
  const [ourMatches, theirMatches] = [matchNodes(base, ours), matchNodes(base, theirs)];
  agreeOnSharedUuids(ours, ourMatches.origins, theirs, theirMatches.origins);
  return [
    sideOf("ours", ours, lineageOf(base, ours, ourMatches)),
    sideOf("theirs", theirs, lineageOf(base, theirs, theirMatches)),
  ];
}

/** Two sides whose nodes are known by their uuids alone, and whose relationships' ids mean nothing. */
export function sidesByUuid(base: CheckedGraph, ours: CheckedGraph, theirs: CheckedGraph): [Side, Side] {
  const matches = ({ nodes }: CheckedGraph): NodeMatches => ({
    origins: Int32Array.from(nodes, ({ uuid }) => positionsByUuid(base).get(uuid) ?? -1),
    lookAlikes: new Map(),
    isRenumbered: true,
    shift: NO_SHIFT,
  });
  const lineage = (graph: CheckedGraph) =>
    withParallelsByValues(base, graph, lineageOf(base, graph, matches(graph)));
  return [sideOf("ours", ours, lineage(ours)), sideOf("theirs", theirs, lineage(theirs))];
}

function sideOf(name: Side["name"], graph: CheckedGraph, lineage: Lineage): Side {
  return { name, graph, slots: new Int32Array(graph.nodes.length).fill(-1), ...lineage };
}

/**
 * A node with the same stored uuid on both sides must come from the same node of the base. If only one side found that
 * node, the other takes it too. If they found different nodes, it counts as new.
 */
function agreeOnSharedUuids(
  ours: CheckedGraph,
  ourOrigins: Int32Array,
  theirs: CheckedGraph,
  theirOrigins: Int32Array,
): void {
  const taken = once(() => [new Set(ourOrigins), new Set(theirOrigins)]);
  for (const [j, { uuid }] of theirs.nodes.entries()) {
    const i = ours.nodes[j]?.uuid === uuid ? j : (positionsByUuid(ours).get(uuid) ?? -1);
    if (i < 0 || ourOrigins[i] === theirOrigins[j]) continue;
    if (!hasLastingUuid(ours, i) || !hasLastingUuid(theirs, j)) continue;
    const origin = Math.max(ourOrigins[i], theirOrigins[j]);
    const isFree =
      Math.min(ourOrigins[i], theirOrigins[j]) < 0 && !taken()[ourOrigins[i] < 0 ? 0 : 1].has(origin);
    ourOrigins[i] = isFree ? origin : -1;
    theirOrigins[j] = ourOrigins[i];
  }
}

/** Gives a function that returns an incoming item's own id, or a free one if that is taken. */
export function idAllocator(
  prefix: "n" | "r",
  present: readonly { id: string }[],
  incoming: readonly { id: string }[],
) {
  const taken = new Set(present.map(({ id }) => id));
  const free = new FreeIds(prefix, [...present, ...incoming]);
  return (id: string) => (taken.has(id) ? free.take() : id);
}

export function isNewOrChanged(base: CheckedGraph, { graph, origins }: Side, r: number): boolean {
  const origin = origins.relationships[r];
  return origin < 0 || !sameRelationship(base.relationships[origin], graph.relationships[r]);
}
