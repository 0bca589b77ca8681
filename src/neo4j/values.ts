import { StoreError } from "../model/results/errors.js";
import { quote } from "../model/results/messages.js";
import { Warnings } from "../model/results/warnings.js";
import type { PropertyValue, ValueType } from "../model/types.js";
import { isUniformList, sameValue } from "../model/values/properties.js";
import { asType, sameTyped, Typed } from "../model/values/typed.js";
import type { Values } from "../model/values/values.js";
import { typedAt, ValuesBuilder } from "../model/values/values.js";

const CAUSES = {
  value_as_text: "Values that an artefact cannot hold, such as numbers that are not finite, became text",
  source_uuid: 'Values of "uuid" that are no UUIDv7, or are repeated, moved to "sourceUuid"',
  missing_from_database: "These were deleted from the database by something else, and were left out",
  values_ignored: "Only nodes, relationships and paths become an artefact, so other values were left out",
};

/** The marker property of each of the driver's value classes. */
const MARKS = Object.entries({
  __isInteger__: "integer",
  __isDate__: "date",
  __isTime__: "time",
  __isLocalTime__: "localtime",
  __isDateTime__: "datetime",
  __isLocalDateTime__: "localdatetime",
  __isDuration__: "duration",
  __isPoint__: "point",
} as const);

export type StoredProperties = Readonly<Record<string, unknown>>;

/** Turns what the driver read into the model's values. */
export class ValueReader {
  readonly warnings = new Warnings(CAUSES);

  /** A caller's own driver may give integers as `number`, and then they cannot be told from floats. */
  constructor(readonly hasExactIntegers: boolean) {}

  /** Detecting drift needs exact integers. Otherwise a whole float would seem changed, and a long integer be rounded. */
  requireExactIntegers(): void {
    if (this.hasExactIntegers) return;
    throw new StoreError(
      "unsupported",
      "This driver gives integers as numbers, so changes in the database cannot be told exactly. Make it without disableLosslessIntegers.",
    );
  }

  /** Reads the given keys. A value that still equals the one that was `written` keeps the spelling that it had there. */
  values(stored: StoredProperties, keys: Iterable<string>, written?: Values): Values {
    const values = new ValuesBuilder();
    for (const key of keys) {
      if (!Object.hasOwn(stored, key)) continue;
      const value = this.value(stored[key], key);
      const before = written?.types && typedAt(written, key);
      values.set(key, before?.type && this.isUnchanged(before, value) ? before : value);
    }
    return values.build();
  }

  allValues(stored: StoredProperties): Values {
    return this.values(stored, Object.keys(stored));
  }

  typed(stored: StoredProperties, key: string): Typed | undefined {
    if (!Object.hasOwn(stored, key)) return undefined;
    const value = this.value(stored[key], key);
    return value instanceof Typed ? value : new Typed(value);
  }

  private isUnchanged(before: Typed, value: PropertyValue | Typed): boolean {
    if (value instanceof Typed) return sameTyped(before, value);
    return !this.hasExactIntegers && before.type === "float" && sameValue(before.value, value);
  }

  private value(stored: unknown, key: string): PropertyValue | Typed {
    if (typeof stored === "string" || typeof stored === "boolean") return stored;
    if (typeof stored === "bigint" && Number.isSafeInteger(Number(stored))) return Number(stored);
    if (stored instanceof Int8Array) return new Typed(Object.freeze(Array.from(stored)), "bytes");
    const items: unknown[] = [stored].flat();
    const each = (change: (item: unknown) => unknown) =>
      (Array.isArray(stored) ? Object.freeze(items.map(change)) : change(stored)) as PropertyValue;
    if (isUniformList(items)) {
      const plain = each((item) => (typeof item === "number" ? item + 0 : item));
      return (this.hasExactIntegers && asType(plain, "float")) || plain;
    }
    const type = typeOf(items[0]);
    // The driver ends a duration of whole days with a T, which ISO 8601 does not allow.
    const texts = each((item) => (type === "duration" ? String(item).replace(/T$/, "") : String(item)));
    const typed = type && asType(texts, type);
    if (!typed) this.warnings.add("value_as_text", quote(key));
    return typed ?? texts;
  }
}

/**
 * Whether a stored value equals ours. If ours has no type, only the plain forms are compared, so the text "2024-01-01"
 * matches that date. Files from release 0.1.0 have no types, and must not turn the database's dates into text.
 */
export function matchesStored(ours: Typed | undefined, stored: Typed | undefined): boolean {
  if (!ours || !stored || ours.type) return sameTyped(ours, stored);
  return (
    sameValue(ours.value, stored.value) ||
    (stored.type === "duration" && sameTyped(asType(ours.value, stored.type), stored))
  );
}

/**
 * Whether a value is of one of the driver's classes, each of which has a marker property. The driver's own `isDate` and
 * the like would have to be imported, and the caller may be using another copy of the driver.
 */
export function hasDriverMark<T>(value: unknown, mark: string): value is T {
  return typeof value === "object" && value !== null && mark in value;
}

/** Converts an integer in any of the forms that a driver gives: a number, a bigint or its own `Integer`. */
export function toNumber(integer: unknown): number {
  return Number(String(integer));
}

function typeOf(item: unknown): ValueType | undefined {
  if (typeof item === "bigint") return "integer";
  return MARKS.find(([mark]) => hasDriverMark(item, mark))?.[1];
}

/** A caller's query parameters, with whole numbers as integers, which LIMIT and list indexes need. */
export function toParameter(value: unknown): unknown {
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  if (Array.isArray(value)) return value.map(toParameter);
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype)
    return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toParameter(item)]));
}
