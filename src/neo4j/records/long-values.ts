import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { lazily } from "../../model/collections.js";
import { fingerprint } from "../../model/identity.js";
import type { PropertyValue, ValueType } from "../../model/types.js";
import { setOwn } from "../../model/values/properties.js";
import type { Typed } from "../../model/values/typed.js";
import { itemsOf } from "../../model/values/typed.js";
import type { Values } from "../../model/values/values.js";

// A record keeps a hash in place of each long value, such as an embedding. To tell who has changed a value, it is
// enough to know whether the artefact or the database still has the one that was applied.

/** The most characters of a text, or of a list's items together, that a record keeps as they are. */
const MAX_LENGTH = 1000;
/** About what a float takes in JSON. */
const NUMBER_LENGTH = 16;

/** A value that a record knows only by its hash, and the place in the record's values where it belongs. */
export interface LongValue {
  readonly hash: string;
  readonly key: string;
  readonly type: ValueType | undefined;
  readonly values: { properties: Record<string, PropertyValue>; types?: Record<string, ValueType> };
}

/** The hash to keep in place of a value, if it is long. Times and points are kept whole, for the sake of their spelling. */
export function hashIfLong(value: PropertyValue, type?: ValueType): string | undefined {
  if (type !== undefined && type !== "float" && type !== "integer" && type !== "bytes") return undefined;
  if (typeof value === "object") return hashOfList(value);
  return typeof value === "string" && value.length > MAX_LENGTH ? fingerprint(value).slice(0, 24) : undefined;
}

/** Records store these hashes, so the way in which they are made must never change. */
const hashOfList = lazily((list: Extract<PropertyValue, object>) => {
  const items = itemsOf(list);
  const length = items.reduce<number>(
    (sum, item) => sum + (typeof item === "string" ? item.length + 3 : NUMBER_LENGTH),
    0,
  );
  if (length <= MAX_LENGTH) return undefined;
  if (typeof items[0] !== "number") return fingerprint(items).slice(0, 24);
  const bytes = new DataView(new ArrayBuffer(items.length * 8));
  for (let i = 0; i < items.length; i++) bytes.setFloat64(i * 8, items[i] as number);
  return bytesToHex(sha256(new Uint8Array(bytes.buffer))).slice(0, 24);
});

/** What stands for a long value that nothing has any more. */
export function placeholderFor(hash: string): string {
  return `(a long value with the hash ${hash})`;
}

/** Whether a record's value is the placeholder for this one. */
export function isPlaceholderFor(recorded: Typed | undefined, { value, type }: Typed): boolean {
  const hash = hashIfLong(value, type);
  return hash !== undefined && recorded?.value === placeholderFor(hash);
}

/** Puts the real values in place of their placeholders, where they are among `sources`. Gives those that are not. */
export function fillInLongValues(wanted: readonly LongValue[], sources: () => Iterable<Values>): LongValue[] {
  if (wanted.length === 0) return [];
  const byHash = new Map<string | undefined, PropertyValue>();
  const keys = new Set(wanted.map(({ key }) => key));
  for (const { properties } of sources()) {
    for (const key in properties) if (keys.has(key)) byHash.set(hashIfLong(properties[key]), properties[key]);
  }
  return wanted.filter(({ hash, key, type, values }) => {
    const value = byHash.get(hash);
    if (value === undefined) return true;
    setOwn(values.properties, key, value);
    if (type) values.types = { ...values.types, [key]: type };
    return false;
  });
}
