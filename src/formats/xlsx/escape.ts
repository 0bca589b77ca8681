import { unicodeEscape } from "../../model/results/messages.js";
import { jsonIn } from "../json.js";

/** Text that a cell would not give back: none at all, control characters, the file's own escapes, or an error's name. */
const CHANGED_BY_CELL = /^$|[^\n\x20-\x7e\xa0-\ufffd]|_x[\da-f]{1,4}_|^#[A-Z/_\d]+[!?]?$|^\n|\n$/i;

/** Text as a cell holds it. What it cannot hold goes in quotes as JSON, and so does text that looks like that. */
export function escaped(text: string): string {
  if (!needsQuotes(text)) return text;
  return JSON.stringify(text).replace(/[\x7f-\x9f\ufffe\uffff]|_(?=x)/gi, unicodeEscape);
}

export function unescaped(cell: string): string {
  const text = inQuotes(cell);
  return text !== undefined && needsQuotes(text) ? text : cell;
}

function needsQuotes(text: string): boolean {
  for (let inner: string | undefined = text; inner !== undefined; inner = inQuotes(inner))
    if (CHANGED_BY_CELL.test(inner)) return true;
  return false;
}

function inQuotes(cell: string): string | undefined {
  const text = cell[0] === '"' && cell.endsWith('"') ? jsonIn(cell) : undefined;
  return typeof text === "string" && text.isWellFormed() ? text : undefined;
}
