import { Lexer, Parser, parse as parseYaml } from "yaml";
import { LIMITS } from "../../../model/limits.js";
import { visible } from "../../../model/results/messages.js";
import { isRecord } from "../../../model/values/properties.js";
import type { Scanner } from "./scanner.js";

/** A YAML map in which every value is text, so that a title `1.10` stays as written. */
export function readYaml(scanner: Scanner, yaml: string, at: number): Readonly<Record<string, unknown>> {
  if (isTooDeep(yaml))
    throw scanner.error(`the YAML is nested deeper than the limit of ${LIMITS.nesting} levels`, at);
  let value: unknown;
  try {
    value =
      parseYaml(yaml, { schema: "failsafe", logLevel: "error", prettyErrors: false, uniqueKeys: false }) ??
      {};
  } catch (error) {
    throw scanner.error(
      `broken YAML: ${visible(error instanceof Error ? error.message : String(error))}`,
      at,
    );
  }
  if (!isRecord(value)) throw scanner.error("expected settings in the form key: value", at);
  return value;
}

/**
 * Building YAML's values recurses, and a stack overflow there can end the process. So the depth is first measured with
 * the parser's earlier stage, which does not recurse.
 */
function isTooDeep(yaml: string): boolean {
  if (yaml.length <= LIMITS.nesting) return false;
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(yaml)) {
    Array.from(parser.next(lexeme));
    // Besides the levels, the stack holds the document and the value being read.
    if (parser.stack.length > LIMITS.nesting + 2) return true;
  }
  return false;
}
