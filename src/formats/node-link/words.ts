import { END_FIELDS, type EndWords } from "../end-words.js";

/** The words that tools and language models have for the parts of a graph. In each list, the first that is there counts. */
export const WORDS = {
  nodes: ["nodes", "entities", "vertices"],
  edges: ["edges", "links", "relationships", "rels", "relations"],
  name: ["name", "entity_name", "entityName", "entity"],
  labels: ["labels", "entityType", "entity_type", "type"],
  type: [
    "relationType",
    "relation_type",
    "relationshipType",
    "relationship_type",
    "type",
    "label",
    "relation",
    "relationship",
    "predicate",
  ],
};

export type Raw = Readonly<Record<string, unknown>>;

/** The fields that hold an edge's ends, if it has both. */
export function endFieldsOf(item: Raw): EndWords | undefined {
  return END_FIELDS.find(([from, to]) => item[from] !== undefined && item[to] !== undefined);
}

/** What APOC and the MCP memory server say an item is, in its field `type`. */
export function declaredKind({ type }: Raw): "node" | "edge" | undefined {
  if (type === "node" || type === "entity") return "node";
  return type === "relationship" || type === "relation" || type === "edge" ? "edge" : undefined;
}
