import type { Position } from "../../../model/types.js";
import { cheapest } from "../route.js";
import type { Size } from "../scene.js";
import type { Engine, Output } from "./engine.js";
import { DEFAULTS, inches, sized } from "./engine.js";
import { withLineTextsPlaced } from "./line-texts.js";
import { fannedOut } from "./parallels.js";
import type { Arrangement, Plan } from "./plan.js";
import { linesOf } from "./plan.js";
import type { Spring } from "./straight-network.js";
import { crossingsOf } from "./straight-network.js";
import { untangled } from "./untangle.js";

/** Each start gives another picture, and up to this many nodes several can be tried. */
const STARTS = { count: 3, nodes: 60 };
/** In a larger network, the work that untangling may do is too little to help. */
const UNTANGLED = { nodes: 150, lines: 400 };
const GAPS = { alongLine: 44, aroundNode: 12 };

/** Lays a graph out as a network, with neato. With `isRouted`, its lines bend round the nodes in their way. */
export function asNetwork(graphviz: Engine, plan: Plan, isRouted: boolean): Arrangement {
  const { from, to, boxes } = plan;
  const springs = springsOf(plan);
  const spread = upright(leastTangled(graphviz, boxes, springs));
  const apart = positionsIn(separated(graphviz, plan, spread, []), boxes);
  const isSmall = boxes.length <= UNTANGLED.nodes && springs.length <= UNTANGLED.lines;
  const positions = isSmall ? untangled(apart, boxes, springs) : apart;
  if (!isRouted) return { positions, curves: [], textCentres: [], frames: [] };

  const output = separated(graphviz, plan, positions, linesOf(plan));
  const curves = Array.from(from, (start, r) => (start === to[r] ? undefined : output.curve(`e${r}`)));
  const placed = positionsIn(output, boxes);
  return withLineTextsPlaced(plan, {
    positions: placed,
    curves: fannedOut(plan, placed, curves),
    textCentres: [],
    frames: [],
  });
}

/** Each line is long enough for its nodes and its text. */
function springsOf(plan: Plan): Spring[] {
  const { from, to, boxes, lineTexts } = plan;
  const reach = ({ width, height }: Size) => (width + height) / 2;
  return linesOf(plan).map((r) => ({
    from: from[r],
    to: to[r],
    length:
      (reach(boxes[from[r]]) + reach(boxes[to[r]])) / 2 + (lineTexts[r]?.width ?? 0) * 0.7 + GAPS.alongLine,
  }));
}

/** Positions without regard to overlaps, which neato finds quickly. */
function leastTangled(graphviz: Engine, boxes: readonly Size[], springs: readonly Spring[]): Position[] {
  const nodes = boxes.map((box, i) => `n${i}[${sized(box)}];`).join("");
  const edges = springs.map(({ from, to, length }) => `n${from}--n${to}[len=${inches(length)}];`).join("");
  const tries = Array.from({ length: boxes.length <= STARTS.nodes ? STARTS.count : 1 }, (_, start) => {
    const settings = `mode=sgd;start=${start + 1};pack=16;splines=none;`;
    return positionsIn(graphviz("neato", `strict graph{${settings}${DEFAULTS}${nodes}${edges}}`), boxes);
  });
  if (tries.length === 1) return tries[0];
  return cheapest(tries, (positions) => crossingsOf(springs, positions));
}

/** Pushes apart the nodes that overlap, and routes the lines that are given. */
function separated(
  graphviz: Engine,
  { from, to, boxes }: Plan,
  positions: readonly Position[],
  lines: readonly number[],
): Output {
  const nodes = positions.map(
    ({ x, y }, i) => `n${i}[${sized(boxes[i])},pos="${x.toFixed(1)},${(-y).toFixed(1)}"];`,
  );
  const edges = lines.map((r) => `n${from[r]}->n${to[r]}[id=e${r}];`);
  const settings = `overlap=vpsc;sep="+${GAPS.aroundNode}";esep="+4";splines=${lines.length > 0};`;
  return graphviz("nop", `digraph{${settings}${DEFAULTS}${nodes.join("")}${edges.join("")}}`);
}

function positionsIn(output: Output, boxes: readonly Size[]): Position[] {
  return boxes.map((_, i) => output.position(`n${i}`));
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
