import { lazily } from "../../../model/collections.js";
import { Typed } from "../../../model/values/typed.js";
import { compareTemporal } from "./temporal-order.js";
import type { Value } from "./values.js";
import { isList, isMap, isNumber, kindOfValue, meaning, PathValue, refuse, valueKey } from "./values.js";

type Truth = boolean | null;
type Spend = (steps: number) => void;

/** A value as true, false or null. Any other is refused. */
export function truthOf(value: Value): Truth {
  return value === null || typeof value === "boolean"
    ? value
    : refuse(`expected a boolean, found a ${kindOfValue(value)}`);
}

/** The integer, which is refused if it does not fit in 64 bits. */
export function checkedInteger(value: bigint): bigint {
  return BigInt.asIntN(64, value) === value ? value : refuse("an integer is too large");
}

/** Cypher's `=`, which is null where a null leaves it open. */
export function equals(a: Value, b: Value, spend: Spend): Truth {
  if (a === null || b === null) return null;
  if (isNumber(a) && isNumber(b)) return a >= b && a <= b;
  if (typeof a !== "object" || typeof b !== "object") {
    if (typeof a === "string" && typeof b === "string" && a.length === b.length) spend(a.length >> 10);
    return a === b;
  }
  if (a instanceof Typed && b instanceof Typed)
    return a.type === b.type && (a.value === b.value || meaning(a) === meaning(b));
  if (a instanceof PathValue && b instanceof PathValue) return equals(a.parts, b.parts, spend);
  const all = (truths: Truth[]) => {
    spend(truths.length);
    return truths.includes(false) ? false : truths.includes(null) ? null : true;
  };
  if (isList(a) && isList(b))
    return a.length === b.length && all(a.map((item, i) => equals(item, b[i], spend)));
  if (isMap(a) && isMap(b))
    return (
      a.size === b.size &&
      all([...a].map(([key, item]) => b.has(key) && equals(item, b.get(key) ?? null, spend)))
    );
  return a === b;
}

/** Below, at or above 0 as `a` is less than, equal to or more than `b`; null where they cannot be compared. */
export function compare(a: Value, b: Value): number | null {
  if (kindOfValue(a) !== kindOfValue(b) && !(isNumber(a) && isNumber(b))) return null;
  if (a === null || b === null) return null;
  const unknown = () => refuse(`the order of these two ${kindOfValue(a)}s cannot be read`);
  if (a instanceof Typed && b instanceof Typed) return compareTemporal(a, b) ?? unknown();
  if (typeof a === "object" || typeof b === "object" || Number.isNaN(a) || Number.isNaN(b)) return unknown();
  // Neo4j goes by code point, and JavaScript by UTF-16 unit.
  if (typeof a === "string" && [a, b as string].every((text) => /[\ud800-\uffff]/.test(text)))
    refuse("the order of these texts cannot be read");
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A number, text or boolean as Neo4j writes it. */
export function textOf(value: Value): string {
  if (typeof value === "number") {
    const isPlain =
      (value === 0 && !Object.is(value, -0)) || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
    if (isPlain) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  } else if (typeof value !== "object") return String(value);
  return refuse(`this ${kindOfValue(value)} cannot be made text`);
}

/** The result of a binary operator. */
export function operate(operator: string, a: Value, b: Value, spend: Spend): Value {
  if (operator === "AND" || operator === "OR" || operator === "XOR")
    return logic(operator, truthOf(a), truthOf(b));
  if (operator === "IN" && b !== null) {
    if (!isList(b)) refuse("IN needs a list");
    spend(b.length);
    const truths = b.map((item) => equals(a, item, spend));
    return truths.includes(true) || (truths.includes(null) ? null : false);
  }
  if (a === null || b === null) return null;
  switch (operator) {
    case "=":
      return equals(a, b, spend);
    case "<>":
    case "!=":
      return logic("XOR", equals(a, b, spend), true);
    case "<":
    case ">":
    case "<=":
    case ">=": {
      const order = compare(a, b);
      return order === null ? null : operator.includes(order < 0 ? "<" : order > 0 ? ">" : "=");
    }
    case "STARTS":
    case "ENDS":
    case "CONTAINS":
      if (typeof a !== "string" || typeof b !== "string") return null;
      spend(a.length >> 4);
      return operator === "STARTS" ? a.startsWith(b) : operator === "ENDS" ? a.endsWith(b) : a.includes(b);
    default:
      return isNumber(a) && isNumber(b) ? arithmetic(operator, a, b) : joined(operator, a, b, spend);
  }
}

/** `IN`, for a list that is the same in every row, and so is worth indexing. */
export function isInConstant(item: Value, list: Value, spend: Spend): Value {
  if (typeof item === "object" || Number.isNaN(item) || !isList(list) || list.length < 8)
    return operate("IN", item, list, spend);
  const keys = scalarKeys(list);
  return keys.has(valueKey(item, spend)) || (keys.has("null") ? null : false);
}

const scalarKeys = lazily(
  (list: readonly Value[]) =>
    new Set(
      list.flatMap((item) => (item === null || typeof item !== "object" ? valueKey(item, () => {}) : [])),
    ),
);

function logic(operator: string, a: Truth, b: Truth): Truth {
  const decisive = operator === "OR";
  if (operator !== "XOR" && (a === decisive || b === decisive)) return decisive;
  return a === null || b === null ? null : operator === "XOR" ? a !== b : a;
}

function arithmetic(operator: string, a: bigint | number, b: bigint | number): Value {
  if (operator === "^") {
    const power = Number(a) ** Number(b);
    // Runtimes round other powers differently.
    return Number.isSafeInteger(power) && Number.isInteger(Number(b))
      ? power
      : refuse("only a power with a whole result can be read");
  }
  if (typeof a === "bigint" && typeof b === "bigint") {
    if (b === 0n && (operator === "/" || operator === "%")) refuse("an integer is divided by zero");
    return checkedInteger(
      operator === "+"
        ? a + b
        : operator === "-"
          ? a - b
          : operator === "*"
            ? a * b
            : operator === "/"
              ? a / b
              : a % b,
    );
  }
  const [x, y] = [Number(a), Number(b)];
  return operator === "+"
    ? x + y
    : operator === "-"
      ? x - y
      : operator === "*"
        ? x * y
        : operator === "/"
          ? x / y
          : x % y;
}

function joined(operator: string, a: Value, b: Value, spend: Spend): Value {
  if (operator === "+" && (isList(a) || isList(b))) {
    const list = ([] as Value[]).concat(a, b);
    spend(list.length >> 2);
    return list;
  }
  if (operator !== "+" || ![a, b].every((each) => typeof each === "string" || isNumber(each))) {
    refuse(`${kindOfValue(a)} ${operator} ${kindOfValue(b)} cannot be read`);
  }
  const text = textOf(a) + textOf(b);
  spend(text.length >> 4);
  return text;
}
