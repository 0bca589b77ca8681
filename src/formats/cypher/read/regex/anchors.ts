import { refuse } from "../values.js";
import { isLineEnd, isWordCharacter } from "./characters.js";

/** A test of a place in a text. */
export type Anchor = (text: string, at: number) => boolean;

/** `\A`, and `^`. */
export const atStart: Anchor = (_, at) => at === 0;

/** `\z`. */
export const atEnd: Anchor = (text, at) => at === text.length;

/** `^` with the flag `m`. */
export const atLineStart: Anchor = (text, at) =>
  at < text.length && (at === 0 || (isLineEnd(text.charCodeAt(at - 1)) && !splitsLineEnd(text, at)));

/** `$` with the flag `m`. */
export const atLineEnd: Anchor = (text, at) =>
  at === text.length || (isLineEnd(text.charCodeAt(at)) && !splitsLineEnd(text, at));

/** `\Z`, and `$`. */
export const atLastLineEnd: Anchor = (text, at) =>
  atLineEnd(text, at) && text.length - at <= (text.startsWith("\r\n", at) ? 2 : 1);

/** `\b`. */
export const atWordEdge: Anchor = (text, at) => {
  const sides = [text.charCodeAt(at - 1), text.charCodeAt(at)];
  // Java 19 stopped counting the letters of other alphabets here.
  if (sides.some((code) => code > 127 && /[\p{L}\p{Nd}\p{Mn}\p{Cs}]/u.test(String.fromCharCode(code))))
    refuse("\\b beside a letter outside ASCII depends on the server's version of Java");
  return isWordCharacter(sides[0]) !== isWordCharacter(sides[1]);
};

function splitsLineEnd(text: string, at: number): boolean {
  return text[at - 1] === "\r" && text[at] === "\n";
}
