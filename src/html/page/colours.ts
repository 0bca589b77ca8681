import { fillsOf } from "../../drawing/fills.js";
import { count, shorten } from "../../model/results/messages.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { element, themeColour } from "./dom.js";

const LEGEND_LENGTH = 16;

export interface Colours {
  fillOf(node: GraphNode): string;
  readonly legend: HTMLElement[];
}

export function coloursOf(artefact: Artefact): Colours {
  const { byLabel, of } = fillsOf(artefact);
  const plain = themeColour("plain-node");
  const legend = [...byLabel].slice(0, LEGEND_LENGTH).map(([label, fill]) => {
    const swatch = element("span");
    swatch.className = "swatch";
    swatch.style.background = fill;
    return element("li", swatch, element("bdi", shorten(label, 40)));
  });
  if (byLabel.size > LEGEND_LENGTH)
    legend.push(element("li", `and ${count(byLabel.size - LEGEND_LENGTH, "other label")}`));
  return { fillOf: (node) => of(node) ?? plain, legend };
}
