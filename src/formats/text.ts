import { LIMITS } from "../model/limits.js";
import type { ReadError } from "../model/results/errors.js";
import { InvalidError, ParseError } from "../model/results/errors.js";
import { describe, quote } from "../model/results/messages.js";
import type { WarningOptions } from "../model/results/warnings.js";
import { hint, withMessage, worded } from "../model/results/wording.js";
import { getOwn } from "../model/values/properties.js";

/**
 * Text, or the bytes of a file. Bytes are read as UTF-8, UTF-16 or Windows-1252, unless the file or the option `encoding`
 * names another encoding.
 */
export type TextInput = string | Uint8Array | ArrayBuffer;

/** Options of every function that decodes a file. */
export interface TextOptions extends WarningOptions {
  /**
   * The encoding of the bytes, unless a byte-order mark or an XML declaration names another. It is a
   * [WHATWG label](https://encoding.spec.whatwg.org/#names-and-labels), such as `"iso-8859-2"` or `"shift_jis"`.
   */
  readonly encoding?: string;
}

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** Bytes 0x80 to 0x9F. Some Node versions decode Windows-1252 as Latin-1, so TextDecoder cannot be asked. */
export const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const XML_DECLARATION = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"']+)["']/;
const CHUNK = 2 ** 20;
const BEYOND_ASCII = /\P{ASCII}/u;

export function isTextInput(input: unknown): input is TextInput {
  return typeof input === "string" || ArrayBuffer.isView(input) || input instanceof ArrayBuffer;
}

/** The text of any ordinary file, without its byte-order mark. */
export function readText(input: unknown, options?: TextOptions): string {
  if (!isTextInput(input))
    throw new InvalidError([`input: expected text or bytes, found ${describe(input)}`]);
  refuseOversize(typeof input === "string" ? input.length : input.byteLength);
  const chosen = chosenEncoding(options?.encoding);
  if (typeof input === "string") return input.replace(/^\ufeff+/, "");
  const bytes = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : new Uint8Array(input);
  if (hasByteOrderMark(bytes)) return readText(decode(bytes, { keepsMark: false }).text);
  const named = declaredEncoding(bytes, chosen, options) ?? chosen;
  return named === undefined ? decodeByGuess(bytes, options) : decodeAs(named, bytes, options);
}

function hasByteOrderMark([a, b, c]: Uint8Array): boolean {
  return (a === 0xef && b === 0xbb && c === 0xbf) || (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff);
}

/** The standard name for a label, if it is one. */
function encodingCalled(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

function chosenEncoding(label: unknown): string | undefined {
  if (label === undefined) return undefined;
  const encoding = typeof label === "string" ? encodingCalled(label) : undefined;
  if (encoding !== undefined) return encoding;
  throw new InvalidError([
    `encoding: expected the name of an encoding, such as "utf-8", "windows-1250" or "shift_jis", found ${describe(label)}`,
  ]);
}

/** The encoding that an XML declaration names, unless the bytes show it to be wrong. */
function declaredEncoding(
  bytes: Uint8Array,
  chosen: string | undefined,
  options: WarningOptions | undefined,
): string | undefined {
  const label = XML_DECLARATION.exec(String.fromCharCode(...bytes.subarray(0, 1024)))?.[1];
  if (label === undefined) return undefined;
  const declared = encodingCalled(label);
  // A declaration that can be read as ASCII is not in UTF-16, though .NET often says so.
  if (declared?.startsWith("utf-16")) return undefined;
  if (declared !== undefined && declared !== "utf-8" && declared !== "windows-1252") return declared;
  const text = tryDecoding("utf-8", bytes);
  if (text === undefined) {
    if (declared === "utf-8") return undefined;
    if (declared !== undefined || chosen !== undefined) return declared;
    throw new InvalidError([
      `input: declares the encoding ${quote(label)}, which is not known; save it as UTF-8, or give another name for it`,
    ]);
  }
  // Many programs declare Latin-1 and write UTF-8, and real Latin-1 is almost never valid as that.
  if (declared !== "utf-8" && BEYOND_ASCII.test(text)) {
    const message = `The file declares the encoding ${quote(label)}, but is UTF-8, and was read as that.`;
    options?.onWarning?.({ code: "encoding_differs", message });
  }
  return "utf-8";
}

function decodeAs(encoding: string, bytes: Uint8Array, options: WarningOptions | undefined): string {
  const text = encoding === "windows-1252" ? decodeWindows1252(bytes) : tryDecoding(encoding, bytes);
  if (text === undefined) {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const { line } = lineAndColumn(lenient, lenient.indexOf("\ufffd"));
    throw new InvalidError([`input: has bytes on line ${line} that are not ${encoding}; check its encoding`]);
  }
  if (!encoding.startsWith("utf-") && BEYOND_ASCII.test(tryDecoding("utf-8", bytes) ?? "")) {
    const message = `The file was read as ${encoding}, but looks like UTF-8. Check its accented letters.`;
    options?.onWarning?.({ code: "encoding_differs", message });
  }
  return text;
}

function tryDecoding(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  return inChunks(new TextDecoder("latin1").decode(bytes), (chunk) =>
    chunk.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]),
  );
}

