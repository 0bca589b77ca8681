import type { Position } from "../../../model/types.js";
import { fromOutside, partWay, pointsOn } from "../curve.js";
import { Grid } from "../grid.js";
import { overlaps, STOPS } from "../route.js";
import type { Rectangle } from "../scene.js";
import type { Arrangement, Plan } from "./plan.js";

/** Stretches to try, across and down. Height costs a page nothing, so it goes first. */
const STRETCHES = [
  [1, 1],
  [1, 1.25],
  [1.1, 1.5],
  [1.25, 1.8],
  [1.5, 2.2],
  [2, 3],
  [3, 4],
];
/** Room for an arrowhead between a text and a node. */
const CLEARANCE = 8;

/** Puts each text on its line, clear of nodes and other texts. Stretching the picture makes room, and keeps lines off nodes. */
export function withTagsPlaced(plan: Plan, given: Arrangement): Arrangement {
  let arrangement = given;
  for (const [across, down] of STRETCHES) {
    const stretch = ({ x, y }: Position) => ({ x: x * across, y: y * down });
    const stretched = {
      ...given,
      positions: given.positions.map(stretch),
      curves: given.curves.map((curve) => curve?.map(stretch)),
    };
    const { tags, isClear } = placeTags(plan, stretched);
    arrangement = { ...stretched, tags };
    if (isClear) break;
  }
  return arrangement;
}

function placeTags({ from, to, boxes, tags: sizes }: Plan, { positions, curves }: Arrangement) {
  const areas = boxes.map(({ width, height }, i) => ({
    ...positions[i],
    width: width + CLEARANCE,
    height: height + CLEARANCE,
  }));
  const taken = new Grid<Rectangle>(150);
  for (const area of areas) taken.add(area, area);
  const within = (area: Rectangle) => (point: Position) => overlaps({ ...point, width: 0, height: 0 }, area);
  const lines = curves.map((curve, r) =>
    curve && sizes.some(Boolean)
      ? pointsOn(fromOutside(fromOutside(curve, within(areas[from[r]])).toReversed(), within(areas[to[r]])))
      : [],
  );
  const passing = new Grid<Position & { r: number }>(60);
  for (const [r, line] of lines.entries())
    for (let i = 0; line.length > 0 && i <= 24; i++) {
      const point = partWay(line, i / 24);
      passing.add({ ...point, width: 0, height: 0 }, { ...point, r });
    }

  const tags: (Position | undefined)[] = curves.map(() => undefined);
  let isClear = true;
  const length = (r: number) =>
    Math.hypot(positions[from[r]].x - positions[to[r]].x, positions[from[r]].y - positions[to[r]].y);
  // A short line has the fewest places to choose from.
  for (const r of [...curves.keys()].sort((a, b) => length(a) - length(b))) {
    const size = sizes[r];
    if (!size || lines[r].length === 0) continue;
    const spots = STOPS.map((share) => {
      const area = { ...partWay(lines[r], share), width: size.width, height: size.height };
      const clashes = taken.near(area).filter((other) => overlaps(area, other)).length;
      const covered = passing.near(area).filter((point) => point.r !== r && within(area)(point)).length;
      return { area, clashes, cost: clashes * 100 + covered };
    });
    const { area, clashes } = spots.reduce((best, spot) => (spot.cost < best.cost ? spot : best));
    isClear &&= clashes === 0;
    taken.add(area, area);
    tags[r] = { x: area.x, y: area.y };
  }
  return { tags, isClear };
}
