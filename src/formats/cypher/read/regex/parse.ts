import { LIMITS } from "../../../../model/limits.js";
import { count, quote } from "../../../../model/results/messages.js";
import { getOwn } from "../../../../model/values/properties.js";
import { refuse } from "../values.js";
import type { Anchor } from "./anchors.js";
import { atEnd, atLastLineEnd, atLineEnd, atLineStart, atStart, atWordEdge } from "./anchors.js";
import type { Characters, Folding } from "./characters.js";
import { category, isLineEnd, range, SHORTHANDS, single } from "./characters.js";

/** A regular expression. `cost` is the work of testing one character. */
export type Regex =
  | { readonly is: "character"; readonly fits: Characters; readonly cost: number }
  | { readonly is: "anchor"; readonly holds: Anchor }
  | { readonly is: "lookahead"; readonly body: Regex; readonly isNegated: boolean }
  | { readonly is: "sequence" | "choice"; readonly parts: readonly Regex[] }
  | { readonly is: "repeat"; readonly body: Regex; readonly least: number; readonly most: number };

/** The most characters in a regular expression, and the most parts once its repeats are written out. */
export const LONGEST_REGEX = 10_000;

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const ANCHORS: Readonly<Record<string, Anchor>> = {
  A: atStart,
  z: atEnd,
  Z: atLastLineEnd,
  b: atWordEdge,
  B: (text, at) => !atWordEdge(text, at),
};
const QUANTIFIER = /[*+?]|\{(\d{1,9})(,(\d{0,9}))?\}/y;
const FLAGS = /\?([imsu]*)(?:-([imsu]*))?([:)])/y;

/**
 * Reads the part of Java's syntax that can be matched without backtracking, and refuses the rest.
 * https://docs.oracle.com/en/java/javase/17/docs/api/java.base/java/util/regex/Pattern.html
 */
export function parseRegex(written: string): Regex {
  if (written.length > LONGEST_REGEX)
    refuse(`a regular expression is longer than the limit of ${count(LONGEST_REGEX, "character")}`);
  return new RegexParser(written).whole();
}

class RegexParser {
  private readonly source: string;
  private at = 0;
  private depth = 0;
  /** The letters of the flags that are on. */
  private flags = "";

