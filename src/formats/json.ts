import { LIMITS } from "../model/limits.js";
import type { ReadError } from "../model/results/errors.js";
import { quote } from "../model/results/messages.js";
import { errorAt } from "./text.js";

const QUOTE = 0x22;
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
const ENVELOPE = 5;
/** Scanning all of a large file would add half the time of parsing it. Nesting further in is refused after the parse. */
const SCANNED = 100_000;
const HARMLESS = 1_000_000;

/**
 * What `read` makes of the data in a text. A short text does no harm when parsed, so it is scanned only where
 * reading fails: deep nesting may be why, and the scan can say where.
 */
export function readJson<T>(text: string, format: ReadError["format"], read: (data: unknown) => T): T {
  if (text.length > HARMLESS) return read(parseJson(text, format));
  try {
    return read(parsed(text, format));
  } catch (error) {
    refuseDeepNesting(text, format);
    throw error;
  }
}

export function parseJson(text: string, format: ReadError["format"]): unknown {
  refuseDeepNesting(text, format);
  return parsed(text, format);
}

function parsed(text: string, format: ReadError["format"]): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const [offset, wanted] = findFault(text);
    const found =
      offset < text.length ? quote(text.slice(offset, offset + 12).split(/(?<=.)\s/s)[0]) : "the end";
    throw errorAt(format, text, offset, `broken JSON: expected ${wanted}, found ${found}`);
  }
}

/** JSON.parse would build every level first, which takes gigabytes for a file of nothing but brackets. */
function refuseDeepNesting(whole: string, format: ReadError["format"]): void {
  const text = whole.slice(0, SCANNED);
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < QUOTE) continue;
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++)
        if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === CLOSE_LIST || code === CLOSE_MAP) depth--;
    else if ((code === OPEN_LIST || code === OPEN_MAP) && ++depth > LIMITS.nesting + ENVELOPE) {
      throw errorAt(format, text, at, `the JSON is nested deeper than the limit of ${LIMITS.nesting} levels`);
    }
  }
}

/** Where text stops being JSON, and what should stand there. Engines differ in whether they say. */
function findFault(text: string): [offset: number, wanted: string] {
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

/** The data in a text, or undefined if it is no JSON. */
export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
