import { addTo } from "../../model/collections.js";
import type { Position } from "../../model/types.js";
import { evenlyOn } from "./curve.js";
import type { Arrangement } from "./graphviz/plan.js";
import { cheapest, loopsOn, overlaps } from "./route.js";
import type { Rectangle, Route, Scene, Size } from "./scene.js";

/** Top, right, left and bottom. Loops are drawn on top, and moved by swapping x and y (`isTurned`) and by `sign`. */
const SIDES = [
  { isTurned: false, sign: 1 },
  { isTurned: true, sign: -1 },
  { isTurned: true, sign: 1 },
  { isTurned: false, sign: -1 },
];
/** To cover a node or a text is worse than to meet any number of lines. */
const COVERING = 10_000;

/** Routes each node's loops on the side where the fewest lines run. Room has been kept for them above and below. */
export function loopRoutes(
  scene: Scene,
  { positions, curves, textCentres }: Arrangement,
): Map<number, Route> {
  const { from, to } = scene.graph.topology;
  const byNode = new Map<number, number[]>();
  for (const [r, node] of from.entries()) if (node === to[r]) addTo(byNode, node, r);
  const routes = new Map<number, Route>();
  if (byNode.size === 0) return routes;

  const boxes = scene.boxes.map(({ width, height }, i) => ({ ...positions[i], width, height }));
  const taken = [
    ...boxes,
    ...textCentres.flatMap((centre, r) => (centre ? { ...(scene.lineTexts[r] as Size), ...centre } : [])),
  ];
  const points = curves
    .flatMap((curve) => (curve ? evenlyOn(curve, 16) : []))
    .map((point) => ({ ...point, width: 0, height: 0 }));
  for (const [node, loops] of byNode) {
    const sizes = loops.map((r) => scene.lineTexts[r]);
    const best = cheapest(
      SIDES.map((side) => onSide(boxes[node], sizes, side)),
      ({ area }) =>
        points.filter((point) => overlaps(area, point)).length +
        COVERING * taken.filter((other) => other !== boxes[node] && overlaps(area, other)).length,
    );
    taken.push(best.area);
    for (const [i, r] of loops.entries()) routes.set(r, best.routes[i]);
  }
  return routes;
}

/** The loops on one side of a box, and the area that they take. */
function onSide(
  box: Rectangle,
  lineTexts: readonly (Size | undefined)[],
  { isTurned, sign }: (typeof SIDES)[0],
) {
  const sized = ({ width, height }: Size) =>
    isTurned ? { width: height, height: width } : { width, height };
  const placed = ({ x, y }: Position) =>
    isTurned ? { x: box.x + sign * y, y: box.y + x } : { x: box.x + x, y: box.y + sign * y };
  const own = lineTexts.map((lineText) => lineText && sized(lineText));
  const onTop = loopsOn({ x: 0, y: 0, ...sized(box) }, own);
  const [foot, , corner] = onTop[onTop.length - 1].points;
  const far = corner.y - (own.at(-1)?.height ?? 0) / 2;
  return {
    routes: onTop.map(({ points, textCentre }) => ({
      points: points.map(placed),
      textCentre: textCentre && placed(textCentre),
    })),
    area: {
      ...placed({ x: 0, y: (far + foot.y) / 2 }),
      ...sized({ width: -2 * corner.x, height: foot.y - far }),
    },
  };
}
