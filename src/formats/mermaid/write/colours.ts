import { checkColours, inkOn, outlineOf, paletteColour } from "../../../drawing/palette.js";
import { addTo } from "../../../model/collections.js";
import type { Artefact } from "../../../model/types.js";
import type { MermaidOptions } from "../options.js";

/** The `classDef` and `class` statements that colour nodes by label. */
export function colourLines(
  artefact: Artefact,
  ids: readonly string[],
  colours: MermaidOptions["colours"],
): string[] {
  if (colours === undefined) return [];
  const fills = colours === "auto" ? new Map<string, string>() : checkColours(colours);
  const idsByFill = new Map<string, string[]>();
  for (const [i, { labels }] of artefact.graph.nodes.entries()) {
    const label = labels.find((each) => (colours === "auto" ? each !== artefact.baseLabel : fills.has(each)));
    if (colours === "auto" && label !== undefined && !fills.has(label))
      fills.set(label, paletteColour(fills.size));
    const fill = fills.get(label ?? artefact.baseLabel ?? "");
    if (fill) addTo(idsByFill, fill, ids[i]);
  }
  return [...idsByFill].flatMap(([fill, members], i) => classLines(`colour${i}`, fill, members));
}

export function classLines(name: string, fill: string, ids: readonly string[], more = ""): string[] {
  if (ids.length === 0) return [];
  return [`  classDef ${name} ${fillStyles(fill)}${more}`, `  class ${ids.join(",")} ${name}`];
}

export function fillStyles(fill: string): string {
  return `fill:${fill},stroke:${outlineOf(fill)},color:${inkOn(fill)}`;
}
