import type { GraphNode } from "./types.js";
import { getOwn, valueText } from "./values/properties.js";

/** What a person calls a node: its caption, else its `name`, else its id. */
export function nodeName(node: GraphNode, otherwise = node.id): string {
  return node.appearance?.caption ?? valueText(getOwn(node.properties, "name") ?? otherwise);
}
