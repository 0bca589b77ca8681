import type { GraphNode, Relationship } from "../model/types.js";

export type Item = GraphNode | Relationship;

export function isNode(item: Item): item is GraphNode {
  return "uuid" in item;
}

/** What the page knows a node or relationship by, from one version of a graph to the next. */
export function keyOf(item: Item): string {
  return isNode(item) ? item.uuid : `relationship ${item.id}`;
}
