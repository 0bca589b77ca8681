import { describeGraph } from "../../drawing/describe.js";
import { fillsOf } from "../../drawing/fills.js";
import { spokenName } from "../../drawing/names.js";
import { hexColour, inkOn, outlineOf } from "../../drawing/palette.js";
import { SHOWN_KEYS } from "../../drawing/words.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { checkFields, oneOf } from "../../model/checks/rules.js";
import { trusted } from "../../model/checks/validate.js";
import { graphSize } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact, Position } from "../../model/types.js";
import { getOwn } from "../../model/values/properties.js";
import { place } from "./place.js";
import { SVG_START } from "./recognise.js";
import { halfway, route } from "./route.js";
import type { Rectangle, Route } from "./scene.js";
import { sceneOf } from "./scene.js";
import type { Block } from "./text.js";
import { FONTS, LEADING, printable } from "./text.js";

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
  arrows_default: { page: undefined, line: "#7d8590", tag: "#eef0f3", plain: "#f6f7f9" },
  light: { page: "#ffffff", line: "#59636e", tag: "#ffffff", plain: "#f6f7f9" },
  dark: { page: "#0d1117", line: "#9198a1", tag: "#0d1117", plain: "#30363d" },
  sand_talk: { page: "#f3e6cf", line: "#7a5a3a", tag: "#f3e6cf", plain: "#fbf4e6" },
};
const MARGIN = 16;
const HEAD = { length: 10, width: 4 };

const RULES = {
  theme: oneOf(Object.keys(THEMES) as (keyof typeof THEMES)[]),
  properties: SHOWN_KEYS,
};

/** A standalone picture, as it was drawn or else laid out. It has no script, font or HTML, and is the same every time. */
export function toSvg(artefact: Artefact, options: SvgOptions = {}): string {
  const source = trusted(artefact);
  warnOfUnknownOptions(options, Object.keys(RULES));
  const { theme: name, properties } = checkFields(RULES, options);
  const theme = (name && THEMES[name]) ?? getOwn(THEMES, source.style ?? "") ?? THEMES.arrows_default;
  const scene = sceneOf(source, properties);
  const { nodes, relationships } = scene.graph;
  const placement = place(scene);
  const routes = route(scene, placement);
  const boxes = scene.boxes.map((block, i) => ({
    ...block,
    x: placement.positions[i].x,
    y: placement.positions[i].y,
  }));
  const tags = routes.flatMap(({ tag }, r) => (tag ? { ...(scene.tags[r] as Block), ...tag } : []));
  const frame = frameAround([...boxes, ...tags], routes);
  const fills = fillsOf(source);
  const title = source.title || `A graph of ${graphSize(nodes.length, relationships.length)}`;

  return [
    `${SVG_START} viewBox="${frame.join(" ")}" width="${frame[2]}" height="${frame[3]}" font-family="${FONTS}" text-anchor="middle" xml:space="preserve">`,
    `<title>${escapeXml(title)}</title>`,
    `<desc>${escapeXml(source.description || describeGraph(scene.graph, spokenName))}</desc>`,
    ...(theme.page
      ? [
          `<rect x="${frame[0]}" y="${frame[1]}" width="${frame[2]}" height="${frame[3]}" fill="${theme.page}"/>`,
        ]
      : []),
    ...routes.map(({ points }, r) =>
      arrow(points, hexColour(relationships[r].appearance?.style?.["arrow-color"]) ?? theme.line),
    ),
    ...tags.map((tag) => box("type", tag, theme.tag, 'rx="3"')),
    ...boxes.map((each, i) => {
      const fill = fills.of(nodes[i]) ?? theme.plain;
      return box(
        "node",
        each,
        fill,
        `rx="9" stroke="${inkOn(fill) === "#ffffff" ? theme.line : outlineOf(fill)}" stroke-width="1.5"`,
      );
    }),
    "</svg>",
  ].join("\n");
}

function frameAround(areas: readonly Rectangle[], routes: readonly Route[]): number[] {
  let [left, top, right, bottom] =
    areas.length > 0 ? [Infinity, Infinity, -Infinity, -Infinity] : [0, 0, 0, 0];
  const include = ({ x, y }: Position, width = 0, height = 0) => {
    [left, right] = [Math.min(left, x - width / 2), Math.max(right, x + width / 2)];
    [top, bottom] = [Math.min(top, y - height / 2), Math.max(bottom, y + height / 2)];
  };
  for (const area of areas) include(area, area.width, area.height);
  for (const { points } of routes) {
    // A curve stays on the near side of halfway to the point that steers it.
    for (let i = 1; i < points.length; i++) include(halfway(points[i - 1], points[i]));
  }
  return [left - MARGIN, top - MARGIN, right - left + 2 * MARGIN, bottom - top + 2 * MARGIN].map(Math.round);
}

/** The head is a path too, since a marker would need an id, which two pictures on one page would share. */
function arrow(points: readonly Position[], colour: string): string {
  const [before, tip] = points.slice(-2);
  const length = Math.hypot(tip.x - before.x, tip.y - before.y) || 1;
  const [dx, dy] = [(tip.x - before.x) / length, (tip.y - before.y) / length];
  const neck = { x: tip.x - dx * HEAD.length, y: tip.y - dy * HEAD.length };
  const wing = (side: number) => ({ x: neck.x - dy * HEAD.width * side, y: neck.y + dx * HEAD.width * side });
  const steering = points.slice(1, -1);
  const curves = steering.map(
    (point, i) => `Q${at(point)} ${at(steering[i + 1] ? halfway(point, steering[i + 1]) : neck)}`,
  );
  const line = `<path d="M${at(points[0])}${curves.join("")}" fill="none" stroke="${colour}" stroke-width="1.5"/>`;
  return `<g class="relationship">${line}<path d="M${at(tip)}L${at(wing(1))}L${at(wing(-1))}Z" fill="${colour}"/></g>`;
}

function box(
  kind: string,
  { x, y, width, height, lines }: Block & Position,
  fill: string,
  outline: string,
): string {
  let top = y - lines.reduce((sum, { size }) => sum + size * LEADING, 0) / 2;
  const texts = lines.map(({ text, size, isQuiet }) => {
    const baseline = top + size;
    top += size * LEADING;
    return `<text x="${round(x)}" y="${round(baseline)}" font-size="${size}"${isQuiet ? ' opacity="0.8"' : ""}>${escapeXml(text)}</text>`;
  });
  const shape = `<rect x="${round(x - width / 2)}" y="${round(y - height / 2)}" width="${width}" height="${height}" fill="${fill}" ${outline}/>`;
  return `<g class="${kind}" fill="${inkOn(fill)}">${shape}${texts.join("")}</g>`;
}

function at({ x, y }: Position): string {
  return `${round(x)} ${round(y)}`;
}

function round(value: number): number {
  return Math.round(value * 10) / 10;
}

function escapeXml(text: string): string {
  return printable(text).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}
