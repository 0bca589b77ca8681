import { LIMITS } from "../model/limits.js";
import type { PropertyValue, Scalar, ValueType } from "../model/types.js";
import { asType, isValueType, itemsOf, mapItems, Typed } from "../model/values/typed.js";
import { tooMany } from "./counts.js";

const NUMBER = /^-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
/** One item of a list, in JSON's quotes or bare, with the comma or end after it. */
const ITEM = /\s*(?:("(?:[^"\\]|\\.)*")\s*|([^,]*))(,|$)/y;
const NEEDS_QUOTES = /^$|^[\s"]|\s$|,/;

/** The kind that reads a value's text back as the value: a value type, `boolean` or `text`, with `[]` for a list. */
export function kindOf(value: PropertyValue, type: ValueType | undefined): string {
  if (type === "bytes") return type;
  if (typeof value === "object") {
    const typical = itemsOf(value).find((item) => !Number.isSafeInteger(item)) ?? value[0] ?? "";
    return `${kindOf(typical, type)}[]`;
  }
  if (type !== undefined) return type;
  if (typeof value === "number") return Number.isSafeInteger(value) ? "integer" : "float";
  return typeof value === "boolean" ? "boolean" : "text";
}

/** A value as a person would type it. A list has commas between its items, and quotes where it needs them. */
export function asDrawn(value: PropertyValue, type: ValueType | undefined): string {
  if (typeof value !== "object") return type === "float" ? `${value}.0` : String(value);
  return itemsOf(value)
    .map((item) =>
      typeof item === "string" && NEEDS_QUOTES.test(item) ? JSON.stringify(item) : asDrawn(item, type),
    )
    .join(", ");
}

/** The value that a text stands for, or undefined if it is none of that kind. */
export function fromDrawn(text: string, kind: string): Typed | undefined {
  if (kind === "text") return new Typed(text);
  const itemKind = kind.replace("[]", "");
  const given = itemKind !== kind || kind === "bytes" ? splitList(text) : text.trim();
  if (given === undefined) return undefined;
  if (itemKind === "text") return new Typed(given);
  const texts = itemsOf(given) as readonly string[];
  if (itemKind === "boolean") {
    const isValid = texts.every((item) => /^(?:true|false)$/i.test(item));
    return isValid ? new Typed(mapItems(given, (item) => /^t/i.test(item as string))) : undefined;
  }
  if (!isValueType(itemKind)) return undefined;
  if (itemKind !== "integer" && itemKind !== "float" && itemKind !== "bytes") return asType(given, itemKind);
  if (!texts.every((item) => NUMBER.test(item) && Number.isFinite(Number(item)))) return undefined;
  if (itemKind === "integer" && texts.every((item) => /^-?\d+$/.test(item))) return asType(given, "integer");
  return asType(
    mapItems(given, (item) => Number(item) + 0),
    itemKind === "bytes" ? "bytes" : "float",
  );
}

/** As `fromDrawn`, where the value says all that the text does: not `007` for an integer, nor `1.10` for a float. */
export function fromDrawnExactly(text: string, kind: string): Typed | undefined {
  const typed = text.trim() === "" ? undefined : fromDrawn(text, kind);
  if (!typed || kind === "text") return typed;
  const typedItems = itemsOf(typed.value);
  if (kind.startsWith("integer") && !kindOf(typed.value, typed.type).startsWith("integer")) return undefined;
  const texts = typeof typed.value === "object" ? (splitList(text) ?? []) : [text];
  const isWhole = (item: Scalar, i: number) => [String(item), `${item}.0`].includes(texts[i]);
  return typedItems.every(isWhole) ? typed : undefined;
}

/** A kind as a message says it: "an integer", "a list of dates". */
export function kindInWords(kind: string): string {
  if (kind.endsWith("[]")) return `a list of ${kind.slice(0, -2)}s`;
  return kind === "text" || kind === "bytes" ? kind : `${kind === "integer" ? "an" : "a"} ${kind}`;
}

/** The number or boolean that a text spells, where writing it out again gives the very same text. */
export function inferred(text: string): Typed | undefined {
  if (!/^(?:-?\d|true$|false$)/.test(text)) return undefined;
  const typed = fromDrawn(text, /^[tf]/.test(text) ? "boolean" : "integer");
  return typed && asDrawn(typed.value, typed.type) === text ? typed : undefined;
}

function splitList(text: string): readonly string[] | undefined {
  const items: string[] = [];
  ITEM.lastIndex = 0;
  for (let isLast = text.trim() === ""; !isLast; ) {
    const [, quoted, bare, comma] = ITEM.exec(text) as RegExpExecArray;
    try {
      items.push(quoted ? (JSON.parse(quoted) as string) : bare.trim());
    } catch {
      return undefined;
    }
    if (items.length > LIMITS.jsonValues) throw tooMany(LIMITS.jsonValues, "value");
    isLast = comma === "";
  }
  return items.every((item) => item.isWellFormed()) ? Object.freeze(items) : undefined;
}

/** Adds a key to the `kinds` of embedded metadata. As one text, they take one line of a file, and half the time to write. */
export function appendKind(kinds: string, key: string, kind: string): string {
  return `${kinds && `${kinds}, `}${key.replace(/[%,]/g, encodeURIComponent)}: ${kind}`;
}

/** Reads what `appendKind` wrote, as the kind of each key. */
export function parseKinds(kinds: string): ReadonlyMap<string, string> {
  return new Map(
    kinds.split(", ").map((entry) => {
      const colon = entry.lastIndexOf(": ");
      return [entry.slice(0, colon).replace(/%2[5C]/g, decodeURIComponent), entry.slice(colon + 2)];
    }),
  );
}
