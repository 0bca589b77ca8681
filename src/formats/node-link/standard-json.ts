import { jsonIn } from "../json.js";
import { stringTracker } from "../json-numbers.js";

const NOT_FINITE = /\bNaN\b|-?\bInfinity\b/g;
const BETWEEN_LINES = /\}(?=[ \t]*[\r\n]\s*\{)/g;

/** The first object of a text that has one on each line. */
export function firstOfLines(text: string): unknown {
  const start = text.search(/\S/);
  if (text[start] !== "{") return undefined;
  const lineEnd = /[\r\n]\s*/g;
  lineEnd.lastIndex = start;
  const end = lineEnd.exec(text)?.index;
  return end !== undefined && text[lineEnd.lastIndex] === "{"
    ? jsonIn(withoutNan(text.slice(start, end)))
    : undefined;
}

/**
 * JSON for what other tools write in its place, with each value still on its line. JSON lines become a list. Of Python's
 * words, `NaN` becomes null, and `Infinity` text, which `onInfinity` is told of.
 */
export function standardJson(text: string, onInfinity?: (word: string) => void): string {
  const json = withoutNan(text, onInfinity);
  return firstOfLines(json) === undefined ? json : `[${json.trimEnd().replace(BETWEEN_LINES, "},")}]`;
}

function withoutNan(text: string, onInfinity?: (word: string) => void): string {
  if (!text.includes("NaN") && !text.includes("Infinity")) return text;
  const isInString = stringTracker(text);
  return text.replace(NOT_FINITE, (word, offset: number) => {
    if (isInString(offset)) return word;
    if (word === "NaN") return "null";
    onInfinity?.(word);
    return `"${word}"`;
  });
}
