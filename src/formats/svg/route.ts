import { addTo } from "../../model/collections.js";
import type { Position } from "../../model/types.js";
import { Grid } from "./grid.js";
import type { Placement, Rectangle, Route, Scene, Size } from "./scene.js";
import type { TextBlock } from "./text.js";

/** Past this many relationships no one follows a single line, so none steps round what is in its way. */
const MOST_ROUTED_AROUND = 2000;
/** The bends to try in a line, and the places along it to try for its text, each best first. */
const BENDS = [0, 1, -1, 2, -2, 3, -3];
const TEXT_PLACES = [0.5, 0.4, 0.6, 0.32, 0.68, 0.25, 0.75, 0.18, 0.82];
const LOOP_STEP = 10;

/** Gives each relationship that has no route one: loops above their node, parallels fanned out, text in the clear. */
export function route(scene: Scene, { positions, routes: given }: Placement): Route[] {
  const { from, to } = scene.graph.topology;
  const boxes = scene.boxes.map(({ width, height }, i) => ({
    x: positions[i].x,
    y: positions[i].y,
    width,
    height,
  }));
  const taken = new Grid<Rectangle>(150);
  const avoidsClashes = from.length <= MOST_ROUTED_AROUND;
  for (const box of avoidsClashes ? boxes : []) taken.add(box, box);
  const clashes = (area: Rectangle, ...except: Rectangle[]) =>
    avoidsClashes
      ? taken.near(area).filter((other) => !except.includes(other) && overlaps(area, other)).length
      : 0;

  const bundles = new Map<string, number[]>();
  for (let r = 0; r < from.length; r++)
    if (!given?.[r]) addTo(bundles, `${Math.min(from[r], to[r])} ${Math.max(from[r], to[r])}`, r);
  const routes = Array.from(from, (_, r) => given?.[r] as Route);
  const controls = new Map<number, Position>();
  for (const members of bundles.values()) {
    const [a, b] = [from[members[0]], to[members[0]]];
    const lineTexts = members.map((r) => scene.lineTexts[r]);
    if (a === b) for (const [i, loop] of loopsOn(boxes[a], lineTexts).entries()) routes[members[i]] = loop;
    else
      for (const [i, control] of fan(boxes[a], boxes[b], lineTexts, clashes).entries())
        controls.set(members[i], control);
  }

  const reserveText = (r: number) => {
    const area = routes[r].textCentre && { ...(scene.lineTexts[r] as TextBlock), ...routes[r].textCentre };
    if (area && avoidsClashes) taken.add(area, area);
  };
  for (const r of routes.keys()) if (routes[r]) reserveText(r);
  for (const [r, control] of controls) {
    const points = clipped(boxes[from[r]], [control], boxes[to[r]]);
    const lineText = scene.lineTexts[r];
    const spot =
      lineText &&
      cheapest(
        TEXT_PLACES.map((t) => along(points, t)),
        (centre) => clashes({ ...lineText, ...centre }),
      );
    routes[r] = { points, textCentre: spot };
    reserveText(r);
  }
  return routes;
}

/** The control points of the lines between two boxes. */
function fan(
  a: Rectangle,
  b: Rectangle,
  lineTexts: readonly (TextBlock | undefined)[],
  clashes: (area: Rectangle, ...except: Rectangle[]) => number,
): Position[] {
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const across = acrossFrom(a, b);
  // A curve passes halfway to its control point.
  const control = (offset: number) => ({
    x: (a.x + b.x) / 2 + across.x * offset * 2,
    y: (a.y + b.y) / 2 + across.y * offset * 2,
  });
  const step = stepBetweenParallels(across, lineTexts);
  const samples = Math.min(Math.ceil(length / 30), 40);
  const crossings = (bend: number) => {
    const curve = [a, control(bend * 28), b];
    let sum = 0;
    for (let i = 1; i < samples; i++) {
      const { x, y } = along(curve, i / samples);
      sum += clashes({ x, y, width: 10, height: 10 }, a, b);
    }
    return sum;
  };
  const shift = cheapest(BENDS, crossings) * 28;
  return lineTexts.map((_, i) => control(shift + (i - (lineTexts.length - 1) / 2) * step));
}

