import type { Position, Properties, PropertyValue } from "../../../model/types.js";
import { isEmpty, NO_PROPERTIES, setOwn } from "../../../model/values/properties.js";
import type { RawObject } from "./document.js";
import { isNodeField, isRelationshipField } from "./document.js";

// A plain item has no style and needs no repair, as is true of most items in a large file. The reader can then keep its
// parsed objects instead of checking and copying them, which halves the work after the parse. These tests are only
// sound for what JSON.parse gives. An item that fails one is read in the ordinary way.

interface PlainItem extends RawObject {
  readonly id: string;
  readonly properties: Properties;
}

export interface PlainNode extends PlainItem {
  readonly position: Position;
  readonly caption?: string;
}

export interface PlainRelationship extends PlainItem {
  readonly type: string;
}

/** `names` are the keys and types that have passed their check. */
export function isPlainNode(raw: unknown, names: ReadonlySet<unknown>): raw is PlainNode {
  if (!isObject(raw) || typeof raw.id !== "string" || !isPlainPosition(raw.position)) return false;
  for (const key in raw) if (!isNodeField(key)) return false;
  const { caption = "" } = raw;
  return typeof caption === "string" && isUnstyled(raw.style) && arePlain(raw.properties, names);
}

export function isPlainRelationship(raw: unknown, names: ReadonlySet<unknown>): raw is PlainRelationship {
  if (!isObject(raw) || typeof raw.id !== "string" || raw.id === "") return false;
  for (const key in raw) if (key === "caption" || !isRelationshipField(key)) return false;
  const hasEnds = typeof raw.fromId === "string" && typeof raw.toId === "string";
  return hasEnds && names.has(raw.type) && isUnstyled(raw.style) && arePlain(raw.properties, names);
}

/** Freezes the parsed properties themselves, which saves a copy. */
export function frozen(properties: Properties): Properties {
  return isEmpty(properties) ? NO_PROPERTIES : Object.freeze(properties);
}

export function withoutUuid(properties: Properties): Properties {
  const others: Record<string, PropertyValue> = {};
  for (const key in properties) if (key !== "uuid") setOwn(others, key, properties[key]);
  return frozen(others);
}

function isObject(value: unknown): value is RawObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isUnstyled(style: unknown): boolean {
  return style === undefined || (isObject(style) && isEmpty(style));
}

function isPlainNumber(value: unknown): boolean {
  return Number.isFinite(value) && !Object.is(value, -0);
}

function isPlainPosition(position: unknown): boolean {
  if (!isObject(position)) return false;
  let axes = 0;
  for (const key in position) if (key !== "xy"[axes++]) return false;
  return isPlainNumber(position.x) && isPlainNumber(position.y);
}

function arePlain(properties: unknown, names: ReadonlySet<unknown>): boolean {
  if (!isObject(properties)) return false;
  for (const key in properties) {
    const value = properties[key];
    const isPlain =
      typeof value === "string" ? value.isWellFormed() : typeof value === "boolean" || isPlainNumber(value);
    if (!isPlain || (key !== "uuid" && !names.has(key))) return false;
  }
  return true;
}
