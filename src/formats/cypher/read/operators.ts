import { sameTyped, Typed } from "../../../model/values/typed.js";
import type { Value } from "./values.js";
import { isList, isMap, isNumber, kindOfValue, refuse } from "./values.js";

type Truth = boolean | null;
type Spend = (steps: number) => void;

export function truthOf(value: Value): Truth {
  return value === null || typeof value === "boolean"
    ? value
    : refuse(`expected a boolean, found a ${kindOfValue(value)}`);
}

export function checkedInteger(value: bigint): bigint {
  return BigInt.asIntN(64, value) === value ? value : refuse("an integer is too large");
}

/** Cypher's `=`, which is null where a null leaves it open. */
export function equals(a: Value, b: Value, spend: Spend): Truth {
  if (a === null || b === null) return null;
  if (isNumber(a) && isNumber(b)) return a >= b && a <= b;
  if (a instanceof Typed && b instanceof Typed) return sameTyped(a, b);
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
  const [x, y] = [a, b].map((each) =>
    each instanceof Typed && /^\d{4}-\d\d-\d\d$/.test(String(each.value)) ? each.value : each,
  );
  if (typeof x === "object" || typeof y === "object" || Number.isNaN(x) || Number.isNaN(y))
    refuse(`the order of two ${kindOfValue(a)}s cannot be read`);
  // Neo4j goes by code point, and JavaScript by UTF-16 unit.
  if (typeof x === "string" && [x, y as string].every((text) => /[\ud800-\uffff]/.test(text)))
    refuse("the order of these texts cannot be read");
  return x < y ? -1 : x > y ? 1 : 0;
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
