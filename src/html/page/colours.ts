import { hexColour, paletteColour } from "../../drawing/palette.js";
import { count, shorten } from "../../model/results/messages.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { element, themeColour } from "./dom.js";

const LEGEND_LENGTH = 16;

export interface Colours {
  fillOf(node: GraphNode): string;
  readonly legend: HTMLElement[];
}

/** A node's own colour, else its first label's. A label takes the colour that its first node was drawn in. */
export function coloursOf({ graph, appearance }: Artefact): Colours {
  const drawn = (node: GraphNode) => hexColour(node.appearance?.style?.["node-color"]);
  const plain = hexColour(appearance?.style?.["node-color"]) ?? themeColour("plain-node");
  const byLabel = new Map<string, string>();
  for (const node of graph.nodes) {
    const [label] = node.labels;
    if (label !== undefined && !byLabel.has(label))
      byLabel.set(label, drawn(node) ?? paletteColour(byLabel.size));
  }
  const legend = [...byLabel].slice(0, LEGEND_LENGTH).map(([label, fill]) => {
    const swatch = element("span");
    swatch.className = "swatch";
    swatch.style.background = fill;
    return element("li", swatch, element("bdi", shorten(label, 40)));
  });
  if (byLabel.size > LEGEND_LENGTH)
    legend.push(element("li", `and ${count(byLabel.size - LEGEND_LENGTH, "other label")}`));
  return { fillOf: (node) => drawn(node) ?? byLabel.get(node.labels[0]) ?? plain, legend };
}
