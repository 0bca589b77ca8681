import { addTo } from "../../../model/collections.js";
import type { Position } from "../../../model/types.js";
import type { Curve } from "../curve.js";
import { evenlyOn, pointsOn, steeredBy } from "../curve.js";
import { acrossFrom, cheapest, overlaps, stepBetweenParallels } from "../route.js";
import type { Plan } from "./plan.js";
import { linesOf } from "./plan.js";

const STEPS = 8;
/** Fans to try, best first: full or narrower, and around the shared line or to one side of it. */
const FANS = [1, 0.6, 0.3, 0.1].flatMap((width) => [0.5, 0, 1].map((middle) => ({ width, middle })));
const CLEARANCE = 8;

/** Fans out the lines between the same two nodes, which neato lays on top of each other. */
export function fannedOut(
  plan: Plan,
  positions: readonly Position[],
  given: readonly (Curve | undefined)[],
): (Curve | undefined)[] {
  const { from, to, boxes, lineTexts } = plan;
  const bundles = new Map<string, number[]>();
  for (const r of linesOf(plan)) addTo(bundles, `${Math.min(from[r], to[r])} ${Math.max(from[r], to[r])}`, r);

  const curves = [...given];
  for (const members of bundles.values()) {
    const shared = given[members[0]];
    if (!shared || members.length === 1) continue;
    const [start, end] = [from[members[0]], to[members[0]]];
    const across = acrossFrom(positions[start], positions[end]);
    const step = stepBetweenParallels(
      across,
      members.map((r) => lineTexts[r]),
    );
    const others = boxes.flatMap((box, i) => (i === start || i === end ? [] : { ...box, ...positions[i] }));
    const fanOf = ({ width, middle }: (typeof FANS)[number]) =>
      members.map((_, i) => bowed(shared, across, (i - middle * (members.length - 1)) * step * width));
    const isBlocked = ({ x, y }: Position) => {
      const spot = { x, y, width: CLEARANCE, height: CLEARANCE };
      return others.some((box) => overlaps(spot, box));
    };
    const best = cheapest(FANS, (fan) => fanOf(fan).flatMap(pointsOn).filter(isBlocked).length);
    for (const [i, curve] of fanOf(best).entries())
      curves[members[i]] = from[members[i]] === start ? curve : curve.toReversed();
  }
  return curves;
}

/** A curve with the same ends, whose middle has moved some distance across. */
function bowed(curve: Curve, across: Position, distance: number): Curve {
  return steeredBy(
    evenlyOn(curve, STEPS).map(({ x, y }, i) => {
      const shift = distance * 4 * (i / STEPS) * (1 - i / STEPS);
      return { x: x + across.x * shift, y: y + across.y * shift };
    }),
  );
}
