import type { Position, Properties, PropertyValue } from "../../../model/types.js";
import { isEmpty, NO_PROPERTIES, setOwn } from "../../../model/values/properties.js";
import type { Raw } from "./document.js";
import { isNodeField, isRelationshipField } from "./document.js";

// Most items of a large file have no style and need no repair. Telling them at a glance halves the work after the
// parse. These tests hold only for what JSON.parse gives, and whatever fails one is read the long way.

interface PlainItem extends Raw {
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

/** The parsed properties themselves, which saves a copy. */
export function kept(properties: Properties): Properties {
  return isEmpty(properties) ? NO_PROPERTIES : Object.freeze(properties);
}

export function withoutUuid(properties: Properties): Properties {
  const others: Record<string, PropertyValue> = {};
  for (const key in properties) if (key !== "uuid") setOwn(others, key, properties[key]);
  return kept(others);
}

function isObject(value: unknown): value is Raw {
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
