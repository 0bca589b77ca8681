import { Warnings } from "../model/results/warnings.js";
import type { PropertyValue } from "../model/types.js";
import { isUniformList, setOwn } from "../model/values/properties.js";

const CAUSES = {
  value_as_text:
    "Temporal and spatial values, integers past 2^53 and numbers that are not finite became text",
  source_uuid: 'Values of "uuid" that are no UUIDv7, or are repeated, moved to "sourceUuid"',
  missing_from_database: "These were deleted from the database by something else, and were left out",
  values_ignored: "Only nodes, relationships and paths become an artefact, so other values were left out",
};

export type StoreWarnings = Warnings<keyof typeof CAUSES>;
export type StoredProperties = Readonly<Record<string, unknown>>;

export function storeWarnings(): StoreWarnings {
  return new Warnings(CAUSES);
}

/** The given keys of what the driver read, as the model's values. `onText` hears of each that had to become text. */
export function fromStored(
  stored: StoredProperties,
  keys: readonly string[],
  onText?: (key: string) => void,
): Record<string, PropertyValue> {
  const properties: Record<string, PropertyValue> = {};
  for (const key of keys) {
    if (!Object.hasOwn(stored, key)) continue;
    const value = stored[key];
    const items = Array.isArray(value) || value instanceof Int8Array ? Array.from<unknown>(value) : undefined;
    const exact = items ? items.map(scalar) : scalar(value);
    const fits = items ? isUniformList(exact) : exact !== undefined;
    if (!fits) onText?.(key);
    setOwn(properties, key, fits ? (exact as PropertyValue) : (items?.map(String) ?? String(value)));
  }
  return properties;
}

/** A caller's driver may give integers as `bigint`, as its own Integer, or as `number`. */
function scalar(value: unknown): string | number | boolean | undefined {
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : undefined;
  const isInteger =
    typeof value === "bigint" || (typeof value === "object" && value !== null && "__isInteger__" in value);
  const number = isInteger ? Number(String(value)) : Number.NaN;
  return Number.isSafeInteger(number) ? number : undefined;
}

/** A caller's query parameters, with whole numbers as integers, which LIMIT and list indexes need. */
export function toParameter(value: unknown): unknown {
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  if (Array.isArray(value)) return value.map(toParameter);
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype)
    return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toParameter(item)]));
}
