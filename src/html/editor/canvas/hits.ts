import type cytoscape from "cytoscape";
import type { Position } from "../../../model/types.js";

/** Where a pointer is in the picture, in pixels from its corner. */
export function pointIn(view: cytoscape.Core, { clientX, clientY }: MouseEvent): Position {
  const { left, top } = (view.container() as HTMLElement).getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

export function inViewUnits(view: cytoscape.Core, { x, y }: Position): Position {
  return { x: (x - view.pan().x) / view.zoom(), y: (y - view.pan().y) / view.zoom() };
}

/** The nearest node that a point is on, or within `margin` pixels of. */
export function nodeAt(
  nodes: cytoscape.NodeCollection,
  point: Position,
  margin: number,
): cytoscape.NodeSingular | undefined {
  if (nodes.empty()) return undefined;
  const { ele, value } = nodes.min((node) => distance(node.renderedPosition(), point));
  const nearest = ele as unknown as cytoscape.NodeSingular;
  return value <= nearest.renderedWidth() / 2 + margin ? nearest : undefined;
}

export function distance(a: Position, b: Position): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
