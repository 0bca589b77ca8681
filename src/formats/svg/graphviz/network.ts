import type { Position } from "../../../model/types.js";
import type { Size } from "../scene.js";
import { countCrossings } from "./crossings.js";
import type { Engine } from "./engine.js";
import { DEFAULTS, inches, sized } from "./engine.js";
import type { Arrangement, Plan } from "./plan.js";
import { linesOf } from "./plan.js";
import { withTagsPlaced } from "./tags.js";

/** Each start gives another picture, and up to this many nodes several can be tried. */
const STARTS = { count: 3, nodes: 60 };
const GAPS = { alongLine: 44, aroundNode: 12, betweenParallels: 28 };

/** Lays a graph out as a network, with neato. With `isRouted`, its lines bend round the nodes in their way. */
export function asNetwork(graphviz: Engine, plan: Plan, isRouted: boolean): Arrangement {
  const { from, to, boxes } = plan;
  const lines = linesOf(plan);
  const spread = upright(leastTangled(graphviz, plan, lines));
  const nodes = boxes.map(
    (box, i) => `n${i}[${sized(box)},pos="${spread[i].x.toFixed(1)},${(-spread[i].y).toFixed(1)}"];`,
  );
  const edges = isRouted ? lines.map((r) => `n${from[r]}->n${to[r]}[id=e${r}];`) : [];
  const settings = `overlap=vpsc;sep="+${GAPS.aroundNode}";esep="+4";splines=${isRouted};nodesep=${inches(GAPS.betweenParallels)};`;
  const output = graphviz("nop", `digraph{${settings}${DEFAULTS}${nodes.join("")}${edges.join("")}}`);

  const positions = boxes.map((_, i) => output.position(`n${i}`));
  if (!isRouted) return { positions, curves: [], tags: [], frames: [] };
  const curves = Array.from(from, (start, r) => (start === to[r] ? undefined : output.curve(`e${r}`)));
  return withTagsPlaced(plan, { positions, curves, tags: [], frames: [] });
}

/** Positions without regard to overlaps, which neato finds quickly. */
function leastTangled(
  graphviz: Engine,
  { from, to, boxes, tags }: Plan,
  lines: readonly number[],
): Position[] {
  const reach = ({ width, height }: Size) => (width + height) / 2;
  const length = (r: number) =>
    (reach(boxes[from[r]]) + reach(boxes[to[r]])) / 2 + (tags[r]?.width ?? 0) * 0.7 + GAPS.alongLine;
  const nodes = boxes.map((box, i) => `n${i}[${sized(box)}];`).join("");
  const edges = lines.map((r) => `n${from[r]}--n${to[r]}[len=${inches(length(r))}];`).join("");
  const tries = Array.from({ length: boxes.length <= STARTS.nodes ? STARTS.count : 1 }, (_, start) => {
    const output = graphviz(
      "neato",
      `strict graph{mode=sgd;start=${start + 1};pack=16;splines=none;${DEFAULTS}${nodes}${edges}}`,
    );
    return boxes.map((_box, i) => output.position(`n${i}`));
  });
  if (tries.length === 1) return tries[0];
  const crossings = tries.map((positions) =>
    countCrossings(lines.map((r) => [positions[from[r]], positions[to[r]]])),
  );
  return tries[crossings.indexOf(Math.min(...crossings))];
}

/** The same positions, turned so that their longest extent runs down the page, which has room that way. */
function upright(positions: readonly Position[]): Position[] {
  const mean = (part: (position: Position) => number) =>
    positions.reduce((sum, each) => sum + part(each), 0) / positions.length;
  const centre = { x: mean(({ x }) => x), y: mean(({ y }) => y) };
  const skew = mean(({ x, y }) => (x - centre.x) * (y - centre.y));
  const angle =
    Math.atan2(
      2 * skew,
      mean(({ x, y }) => (x - centre.x) ** 2 - (y - centre.y) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(Math.PI / 2 - angle), Math.sin(Math.PI / 2 - angle)];
  return positions.map(({ x, y }) => ({ x: x * cos - y * sin, y: x * sin + y * cos }));
}
