import type { Position } from "../../model/types.js";
import { halfway } from "./route.js";

/** A cubic Bézier spline: its start, and then two control points and an end for each piece. */
export type Curve = readonly Position[];

const STEPS_IN_PIECE = 8;

function between(a: Position, b: Position, t: number): Position {
  return { x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t };
}

/** The curve that some points steer, as those of a `Route` do. */
export function steeredBy(points: readonly Position[]): Curve {
  const curve = [points[0]];
  for (let i = 1; i < points.length - 1; i++) {
    const [start, end] = [
      curve[curve.length - 1],
      i < points.length - 2 ? halfway(points[i], points[i + 1]) : points[i + 1],
    ];
    curve.push(between(start, points[i], 2 / 3), between(end, points[i], 2 / 3), end);
  }
  return curve;
}

/** What is left of a curve from a place on it, which counts its pieces from 0. */
function after(curve: Curve, place: number): Curve {
  const piece = Math.min(Math.floor(place), (curve.length - 4) / 3);
  const [a, b, c, d] = curve.slice(piece * 3);
  const t = place - piece;
  const [ab, bc, cd] = [between(a, b, t), between(b, c, t), between(c, d, t)];
  const [abc, bcd] = [between(ab, bc, t), between(bc, cd, t)];
  return [between(abc, bcd, t), bcd, cd, ...curve.slice(piece * 3 + 3)];
}

function pointAt(curve: Curve, place: number): Position {
  const first = 3 * Math.min(Math.floor(place), (curve.length - 4) / 3);
  const t = place - first / 3;
  const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t ** 2 * (1 - t), t ** 3];
  let [x, y] = [0, 0];
  for (let i = 0; i < 4; i++) {
    x += curve[first + i].x * weights[i];
    y += curve[first + i].y * weights[i];
  }
  return { x, y };
}

/** Points along a curve, near enough to stand for it. */
export function pointsOn(curve: Curve): Position[] {
  const steps = ((curve.length - 1) / 3) * STEPS_IN_PIECE;
  return Array.from({ length: steps + 1 }, (_, i) => pointAt(curve, i / STEPS_IN_PIECE));
}

/** A curve from where it first leaves an area. One that never does stays whole. */
export function fromOutside(curve: Curve, isInside: (point: Position) => boolean): Curve {
  const first = pointsOn(curve).findIndex((point) => !isInside(point));
  if (first <= 0) return curve;
  let [inside, outside] = [(first - 1) / STEPS_IN_PIECE, first / STEPS_IN_PIECE];
  for (let i = 0; i < 10; i++) {
    const middle = (inside + outside) / 2;
    if (isInside(pointAt(curve, middle))) inside = middle;
    else outside = middle;
  }
  return after(curve, outside);
}

/** Points at equal distances along a curve, from its start to its end. */
export function evenlyOn(curve: Curve, steps: number): Position[] {
  const points = pointsOn(curve);
  const distances = [0];
  for (let i = 1; i < points.length; i++)
    distances.push(
      distances[i - 1] + Math.hypot(points[i].x - points[i - 1].x, points[i].y - points[i - 1].y),
    );
  let next = 1;
  return Array.from({ length: steps + 1 }, (_, step) => {
    const wanted = (distances[distances.length - 1] * step) / steps;
    while (next < points.length - 1 && distances[next] < wanted) next++;
    return between(
      points[next - 1],
      points[next],
      (wanted - distances[next - 1]) / (distances[next] - distances[next - 1] || 1),
    );
  });
}
