import { describe } from "../results/messages.js";
import { worded } from "../results/wording.js";
import type { PropertyValue, Scalar, ValueType } from "../types.js";
import { getOwn, isRecord, isUniformList, NO_PROPERTIES } from "../values/properties.js";
import { asType, EXPECTED, isValueType, mapItems, Typed } from "../values/typed.js";
import type { Values } from "../values/values.js";
import { NO_VALUES, typeAt, ValuesBuilder } from "../values/values.js";
import { type Checker, hintFor } from "./checker.js";

type Raw = Readonly<Record<string, unknown>>;

/** A frozen copy of a caller's `properties` and `types`, each type checked against its value. */
export function checkValues(
  check: Checker,
  properties: unknown,
  types: unknown,
  on: "node" | "relationship",
): Values {
  if (!isRecord(properties)) {
    check.expected("an object", properties, "properties");
    return NO_VALUES;
  }
  const declared = checkTypes(check, types, properties);
  const values = new ValuesBuilder();
  for (const key in properties) {
    const item = properties[key];
    if (item === null || item === undefined) continue;
    values.set(checkKey(check, key, on), checkValue(check, item, key, declared?.get(key)));
  }
  return values.build();
}

/** Values after changes. `null` removes a value or a type, and a type that is not named stays while its value fits. */
export function changeValues(
  check: Checker,
  old: Values,
  changes: { readonly properties?: unknown; readonly types?: unknown },
  on: "node" | "relationship",
): Values {
  const { properties: given = {}, types = NO_PROPERTIES } = changes;
  if (!isRecord(given) || !isRecord(types)) return checkValues(check, given, types, on);
  const declared = checkTypes(check, types, given, old.properties);
  const values = new ValuesBuilder(old);
  const change = (key: string, item: unknown) => {
    if (item === null) return values.set(key, undefined);
    const value = checkValue(check, item, key, declared?.get(key));
    const keptType = value instanceof Typed || getOwn(types, key) === null ? undefined : typeAt(old, key);
    return values.set(
      checkKey(check, key, on),
      (keptType && asType(value as PropertyValue, keptType)) ?? value,
    );
  };
  for (const key in given) if (given[key] !== undefined) change(key, given[key]);
  for (const key in types) {
    const isRetyped =
      types[key] !== undefined && getOwn(given, key) === undefined && Object.hasOwn(old.properties, key);
    if (isRetyped) change(key, old.properties[key]);
  }
  return values.build();
}

function checkKey(check: Checker, key: string, on: "node" | "relationship"): string {
  if (key === "uuid" && on === "node") {
    check.fail(
      "the key is reserved on nodes; set the node's own uuid, or use another key",
      "properties",
      key,
    );
  }
  return check.name(key, "properties", key);
}

/** One value of a caller's. A `Date` is a datetime, and a `bigint` an integer. */
export function checkValue(
  check: Checker,
  given: unknown,
  key: string,
  declared?: ValueType,
): PropertyValue | Typed {
  if (declared === undefined && !impliesType(given)) return plainValue(check, given, key);
  if (given instanceof Typed && declared === undefined) return given;
  const failures = check.reasons.length;
  const type = declared ?? ([given].flat()[0] instanceof Date ? "datetime" : "integer");
  const value = plainValue(check, given instanceof Typed ? given.value : spelledOut(given, type), key);
  const typed = asType(value, type);
  const isReported = check.reasons.length > failures;
  if (!typed && !isReported) check.expected(EXPECTED[type], partAtFault(value, type), "properties", key);
  return typed ?? value;
}

/** The first item of a list that is not of the type, or else the whole value. */
function partAtFault(value: PropertyValue, type: ValueType): PropertyValue {
  if (typeof value !== "object" || type === "bytes") return value;
  return value.find((item) => !asType(item, type)) ?? value;
}

/** Whether a caller's value implies a value type, as a `Date` or a `bigint` does. */
export function impliesType(value: unknown): boolean {
  if (typeof value !== "object") return typeof value === "bigint";
  if (Array.isArray(value)) return value[0] instanceof Date || value.some((item) => typeof item === "bigint");
  return value instanceof Typed || value instanceof Date;
}

function checkTypes(
  check: Checker,
  types: unknown,
  ...propertySets: Raw[]
): Map<string, ValueType> | undefined {
  if (types === undefined || types === null || types === NO_PROPERTIES) return undefined;
  if (!isRecord(types)) {
    check.expected("an object", types, "types");
    return undefined;
  }
  const declared = new Map<string, ValueType>();
  for (const [key, type] of Object.entries(types)) {
    if (type === undefined || type === null) continue;
    if (!isValueType(type)) check.expected(`one of ${Object.keys(EXPECTED).join(", ")}`, type, "types", key);
    else if (!propertySets.some((properties) => Object.hasOwn(properties, key)))
      check.fail("no property has this key", "types", key);
    else declared.set(key, type);
  }
  return declared;
}

function plainValue(check: Checker, value: unknown, key: string): PropertyValue {
  if (typeof value === "string") return check.text(value, "properties", key);
  if (typeof value === "boolean") return value;
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  if (typeof value === "number" && Number.isFinite(value)) return value + 0;
  if (isUniformList(value)) return mapItems(value, (item) => plainValue(check, item, key) as Scalar);
  const wanted = "a string, finite number, boolean, bigint, valid Date, or a list of one of those kinds";
  const hint = value instanceof Date ? " that is invalid" : hintFor(value);
  check.fail(worded`expected ${wanted}, found ${describe(value)}${hint}`, "properties", key);
  return "";
}

/** Dates and bigints as the text that stands for them. Anything else is left for the check. */
function spelledOut(value: unknown, type: ValueType): unknown {
  const spell = (item: unknown) => {
    if (typeof item === "bigint" || (type === "integer" && Number.isSafeInteger(item))) {
      return type === "float" ? Number(item) : String(item);
    }
    if (!(item instanceof Date) || Number.isNaN(item.getTime())) return item;
    return item.toISOString().replace(type === "date" ? "T00:00:00.000Z" : "", "");
  };
  return Array.isArray(value) ? Array.from(value, spell) : spell(value);
}
