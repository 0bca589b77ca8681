import { type Encoding, WINDOWS_1252 } from "../../formats/text.js";
import { quote } from "../../model/results/messages.js";

/** The inverse of `decode`, so that a file keeps its encoding. */
export function encode(text: string, encoding: Encoding): Uint8Array {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const latin1 = text.replace(/[\x80-\x9f\u0100-\u{10ffff}]/gu, (character) => {
    const at = WINDOWS_1252.indexOf(character);
    if (at >= 0) return String.fromCharCode(0x80 + at);
    throw new Error(`is in Windows-1252, which has no ${quote(character)}; save it as UTF-8`);
  });
  return Buffer.from(latin1, "latin1");
}
