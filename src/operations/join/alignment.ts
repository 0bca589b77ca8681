import { type CheckedGraph, positionsByUuid } from "../../model/artefact.js";
import type { DisjointSets } from "../../model/collections.js";
import { UuidTable } from "../../model/graph/uuid-table.js";

/**
 * Which nodes of several graphs are one node. Each input graph is a "part", and each node of their union a "slot":
 * `slots[p][i]` is the index in the union of node `i` of part `p`.
 * Slots are numbered in order of first appearance, so the first part's nodes keep their positions.
 */
export interface Alignment {
  readonly slots: readonly Int32Array[];
  readonly size: number;
  /** The slot of each uuid, while no slot holds two. */
  readonly byUuid?: UuidTable;
}

/** Aligns the nodes that have equal uuids. */
export function alignByUuid(parts: readonly CheckedGraph[]): Alignment {
  const { union, slots } = UuidTable.unite(parts.map(positionsByUuid));
  return { slots, size: union.size, byUuid: union };
}

/** The alignment in which the slots of each set have become one. */
export function joinSlots(alignment: Alignment, sets: DisjointSets): Alignment {
  const renumbered = new Int32Array(alignment.size);
  let size = 0;
  for (let slot = 0; slot < alignment.size; slot++) {
    const root = sets.root(slot);
    renumbered[slot] = root === slot ? size++ : renumbered[root];
  }
  return { slots: alignment.slots.map((part) => part.map((slot) => renumbered[slot])), size };
}

/** The slots that hold two nodes of one part. No union may fuse those. */
export function overfullSlots({ slots, size }: Alignment): Set<number> {
  const lastPart = new Int32Array(size).fill(-1);
  const overfull = new Set<number>();
  for (const [p, part] of slots.entries()) {
    for (const slot of part) {
      if (lastPart[slot] === p) overfull.add(slot);
      lastPart[slot] = p;
    }
  }
  return overfull;
}

/** The nodes in some slots, each with the position of its part. */
export function nodesInSlots(
  parts: readonly CheckedGraph[],
  { slots }: Alignment,
  wanted: ReadonlySet<number>,
) {
  return parts.flatMap(({ nodes }, side) =>
    nodes.filter((_, i) => wanted.has(slots[side][i])).map((node) => ({ side, node })),
  );
}
