import { errorAt, readText } from "../text.js";

/** What arrows.app calls a drawing that has no title. */
export const UNTITLED = "Untitled graph";

const PREFIX = "https://arrows.app/#/import/json=";
const LINK = /^\s*https?:\/\/[^\s#]*#\/?import\/json=/;
/** How many bytes are passed as arguments at a time, since engines limit the number of those. */
const CHUNK = 0x2000;

/** A share link: the JSON's UTF-8 bytes in base64, after the app's address. */
export function encodeLink(json: string): string {
  if (!/[\u0080-\uffff]/.test(json)) return PREFIX + btoa(json);
  const bytes = new TextEncoder().encode(json);
  const parts: string[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK) {
    parts.push(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK)));
  }
  return PREFIX + btoa(parts.join(""));
}

/** The JSON inside a share link, or undefined if the text is no link. */
export function decodeLink(text: string): string | undefined {
  const start = LINK.exec(text)?.[0].length;
  if (start === undefined) return undefined;
  try {
    const binary = atob(decodeURIComponent(text.slice(start)).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return readText(bytes);
  } catch {
    throw errorAt(
      "arrows",
      text,
      start,
      "the link's data is damaged or cut short; copy the whole link again",
    );
  }
}
