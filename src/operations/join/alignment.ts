import { type CheckedGraph, positionsByUuid } from "../../model/artefact.js";
import type { DisjointSets } from "../../model/collections.js";

/**
 * Which nodes of several graphs are one node. `slots[p][i]` is where node `i` of part `p` lands in their
 * union. Slots are numbered in order of first appearance, so the first part's nodes keep their positions.
 */
export interface Alignment {
  readonly slots: readonly Int32Array[];
  readonly size: number;
}

/** Aligns the nodes that have equal uuids. */
export function alignByUuid(parts: readonly CheckedGraph[]): Alignment {
  if (parts.length === 2) return alignPair(parts[0], parts[1]);
  const slotsByUuid = new Map<string, number>();
  const slots = parts.map(({ nodes }) => {
    const part = new Int32Array(nodes.length);
    for (let i = 0; i < nodes.length; i++) {
      const slot = slotsByUuid.get(nodes[i].uuid);
      part[i] = slot ?? slotsByUuid.size;
      if (slot === undefined) slotsByUuid.set(nodes[i].uuid, part[i]);
    }
    return part;
  });
  return { slots, size: slotsByUuid.size };
}

/** A pair can use an index that one side already has. In a chain of operations the left has none, and needs none. */
function alignPair(left: CheckedGraph, right: CheckedGraph): Alignment {
  const leftSlots = new Int32Array(left.nodes.length);
  for (let i = 0; i < leftSlots.length; i++) leftSlots[i] = i;
  const rightSlots = new Int32Array(right.nodes.length).fill(-1);
  const inLeft = left.topology.byUuid;
  if (inLeft) {
    for (let j = 0; j < rightSlots.length; j++) rightSlots[j] = inLeft.get(right.nodes[j].uuid) ?? -1;
  } else {
    const inRight = positionsByUuid(right);
    for (let i = 0; i < leftSlots.length; i++) {
      const j = inRight.get(left.nodes[i].uuid);
      if (j !== undefined) rightSlots[j] = i;
    }
  }
  let size = leftSlots.length;
  for (let j = 0; j < rightSlots.length; j++) if (rightSlots[j] < 0) rightSlots[j] = size++;
  return { slots: [leftSlots, rightSlots], size };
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
export function crowdedSlots({ slots, size }: Alignment): Set<number> {
  const lastPart = new Int32Array(size).fill(-1);
  const crowded = new Set<number>();
  for (const [p, part] of slots.entries()) {
    for (const slot of part) {
      if (lastPart[slot] === p) crowded.add(slot);
      lastPart[slot] = p;
    }
  }
  return crowded;
}

/** The nodes in some slots, each with the position of its part. */
export function occupants(parts: readonly CheckedGraph[], { slots }: Alignment, wanted: ReadonlySet<number>) {
  return parts.flatMap(({ nodes }, side) =>
    nodes.filter((_, i) => wanted.has(slots[side][i])).map((node) => ({ side, node })),
  );
}
