import type { WarningOptions } from "../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import type { Artefact } from "../../model/types.js";
import { flowOrder } from "./cycles.js";
import type { SvgOptions } from "./page.js";
import { NAME_SIZE, type Scene, sceneOf } from "./scene.js";

/** The width of the text on a usual page, and the smallest names that can be read there, in pixels. */
const COLUMN = 800;
const SMALLEST_NAME = 8;
/** Mermaid's text size and gap in pixels, and its boxes and texts on lines as multiples of ours. */
const MERMAID = { text: 16, gap: 50, box: 1.15, lineText: 1.3 };

/** Warns of a picture so wide that a page would shrink its names past reading. */
export function warnOfSmallNames(width: number, { onWarning }: WarningOptions, fullSize = NAME_SIZE): void {
  const size = (fullSize * COLUMN) / width;
  if (size >= SMALLEST_NAME) return;
  const advice = hint("neighbourhood, or its model with summarise", "--around, or its model with --summary");
  const message = worded`In a column of ${COLUMN} pixels, this diagram's names would be about ${Math.max(1, Math.floor(size))} pixels high. Draw a part of it with ${advice}.`;
  onWarning?.(withMessage({ code: "small_names" }, message));
}

/** The same warning for the Mermaid text of an artefact. */
export function warnOfWideFlowchart(source: Artefact, mermaid: string, options: SvgOptions): void {
  const isAcross = /^(?:graph|flowchart) (?:LR|RL)/m.test(mermaid);
  warnOfSmallNames(flowchartWidth(sceneOf(source, options.properties), isAcross), options, MERMAID.text);
}

/** About how wide Mermaid draws a graph, without laying it out: its layers side by side, or else the fullest of them. */
export function flowchartWidth({ graph: { topology }, boxes, lineTexts }: Scene, isAcross: boolean): number {
  const layerOf = layersOf(boxes.length, topology.from, topology.to);
  const join = isAcross ? Math.max : (a: number, b: number) => a + b;
  // Texts on lines have layers of their own, between those of the nodes.
  const widths = new Map<number, number>();
  const add = (layer: number, width: number) => widths.set(layer, join(widths.get(layer) ?? 0, width));
  for (const [i, { width }] of boxes.entries()) add(layerOf[i], width * MERMAID.box + MERMAID.gap);
  for (const [r, lineText] of lineTexts.entries())
    add(
      Math.min(layerOf[topology.from[r]], layerOf[topology.to[r]]) + 0.5,
      (lineText?.width ?? 0) * MERMAID.lineText,
    );
  return [...widths.values()].reduce((a, b) => (isAcross ? a + b : Math.max(a, b)), 0);
}

/** Each node's layer is the longest way to it, without the relationships that close a cycle. */
function layersOf(size: number, from: ArrayLike<number>, to: ArrayLike<number>): number[] {
  const layers = new Array<number>(size).fill(0);
  const places = flowOrder(size, { from, to }, layers.keys());
  const forwards = Array.from(from, (_, r) => r).filter((r) => places[from[r]] < places[to[r]]);
  for (const r of forwards.sort((a, b) => places[from[a]] - places[from[b]]))
    layers[to[r]] = Math.max(layers[to[r]], layers[from[r]] + 1);
  return layers;
}
