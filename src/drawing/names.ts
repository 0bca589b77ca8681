import type { GraphNode } from "../model/types.js";
import { getOwn, valueText } from "../model/values/properties.js";

/** What a person calls a node: its caption, else its `name`, else its id. */
export function nodeName(node: GraphNode): string {
  return node.appearance?.caption ?? valueText(getOwn(node.properties, "name") ?? node.id);
}

export function relationshipName(from: GraphNode, type: string, to: GraphNode): string {
  return `${nodeName(from)} -${type}-> ${nodeName(to)}`;
}

/** A node's name with its labels after it. */
export function labelledName(node: GraphNode): string {
  return node.labels.length > 0 ? `${nodeName(node)} (${node.labels.join(", ")})` : nodeName(node);
}
