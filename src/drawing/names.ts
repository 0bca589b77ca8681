import { nodeName } from "../model/names.js";
import type { GraphNode } from "../model/types.js";
import { valueText } from "../model/values/properties.js";
import type { Values } from "../model/values/values.js";

// Every rule that names a node by itself is here. `pictured-names.ts` has those that compare it with other nodes.

export { nodeName };

/** What messages call a relationship, such as `Ada -KNOWS-> Bo`. */
export function relationshipName(from: GraphNode, type: string, to: GraphNode): string {
  return `${nodeName(from)} -${type}-> ${nodeName(to)}`;
}

/** A node's name with its labels after it. */
export function labelledName(node: GraphNode): string {
  return node.labels.length > 0 ? `${nodeName(node)} (${node.labels.join(", ")})` : nodeName(node);
}

/** A key as keys are compared: in lower case, without spaces, dashes or underscores. */
export function foldedKey(key: string): string {
  return key.toLowerCase().replace(/[ _-]/g, "");
}

/** The folded keys that name a thing, best first. */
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
    const rank = key === "name" ? 0 : NAME_KEYS.indexOf(foldedKey(key));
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

/** What other tools are given to show for a node: that name, or else its labels. It may be empty. */
export function nameOrLabels(node: GraphNode): string {
  return shownName(node) ?? node.labels.join(" ");
}

/** What to call a node in a sentence about a picture: its name or labels, or as a last resort its id. */
export function spokenName(node: GraphNode): string {
  return nameOrLabels(node) || node.id;
}
