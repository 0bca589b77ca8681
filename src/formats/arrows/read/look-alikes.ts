import { InvalidError } from "../../../model/results/errors.js";
import { pathTo } from "../../../model/results/messages.js";
import { isRecord } from "../../../model/values/properties.js";
import type { ArrowsDocument, Raw } from "./document.js";
import { extraFields, isNodeField, isRelationshipField } from "./document.js";
import type { ArrowsWarnings } from "./repairs.js";

const EDGE_LISTS = /^(?:edges|links|rels|relations|relationships|connections|arcs|adjacency)$/i;
const ENDS = [
  /^(?:source|src|from|start|out_?v|subject|head)(?:_?node)?(?:_?id)?$/i,
  /^(?:target|dst|dest|to|end|in_?v|object|tail)(?:_?node)?(?:_?id)?$/i,
];
const DATA = /^(?:data|attributes|attrs|props|properties|fields)$/i;
const NAME = /^(?:name|title|text|caption)$/i;
const LABEL = /^(?:labels?|type|kind|relation(?:ship)?)$/i;

/**
 * Refuses JSON that has `nodes`, but keeps its edges or data where a drawing does not: read as a drawing, it would
 * lose them without a word. Fields that merely may be data are warned of.
 */
export function refuseLookAlike(document: ArrowsDocument, warnings: ArrowsWarnings): void {
  const hasRelationships = (document.relationships?.length ?? 0) > 0;
  for (const [key, value] of Object.entries(document.extra ?? {})) {
    if (holdsEdges(key, value, hasRelationships)) refuse(pathTo("", key), "edges", '"relationships"');
  }
  for (const list of ["nodes", "relationships"] as const) {
    const items = document[list] ?? [];
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if (isRecord(item) && !isComplete(item, list)) checkItem(item, list, i, warnings);
    }
  }
}

function holdsEdges(key: string, value: unknown, hasRelationships: boolean): boolean {
  if (typeof value !== "object" || value === null) return false;
  const items: unknown[] = Object.values(value);
  if (items.length > 0 && EDGE_LISTS.test(key) && !hasRelationships) return true;
  const hasEnds = (item: unknown) =>
    isRecord(item) && ENDS.every((end) => Object.keys(item).some((field) => end.test(field)));
  return (!hasRelationships || EDGE_LISTS.test(key)) && items.some(hasEnds);
}

function isComplete(item: Raw, list: string): boolean {
  return item.properties !== undefined && (list === "nodes" ? item.labels : item.type) !== undefined;
}

function checkItem(item: Raw, list: "nodes" | "relationships", i: number, warnings: ArrowsWarnings): void {
  const isNode = list === "nodes";
  const lacks = (...keys: string[]) => keys.every((key) => item[key] === undefined);
  for (const key in extraFields(item, isNode ? isNodeField : isRelationshipField)) {
    const path = pathTo(pathTo(list, i), key);
    if (!isNode && ENDS[0].test(key) && lacks("fromId")) refuse(path, "an end", '"fromId" and "toId"');
    // Tools that draw add such fields of their own, so beside a position only "label" is taken for data.
    const isLabel = LABEL.test(key) && (lacks("position") || /^label/i.test(key));
    if (isLabel && (isNode ? lacks("labels", "caption") : lacks("type"))) {
      refuse(path, "data", isNode ? '"labels" or "caption"' : '"type"');
    }
    const isNodeData = NAME.test(key) ? lacks("caption") : lacks("caption", "labels", "position");
    if (lacks("properties") && (DATA.test(key) || (isNode && isNodeData)))
      refuse(path, "data", '"properties"');
    if (key !== "types") warnings.add("unread_field", path);
  }
}

function refuse(path: string, what: string, proper: string): never {
  throw new InvalidError([
    `${path}: holds ${what} where an Arrows drawing has none, so this JSON is of another kind, such as node-link; a drawing uses ${proper}`,
  ]);
}
