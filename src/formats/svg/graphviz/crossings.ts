import { Bounds } from "../../../drawing/space.js";
import type { Position } from "../../../model/types.js";

type Line = readonly Position[];

/** How many pairs of lines cross. Lines that only meet at an end do not. */
export function countCrossings(lines: readonly Line[]): number {
  const bounds = lines.map((line) => {
    const box = new Bounds();
    for (const point of line) box.add(point);
    return box;
  });
  const areApart = (a: Bounds, b: Bounds) =>
    a.right < b.left || b.right < a.left || a.bottom < b.top || b.bottom < a.top;
  let count = 0;
  for (let i = 0; i < lines.length; i++)
    for (let j = 0; j < i; j++) if (!areApart(bounds[i], bounds[j]) && cross(lines[i], lines[j])) count++;
  return count;
}

function cross(a: Line, b: Line): boolean {
  for (let i = 1; i < a.length; i++)
    for (let j = 1; j < b.length; j++)
      if (straddles(a[i - 1], a[i], b[j - 1], b[j]) && straddles(b[j - 1], b[j], a[i - 1], a[i])) return true;
  return false;
}

/** Whether two points lie on opposite sides of the line through two others. */
function straddles(a: Position, b: Position, p: Position, q: Position): boolean {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  return (dx * (p.y - a.y) - dy * (p.x - a.x)) * (dx * (q.y - a.y) - dy * (q.x - a.x)) < -1e-6;
}
