import type { GraphNode } from "../model/types.js";
import { getOwn, valueText } from "../model/values/properties.js";
import type { Values } from "../model/values/values.js";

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

/** The keys that name a thing, best first. They are compared in lower case, without spaces, dashes or underscores. */
const NAME_KEYS = [
  "name",
  "title",
  "label",
  "displayname",
  "fullname",
  "caption",
  "nome",
  "nombre",
  "nom",
  "naam",
  "titulo",
  "titre",
  "titel",
  "username",
  "headline",
  "text",
];

/** The key of the property that best names a node, if it has one. */
export function nameKey({ properties }: Values): string | undefined {
  let best: string | undefined;
  let bestRank = NAME_KEYS.length;
  for (const key in properties) {
    const rank = key === "name" ? 0 : NAME_KEYS.indexOf(key.toLowerCase().replace(/[ _-]/g, ""));
    if (rank < 0 || (rank >= bestRank && key !== "name") || valueText(properties[key]).trim() === "")
      continue;
    [best, bestRank] = [key, rank];
  }
  return best;
}

/** The name that a picture shows: the caption, or else a `name`, `title` or the like. Never an id. */
export function shownName(node: GraphNode): string | undefined {
  if (node.appearance?.caption?.trim()) return node.appearance.caption;
  const key = nameKey(node);
  return key === undefined ? undefined : valueText(node.properties[key]);
}

/** What to call a node that a picture shows: that name, or else its labels, or as a last resort its id. */
export function spokenName(node: GraphNode): string {
  return shownName(node) ?? (node.labels.join(" ") || node.id);
}
