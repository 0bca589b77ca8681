import type { FlowDirection } from "../../../drawing/flowchart-look.js";
import { Bounds } from "../../../drawing/space.js";
import { pointsOn } from "../curve.js";
import type { LayoutOptions } from "../layout-options.js";
import { countCrossings } from "./crossings.js";
import { loadGraphviz } from "./engine.js";
import type { Rankdir, Ranking } from "./layers.js";
import { inLayers } from "./layers.js";
import { asNetwork } from "./network.js";
import type { Arrangement, Plan } from "./plan.js";
import { linesOf } from "./plan.js";

/** What is asked of a layout. */
export interface Request {
  readonly layout: NonNullable<LayoutOptions["layout"]>;
  readonly direction: FlowDirection | undefined;
  /** Whether lines will be drawn straight, as arrows.app draws them. */
  readonly isStraight?: boolean;
}

/** Up to these sizes Graphviz is quick. What slows dot is the relationships beyond those of a tree. */
const LIMITS = {
  compared: { nodes: 80, lines: 140 },
  layers: { nodes: 400, beyondTree: 120 },
  routed: { nodes: 150, lines: 400 },
  network: { nodes: 600, lines: 3000 },
};
/** In a column of 800 pixels, a picture of this width still has names of 10. */
const WIDTH = 1200;
const HEIGHT = 1500;

/** The most legible of the layouts that are asked for, or undefined if the graph is too large for them. */
export async function arrange(plan: Plan, request: Request): Promise<Arrangement | undefined> {
  const { layout, direction, isStraight } = request;
  const size = { nodes: plan.boxes.length, lines: linesOf(plan).length };
  const fits = ({ nodes, lines }: typeof size) => size.nodes <= nodes && size.lines <= lines;
  const fitsLayers = fits({ nodes: LIMITS.layers.nodes, lines: size.nodes + LIMITS.layers.beyondTree });
  // Only dot keeps the nodes of a frame together.
  const wantsLayers =
    layout === "layers" || (layout === "auto" && (direction !== undefined || plan.frames.length > 0));
  if (size.nodes === 0 || !(wantsLayers ? fitsLayers : fits(LIMITS.network))) return undefined;

  const graphviz = await loadGraphviz();
  const ways: Rankdir[] = direction
    ? [direction === "TD" ? "TB" : direction]
    : fits(LIMITS.compared)
      ? ["LR", "TB"]
      : ["LR"];
  const isCompared = layout === "auto" && fits(LIMITS.compared);
  const rankings: Ranking[] =
    plan.frames.length > 0 && fits(LIMITS.compared) ? ["at once", "by frame"] : ["by frame"];
  const layered = rankings.flatMap((ranking) =>
    ways.map((way) => () => inLayers(graphviz, plan, way, ranking)),
  );
  const tries = [
    ...(wantsLayers || isCompared ? layered : []),
    ...(wantsLayers ? [] : [() => asNetwork(graphviz, plan, !isStraight && fits(LIMITS.routed))]),
  ];
  let best: { arrangement: Arrangement; cost: number } | undefined;
  for (const attempt of tries) {
    const arrangement = unlessFailing(attempt);
    const cost = arrangement && tries.length > 1 ? costOf(plan, arrangement, request) : 0;
    if (arrangement && (!best || cost < best.cost)) best = { arrangement, cost };
    if (best && best.cost === 0) break;
  }
  return best?.arrangement;
}

/** Graphviz gives up on a few graphs, and another layout then stands in. */
function unlessFailing(attempt: () => Arrangement): Arrangement | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** Crossings, and more for a picture that a page would shrink or that a reader would have to scroll far along. */
function costOf(plan: Plan, { positions, curves }: Arrangement, { isStraight }: Request): number {
  const { from, to, boxes } = plan;
  const lines = linesOf(plan).map((r) =>
    isStraight ? [positions[from[r]], positions[to[r]]] : pointsOn(curves[r] ?? []),
  );
  const bounds = new Bounds();
  for (const [i, { x, y }] of positions.entries())
    for (const side of [-0.5, 0.5])
      bounds.add({ x: x + side * boxes[i].width, y: y + side * boxes[i].height });
  const [width, height] = [bounds.right - bounds.left, bounds.bottom - bounds.top];
  const excess = isStraight
    ? Math.max(0, Math.abs(Math.log2(width / height / 1.5)) - 2) / 4
    : Math.max(0, width / WIDTH - 1) +
      Math.max(0, width / 800 - 1) / 50 +
      Math.max(0, height / HEIGHT - 1) / 4;
  return countCrossings(lines) + excess * (4 + lines.length / 3);
}