/** The unit vector at a right angle to the line between two points. */
export function acrossFrom(a: Position, b: Position): Position {
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  return { x: (a.y - b.y) / length, y: (b.x - a.x) / length };
}

/** How far apart parallel lines must be for their texts to stand side by side. */
export function stepBetweenParallels(across: Position, lineTexts: readonly (Size | undefined)[]): number {
  const thickness = (lineText?: Size) =>
    Math.abs(across.x) * (lineText?.width ?? 0) + Math.abs(across.y) * (lineText?.height ?? 0);
  return lineTexts.reduce((most, lineText) => Math.max(most, thickness(lineText) + 8), 22);
}

/** Arches on top of a box, each around the last, with its text on top. */
export function loopsOn(box: Rectangle, lineTexts: readonly (Size | undefined)[]): Route[] {
  const top = box.y - box.height / 2;
  let [rise, spread] = [20, 4];
  return lineTexts.map((lineText, i) => {
    const half = ((lineText?.height ?? 0) + LOOP_STEP) / 2;
    spread = Math.max(spread + LOOP_STEP * 1.8, (lineText?.width ?? 0) / 2 + 6);
    const y = top - rise - half;
    rise += 2 * half;
    const foot = Math.min(10 + i * 12, box.width / 2 - 4);
    const side = (sign: number) => [
      { x: box.x + sign * foot, y: top },
      { x: box.x + sign * (spread + 8), y: top - 22 },
      { x: box.x + sign * (spread + 8), y },
    ];
    return { points: [...side(-1), ...side(1).reverse()], textCentre: lineText && { x: box.x, y } };
  });
}

/** The room that each node needs. One with loops needs room for them above it, and as much below to stay centred. */
export function sizesWithLoops({ graph: { topology }, boxes, lineTexts }: Scene): Size[] {
  const loops = new Map<number, (TextBlock | undefined)[]>();
  for (const [r, node] of topology.from.entries())
    if (node === topology.to[r]) addTo(loops, node, lineTexts[r]);
  return boxes.map(({ width, height }, i) => {
    const corner = loopsOn({ x: 0, y: height / 2, width, height }, loops.get(i) ?? []).at(-1)?.points[2];
    if (!corner) return { width, height };
    return { width: Math.max(width, -2 * corner.x), height: height + 2 * (8 - corner.y) };
  });
}

/** A line from the edge of one box, past some points, to the edge of another. */
export function clipped(start: Rectangle, between: readonly Position[], end: Rectangle): Position[] {
  const edge = ({ x, y, width, height }: Rectangle, toward: Position, gap: number) => {
    const share = Math.min(
      (width / 2 + gap) / Math.abs(toward.x - x),
      (height / 2 + gap) / Math.abs(toward.y - y),
      1,
    );
    return { x: x + (toward.x - x) * share, y: y + (toward.y - y) * share };
  };
  const outside = between.filter(
    (point) => ![start, end].some((box) => overlaps({ ...point, width: 20, height: 20 }, box)),
  );
  const [first, last] = [edge(start, outside[0] ?? end, 0), edge(end, outside.at(-1) ?? start, 1)];
  return [first, ...(outside.length > 0 ? outside : [halfway(first, last)]), last];
}

/** The point midway between two others. */
export function halfway(a: Position, b: Position): Position {
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
}

function along([a, control, b]: readonly Position[], t: number): Position {
  const at = (axis: "x" | "y") => (1 - t) ** 2 * a[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * b[axis];
  return { x: at("x"), y: at("y") };
}

/** Whether two rectangles share any area. */
export function overlaps(a: Rectangle, b: Rectangle): boolean {
  return Math.abs(a.x - b.x) * 2 < a.width + b.width && Math.abs(a.y - b.y) * 2 < a.height + b.height;
}

/** The first of the options that cost least. One that costs nothing ends the search. */
export function cheapest<T>(options: readonly T[], cost: (option: T) => number): T {
  let [best, lowest] = [options[0], Infinity];
  for (let i = 0; i < options.length && lowest > 0; i++) {
    const price = cost(options[i]);
    if (price < lowest) [best, lowest] = [options[i], price];
  }
  return best;
}
