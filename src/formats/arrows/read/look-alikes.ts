import { InvalidError } from "../../../model/results/errors.js";
import { pathTo } from "../../../model/results/messages.js";
import { isRecord } from "../../../model/values/properties.js";
import type { ArrowsDocument, RawObject } from "./document.js";
import { extraFields, isNodeField, isRelationshipField } from "./document.js";
import type { ArrowsWarnings } from "./warnings.js";

const EDGE_LISTS = /^(?:edges|links|rels|relations|relationships|connections|arcs|adjacency)$/i;
const START = /^(?:source|src|from|start|out_?v|subject|head)(?:_?node)?(?:_?id)?$/i;
const END = /^(?:target|dst|dest|to|end|in_?v|object|tail)(?:_?node)?(?:_?id)?$/i;
const DATA = /^(?:data|attributes|attrs|props|properties|fields)$/i;
const NAME = /^(?:name|title|text|caption)$/i;
const LABEL = /^(?:labels?|type|kind|relation(?:ship)?)$/i;

/**
 * Refuses JSON that has `nodes`, but keeps its edges or its data in fields that a drawing does not use. Reading it as a
 * drawing would lose them without a word. A field that only might be data gets a warning.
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
    isRecord(item) && [START, END].every((end) => Object.keys(item).some((field) => end.test(field)));
  return (!hasRelationships || EDGE_LISTS.test(key)) && items.some(hasEnds);
}

function isComplete(item: RawObject, list: string): boolean {
  return item.properties !== undefined && (list === "nodes" ? item.labels : item.type) !== undefined;
}

function checkItem(
  item: RawObject,
  list: "nodes" | "relationships",
  i: number,
  warnings: ArrowsWarnings,
): void {
  const [isKnown, refuseMisplaced] =
    list === "nodes" ? [isNodeField, refuseNodeField] : [isRelationshipField, refuseRelationshipField];
  for (const key in extraFields(item, isKnown)) {
    const path = pathTo(pathTo(list, i), key);
    refuseMisplaced(item, key, path);
    if (key !== "types") warnings.add("unread_field", path);
  }
}

/** Refuses an unknown field that seems to stand in for a node's labels or properties. */
function refuseNodeField(node: RawObject, key: string, path: string): void {
  if (holdsLabel(node, key) && lacks(node, "labels", "caption"))
    refuse(path, "data", '"labels" or "caption"');
  const isLoneValue = NAME.test(key) ? lacks(node, "caption") : lacks(node, "caption", "labels", "position");
  if (lacks(node, "properties") && (DATA.test(key) || isLoneValue)) refuse(path, "data", '"properties"');
}

/** Refuses an unknown field that seems to stand in for a relationship's ends, type or properties. */
function refuseRelationshipField(relationship: RawObject, key: string, path: string): void {
  if (START.test(key) && lacks(relationship, "fromId")) refuse(path, "an end", '"fromId" and "toId"');
  if (holdsLabel(relationship, key) && lacks(relationship, "type")) refuse(path, "data", '"type"');
  if (DATA.test(key) && lacks(relationship, "properties")) refuse(path, "data", '"properties"');
}

/** Tools that draw add fields such as `type` for their own use, so beside a position only `label` counts as data. */
function holdsLabel(item: RawObject, key: string): boolean {
  return LABEL.test(key) && (lacks(item, "position") || /^label/i.test(key));
}

function lacks(item: RawObject, ...keys: string[]): boolean {
  return keys.every((key) => item[key] === undefined);
}

function refuse(path: string, what: string, proper: string): never {
  throw new InvalidError([
    `${path}: holds ${what} where an Arrows drawing has none, so this JSON is of another kind, such as node-link; a drawing uses ${proper}`,
  ]);
}