  constructor(private readonly written: string) {
    this.source = written.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted: string | undefined) =>
      quoted === undefined
        ? whole
        : [...quoted].map((each) => `\\x{${each.codePointAt(0)?.toString(16)}}`).join(""),
    );
  }

  whole(): Regex {
    const regex = this.choice();
    return this.at < this.source.length ? this.fail("has a ) that closes nothing") : regex;
  }

  private choice(): Regex {
    const parts = [this.sequence()];
    while (this.take(/\|/y)) parts.push(this.sequence());
    return { is: "choice", parts };
  }

  private sequence(): Regex {
    const parts: Regex[] = [];
    while (this.at < this.source.length && !"|)".includes(this.source[this.at])) {
      const atom = this.atom();
      if (atom) parts.push(atom.is === "anchor" || atom.is === "lookahead" ? atom : this.repeated(atom));
    }
    return { is: "sequence", parts };
  }

  private repeated(body: Regex): Regex {
    const [mark, from, comma, to] = this.take(QUANTIFIER) ?? [];
    if (mark === undefined) return body;
    if (this.take(/\+/y)) this.unread("a possessive quantifier");
    // Whether a repeat is greedy makes no difference to whether the whole text matches.
    this.take(/\?/y);
    const least = Number(from ?? mark === "+");
    const most = mark === "?" ? 1 : from !== undefined && !comma ? least : Number(to || Infinity);
    if (most < least) this.fail(`has the backward range ${mark}`);
    // Java ends such a repeat at the first round that matches nothing, even before the least count.
    if (least > 1 && mayBeEmpty(body) && testsPlace(body)) this.unread("a counted repeat of an anchor");
    return { is: "repeat", body, least, most };
  }

  /** Gives nothing for a group that only sets flags. */
  private atom(): Regex | undefined {
    if (this.take(/\(/y)) return this.group();
    if (this.take(/\[/y)) return this.characterClass();
    if (this.take(/\./y))
      return character(this.flags.includes("s") ? () => true : (code) => !isLineEnd(code));
    const isMultiline = this.flags.includes("m");
    if (this.take(/\^/y)) return { is: "anchor", holds: isMultiline ? atLineStart : atStart };
    if (this.take(/\$/y)) return { is: "anchor", holds: isMultiline ? atLineEnd : atLastLineEnd };
    const anchor = this.take(/\\([AzZbB])/y);
    if (anchor) return { is: "anchor", holds: ANCHORS[anchor[1]] };
    const stray = this.take(/[*+?{]/y);
    if (stray) this.fail(`has a ${stray[0]} that repeats nothing`);
    const member = this.member();
    return typeof member === "number"
      ? character(single(member, this.folding()), this.costOfFolding())
      : character(member, 2);
  }

  private group(): Regex | undefined {
    const outer = this.flags;
    const [, on, off = "", closer] = this.take(FLAGS) ?? [];
    if (closer)
      this.flags = [..."imsu"].filter((flag) => (outer + on).includes(flag) && !off.includes(flag)).join("");
    if (closer === ")") return undefined;
    const lookahead = closer ? undefined : this.take(/\?([=!])|\?<[a-zA-Z][a-zA-Z\d]*>/y)?.[1];
    const other = this.take(/\?(?:<[=!]|.)?/sy);
    if (other) this.unread(`(${other[0]}`);
    if (++this.depth > LIMITS.nesting)
      this.fail(`is nested deeper than the limit of ${LIMITS.nesting} levels`);
    const body = this.choice();
    if (!this.take(/\)/y)) this.fail("has a ( that is never closed");
    this.depth--;
    this.flags = outer;
    return lookahead ? { is: "lookahead", body, isNegated: lookahead === "!" } : body;
  }

  private characterClass(): Regex {
    const isNegated = this.take(/\^/y) !== undefined;
    const sets: Characters[] = [];
    do {
      const first = this.classMember();
      if (typeof first !== "number") sets.push(first);
      else if (!this.take(/-(?!\])/y)) sets.push(single(first, this.folding()));
      else {
        const last = this.classMember();
        if (typeof last !== "number" || last < first) this.fail("has a range with no proper end");
        sets.push(range(first, last, this.folding()));
      }
    } while (!this.take(/\]/y));
    return character(
      (code) => sets.some((has) => has(code)) !== isNegated,
      sets.length * this.costOfFolding(),
    );
  }

  private classMember(): number | Characters {
    if (this.at >= this.source.length) this.fail("has a [ that is never closed");
    const mark = this.take(/[[\]]|&&/y);
    return mark ? this.unread(`${mark[0]} inside [ ] without a backslash`) : this.member();
  }

  /** One character, or the set that an escape stands for. */
  private member(): number | Characters {
    const [, ...digits] = this.take(/\\(?:x(\p{AHex}{2})|u(\p{AHex}{4})|x\{(\p{AHex}{1,6})\})/uy) ?? [];
    if (digits.length > 0) {
      const code = Number.parseInt(digits.join(""), 16);
      return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)
        ? this.unread("half of a character")
        : code;
    }
    const [named, letter, braced, bare] = this.take(/\\([pP])(?:\{(\w*)\}|(\w))/y) ?? [];
    if (named) {
      // In any case, Java takes \p{Lu} for every letter that has a case.
      const isUnclear = this.folding() !== "none" && /L[ult]$/.test(braced ?? "");
      return negatedIf(letter === "P", (!isUnclear && category(braced ?? bare)) || this.unread(named));
    }
    const [, backslash, own] = this.take(/(\\?)(.)/suy) as RegExpExecArray;
    if (!backslash && own === "\\") this.fail("ends with a backslash");
    if (!backslash || !/[a-zA-Z\d]/.test(own)) return own.codePointAt(0) as number;
    const shorthand = getOwn(SHORTHANDS, own.toLowerCase());
    if (shorthand) return negatedIf(own < "a", shorthand);
    return getOwn(CONTROLS, own) ?? this.unread(/[1-9k]/.test(own) ? "a back-reference" : `\\${own}`);
  }

  private folding(): Folding {
    return !this.flags.includes("i") ? "none" : this.flags.includes("u") ? "unicode" : "ascii";
  }

  private costOfFolding(): number {
    return this.folding() === "unicode" ? 8 : 1;
  }

  /** The pattern must be sticky. */
  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source) ?? undefined;
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private unread(what: string): never {
    this.fail(`has ${what}, which cannot be read`);
  }

  private fail(problem: string): never {
    refuse(`the regular expression ${quote(this.written)} ${problem}`);
  }
}

function character(fits: Characters, cost = 1): Regex {
  return { is: "character", fits, cost };
}

function negatedIf(isNegated: boolean, has: Characters): Characters {
  return isNegated ? (code) => !has(code) : has;
}

function mayBeEmpty(regex: Regex): boolean {
  if (regex.is === "repeat") return regex.least === 0 || mayBeEmpty(regex.body);
  if (!("parts" in regex)) return regex.is !== "character";
  return regex.is === "choice" ? regex.parts.some(mayBeEmpty) : regex.parts.every(mayBeEmpty);
}

function testsPlace(regex: Regex): boolean {
  if (regex.is === "repeat") return testsPlace(regex.body);
  return "parts" in regex ? regex.parts.some(testsPlace) : regex.is !== "character";
}
