import type { CheckedGraph } from "../../../model/artefact.js";
import { lazily } from "../../../model/collections.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import { valueText } from "../../../model/values/properties.js";
import { type Item, isNode } from "../../items.js";

export interface Matches {
  /** Those with the words in their names come first. */
  readonly nodes: readonly GraphNode[];
  readonly relationships: readonly Relationship[];
}

/** Letters that Unicode does not take apart into a plain letter and a mark. */
const PLAIN: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ" };

/** A text without its case and accents. */
export function folded(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[ßæœøłđıς]/g, (letter) => PLAIN[letter]);
}

const searchedText = lazily((item: Item) => {
  const values = Object.entries(item.properties).map(([key, value]) =>
    // Nearly every node has a name, so that key would match them all.
    key === "name" ? valueText(value) : `${key}: ${valueText(value)}`,
  );
  return folded(
    [item.appearance?.caption, ...(isNode(item) ? item.labels : [item.type]), ...values].join("\n"),
  );
});

/** The items that have every word of a query in their names, labels, types or properties. Undefined for no query. */
export function search(
  { nodes, relationships }: CheckedGraph,
  query: string,
  nameOf: (node: GraphNode) => string,
): Matches | undefined {
  const wanted = folded(query).trim();
  if (wanted === "") return undefined;
  const words = wanted.split(/\s+/);
  const hasWords = (text: string) => words.every((word) => text.includes(word));
  const isMatch = (item: Item) => hasWords(searchedText(item));
  const ranked = nodes.filter(isMatch).map((node) => {
    const name = folded(nameOf(node));
    return { node, rank: name === wanted ? 0 : hasWords(name) ? 1 : 2 };
  });
  return {
    nodes: ranked.sort((a, b) => a.rank - b.rank).map(({ node }) => node),
    relationships: relationships.filter(isMatch),
  };
}
