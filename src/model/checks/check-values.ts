import { describe } from "../results/messages.js";
import type { PropertyValue, Scalar, ValueType } from "../types.js";
import { getOwn, isRecord, isUniformList, setOwn } from "../values/properties.js";
import { asType, EXPECTED, isValueType, mapItems, Typed } from "../values/typed.js";
import type { Values } from "../values/values.js";
import { NO_VALUES, ValuesBuilder } from "../values/values.js";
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
    if (key === "uuid" && on === "node") {
      check.fail(
        "the key is reserved on nodes; set the node's own uuid, or use another key",
        "properties",
        key,
      );
    }
    values.set(check.name(key, "properties", key), checkValue(check, item, key, declared?.get(key)));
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
  const { properties: given = {}, types = {} } = changes;
  if (!isRecord(given) || !isRecord(types)) return checkValues(check, given, types, on);
  const properties: Record<string, unknown> = { ...old.properties };
  for (const key in given) if (given[key] !== undefined) setOwn(properties, key, given[key]);
  const changed = checkValues(check, properties, types, on);
  if (!old.types) return changed;
  const values = new ValuesBuilder(changed);
  for (const key in old.types) {
    const value = getOwn(changed.properties, key);
    if (value === undefined || getOwn(types, key) !== undefined || saysItsType(properties[key])) continue;
    values.set(key, asType(value, old.types[key]) ?? value);
  }
  return values.build();
}

/** One value of a caller's. A `Date` is a datetime, and a `bigint` an integer. */
export function checkValue(
  check: Checker,
  given: unknown,
  key: string,
  declared?: ValueType,
): PropertyValue | Typed {
  if (declared === undefined && !saysItsType(given)) return plainValue(check, given, key);
  if (given instanceof Typed && declared === undefined) return given;
  const failures = check.reasons.length;
  const type = declared ?? ([given].flat()[0] instanceof Date ? "datetime" : "integer");
  const value = plainValue(check, given instanceof Typed ? given.value : spelledOut(given, type), key);
  const typed = asType(value, type);
  if (!typed && check.reasons.length === failures) {
    const misfit =
      typeof value === "object" && type !== "bytes" ? value.find((item) => !asType(item, type)) : null;
    check.expected(EXPECTED[type], misfit ?? value, "properties", key);
  }
  return typed ?? value;
}

export function saysItsType(value: unknown): boolean {
  if (typeof value !== "object") return typeof value === "bigint";
  if (Array.isArray(value)) return value[0] instanceof Date || value.some((item) => typeof item === "bigint");
  return value instanceof Typed || value instanceof Date;
}

function checkTypes(check: Checker, types: unknown, properties: Raw): Map<string, ValueType> | undefined {
  if (types === undefined || types === null) return undefined;
  if (!isRecord(types)) {
    check.expected("an object", types, "types");
    return undefined;
  }
  const declared = new Map<string, ValueType>();
  for (const [key, type] of Object.entries(types)) {
    if (type === undefined || type === null) continue;
    if (!isValueType(type)) check.expected(`one of ${Object.keys(EXPECTED).join(", ")}`, type, "types", key);
    else if (!Object.hasOwn(properties, key)) check.fail("no property has this key", "types", key);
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
  check.fail(`expected ${wanted}, found ${describe(value)}${hint}`, "properties", key);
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
