import { LIMITS } from "../../../model/limits.js";
import { InvalidError } from "../../../model/results/errors.js";
import { describe, pathTo } from "../../../model/results/messages.js";
import { isRecord } from "../../../model/values/properties.js";
import { asType } from "../../../model/values/typed.js";
import type { Value } from "./values.js";

/** The option of the functions that read Cypher. */
export interface ParameterOptions {
  /**
   * The value of each `$name`: a string, number, boolean, bigint, `Date` or null, or a list or map of those.
   * A whole number is an integer, and a `Date` a datetime.
   */
  readonly parameters?: { readonly [name: string]: unknown };
}

/** A caller's parameters as Cypher's values. One that is undefined counts as not given. */
export function checkParameters(given: unknown = {}): ReadonlyMap<string, Value> {
  if (!isRecord(given)) throw new InvalidError([`parameters: expected an object, found ${describe(given)}`]);
  let values = 0;
  const mapOf = (record: Readonly<Record<string, unknown>>, path: string, depth: number) =>
    new Map(
      Object.entries(record)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => [key, convert(item, pathTo(path, key), depth + 1)]),
    );
  const convert = (item: unknown, path: string, depth: number): Value => {
    if (depth > LIMITS.nesting)
      throw new InvalidError([`parameters: are nested deeper than the limit of ${LIMITS.nesting} levels`]);
    if (++values > LIMITS.values)
      throw new InvalidError([`parameters: have more than the limit of ${LIMITS.values} values`]);
    if (Array.isArray(item)) return Array.from(item, (each, i) => convert(each, pathTo(path, i), depth + 1));
    return isRecord(item) ? mapOf(item, path, depth) : scalar(item, path);
  };
  return mapOf(given, "parameters", 0);
}

function scalar(item: unknown, path: string): Value {
  if (item === null || typeof item === "string" || typeof item === "boolean") return item;
  if (typeof item === "number" && Number.isFinite(item))
    return Number.isSafeInteger(item) ? BigInt(item) : item;
  if (typeof item === "bigint" && BigInt.asIntN(64, item) === item) return item;
  const instant =
    item instanceof Date && !Number.isNaN(item.getTime()) && asType(item.toISOString(), "datetime");
  if (instant) return instant;
  throw new InvalidError([
    `${path}: expected a string, finite number, boolean, 64-bit bigint, valid Date, null, list or map, found ${describe(item)}`,
  ]);
}
