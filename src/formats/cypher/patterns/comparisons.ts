// In Cypher, values of different kinds are never equal and have no order. A pattern that compares them finds nothing.
import { quote } from "../../../model/results/messages.js";
import { hint, worded } from "../../../model/results/wording.js";
import type { Artefact } from "../../../model/types.js";
import { isValueType } from "../../../model/values/typed.js";
import { typedAt } from "../../../model/values/values.js";
import type { Comparison } from "../read/parse/scope.js";
import { type Expression, TEXT_OPERATORS } from "../read/parse/syntax.js";
import type { Value } from "../read/values.js";
import { fromTyped, isList, isNumber, kindOfValue } from "../read/values.js";
import type { PatternWarning } from "./warning.js";

const SPELLINGS: Readonly<Record<string, RegExp>> = {
  number: /^-?\d+(?:\.\d+)?$/,
  boolean: /^(?:true|false)$/,
};

/** Why a comparison cannot mean what it says in this artefact, if it cannot. */
export function comparisonWarning(comparison: Comparison, artefact: Artefact): PatternWarning | undefined {
  const { key, operator, other } = comparison;
  const ifMeant = `write n[${quote(key)}]`;
  const isOrderOfKeys = other.is === "property" && /^[<>]=?$/.test(operator);
  const wanted = isOrderOfKeys ? "number" : comparedKind(comparison);
  if (wanted === undefined) return undefined;
  if (wanted === "null") {
    const message = `The key ${quote(key)} is compared with null, which is never true. Write IS NULL or IS NOT NULL.`;
    return { code: "kinds_differ", message, isMistake: true, ifMeant };
  }
  const { kinds, spelling } = valuesAt(comparison, artefact, SPELLINGS[wanted]);
  const isMistake = !kinds.has(wanted);
  if (spelling !== undefined) {
    const advice = hint("inferTypes", "--infer-types");
    const message = worded`The key ${quote(key)} is compared as a ${wanted}, but has the text ${quote(spelling)}. To convert such texts, read the file with ${advice}.`;
    return { code: "text_compared", message, isMistake, ifMeant };
  }
  if (!isMistake || kinds.size === 0 || isOrderOfKeys) return undefined;
  const held = [...kinds].map((kind) => `a ${kind}`).join(" or ");
  const message = `The key ${quote(key)} is compared with a ${wanted}, but each of its values is ${held}. ${conversionFor(key, wanted, kinds)}`;
  return { code: "kinds_differ", message, isMistake, ifMeant };
}

function comparedKind({ operator, other }: Comparison): string | undefined {
  if (TEXT_OPERATORS.includes(operator)) return "string";
  if (operator !== "IN") return evidentKind(other);
  if (other.is === "list") return sharedKind(other.items.map(evidentKind));
  return other.is === "literal" && isList(other.value)
    ? sharedKind(other.value.map(comparableKind))
    : undefined;
}

/** The kind of an expression, where its text shows that. */
function evidentKind(expression: Expression): string | undefined {
  if (expression.is === "literal") return comparableKind(expression.value);
  if (expression.is === "call") return isValueType(expression.name) ? expression.name : undefined;
  const isArithmetic = expression.is === "operation" && /^[-+*/%^]$/.test(expression.operator);
  return isArithmetic ? sharedKind([expression.left, expression.right].map(evidentKind)) : undefined;
}

function sharedKind(kinds: readonly (string | undefined)[]): string | undefined {
  return kinds.every((kind) => kind === kinds[0]) ? kinds[0] : undefined;
}

function comparableKind(value: Value): string {
  return isNumber(value) ? "number" : kindOfValue(value);
}

/** The kinds of a key's values, and the first text among them that fits `spelt`. */
function valuesAt({ role, key }: Comparison, { graph }: Artefact, spelt: RegExp | undefined) {
  const kinds = new Set<string>();
  let spelling: string | undefined;
  for (const item of role === "node key" ? graph.nodes : graph.relationships) {
    const typed = typedAt(item, key);
    if (!typed) continue;
    const value = fromTyped(typed);
    kinds.add(comparableKind(value));
    if (typeof value === "string" && spelt?.test(value)) spelling ??= value;
  }
  return { kinds, spelling };
}

function conversionFor(key: string, wanted: string, kinds: ReadonlySet<string>): string {
  const [held] = kinds;
  const converters: Readonly<Record<string, string>> = { number: "toFloat", boolean: "toBoolean" };
  if (held === "list") return `To look in a list, write 'item' IN n.${key}.`;
  if (held === "string" && wanted !== "list" && wanted !== "map")
    return `To convert the texts, write ${converters[wanted] ?? wanted}(n.${key}).`;
  return isValueType(held) ? `Compare it with ${held}(…).` : `Compare it with a ${held}.`;
}
