import type cytoscape from "cytoscape";
import type { Position } from "../../../model/types.js";
import type { Scene } from "../state/scene.js";
import { FAR_TEXT, type Side } from "./far-style.js";

/** With more nodes than this in view, names cannot keep clear of them all, and only the foremost are named. */
const CROWD = 120;
const NAMES_IN_CROWD = 50;

type Node = cytoscape.NodeSingular;
type Edge = cytoscape.EdgeSingular;

/** A rectangle on the screen, by its centre. */
interface Box extends Position {
  readonly width: number;
  readonly height: number;
}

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

/** Seen from afar, a graph is named as a map is: in letters that stay readable, for as much as has room. */
export function nameFromAfar(view: cytoscape.Core): void {
  const inView = view.nodes().filter((node) => isInView(view, dotOf(node), -1));
  const nodes = inView.not(".faded").nodes();
  const isCrowded = nodes.length > CROWD;
  const taken = isCrowded ? [] : nodes.map(dotOf);
  const claim = (box: Box) => taken.every((other) => !overlap(box, other)) && taken.push(box) > 0;
  const sides = new Map<string, Side | "along">();
  const nameNodes = (some: cytoscape.NodeCollection, most: number) => {
    for (const node of byImportance(some)) {
      if (sides.size >= most) break;
      const side = sidesFor(node).find(
        (each) => isInView(view, boxOn(each, node), 1) && claim(boxOn(each, node)),
      );
      if (side) sides.set(node.id(), side);
    }
  };
  nameNodes(nodes, isCrowded ? NAMES_IN_CROWD : CROWD);
  for (const edge of isCrowded
    ? []
    : nodes
        .connectedEdges()
        .not(".faded")
        .edges()
        .slice(0, 2 * CROWD))
    if (fitsAlong(edge) && claim(boxAlong(edge))) sides.set(edge.id(), "along");
  nameNodes(inView.nodes(".faded"), NAMES_IN_CROWD);
  view.batch(() => {
    for (const element of view.elements())
      if (element.data("side") !== sides.get(element.id())) element.data({ side: sides.get(element.id()) });
  });
}

/** What is selected comes first, then the best connected. */
function byImportance(nodes: cytoscape.NodeCollection): Node[] {
  const rank = (node: Node) => (node.selected() ? Number.MAX_VALUE : node.degree(false));
  return nodes
    .toArray()
    .filter((node) => node.data("text") !== "")
    .map((node) => ({ node, rank: rank(node) }))
    .sort((a, b) => b.rank - a.rank)
    .map(({ node }) => node);
}

function sidesFor(node: Node): Side[] {
  return node.data("above") ? ["above", "below", "right", "left"] : ["below", "above", "right", "left"];
}

function dotOf(node: Node): Box {
  const size = node.renderedWidth();
  return { ...node.renderedPosition(), width: size, height: size };
}

function boxOn(side: Side, node: Node): Box {
  const { x, y, width: size } = dotOf(node);
  const [width, height] = [Math.min(FAR_TEXT.widest, widthOf(node, FAR_TEXT.name)) + 4, FAR_TEXT.name + 3];
  const [across, down] = [(size + width) / 2 + FAR_TEXT.gap, (size + height) / 2 + FAR_TEXT.gap];
  const [right, below] = { above: [0, -down], below: [0, down], left: [-across, 0], right: [across, 0] }[
    side
  ];
  return { x: x + right, y: y + below, width, height };
}

function fitsAlong(edge: Edge): boolean {
  const [from, to] = [dotOf(edge.source()), dotOf(edge.target())];
  const room = Math.hypot(to.x - from.x, to.y - from.y) - from.width;
  return edge.data("text") !== "" && room > widthOf(edge, FAR_TEXT.type) + 12;
}

/** A type turns with its line, so only its middle is kept clear. */
function boxAlong(edge: Edge): Box {
  const [from, to] = [dotOf(edge.source()), dotOf(edge.target())];
  const share = (0.7 * widthOf(edge, FAR_TEXT.type)) / Math.hypot(to.x - from.x, to.y - from.y);
  const [width, height] = [to.x - from.x, to.y - from.y].map((span) =>
    Math.max(FAR_TEXT.type, Math.abs(span) * share),
  );
  return { ...edge.renderedMidpoint(), width, height };
}

function overlap(a: Box, b: Box): boolean {
  return Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;
}

/** With a `share` of 1 all of the box must be in view, and with -1 any of it. */
function isInView(view: cytoscape.Core, { x, y, width, height }: Box, share: 1 | -1): boolean {
  const [across, down] = [(share * width) / 2, (share * height) / 2];
  return x >= across && y >= down && x <= view.width() - across && y <= view.height() - down;
}

/** East Asian characters are about twice as wide as others. */
function widthOf(element: Node | Edge, size: number): number {
  return (element.data("text") as string).replace(/[\u2e80-\ud7ff]/g, "xx").length * size * 0.57;
}