function decodeByGuess(bytes: Uint8Array, options: WarningOptions | undefined): string {
  const { text, encoding } = decode(bytes);
  if (encoding === "windows-1252") {
    const option = hint("(encoding)", "(--encoding)");
    const message = worded`The file is not UTF-8, so it was read as Windows-1252. Check its accented letters, or name its encoding ${option}, or save it as UTF-8.`;
    options?.onWarning?.(withMessage({ code: "legacy_encoding" }, message));
  }
  return text;
}

/** As `readText`, for a format in which no escape could stand for half of a character. */
export function readWellFormed(input: unknown, format: ReadError["format"], options?: TextOptions): string {
  const text = readText(input, options);
  refuseOversize(text.length, format);
  if (!text.isWellFormed())
    throw errorAt(format, text, text.search(/\p{Cs}/u), "the text is not well-formed Unicode");
  const hadMark = typeof input === "string" && input.length > text.length;
  // A byte-order mark makes the engine keep two bytes a character, in the text and in all that is cut from it.
  return hadMark ? new TextDecoder().decode(new TextEncoder().encode(text)) : text;
}

export function refuseOversize(size: number, format?: ReadError["format"]): void {
  const own = format && getOwn<number>(LIMITS.textSize, format);
  const limit = own ?? LIMITS.inputSize;
  if (size <= limit) return;
  throw new InvalidError([
    `input: is larger than the limit of ${limit / 2 ** 20} MiB${own ? " for its format" : ""}; split it up`,
  ]);
}

/** Decodes bytes. With any byte-order mark kept, encoding the text again gives the same bytes. */
export function decode(bytes: Uint8Array, { keepsMark = true } = {}): { text: string; encoding: Encoding } {
  const encoding = unicodeEncoding(bytes);
  try {
    return { text: new TextDecoder(encoding, { fatal: true, ignoreBOM: keepsMark }).decode(bytes), encoding };
  } catch {
    if (encoding !== "utf-8" || (bytes[0] === 0xef && bytes[1] === 0xbb)) {
      throw new InvalidError([`input: starts as ${encoding.toUpperCase()} but is damaged or cut short`]);
    }
    refuseDamagedUtf8(bytes);
    return { text: decodeWindows1252(bytes), encoding: "windows-1252" };
  }
}

/** Reading a file that is mostly UTF-8 as Windows-1252 would garble every accent that is still whole. */
function refuseDamagedUtf8(bytes: Uint8Array): void {
  const text = new TextDecoder().decode(bytes);
  const beyondAscii = text.replace(/\p{ASCII}+/gu, "");
  if (beyondAscii.replaceAll("\ufffd", "").length * 2 <= beyondAscii.length) return;
  const { line } = lineAndColumn(text, text.indexOf("\ufffd"));
  throw new InvalidError([
    `input: is UTF-8 but for a stray byte on line ${line}; mend that, or save it as UTF-8`,
  ]);
}

function unicodeEncoding([a, b, c, d]: Uint8Array): Encoding {
  if ((c === 0 && d === 0) || (a === 0 && b === 0)) {
    throw new InvalidError(["input: is UTF-32, or not text at all; save it as UTF-8"]);
  }
  // Without a mark, the zero half of a first ASCII character gives UTF-16 away.
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  return (a === 0xfe && b === 0xff) || a === 0 ? "utf-16be" : "utf-8";
}

export function withLineFeeds(text: string): string {
  return text.includes("\r") ? inChunks(text, (chunk) => chunk.split(/\r\n?/).join("\n")) : text;
}

/** Changes a text a part at a time, since a replacement holds all its matches in memory. No part ends within a CRLF. */
function inChunks(text: string, change: (chunk: string) => string): string {
  const chunks: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + CHUNK + (text[start + CHUNK] === "\n" ? 1 : 0);
    chunks.push(change(text.slice(start, end)));
  }
  return chunks.join("");
}

/** Whether a character is in a text at least so many times. */
export function occurs(text: string, character: string, times: number): boolean {
  return text.length >= times && countUpTo(text, character, times) === times;
}

/** How often a character is in a text, counting no further than `most`. */
export function countUpTo(text: string, character: string, most: number): number {
  let seen = 0;
  for (let at = text.indexOf(character); at >= 0 && seen < most; at = text.indexOf(character, at + 1)) seen++;
  return seen;
}

/** A ParseError at an offset in a text. */
export function errorAt(
  format: ReadError["format"],
  text: string,
  offset: number,
  problem: string,
): ParseError {
  const { line, column } = lineAndColumn(text, offset);
  return new ParseError(format as ParseError["format"], problem, line, column);
}

function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) {
    line++;
    lineStart = lineEnd.lastIndex;
  }
  return { line, column: offset - lineStart + 1 };
}
