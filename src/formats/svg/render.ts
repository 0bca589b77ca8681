import { COLOURS, inkOn } from "../../drawing/palette.js";
import { warnOfUnknownNames } from "../../drawing/unknown-names.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { checkFields, oneOf, TEXT } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import type { Artefact, Position } from "../../model/types.js";
import type { Curve } from "./curve.js";
import { fromOutside, pointsOn } from "./curve.js";
import { hiddenParts } from "./hidden.js";
import type { LayoutOptions } from "./layout-options.js";
import { LAYOUT_RULES, refuseBesideNetwork } from "./layout-options.js";
import { warnOfSmallNames } from "./legibility.js";
import { lineElement } from "./lines.js";
import type { Colours, NodeLook } from "./looks.js";
import { lineLook, nodeLooks, strokeAttributes } from "./looks.js";
import { textElements } from "./markup.js";
import { warnOfUndrawn } from "./not-drawn.js";
import type { SvgOptions, Theme } from "./page.js";
import { page, SVG_RULES, textBox, themeOf, viewAround } from "./page.js";
import type { Picture } from "./picture.js";
import { placeAndRoute } from "./picture.js";
import { sceneOf } from "./scene.js";
import { SHAPES } from "./shapes.js";
import type { TextBlock } from "./text.js";

/** Options of `renderSvg`. Giving `layout`, `direction` or `groupBy` lays out even a graph that has positions. */
export interface RenderSvgOptions extends SvgOptions, LayoutOptions {
  /** A property key. Nodes with the same value go in one frame. */
  readonly groupBy?: string;
  /** A record gives labels a hex colour or a palette name. `"auto"` colours by label, whatever was drawn. */
  readonly colours?: Colours;
  /** One shape for all nodes. By default a flowchart's nodes keep theirs, and the rest are rounded. */
  readonly shape?:
    | "circle"
    | "rectangle"
    | "rounded"
    | "stadium"
    | "hexagon"
    | "diamond"
    | "cylinder"
    | "subroutine";
}

const RULES = {
  ...SVG_RULES,
  ...LAYOUT_RULES,
  groupBy: TEXT,
  colours: COLOURS,
  shape: oneOf(Object.keys(SHAPES)),
};

type Node = TextBlock & Position & NodeLook;

/**
 * Draws a graph as a standalone SVG, and returns its text. Nodes stay where they were drawn, and a graph without
 * positions is laid out by Graphviz. The same graph and options always give the same text.
 *
 * @example
 * ```ts
 * import { fromMermaid } from "artefact-graph";
 * import { renderSvg } from "artefact-graph/svg";
 *
 * const team = fromMermaid("graph LR; Ada -->|KNOWS| Bo").unwrap();
 * const svg = await renderSvg(team, { theme: "dark", direction: "TB" });
 * console.log(svg.split("\n")[2]); // => <desc>Ada KNOWS Bo.</desc>
 * ```
 */
export async function renderSvg(artefact: Artefact, options: RenderSvgOptions = {}): Promise<string> {
  const source = requireArtefact(artefact);
  warnOfUnknownOptions(options, Object.keys(RULES));
  const { theme: name, properties, colours, shape, groupBy } = checkFields(RULES, options);
  refuseBesideNetwork(options, groupBy);
  warnOfUnknownNames(source, options);
  const theme = themeOf(source, name);
  const looks = nodeLooks(source, theme, colours, shape);
  const sceneWith = (key?: string) => {
    const texts = sceneOf(source, withKey(properties, key));
    return { ...texts, boxes: texts.boxes.map((box, i) => ({ ...box, ...looks[i].shape.around(box) })) };
  };
  const picture = await placeAndRoute(source, sceneWith, options);
  const { scene } = picture;

  const { relationships, topology } = scene.graph;
  const nodes = scene.boxes.map((box, i): Node => ({ ...box, ...picture.positions[i], ...looks[i] }));
  const curves = picture.curves.map((curve, r) =>
    between(curve, nodes[topology.from[r]], nodes[topology.to[r]]),
  );
  const hidden = hiddenParts(scene.graph);
  const lineTexts = picture.textCentres.flatMap((centre, r) =>
    centre && !hidden.lines.has(r) ? { ...(scene.lineTexts[r] as TextBlock), ...centre } : [],
  );
  const view = viewAround(
    [...nodes, ...lineTexts, ...picture.frames.map(({ area }) => area)],
    curves.flatMap(pointsOn),
  );
  warnOfUndrawn(source, options);
  warnOfSmallNames(view[2], options);
  return page(source, theme, view, [
    ...picture.frames.map(
      ({ area }) => `<g class="frame">${SHAPES.rounded.draw(rounded(area), framePaint(theme))}</g>`,
    ),
    ...curves.flatMap((curve, r) =>
      hidden.lines.has(r) ? [] : lineElement(curve, lineLook(relationships[r], theme)),
    ),
    ...frameTitles(picture, theme),
    ...lineTexts.map((lineText) => textBox("type", lineText, theme.behindText, 'rx="3"')),
    ...nodes.filter((_, i) => !hidden.nodes.has(i)).map(nodeElement),
  ]);
}

/** The properties to show, with one more key if that is given. */
function withKey(shown: SvgOptions["properties"], key: string | undefined): SvgOptions["properties"] {
  if (key === undefined || shown === true || shown === "all") return shown;
  return [...new Set([...(shown || []), key])];
}

/** The part of a line that lies between the outlines of its nodes. */
function between(curve: Curve, start: Node, end: Node): Curve {
  const within = (node: Node) => (point: Position) =>
    node.shape.holds({ x: point.x - node.x, y: point.y - node.y }, node);
  return fromOutside(fromOutside(curve, within(start)).toReversed(), within(end)).toReversed();
}

function nodeElement(node: Node): string {
  const outline = node.shape.draw(node, `fill="${node.fill}" ${strokeAttributes(node.stroke)}`);
  // A cylinder's lid takes the top of it.
  const text = node.shape === SHAPES.cylinder ? { ...node, y: node.y + 4 } : node;
  return `<g class="node" fill="${inkOn(node.fill)}">${outline}${textElements(text)}</g>`;
}

function framePaint({ line }: Theme): string {
  return `fill="${line}" fill-opacity="0.08" stroke="${line}" stroke-opacity="0.6"`;
}

function frameTitles({ frames, titles }: Picture, theme: Theme): string[] {
  return frames.flatMap(({ title: position }, f) => {
    const { title } = titles[f];
    return title.lines.some(({ text }) => text.trim() !== "")
      ? textBox("frame-title", { ...title, ...position }, theme.behindText, 'rx="3"')
      : [];
  });
}

function rounded<T extends { width: number; height: number }>(area: T): T {
  return { ...area, width: Math.round(area.width), height: Math.round(area.height) };
}
