import * as z from "zod/mini";
import { parseShape } from "../../model/checks/shape.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Properties, PropertyValue } from "../../model/types.js";
import { escapeName } from "./escape.js";

/** A value that the Neo4j driver can send. */
export type CypherParameter =
  | string
  | number
  | bigint
  | boolean
  | readonly CypherParameter[]
  | { readonly [key: string]: CypherParameter };

/** A query with its values apart, ready for `session.run(query)`. */
export interface CypherQuery {
  readonly text: string;
  readonly parameters: { readonly [name: string]: CypherParameter };
}

/** Options of the Cypher exporters that give parameters. */
export interface CypherParamsOptions extends WarningOptions {
  /** Whole numbers are `bigint` by default, as the driver sends every `number` as a float. JSON needs `"number"`. */
  readonly integers?: "bigint" | "number";
}

export type Encode = (value: PropertyValue) => CypherParameter;

/** Values to send, and the Cypher that turns them back into what they stand for. */
export interface Packed {
  readonly expression: string;
  readonly value: CypherParameter;
}

const schema = z.object({ integers: z.optional(z.enum(["bigint", "number"])) });

export function encoder(options: CypherParamsOptions = {}): Encode {
  if (parseShape(schema, options).integers === "number") return (value) => value;
  return (value) => {
    if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
    // Neo4j stores a list as all integers or all floats.
    return typeof value === "object" && value.every(Number.isSafeInteger) ? value.map(BigInt) : value;
  };
}

/**
 * Properties as the parameter at `reference`. The driver takes a map with a key like `__isInteger__` for one of
 * its own types, so such maps travel as a list, with their keys in the text.
 */
export function packProperties(properties: Properties, reference: string, encode: Encode): Packed {
  const value: Record<string, CypherParameter> = {};
  for (const key in properties) {
    if (key.startsWith("__")) {
      const entries = Object.keys(properties).map((name, i) => `${escapeName(name)}: ${reference}[${i}]`);
      return { expression: `{${entries.join(", ")}}`, value: Object.values(properties).map(encode) };
    }
    value[key] = encode(properties[key]);
  }
  return { expression: reference, value };
}

export function packList(list: readonly Properties[], reference: string, encode: Encode): Packed {
  const items = list.map((properties, i) => packProperties(properties, `${reference}[${i}]`, encode));
  const value = items.map((item) => item.value);
  const isPlain = !value.some(Array.isArray);
  return { expression: isPlain ? reference : `[${items.map((item) => item.expression).join(", ")}]`, value };
}
