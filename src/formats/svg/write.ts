import { fillsOf } from "../../drawing/fills.js";
import { hexColour } from "../../drawing/palette.js";
import { warnOfUnknownNames } from "../../drawing/unknown-names.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { checkFields } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import type { Artefact, Position } from "../../model/types.js";
import { at } from "./markup.js";
import type { SvgOptions } from "./page.js";
import { HEAD, page, SVG_RULES, strokeFor, textBox, themeOf, viewAround } from "./page.js";
import { place } from "./place.js";
import { halfway, route } from "./route.js";
import { sceneOf } from "./scene.js";
import type { TextBlock } from "./text.js";

/**
 * Draws a graph as a standalone SVG without Graphviz, for code that cannot `await`. Prefer `renderSvg`, which lays a
 * graph out better, and draws frames and shapes.
 *
 * @example
 * ```ts
 * import { fromMermaid } from "artefact-graph";
 * import { toSvg } from "artefact-graph/svg";
 *
 * const team = fromMermaid("graph LR; Ada -->|KNOWS| Bo").unwrap();
 * const svg = toSvg(team, { theme: "light" });
 * console.log(svg.split("\n")[1]); // => <title>A graph of 2 nodes and 1 relationship</title>
 * ```
 */
export function toSvg(artefact: Artefact, options: SvgOptions = {}): string {
  const source = requireArtefact(artefact);
  warnOfUnknownOptions(options, Object.keys(SVG_RULES));
  const { theme: name, properties } = checkFields(SVG_RULES, options);
  warnOfUnknownNames(source, { properties, onWarning: options.onWarning });
  const theme = themeOf(source, name);
  const scene = sceneOf(source, properties);
  const { nodes, relationships } = scene.graph;
  const placement = place(scene);
  const routes = route(scene, placement);
  const boxes = scene.boxes.map((block, i) => ({
    ...block,
    x: placement.positions[i].x,
    y: placement.positions[i].y,
  }));
  const lineTexts = routes.flatMap(({ textCentre }, r) =>
    textCentre ? { ...(scene.lineTexts[r] as TextBlock), ...textCentre } : [],
  );
  // A curve stays on the near side of halfway to the point that steers it.
  const bends = routes.flatMap(({ points }) => points.slice(1).map((point, i) => halfway(points[i], point)));
  const fills = fillsOf(source);
  return page(source, theme, viewAround([...boxes, ...lineTexts], bends), [
    ...routes.map(({ points }, r) =>
      arrow(points, hexColour(relationships[r].appearance?.style?.["arrow-color"]) ?? theme.line),
    ),
    ...lineTexts.map((lineText) => textBox("type", lineText, theme.behindText, 'rx="3"')),
    ...boxes.map((each, i) => {
      const fill = fills.of(nodes[i]) ?? theme.plain;
      return textBox("node", each, fill, `rx="9" stroke="${strokeFor(fill, theme)}" stroke-width="1.5"`);
    }),
  ]);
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
