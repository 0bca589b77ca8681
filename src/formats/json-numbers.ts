import { LIMITS } from "../model/limits.js";
import { pathTo } from "../model/results/messages.js";
import type { PropertyValue } from "../model/types.js";
import { isRecord, setOwn } from "../model/values/properties.js";
import { asType, itemsOf, mapItems } from "../model/values/typed.js";

/** Where a number may end whose spelling says more than its value: `5.0`, `1e3`, or over 15 digits. Looking back is four times as fast. */
const INEXACT_NUMBER_END = /\d[,\]}\s](?<=(?:\.0+|[eE][+-]?\d+|\d{16}).)/gs;
const NUMBER_PART = /[\d.eE+-]/;
const WHOLE = /^-?\d+$/;

type Raw = Record<string, unknown>;

export const NUMBER_LOSSES = {
  long_integer: "Integers past 64 bits, which Neo4j cannot hold, were kept as text",
  unsafe_integer: "Integers past 2^53 may have lost digits here; write them in quotes to keep them exact",
};

type Loss = keyof typeof NUMBER_LOSSES;

/**
 * JSON.parse gives 5 for `5.0`, and rounds long integers. This gives such property values back their type and
 * digits, in `data`, which was parsed from `text`. It returns whether the text has any such number.
 * `wroteItself` says whether a long number is a float that this library wrote out in full.
 */
export function restoreNumbers(
  text: string,
  data: unknown,
  isOwnExport: boolean,
  onLoss: (loss: Loss, path: string) => void,
  holdsProperties: (steps: readonly (string | number)[], holder: object) => boolean = isPropertiesPath,
): boolean {
  const quoted = quoteInexactNumbers(text);
  if (quoted === undefined) return false;
  const steps: (string | number)[] = [];
  const lose = (loss: Loss) => onLoss(loss, steps.reduce<string>(pathTo, ""));

  const visit = (holder: unknown, spellingTree: unknown): void => {
    if (typeof holder === "number" && typeof spellingTree === "string" && isRounded(spellingTree))
      lose("unsafe_integer");
    if (typeof holder !== "object" || holder === null || steps.length > LIMITS.nesting) return;
    const holdsValues = holdsProperties(steps, holder);
    for (const key of Object.keys(holder)) {
      const [value, spelled] = [(holder as Raw)[key], (spellingTree as Raw)[key]];
      steps.push(Array.isArray(holder) ? Number(key) : key);
      if (holdsValues && !(isRecord(value) && holdsProperties(steps, value)))
        setOwn(holder as Raw, key, exactValue(value, spelled, isOwnExport, lose));
      else visit(value, spelled);
      steps.pop();
    }
  };
  visit(data, JSON.parse(quoted));
  return true;
}

/** A value that Neo4j cannot hold, such as an object, as JSON text with every digit. */
export class NestedValue {
  constructor(readonly json: string) {}
}

function isPropertiesPath(steps: readonly (string | number)[]): boolean {
  if (steps.at(-1) !== "properties") return false;
  return steps.length === 1 || /^(?:graph,)?(?:nodes|relationships),\d+,properties$/.test(steps.join());
}

function exactValue(
  value: unknown,
  spelled: unknown,
  isOwnExport: boolean,
  lose: (loss: Loss) => void,
): unknown {
  if (typeof value === "number" ? typeof spelled !== "string" : typeof value !== "object") return value;
  const numbers = [value].flat();
  if (!numbers.every(Number.isFinite)) {
    const json = exactJson(value, spelled, 0);
    return json === undefined || json === JSON.stringify(value) ? value : new NestedValue(json);
  }
  const plain = mapItems(value as PropertyValue, (item) => (item as number) + 0);
  const texts = mapItems(spelled as PropertyValue, String);
  const spellings = itemsOf(texts) as string[];
  const isFloat = !spellings.every((text) => WHOLE.test(text));
  const isExact = !spellings.some(isRounded);
  if (isFloat || (isOwnExport && isExact)) {
    if (!isExact) lose("unsafe_integer");
    return isFloat ? asType(plain, "float") : value;
  }
  if (numbers.every(Number.isSafeInteger)) return value;
  const integers = asType(texts, "integer");
  if (integers || isExact) return integers ?? value;
  lose("long_integer");
  return texts;
}

/** Whether a spelling is of an integer that no number prints as. */
function isRounded(spelling: string): boolean {
  const number = Number(spelling);
  return WHOLE.test(spelling) && !Number.isSafeInteger(number) && String(number) !== spelling;
}

function exactJson(value: unknown, spelled: unknown, depth: number): string | undefined {
  if (typeof value === "number" && typeof spelled === "string" && isRounded(spelled)) return spelled;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (depth >= LIMITS.nesting) return undefined;
  const keys = Object.keys(value);
  const parts = keys.map((key) => exactJson((value as Raw)[key], (spelled as Raw)[key], depth + 1));
  if (parts.includes(undefined)) return undefined;
  return Array.isArray(value)
    ? `[${parts}]`
    : `{${parts.map((part, i) => `${JSON.stringify(keys[i])}:${part}`)}}`;
}

/** Valid JSON with its telling numbers in quotes, or undefined if it has none. */
function quoteInexactNumbers(text: string): string | undefined {
  const pieces: string[] = [];
  const isInString = stringTracker(text);
  let kept = 0;
  for (const match of text.matchAll(INEXACT_NUMBER_END)) {
    const end = match.index + 1;
    let start = match.index;
    while (NUMBER_PART.test(text.charAt(start - 1))) start--;
    const spelling = text.slice(start, end);
    if (!Number.isInteger(Number(spelling)) || isInString(start)) continue;
    pieces.push(text.slice(kept, start), `"${spelling}"`);
    kept = end;
  }
  return kept === 0 ? undefined : pieces.join("") + text.slice(kept);
}

/** Tells, for offsets in rising order, whether each lies inside a string. */
export function stringTracker(text: string): (offset: number) => boolean {
  let at = 0;
  let isInside = false;
  return (offset) => {
    for (; at < offset; at++) {
      const code = text.charCodeAt(at);
      if (code === 0x22) isInside = !isInside;
      else if (code === 0x5c) at++;
    }
    return isInside;
  };
}
