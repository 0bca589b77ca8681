import { LIMITS } from "../model/limits.js";
import type { ReadError } from "../model/results/errors.js";
import { quote } from "../model/results/messages.js";
import { tooMany } from "./counts.js";
import { countUpTo, errorAt, occurs } from "./text.js";

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_MAP = 0x7b;
const CLOSE_MAP = 0x7d;

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const STRING_RUN = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** The levels of a drawing above a value or the metadata, whose own depth is checked exactly when they are read. */
const LEVELS_ABOVE_VALUES = 5;
/** Nesting that JSON.parse builds at little cost. It is refused after the parse, where the exact limit is known. */
const HARMLESS_DEPTH = 1000;
/** So many objects and lists together do no harm however they are nested. */
const HARMLESS_OPENERS = 2_000_000;

/** What `read` makes of the data in a text. Where reading fails, deep nesting may be why, and a scan can say where. */
export function readJson<T>(text: string, format: ReadError["format"], read: (data: unknown) => T): T {
  refuseOversizeJson(text, format);
  try {
    return read(parseOrExplain(text, format));
  } catch (error) {
    checkLimits(text, format, LIMITS.nesting + LEVELS_ABOVE_VALUES);
    throw error;
  }
}

/**
 * JSON.parse builds all that it finds, which takes gigabytes for a file of nothing but brackets, and then ends the process.
 * A scan would add half the time of parsing, so only a text that could do such harm gets one.
 */
function refuseOversizeJson(text: string, format: ReadError["format"]): void {
  if (hasManyOpeners(text) || hasManyValues(text)) checkLimits(text, format, HARMLESS_DEPTH);
}

function hasManyOpeners(text: string): boolean {
  if (text.length < HARMLESS_OPENERS) return false;
  return occurs(text, "{", HARMLESS_OPENERS - countUpTo(text, "[", HARMLESS_OPENERS));
}

/** Only a long text with many commas can pass the limit on values, or that on the keys of one object. */
function hasManyValues(text: string): boolean {
  return text.length > 2 * LIMITS.jsonValues && occurs(text, ",", LIMITS.values);
}

/** Holds several texts to the limits on the size of one. */
export function refuseManyJsonValues(texts: readonly string[]): void {
  if (texts.reduce((sum, { length }) => sum + length, 0) < 2 * LIMITS.jsonContainers) return;
  const counts = { containers: 0, values: 0 };
  for (const text of texts) checkLimits(text, "arrows", Number.POSITIVE_INFINITY, counts);
}

function parseOrExplain(text: string, format: ReadError["format"]): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const [offset, wanted] = findSyntaxError(text);
    const found =
      offset < text.length ? quote(text.slice(offset, offset + 12).split(/(?<=.)\s/s)[0]) : "the end";
    throw errorAt(format, text, offset, `broken JSON: expected ${wanted}, found ${found}`);
  }
}

function checkLimits(
  text: string,
  format: ReadError["format"],
  deepest: number,
  counts = { containers: 0, values: 0 },
): void {
  let depth = 0;
  /** The keys so far of the object that is open at each depth. Past 2^23 of them, the engine takes quadratic time. */
  const keys = new Int32Array(HARMLESS_DEPTH + 2);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < QUOTE) continue;
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++)
        if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === CLOSE_LIST || code === CLOSE_MAP) depth--;
    else if (code === COMMA && ++counts.values > LIMITS.jsonValues) throw tooMany(LIMITS.jsonValues, "value");
    else if (code === COLON && ++keys[depth] > LIMITS.values)
      throw tooMany(LIMITS.values, "key", " in one object");
    else if (code === OPEN_LIST || code === OPEN_MAP) {
      if (++counts.containers > LIMITS.jsonContainers)
        throw tooMany(LIMITS.jsonContainers, "object", " and lists");
      keys[++depth] = 0;
      if (depth > deepest)
        throw errorAt(
          format,
          text,
          at,
          `the JSON is nested deeper than the limit of ${LIMITS.nesting} levels`,
        );
    }
  }
}

/** Where text stops being JSON, and what should stand there. Engines differ in whether they say. */
function findSyntaxError(text: string): [offset: number, wanted: string] {
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const matched = pattern.test(text);
    if (matched) at = pattern.lastIndex;
    return matched;
  };
  const takeMark = (mark: string) => {
    take(SPACE);
    if (text[at] !== mark) return false;
    at++;
    return true;
  };
  const takeRestOfString = () => {
    do take(STRING_RUN);
    while (take(ESCAPE));
    return text[at] === '"' && takeMark('"');
  };
  const stringEnd = "a closing quote (within a string, write \\\\ for a backslash and \\n for a line break)";

  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === "}") {
      if (!takeMark('"')) return [at, "a key in double quotes"];
      if (!takeRestOfString()) return [at, stringEnd];
      if (!takeMark(":")) return [at, '":"'];
    }
    const closer = takeMark("{") ? "}" : takeMark("[") ? "]" : undefined;
    if (closer && !takeMark(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && takeMark('"')) {
      if (!takeRestOfString()) return [at, stringEnd];
    } else if (!closer && !take(LITERAL)) return [at, "a value"];
    while (closers.length > 0 && takeMark(closers[closers.length - 1])) closers.pop();
    take(SPACE);
    if (closers.length === 0) return [at, "nothing more"];
    if (!takeMark(",")) return [at, `"," or "${closers.at(-1)}"`];
  }
}

/** The data in a text, or undefined if it is no JSON, or is past the limits. */
export function jsonIn(text: string): unknown {
  try {
    refuseOversizeJson(text, "arrows");
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
