import { checkValue } from "../../model/checks/check-values.js";
import type { Checker } from "../../model/checks/checker.js";
import type { PropertyValue } from "../../model/types.js";
import { isRecord, isUniformList } from "../../model/values/properties.js";
import { Typed } from "../../model/values/typed.js";
import type { ParsedGraph } from "../foreign/parsed-graph.js";
import { NestedValue } from "../json-numbers.js";

/** The value of a property, for any JSON but null. */
export function propertyValue(
  check: Checker,
  parsed: ParsedGraph,
  key: string,
  value: unknown,
): PropertyValue | Typed {
  const isNested =
    value instanceof NestedValue || isRecord(value) || (Array.isArray(value) && !isUniformList(value));
  if (!isNested) return checkValue(check, value, key);
  parsed.warnings.add("nested_value", check.path("", key));
  return value instanceof NestedValue ? value.json : JSON.stringify(check.json(value, "", [key]));
}

/** An id as text. networkx also has tuples for ids. */
export function keyOf(check: Checker, id: unknown): string {
  return typeof id === "string" ? id : JSON.stringify(check.json(id, "id"));
}

export function unwrapped(value: unknown): unknown {
  return value instanceof Typed ? value.value : value instanceof NestedValue ? value.json : value;
}
