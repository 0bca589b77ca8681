import type { PropertyValue, Scalar, ValueType } from "../types.js";
import { durationMeaning } from "./duration.js";
import { pointOf } from "./point.js";
import { sameValue } from "./properties.js";
import { temporalMeaning } from "./temporal.js";

/** What a value of each type must be, as an error says it. */
export const EXPECTED: Readonly<Record<ValueType, string>> = {
  float: "a number",
  integer: "a whole number, or the digits of one within 64 bits",
  date: 'a date such as "2024-03-01"',
  time: 'a time with its offset, such as "09:30:00+10:00"',
  localtime: 'a time without an offset, such as "09:30:00"',
  datetime:
    'a date and time with its offset or zone, such as "2024-03-01T09:30:00Z" or "2024-03-01T09:30:00[Australia/Perth]"',
  localdatetime: 'a date and time without an offset, such as "2024-03-01T09:30:00"',
  duration: 'a duration such as "P1Y2M3DT4H5M6.5S"',
  point: 'a point such as "Point{srid=7203, x=1.0, y=2.0}", in the same system as the others of its list',
  bytes: "a list of whole numbers from -128 to 127",
};

/** A valid value, with its type where the value alone does not say it. */
export class Typed {
  constructor(
    readonly value: PropertyValue,
    readonly type?: ValueType,
  ) {}
}

export function isValueType(name: unknown): name is ValueType {
  return typeof name === "string" && Object.hasOwn(EXPECTED, name);
}

/** Gives a value a type, or returns undefined if it does not fit. The type is left off where it is implied, as for `5.5`. */
export function asType(value: PropertyValue, type: ValueType | undefined): Typed | undefined {
  if (type === undefined) return new Typed(value);
  const items = itemsOf(value);
  if (type === "bytes") {
    const isByte = (item: unknown) => typeof item === "number" && (item << 24) >> 24 === item;
    return typeof value === "object" && items.every(isByte) ? new Typed(value, type) : undefined;
  }
  if (items.length === 0) return new Typed(value);
  if (type === "integer") return asIntegers(value);
  if (type === "float") {
    if (typeof items[0] !== "number") return undefined;
    return new Typed(value, items.every(Number.isSafeInteger) ? type : undefined);
  }
  if (!items.every((item) => typeof item === "string" && textMeaning(item, type) !== undefined))
    return undefined;
  const systems = type === "point" ? new Set(items.map((item) => pointOf(item as string)?.crs)).size : 1;
  return systems === 1 ? new Typed(value, type) : undefined;
}

/** A text that two values share exactly when Neo4j would hold the same, however each is spelled. */
export function meaningOf({ value, type }: Typed): string {
  const meaning = (item: Scalar) => (typeof item === "string" && type ? textMeaning(item, type) : item);
  return (
    (type ?? "") + JSON.stringify(typeof value === "object" ? itemsOf(value).map(meaning) : meaning(value))
  );
}

export function sameTyped(a: Typed | undefined, b: Typed | undefined): boolean {
  if (!a || !b || a.type !== b.type) return a === b;
  return sameValue(a.value, b.value) || (a.type !== undefined && meaningOf(a) === meaningOf(b));
}

/** A value as a message shows it: JSON, with `5.0` for a float and `date("…")` for a date. */
export function showTyped({ value, type }: Typed): string {
  if (type === undefined) return JSON.stringify(value);
  if (type !== "float" && type !== "integer") return `${type}(${JSON.stringify(value)})`;
  const items = itemsOf(value).map((item) => (type === "float" ? `${item}.0` : item));
  return typeof value === "object" ? `[${items}]` : `${items}`;
}

export function itemsOf(value: PropertyValue): readonly Scalar[] {
  return typeof value === "object" ? value : [value];
}

/** A frozen list of what `change` makes of each item, or for a single value just that. */
export function mapItems(value: PropertyValue, change: (item: Scalar) => Scalar): PropertyValue {
  return typeof value === "object"
    ? (Object.freeze(itemsOf(value).map(change)) as PropertyValue)
    : change(value);
}

function asIntegers(value: PropertyValue): Typed | undefined {
  const isInteger = (item: Scalar) =>
    typeof item === "string"
      ? /^(?:0|-?[1-9]\d{0,18})$/.test(item) && BigInt.asIntN(64, BigInt(item)) === BigInt(item)
      : Number.isSafeInteger(item);
  if (!itemsOf(value).every(isInteger)) return undefined;
  const numbers = mapItems(value, Number);
  return itemsOf(numbers).every(Number.isSafeInteger) ? new Typed(numbers) : new Typed(value, "integer");
}

function textMeaning(text: string, type: ValueType): unknown {
  if (type === "integer" || type === "float" || type === "bytes") return text;
  if (type === "point") return pointOf(text);
  return type === "duration" ? durationMeaning(text) : temporalMeaning(text, type);
}
