import { Bounds } from "../../drawing/space.js";
import type { Position } from "../../model/types.js";

/** The width to aim for, as a multiple of the height. The editor's picture has about that shape on a wide screen. */
const SHAPE = 1.6;
const MOST_STRETCH = 2;

/**
 * Stretches a tall layout sideways, into room that the picture would leave empty, so that more names and types fit.
 * Stretching adds no crossing and no overlap.
 */
export function widened(positions: readonly Position[]): Position[] {
  const bounds = new Bounds();
  for (const position of positions) bounds.add(position);
  const [width, height] = [bounds.right - bounds.left, bounds.bottom - bounds.top];
  const stretch = width > 0 ? Math.min(MOST_STRETCH, Math.max(1, (SHAPE * height) / width)) : 1;
  return positions.map(({ x, y }) => ({ x: Math.round(x * stretch), y }));
}
