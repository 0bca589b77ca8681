import type { Position } from "../../model/types.js";

/** The width of the editor's picture on a desktop, divided by its height. */
const SHAPE = 1.6;
const MOST_STRETCH = 2;

/**
 * Stretches a tall layout sideways, into room that the picture would leave empty, so that more names and types fit.
 * Stretching adds no crossing and no overlap.
 */
export function widened(positions: readonly Position[]): Position[] {
  const [width, height] = (["x", "y"] as const).map((axis) => {
    const values = positions.map((position) => position[axis]).sort((a, b) => a - b);
    return values[values.length - 1] - values[0];
  });
  const stretch = width > 0 ? Math.min(MOST_STRETCH, Math.max(1, (SHAPE * height) / width)) : 1;
  return positions.map(({ x, y }) => ({ x: Math.round(x * stretch), y }));
}
