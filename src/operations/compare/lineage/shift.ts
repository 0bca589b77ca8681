import type { GraphNode, Position } from "../../../model/types.js";

export const NO_SHIFT: Position = Object.freeze({ x: 0, y: 0 });

/** Where arrows.app's Import puts the top left corner of a drawing, beside the blank node of a new canvas. */
export const IMPORT_CORNER: Position = { x: 129, y: -4 };

/** Import subtracts and adds coordinates, which leaves errors in their last digits. */
const PRECISION = 1e6;
const TOLERANCE = 1e-4;

/** A node as the base has it, and as a later version does. */
export type NodePair = readonly [before: GraphNode, after: GraphNode];

/**
 * How far the whole drawing has moved: the distance that most of its nodes have moved by. Where ids are as they
 * were and some node has stayed in place, people moved the others, however many they are.
 */
export function findShift(
  pairs: readonly NodePair[],
  baseNodes: readonly GraphNode[],
  isRenumbered: boolean,
): Position {
  const votes = new Map<string, { shift: Position; count: number }>();
  let placed = 0;
  for (const [{ position: before }, { position: after }] of pairs) {
    if (!before || !after) continue;
    const shift = { x: after.x - before.x, y: after.y - before.y };
    if (!isRenumbered && shift.x === 0 && shift.y === 0) return NO_SHIFT;
    const key = spotKey(shift);
    const vote = votes.get(key) ?? { shift: shifted(shift, NO_SHIFT), count: 0 };
    votes.set(key, vote);
    vote.count++;
    placed++;
  }
  // In a drawing of two nodes, one of which was moved, only this tells the two distances apart.
  const expected = isRenumbered ? votes.get(spotKey(importShift(baseNodes))) : undefined;
  if (expected) expected.count += 0.5;
  let best = { shift: NO_SHIFT, count: isRenumbered ? Math.min(placed - 1, 1) : Math.max(1, placed / 2) };
  for (const vote of votes.values()) if (vote.count > best.count) best = vote;
  return isSameSpot(best.shift, NO_SHIFT) || !Number.isFinite(best.shift.x + best.shift.y)
    ? NO_SHIFT
    : best.shift;
}

function importShift(nodes: readonly GraphNode[]): Position {
  const corner = topLeft(nodes.flatMap(({ position }) => position ?? []));
  return { x: IMPORT_CORNER.x - corner.x, y: IMPORT_CORNER.y - corner.y };
}

export function topLeft(positions: readonly Position[]): Position {
  const least = (axis: "x" | "y") => positions.reduce((low, each) => Math.min(low, each[axis]), Infinity);
  return { x: least("x"), y: least("y") };
}

/** A position, with the shift `from` taken off and the shift `to` put on. */
export function shifted(position: Position, from: Position, to = NO_SHIFT): Position {
  const along = (axis: "x" | "y") => {
    const exact = position[axis] - from[axis] + to[axis];
    const rounded = Math.round(exact * PRECISION) / PRECISION + 0;
    return Number.isFinite(rounded) ? rounded : position[axis];
  };
  return Object.freeze({ x: along("x"), y: along("y") });
}

/** Whether a node is where it was, but for a shift of the whole drawing. */
export function isSameSpot(before: Position | null, after: Position | null, shift = NO_SHIFT): boolean {
  if (!before || !after) return before === after;
  return (
    Math.abs(after.x - shift.x - before.x) < TOLERANCE && Math.abs(after.y - shift.y - before.y) < TOLERANCE
  );
}

/** A text that positions share when they are the same spot. The odd offset keeps round numbers off the edges. */
export function spotKey({ x, y }: Position, shift = NO_SHIFT): string {
  return `${Math.floor((x - shift.x) * 64 + 0.318)} ${Math.floor((y - shift.y) * 64 + 0.318)}`;
}
