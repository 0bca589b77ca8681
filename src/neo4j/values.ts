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

/** How the driver marks its own classes. Its `isDate` and the like would tie this to one copy of the driver. */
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
  constructor(readonly tellsIntegers: boolean) {}

  /** Without that, a float would pass for drift, and a long integer be rounded. */
  requireExactIntegers(): void {
    if (this.tellsIntegers) return;
    throw new StoreError(
      "unsupported",
      "This driver gives integers as numbers, so changes in the database cannot be told exactly. Make it without disableLosslessIntegers.",
    );
  }

  /** The given keys. A value that is still what was `written` keeps the spelling that it had there. */
  values(stored: StoredProperties, keys: Iterable<string>, written?: Values): Values {
    const values = new ValuesBuilder();
    for (const key of keys) {
      if (!Object.hasOwn(stored, key)) continue;
      const value = this.value(stored[key], key);
      const before = written?.types && typedAt(written, key);
      values.set(key, before?.type && this.isStill(before, value) ? before : value);
    }
    return values.build();
  }

  typed(stored: StoredProperties, key: string): Typed | undefined {
    if (!Object.hasOwn(stored, key)) return undefined;
    const value = this.value(stored[key], key);
    return value instanceof Typed ? value : new Typed(value);
  }

  private isStill(before: Typed, value: PropertyValue | Typed): boolean {
    if (value instanceof Typed) return sameTyped(before, value);
    return !this.tellsIntegers && before.type === "float" && sameValue(before.value, value);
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
      return (this.tellsIntegers && asType(plain, "float")) || plain;
    }
    const type = typeOf(items[0]);
    // The driver ends a duration of whole days with a T, which ISO 8601 does not allow.
    const texts = each((item) => (type === "duration" ? String(item).replace(/T$/, "") : String(item)));
    const typed = type && asType(texts, type);
    if (!typed) this.warnings.add("value_as_text", quote(key));
    return typed ?? texts;
  }
}

/** Whether a stored value is ours. Without a type, ours stands for any with its plain form, as in files from 0.1.0. */
export function standsFor(ours: Typed | undefined, stored: Typed | undefined): boolean {
  if (!ours || !stored || ours.type) return sameTyped(ours, stored);
  return (
    sameValue(ours.value, stored.value) ||
    (stored.type === "duration" && sameTyped(asType(ours.value, stored.type), stored))
  );
}

function typeOf(item: unknown): ValueType | undefined {
  if (typeof item === "bigint") return "integer";
  return MARKS.find(([mark]) => typeof item === "object" && item !== null && mark in item)?.[1];
}

/** A caller's query parameters, with whole numbers as integers, which LIMIT and list indexes need. */
export function toParameter(value: unknown): unknown {
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  if (Array.isArray(value)) return value.map(toParameter);
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype)
    return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toParameter(item)]));
}
