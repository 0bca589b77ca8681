import { asDrawn, fromDrawn, fromDrawnExactly, inferred, kindOf } from "../../../formats/value-text.js";
import { EXPECTED, type Typed } from "../../../model/values/typed.js";

/** Each kind of single value: its name for one and for several, and what its text must be. */
const SINGLE: Readonly<Record<string, readonly [one: string, several: string, expected: string]>> = {
  text: ["text", "texts", "text, in double quotes where it has a comma"],
  integer: ["number", "numbers", "a number such as 42 or 1.5"],
  float: ["decimal", "decimals", "a number such as 1.5"],
  boolean: ["true or false", "true or false", "true or false"],
  date: ["date", "dates", EXPECTED.date],
  datetime: ["date and time", "dates and times", EXPECTED.datetime],
  localdatetime: ["local date and time", "local dates and times", EXPECTED.localdatetime],
  time: ["time", "times", EXPECTED.time],
  localtime: ["local time", "local times", EXPECTED.localtime],
  duration: ["duration", "durations", EXPECTED.duration],
  point: ["point", "points", 'a point such as "Point{srid=7203, x=1.0, y=2.0}"'],
};

/** Every kind, with its name. */
export const KINDS: readonly (readonly [kind: string, name: string])[] = [
  ...Object.entries(SINGLE).map(([kind, [one]]) => [kind, one] as const),
  ...Object.entries(SINGLE).map(([kind, [, several]]) => [`${kind}[]`, `list of ${several}`] as const),
  ["bytes", "bytes"],
];

/** The value that was typed. Fails with an explanation where the text is none of that kind. */
export function typedValue(text: string, kind: string): Typed {
  const typed = fromDrawn(text, kind);
  if (
    typed &&
    /^(?:integer|float)/.test(kind) &&
    digitsOf(asDrawn(typed.value, typed.type)) !== digitsOf(text)
  )
    throw new Error("a number cannot hold all those digits. Choose the kind text to keep them.");
  if (typed) return typed;
  const expected = SINGLE[kind.replace("[]", "")]?.[2] ?? EXPECTED.bytes;
  const list = kind.endsWith("[]") ? "a list with commas between its items, each " : "";
  throw new Error(`type ${list}${expected}, or choose another kind.`);
}

/** The significant digits of each number in a text. */
function digitsOf(text: string): string {
  return text
    .split(",")
    .map((number) => number.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, ""))
    .join();
}

/** The kind for a key that nothing has yet. It is text, unless the value would read back just as it was typed. */
export function evidentKind(text: string): string {
  const typed = inferred(text) ?? fromDrawnExactly(text, "date");
  return typed ? kindOf(typed.value, typed.type) : "text";
}
