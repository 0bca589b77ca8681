import { refuse } from "../values.js";

/** A set of code points. */
export type Characters = (code: number) => boolean;

/** Which letters match in either case: none, those of ASCII as with `(?i)`, or all as with `(?iu)`. */
export type Folding = "none" | "ascii" | "unicode";

const LINE_ENDS = [0x0a, 0x0d, 0x85, 0x2028, 0x2029];
const CATEGORY = /^(?:Is)?(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cf])$/;

function among(set: RegExp): Characters {
  const inAscii = Array.from({ length: 128 }, (_, code) => set.test(String.fromCharCode(code)));
  return (code) => (code < 128 ? inAscii[code] : set.test(String.fromCodePoint(code)));
}

/** What `.` does not match without the flag `s`. */
export const isLineEnd: Characters = (code) => LINE_ENDS.includes(code);

/** `\w`. */
export const isWordCharacter: Characters = (code) =>
  code === 0x5f || (code >= 0x30 && code <= 0x39) || (code < 128 && isAsciiLetter(code));

/** In Java these hold only characters of ASCII. */
export const SHORTHANDS: Readonly<Record<string, Characters>> = {
  d: (code) => code >= 0x30 && code <= 0x39,
  s: (code) => code === 0x20 || (code >= 0x09 && code <= 0x0d),
  w: isWordCharacter,
};

const categories = new Map<string, Characters>();

/** The Unicode category that `\p{name}` means, if it means one. */
export function category(name: string): Characters | undefined {
  const short = CATEGORY.exec(name)?.[1];
  if (short === undefined) return undefined;
  if (!categories.has(short)) categories.set(short, among(new RegExp(`\\p{${short}}`, "u")));
  return categories.get(short);
}

/** One character, in the cases that the folding allows. */
export function single(own: number, folding: Folding): Characters {
  if (folding === "none") return (code) => code === own;
  if (folding === "ascii") return range(own, own, folding);
  const folded = lower(upper(own));
  const hasNoCapital = upper(own) === folded;
  return (code) => {
    if (code === own) return true;
    const isAlike = lower(upper(code)) === folded;
    // Java matches ß with ẞ in a run of letters, and not where it stands alone.
    if (isAlike && hasNoCapital)
      refuse(`whether ${String.fromCodePoint(own)} matches ${String.fromCodePoint(code)} cannot be told`);
    return isAlike;
  };
}

/** A range such as `a-z`, in the cases that the folding allows. */
export function range(first: number, last: number, folding: Folding): Characters {
  const has: Characters = (code) => code >= first && code <= last;
  if (folding === "none") return has;
  if (folding === "ascii")
    return (code) => has(code) || (code < 128 && isAsciiLetter(code) && has(code ^ 0x20));
  return (code) => has(code) || has(upper(code)) || has(lower(upper(code)));
}

function isAsciiLetter(code: number): boolean {
  return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;
}

/** Java changes the case of one character at a time, so ß stays as it is. */
function upper(code: number): number {
  if (code < 128) return isAsciiLetter(code) ? code & ~0x20 : code;
  const text = String.fromCodePoint(code);
  const capital = text.toUpperCase();
  return capital.length === text.length ? (capital.codePointAt(0) as number) : code;
}

function lower(code: number): number {
  if (code < 128) return isAsciiLetter(code) ? code | 0x20 : code;
  return String.fromCodePoint(code).toLowerCase().codePointAt(0) as number;
}
