import { checkFields, oneOf } from "../../model/checks/rules.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { PropertyValue, ValueType } from "../../model/types.js";
import type { Values } from "../../model/values/values.js";
import { typeAt } from "../../model/values/values.js";
import { escapeName } from "./escape.js";
import type { CypherParameter, Packed } from "./packed.js";
import { packTyped } from "./values.js";

/** A query with its values apart, ready for `session.run(query)`. */
export interface CypherQuery {
  /** The Cypher, which holds no value of the graph. */
  readonly text: string;
  /** The value of each `$name` in the text. */
  readonly parameters: { readonly [name: string]: CypherParameter };
}

/** Options of the Cypher exporters that give parameters. */
export interface CypherParamsOptions extends WarningOptions {
  /** Whole numbers are `bigint` by default, as the driver sends every `number` as a float. JSON needs `"number"`. */
  readonly integers?: "bigint" | "number";
}

/** Turns values into parameters, as the option `integers` asks. */
export interface Encoder {
  /** Whether the parameters must be JSON. */
  readonly isJson: boolean;
  plain(value: PropertyValue): CypherParameter;
}

const RULES = { integers: oneOf(["bigint", "number"]) };

/** The encoder for some options, which it checks. */
export function encoder(options: CypherParamsOptions = {}): Encoder {
  const isJson = checkFields(RULES, options).integers === "number";
  return { isJson, plain: isJson ? (value) => value : withBigInts };
}

function withBigInts(value: PropertyValue): CypherParameter {
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  // Neo4j stores a list as all integers or all floats.
  return typeof value === "object" && value.every(Number.isSafeInteger) ? value.map(BigInt) : value;
}

/** A value as the parameter at `reference`, with the expression that gives it its type again. */
export function pack(
  value: PropertyValue,
  type: ValueType | undefined,
  reference: string,
  encode: Encoder,
): Packed {
  return type
    ? packTyped(value, type, reference, encode.isJson)
    : { expression: reference, value: encode.plain(value) };
}

/**
 * Properties as the parameter at `reference`. They travel as a list, with their keys in the text, where one has a
 * type, or a key like `__isInteger__`, for which the driver would take the map for one of its own classes.
 */
export function packProperties(values: Values, reference: string, encode: Encoder): Packed {
  const { properties, types } = values;
  const value: Record<string, CypherParameter> = {};
  for (const key in properties) {
    if (types || key.startsWith("__")) return packByPosition(values, reference, encode);
    value[key] = encode.plain(properties[key]);
  }
  return { expression: reference, value };
}

function packByPosition(values: Values, reference: string, encode: Encoder): Packed {
  const keys = Object.keys(values.properties);
  const items = keys.map((key, i) =>
    pack(values.properties[key], typeAt(values, key), `${reference}[${i}]`, encode),
  );
  const entries = items.map(({ expression }, i) => `${escapeName(keys[i])}: ${expression}`);
  return { expression: `{${entries.join(", ")}}`, value: items.map(({ value }) => value) };
}

/** Several relationships' properties as the parameter at `reference`. */
export function packList(list: readonly Values[], reference: string, encode: Encoder): Packed {
  const items = list.map((values, i) => packProperties(values, `${reference}[${i}]`, encode));
  const value = items.map((item) => item.value);
  const isPlain = !value.some(Array.isArray);
  return { expression: isPlain ? reference : `[${items.map((item) => item.expression).join(", ")}]`, value };
}
