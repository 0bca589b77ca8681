import { quote } from "../../../model/results/messages.js";
import type { ValueType } from "../../../model/types.js";
import { durationMeaning } from "../../../model/values/duration.js";
import { asType, Typed } from "../../../model/values/typed.js";
import { extendedIso, pointText } from "../../foreign/values.js";
import type { Value } from "./values.js";
import { isMap, kindOfValue, refuse } from "./values.js";

type Parts = ReadonlyMap<string, Value>;
type Amounts = ReadonlyMap<string, bigint>;

const DATE_PARTS = ["year", "month", "day"];
const CLOCK_PARTS = ["hour", "minute", "second"];
const FRACTIONS = new Map([
  ["millisecond", 1_000_000n],
  ["microsecond", 1000n],
  ["nanosecond", 1n],
]);
/** Each unit of a duration, in months, days or nanoseconds. */
const UNITS = new Map<string, readonly [field: number, size: bigint]>([
  ["years", [0, 12n]],
  ["quarters", [0, 3n]],
  ["months", [0, 1n]],
  ["weeks", [1, 7n]],
  ["days", [1, 1n]],
  ["hours", [2, 3_600_000_000_000n]],
  ["minutes", [2, 60_000_000_000n]],
  ["seconds", [2, 1_000_000_000n]],
  ["milliseconds", [2, 1_000_000n]],
  ["microseconds", [2, 1000n]],
  ["nanoseconds", [2, 1n]],
]);

/** What `date(…)`, `point(…)` and the like make of a text, a map or a value of their own type. */
export function construct(type: ValueType, given: Value): Typed {
  if (given instanceof Typed && given.type === type) return given;
  const text = standardText(type, given);
  const shown = typeof given === "string" ? quote(given) : `this ${kindOfValue(given)}`;
  return asType(text ?? "", type) ?? refuse(`${shown} cannot be read as a ${type}`);
}

/** An instant as a value of a type, in UTC, which is a server's default zone. */
export function atInstant(type: ValueType, milliseconds: number): Typed {
  const [date, time] = new Date(milliseconds).toISOString().split("T");
  const text = type === "date" ? date : type.endsWith("datetime") ? `${date}T${time}` : time;
  return new Typed(type.startsWith("local") ? text.slice(0, -1) : text, type);
}

function standardText(type: ValueType, given: Value): string | undefined {
  if (typeof given === "string") return fromText(type, given);
  return isMap(given) ? fromParts(type, lowerKeys(given)) : fromOther(type, given);
}

function fromText(type: ValueType, text: string): string | undefined {
  if (type === "duration") return /T$|[.,]\d+[HM]./.test(text) ? undefined : durationMeaning(text);
  // Neo4j takes a month of one digit only with a day, and no offset with seconds.
  if (type === "point" || /^[+-]?\d+-\d(?:T|$)|:.*[+-]\d\d:?\d\d:\d\d(?:\[|$)/.test(text)) return undefined;
  return extendedIso(text, type);
}

function fromOther(type: ValueType, given: Value): string | undefined {
  const isDated =
    given instanceof Typed && given.type?.endsWith("datetime") && !String(given.value).endsWith("]");
  return isDated && type === "date" ? String(given.value).split("T")[0] : undefined;
}

function lowerKeys(parts: Parts): Parts {
  return new Map([...parts].map(([key, value]) => [key.toLowerCase(), value]));
}

function fromParts(type: ValueType, parts: Parts): string | undefined {
  if (type === "point")
    return pointText(
      new Map([...parts].map(([key, value]) => [key, typeof value === "bigint" ? Number(value) : value])),
    );
  if (![...parts].every(([key, value]) => typeof value === (key === "timezone" ? "string" : "bigint")))
    return undefined;
  const amounts = parts as Amounts;
  if (type === "duration") return durationFrom(amounts);
  const epoch =
    amounts.get("epochmillis") ??
    (amounts.has("epochseconds") ? (amounts.get("epochseconds") as bigint) * 1000n : undefined);
  if (epoch !== undefined) {
    const isPlain = type === "datetime" && parts.size === 1 && Math.abs(Number(epoch)) < 6e13;
    return isPlain ? String(atInstant(type, Number(epoch)).value) : undefined;
  }
  return temporalFrom(type, amounts, parts.get("timezone") as string | undefined);
}

function temporalFrom(type: ValueType, amounts: Amounts, zone: string | undefined): string | undefined {
  const isZoned = type === "time" || type === "datetime";
  if (!hasFittingParts(type, amounts, isZoned && zone !== undefined)) return undefined;
  const digits = (field: string, otherwise: bigint) =>
    String(amounts.get(field) ?? otherwise).padStart(field === "year" ? 4 : 2, "0");
  const date = DATE_PARTS.map((field) => digits(field, 1n)).join("-");
  if (type === "date") return date;
  const fraction = fractionOfSecond(amounts);
  if (fraction === undefined) return undefined;
  const clock = CLOCK_PARTS.map((field) => digits(field, 0n)).join(":");
  const time = clock + fraction + (isZoned ? zoneSuffix(zone) : "");
  return type.includes("date") ? `${date}T${time}` : time;
}

/** Whether the parts all belong to the type, none is negative, and only the smallest are left out. */
function hasFittingParts(type: ValueType, amounts: Amounts, hasZone: boolean): boolean {
  const fields = [...(type.includes("date") ? DATE_PARTS : []), ...(type === "date" ? [] : CLOCK_PARTS)];
  const given = fields.filter((field) => amounts.has(field));
  const fractions = [...FRACTIONS.keys()].filter((key) => amounts.has(key));
  return (
    given.length > 0 &&
    given.every((field, i) => field === fields[i]) &&
    (fractions.length === 0 || given.includes("second")) &&
    amounts.size === given.length + fractions.length + (hasZone ? 1 : 0) &&
    ![...amounts.values()].some((amount) => amount < 0n)
  );
}

/** Such as `.25`, or nothing for a whole second. Undefined if a part is too large. */
function fractionOfSecond(amounts: Amounts): string | undefined {
  const parts = [...FRACTIONS].flatMap(([key, size]) => {
    const amount = amounts.get(key);
    return amount === undefined ? [] : { amount, size };
  });
  if (parts.length > 1 && parts.some(({ amount }) => amount > 999n)) return undefined;
  const nanoseconds = parts.reduce((sum, { amount, size }) => sum + amount * size, 0n);
  if (nanoseconds > 999_999_999n) return undefined;
  return `.${String(nanoseconds).padStart(9, "0")}`.replace(/\.?0*$/, "");
}

/** An offset as it is, or a zone's name in brackets. */
function zoneSuffix(zone = "Z"): string {
  return /^(?:Z$|[+-])/.test(zone) ? zone : `[${zone.replaceAll(" ", "_")}]`;
}

function durationFrom(amounts: Amounts): string | undefined {
  const fields = [0n, 0n, 0n];
  for (const [key, amount] of amounts) {
    const unit = UNITS.get(key);
    if (!unit) return undefined;
    fields[unit[0]] += amount * unit[1];
  }
  const [months, days, nanoseconds] = fields;
  const size = String(nanoseconds < 0n ? -nanoseconds : nanoseconds).padStart(10, "0");
  return amounts.size > 0
    ? durationMeaning(
        `P${months}M${days}DT${nanoseconds < 0n ? "-" : ""}${size.slice(0, -9)}.${size.slice(-9)}S`,
      )
    : undefined;
}
