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
  const { baseLabel, graph } = artefact;
  const fillOf =
    colours === "auto" ? fillsByFirstLabel(baseLabel) : chosenFills(checkColours(colours), baseLabel);
  const idsByFill = new Map<string, string[]>();
  for (const [i, { labels }] of graph.nodes.entries()) {
    const fill = fillOf(labels);
    if (fill) addTo(idsByFill, fill, ids[i]);
  }
  return [...idsByFill].flatMap(([fill, members], i) => classLines(`colour${i}`, fill, members));
}

type FillOf = (labels: readonly string[]) => string | undefined;

/** Each first label gets the palette's next colour when it is first met. */
function fillsByFirstLabel(baseLabel: string | null): FillOf {
  const fills = new Map<string, string>();
  return (labels) => {
    const label = labels.find((each) => each !== baseLabel);
    if (label === undefined) return undefined;
    if (!fills.has(label)) fills.set(label, paletteColour(fills.size));
    return fills.get(label);
  };
}

/** A node has the colour of its first label that has one, or else that of the base label. */
function chosenFills(fills: ReadonlyMap<string, string>, baseLabel: string | null): FillOf {
  return (labels) => fills.get(labels.find((label) => fills.has(label)) ?? baseLabel ?? "");
}

export function classLines(name: string, fill: string, ids: readonly string[], more = ""): string[] {
  if (ids.length === 0) return [];
  return [`  classDef ${name} ${fillStyles(fill)}${more}`, `  class ${ids.join(",")} ${name}`];
}

export function fillStyles(fill: string): string {
  return `fill:${fill},stroke:${outlineOf(fill)},color:${inkOn(fill)}`;
}
