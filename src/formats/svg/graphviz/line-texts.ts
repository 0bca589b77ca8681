import type { Position } from "../../../model/types.js";
import { evenlyOn } from "../curve.js";
import { Grid } from "../grid.js";
import { overlaps } from "../route.js";
import type { Rectangle } from "../scene.js";
import type { Arrangement, Plan } from "./plan.js";

/** Stretches to try, across and down. Height costs a page nothing, so it goes first. */
const STRETCHES = [
  [1, 1],
  [1, 1.15],
  [1.1, 1.3],
  [1.2, 1.5],
  [1.35, 1.8],
  [1.6, 2.2],
  [2, 3],
  [3, 4],
];
/** Room for an arrowhead between a text and a node. */
const CLEARANCE = 10;
const STEPS = 24;
/** The steps along a line, from its middle outwards. */
const SPOTS = Array.from({ length: STEPS - 3 }, (_, i) => STEPS / 2 + Math.ceil(i / 2) * (i % 2 ? -1 : 1));

/** Puts each text on its line, clear of nodes and other texts. Stretching the picture makes room, and keeps lines off nodes. */
export function withLineTextsPlaced(plan: Plan, given: Arrangement): Arrangement {
  if (!plan.lineTexts.some(Boolean)) return given;
  const lines = given.curves.map((curve) => (curve ? evenlyOn(curve, STEPS) : []));
  const length = (line: readonly Position[]) =>
    line.length > 0 ? Math.hypot(line[1].x - line[0].x, line[1].y - line[0].y) : 0;
  // A short line has the fewest places to choose from.
  const order = [...lines.keys()]
    .filter((r) => plan.lineTexts[r] && given.curves[r])
    .sort((a, b) => length(lines[a]) - length(lines[b]));
  for (let i = 0; ; i++) {
    const stretch = ({ x, y }: Position) => ({ x: x * STRETCHES[i][0], y: y * STRETCHES[i][1] });
    const positions = given.positions.map(stretch);
    const textCentres = placeLineTexts(
      plan,
      positions,
      lines.map((line) => line.map(stretch)),
      order,
      i === STRETCHES.length - 1,
    );
    if (textCentres)
      return { ...given, positions, textCentres, curves: given.curves.map((curve) => curve?.map(stretch)) };
  }
}

/** Undefined if some text has no clear spot, unless `mustPlace`. */
function placeLineTexts(
  { boxes, lineTexts: sizes }: Plan,
  positions: readonly Position[],
  lines: readonly (readonly Position[])[],
  order: readonly number[],
  mustPlace: boolean,
): (Position | undefined)[] | undefined {
  const taken = new Grid<Rectangle>(150);
  for (const [i, { width, height }] of boxes.entries()) {
    const area = {
      x: positions[i].x,
      y: positions[i].y,
      width: width + CLEARANCE,
      height: height + CLEARANCE,
    };
    taken.add(area, area);
  }
  const passing = new Grid<Rectangle & { r: number }>(80);
  for (const [r, line] of lines.entries()) {
    for (const { x, y } of line) {
      const point = { x, y, width: 4, height: 4, r };
      passing.add(point, point);
    }
  }

  const textCentres: (Position | undefined)[] = lines.map(() => undefined);
  for (const r of order) {
    const { width = 0, height = 0 } = sizes[r] ?? {};
    let best: { area: Rectangle; covered: number } | undefined;
    for (let i = 0; i < SPOTS.length && best?.covered !== 0; i++) {
      const area = { x: lines[r][SPOTS[i]].x, y: lines[r][SPOTS[i]].y, width, height };
      if (taken.near(area).some((other) => overlaps(area, other))) continue;
      // A text over another line could be taken for that one's.
      const covered = passing.near(area).filter((point) => point.r !== r && overlaps(area, point)).length;
      if (!best || covered < best.covered) best = { area, covered };
    }
    if (!best && !mustPlace) return undefined;
    const area = best?.area ?? { ...lines[r][SPOTS[0]], width, height };
    taken.add(area, area);
    textCentres[r] = { x: area.x, y: area.y };
  }
  return textCentres;
}
