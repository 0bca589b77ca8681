import { describeGraph } from "../../drawing/describe.js";
import { inkOn, outlineOf } from "../../drawing/palette.js";
import { spokenNames } from "../../drawing/pictured-names.js";
import { Bounds } from "../../drawing/space.js";
import { SHOWN_KEYS } from "../../drawing/words.js";
import { graphOf } from "../../model/artefact.js";
import { oneOf } from "../../model/checks/rules.js";
import { graphSize } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact, Position } from "../../model/types.js";
import { getOwn } from "../../model/values/properties.js";
import { escapeXml, round, textElements } from "./markup.js";
import { SVG_START } from "./recognise.js";
import type { Rectangle } from "./scene.js";
import type { TextBlock } from "./text.js";
import { FONTS } from "./text.js";

/** Options of `toSvg`. */
export interface SvgOptions extends WarningOptions {
  /**
   * `"arrows_default"` has no background, and reads on light and dark pages. The others bring their own. By default
   * it is the artefact's `style` where that names one.
   */
  readonly theme?: "arrows_default" | "sand_talk" | "light" | "dark";
  /** The keys of the properties to show on nodes and relationships, or `"all"` (or `true`). */
  readonly properties?: readonly string[] | "all" | boolean;
}

/** `line` has a contrast of over 3 on both white and near-black. Text is always on a fill of its own. */
const THEMES = {
  arrows_default: { page: undefined, line: "#7d8590", behindText: "#eef0f3", plain: "#f6f7f9" },
  light: { page: "#ffffff", line: "#59636e", behindText: "#ffffff", plain: "#f6f7f9" },
  dark: { page: "#0d1117", line: "#9198a1", behindText: "#0d1117", plain: "#30363d" },
  sand_talk: { page: "#f3e6cf", line: "#7a5a3a", behindText: "#f3e6cf", plain: "#fbf4e6" },
};
/** The colours of a picture's background, lines, texts on lines, and nodes that have no colour. */
export type Theme = (typeof THEMES)[keyof typeof THEMES];

/** The rules for `SvgOptions`. */
export const SVG_RULES = {
  theme: oneOf(Object.keys(THEMES) as (keyof typeof THEMES)[]),
  properties: SHOWN_KEYS,
};
/** An arrowhead's length, and how far it reaches to each side of its line. */
export const HEAD = { length: 10, width: 4 };
const MARGIN = 16;

/** The theme with this name, or else the artefact's own, or else the default. */
export function themeOf({ style }: Artefact, name: SvgOptions["theme"]): Theme {
  return (name && THEMES[name]) ?? getOwn(THEMES, style ?? "") ?? THEMES.arrows_default;
}

/** The colour of the outline around a fill. */
export function strokeFor(fill: string, theme: Theme): string {
  return inkOn(fill) === "#ffffff" ? theme.line : outlineOf(fill);
}

/** The `viewBox` around some areas and points. */
export function viewAround(areas: readonly Rectangle[], points: readonly Position[]): number[] {
  const bounds = new Bounds();
  if (areas.length === 0) bounds.add({ x: 0, y: 0 });
  for (const { x, y, width, height } of areas)
    for (const side of [-1, 1]) bounds.add({ x: x + (side * width) / 2, y: y + (side * height) / 2 });
  for (const point of points) bounds.add(point);
  const { left, top, right, bottom } = bounds;
  return [left - MARGIN, top - MARGIN, right - left + 2 * MARGIN, bottom - top + 2 * MARGIN].map(Math.round);
}

/** A whole picture, with its title, description and background. */
export function page(
  source: Artefact,
  theme: Theme,
  view: readonly number[],
  elements: readonly string[],
): string {
  const graph = graphOf(source);
  const title = source.title || `A graph of ${graphSize(graph.nodes.length, graph.relationships.length)}`;
  const [x, y, width, height] = view;
  return [
    `${SVG_START} viewBox="${view.join(" ")}" width="${width}" height="${height}" font-family="${FONTS}" text-anchor="middle" xml:space="preserve">`,
    `<title>${escapeXml(title)}</title>`,
    `<desc>${escapeXml(source.description || describeGraph(graph, spokenNames(graph.nodes)))}</desc>`,
    ...(theme.page
      ? [`<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${theme.page}"/>`]
      : []),
    ...elements,
    "</svg>",
  ].join("\n");
}

/** Text in a rectangle. */
export function textBox(kind: string, block: TextBlock & Position, fill: string, outline: string): string {
  const { x, y, width, height } = block;
  const shape = `<rect x="${round(x - width / 2)}" y="${round(y - height / 2)}" width="${width}" height="${height}" fill="${fill}" ${outline}/>`;
  return `<g class="${kind}" fill="${inkOn(fill)}">${shape}${textElements(block)}</g>`;
}
