import type cytoscape from "cytoscape";
import type { Position } from "../../../model/types.js";
import type { Scene } from "../state/scene.js";
import { NAME_SIZE } from "./style.js";

/** Sizes on the screen, in pixels. */
const FAR_NAME = { size: 12, widest: 130, height: 17, letter: 7 };
const MOST_FAR_NAMES = 150;

/** Below this zoom, names at their usual size could not be read. */
export const FAR = 9.5 / NAME_SIZE;

/** A name goes under its node, or over it where that side has fewer relationships and no loop. */
export function namesAbove({ nodes, links }: Scene): boolean[] {
  const downwards = new Float64Array(nodes.length);
  for (const { from, to } of links) {
    const [start, end] = [nodes[from].position, nodes[to].position];
    const fall = (end.y - start.y) / (Math.hypot(end.x - start.x, end.y - start.y) || 1);
    downwards[from] += from === to ? -Infinity : fall;
    downwards[to] -= fall;
  }
  return Array.from(downwards, (pull) => pull > 0.2);
}

/** Seen from afar, a graph is named as a map is: in letters that stay readable, for as many nodes as have room. */
export function nameFromAfar(view: cytoscape.Core): void {
  const zoom = view.zoom();
  const isFar = zoom < FAR;
  const named = isFar ? withRoom(view) : [];
  view.batch(() => {
    view.nodes(".named").removeClass("named").removeStyle();
    view.nodes(isFar ? "" : ".far").toggleClass("far", isFar);
    for (const node of named) {
      node.addClass("named").style({
        "font-size": FAR_NAME.size / zoom,
        "text-max-width": `${FAR_NAME.widest / zoom}px`,
        "text-margin-y": (node.data("above") ? -2 : 2) / zoom,
      });
    }
  });
}

/** What is selected comes first, then what is highlighted, then the best connected. */
function withRoom(view: cytoscape.Core): cytoscape.NodeSingular[] {
  const isInView = ({ x, y }: Position) => x >= 0 && y >= 0 && x <= view.width() && y <= view.height();
  const candidates = view
    .nodes()
    .toArray()
    .filter((node) => node.data("text") !== "" && isInView(node.renderedPosition()))
    .map((node) => ({
      node,
      rank: (node.selected() ? 2e6 : 0) + (node.hasClass("faded") ? 0 : 1e6) + node.degree(false),
    }))
    .sort((a, b) => b.rank - a.rank);
  const taken: { node: cytoscape.NodeSingular; x: number; y: number; width: number }[] = [];
  const offset = 35 * view.zoom() + FAR_NAME.height / 2;
  for (const { node } of candidates) {
    const { x, y: centre } = node.renderedPosition();
    const y = centre + (node.data("above") ? -offset : offset);
    const width = Math.min(FAR_NAME.widest, widthOf(node.data("text"))) + 8;
    const isFree = taken.every(
      (other) => Math.abs(other.x - x) > (other.width + width) / 2 || Math.abs(other.y - y) > FAR_NAME.height,
    );
    if (isFree && taken.push({ node, x, y, width }) >= MOST_FAR_NAMES) break;
  }
  return taken.map(({ node }) => node);
}

/** East Asian characters are about twice as wide as others. */
function widthOf(text: string): number {
  return text.replace(/[\u2e80-\ud7ff]/g, "xx").length * FAR_NAME.letter;
}
