import type { Properties, PropertyValue, ValueType } from "../types.js";

export const NO_PROPERTIES: Properties = Object.freeze({});

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  // A plain object from another realm.
  return Object.getPrototypeOf(prototype) === null;
}

/** Whether a value is any object but a list: a plain one, or an instance of a class. */
export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reads a key without finding `constructor` or `toString` on the prototype. */
export function getOwn<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Sets a key, `__proto__` included, which plain assignment would take as the prototype. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** `key`, or `key2`, `key3`, … where that is taken. */
export function freeKey(record: object, key: string): string {
  let free = key;
  for (let n = 2; Object.hasOwn(record, free); n++) free = `${key}${n}`;
  return free;
}

/** As `freeKey`, for keys that are only ever added to. It goes on where it stopped, so a key can repeat in linear time. */
export class FreeKeys {
  private readonly next = new Map<string, number>();

  constructor(private readonly isTaken: (key: string) => boolean) {}

  like(key: string): string {
    if (!this.isTaken(key)) return key;
    let n = this.next.get(key) ?? 2;
    while (this.isTaken(`${key}${n}`)) n++;
    this.next.set(key, n);
    return `${key}${n}`;
  }
}

export function isEmpty(record: object): boolean {
  for (const _ in record) return false;
  return true;
}

export function sameValue(a: PropertyValue | undefined, b: PropertyValue | undefined): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** A value as a person reads it. */
export function valueText(value: PropertyValue, type?: ValueType): string {
  if (type === "float") return `${[value].flat().join(".0, ")}.0`;
  return typeof value === "object" ? value.join(", ") : String(value);
}

/** Whether a value is a list whose items are all strings, all finite numbers or all booleans. */
export function isUniformList(
  value: unknown,
): value is readonly string[] | readonly number[] | readonly boolean[] {
  if (!Array.isArray(value)) return false;
  const kind = typeof value[0];
  for (const item of value) {
    if (typeof item !== kind) return false;
    if (kind !== "string" && kind !== "boolean" && !Number.isFinite(item)) return false;
  }
  return true;
}

/** Whether two values would be the same JSON, but for the order of keys. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, i) => sameJson(item, b[i]));
  if (!isRecord(a) || !isRecord(b)) return false;
  for (const key in a) if (!sameJson(a[key], getOwn(b, key))) return false;
  for (const key in b) if (b[key] !== undefined && !Object.hasOwn(a, key)) return false;
  return true;
}
