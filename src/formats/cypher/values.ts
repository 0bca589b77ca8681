import { firstFew, quote } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import type { Artefact, PropertyValue, Scalar, ValueType } from "../../model/types.js";
import { durationMeaning } from "../../model/values/duration.js";
import type { Point } from "../../model/values/point.js";
import { pointOf } from "../../model/values/point.js";
import { withoutImpliedOffset } from "../../model/values/temporal.js";
import { literal } from "./escape.js";
import type { Packed } from "./packed.js";

/** The Cypher function that makes each type from a plain parameter, where it is not named after the type. */
const CONVERSIONS: Partial<Record<ValueType, string>> = {
  float: "toFloat",
  integer: "toInteger",
  bytes: "toInteger",
};

/** A value as Cypher text. There is no way to write a byte array, so that becomes a list of integers. */
export function typedLiteral(value: PropertyValue, type?: ValueType): string {
  if (type === undefined || type === "bytes") return literal(value);
  if (typeof value === "object") return `[${value.map((item) => typedLiteral(item, type)).join(", ")}]`;
  if (type === "float" || type === "integer") return type === "float" ? `${value}.0` : `${value}`;
  const given = argument(value, type);
  if (typeof given !== "object") return `${type}(${literal(given)})`;
  const entries = Object.entries(given).map(([key, part]) => `${key}: ${literal(part)}`);
  return `point({${entries.join(", ")}})`;
}

/** A typed value in parameters that need no driver's classes. */
export function packTyped(value: PropertyValue, type: ValueType, reference: string, isJson: boolean): Packed {
  if (type === "bytes" && !isJson) {
    // The driver sends an Int8Array as a byte array. To any other reader it is a list of numbers.
    return {
      expression: reference,
      value: Int8Array.from(value as number[]) as ArrayLike<number> as number[],
    };
  }
  const make = CONVERSIONS[type] ?? type;
  return typeof value === "object"
    ? { expression: `[_v IN ${reference} | ${make}(_v)]`, value: value.map((item) => argument(item, type)) }
    : { expression: `${make}(${reference})`, value: argument(value, type) };
}

/** Warns of byte arrays, which Cypher text and JSON can only hold as lists of integers. */
export function warnOfLostBytes({ graph }: Artefact, options: WarningOptions | undefined): void {
  if (!options?.onWarning) return;
  const keys = new Set<string>();
  for (const items of [graph.nodes, graph.relationships]) {
    for (const { types } of items) for (const key in types) if (types[key] === "bytes") keys.add(quote(key));
  }
  if (keys.size === 0) return;
  options.onWarning(
    withMessage(
      { code: "bytes_as_list" },
      worded`Cypher text and JSON have no byte arrays, so ${firstFew([...keys])} will be stored as lists of the same integers. ${hint('"artefact push" and the Neo4j store keep', '"artefact push" keeps')} them as bytes.`,
    ),
  );
}

/** What a type's function is given. */
function argument(item: Scalar, type: ValueType): Scalar | Point {
  if (typeof item !== "string") return item;
  if (type === "point") return pointOf(item) as Point;
  return type === "duration" ? (durationMeaning(item) as string) : withoutImpliedOffset(item);
}
