import { LIMITS } from "../../../../model/limits.js";
import { quote } from "../../../../model/results/messages.js";
import { tooMany } from "../../../counts.js";
import { Refusal } from "../values.js";

const GAP = /\s+|\/\/[^\n]*|\/\*.*?\*\//sy;
const WORD = /[\p{ID_Start}\p{Pc}][\p{ID_Continue}\p{Sc}]*/uy;
const NUMBER = /0x[\da-fA-F_]+|0o[0-7_]+|(?:\d[\d_]*(?:\.\d[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d+)?/y;
const MARK = /<>|!=|<=|>=|=~|\+=|\.\.|[\s\S]/uy;
const REST_OF_LINE = /[^\n]*/y;
const ESCAPES: Readonly<Record<string, string>> = {
  t: "\t",
  b: "\b",
  n: "\n",
  r: "\r",
  f: "\f",
  "'": "'",
  '"': '"',
  "\\": "\\",
};

/** Cypher's tokens, one at a time. */
export class Tokens {
  /** `"name"` is one in backticks, which is never a keyword. */
  kind: "word" | "name" | "string" | "number" | "mark" | "end" = "end";
  /** A name or a string without its quotes and escapes, or else the token as it stands. */
  text = "";
  /** A mark, or a word in capitals. */
  symbol = "";
  start = 0;
  private end = 0;
  private seen = 0;

  constructor(private readonly source: string) {
    this.advance();
  }

  is(symbol: string): boolean {
    return this.symbol === symbol;
  }

  take(symbol: string): boolean {
    if (this.symbol !== symbol) return false;
    this.advance();
    return true;
  }

  expect(symbol: string): void {
    if (!this.take(symbol)) this.unexpected(`"${symbol}"`);
  }

  isName(): boolean {
    return this.kind === "word" || this.kind === "name";
  }

  takeName(what: string): string {
    const { text } = this;
    if (!this.isName() || text === "") this.unexpected(what);
    this.advance();
    return text;
  }

  /** Items with commas between them, up to a closing mark if one is given. */
  separated<T>(item: () => T, closer?: string): T[] {
    if (closer && this.take(closer)) return [];
    const items = [item()];
    while (this.take(",")) items.push(item());
    if (closer && !this.take(closer)) this.unexpected(`"," or "${closer}"`);
    return items;
  }

  /** Whether the script goes on like this from the current token. The pattern must be sticky. */
  looksLike(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    return pattern.test(this.source);
  }

  /** Runs `look`, and then goes back to where it began. */
  peek<T>(look: () => T): T {
    const goBack = this.bookmark();
    const result = look();
    goBack();
    return result;
  }

  /** Gives a way back to the current token. */
  bookmark(): () => void {
    const { start, seen } = this;
    return () => {
      this.end = start;
      this.seen = seen - 1;
      this.advance();
    };
  }

  skipLine(): void {
    this.end = this.start;
    this.match(REST_OF_LINE);
    this.advance();
  }

  unexpected(what: string): never {
    if (this.is("$")) this.fail("a parameter cannot stand here");
    this.fail(
      `expected ${what}, found ${this.kind === "end" ? "the end" : quote(this.source.slice(this.start, this.end))}`,
    );
  }

  fail(problem: string, at = this.start): never {
    throw new Refusal(problem, at);
  }

  advance(): void {
    const { source } = this;
    if (this.seen++ > LIMITS.cypherTokens) throw tooMany(LIMITS.cypherTokens, "word", " and marks");
    while (this.match(GAP));
    this.start = this.end;
    const first = source[this.end];
    this.symbol = "";
    if (first === undefined) this.kind = "end";
    else if (first === "'" || first === '"' || first === "`") {
      this.kind = first === "`" ? "name" : "string";
      this.text = this.quoted(first);
    } else {
      if (source.startsWith("/*", this.end)) this.fail("this comment is never closed");
      this.kind = this.match(WORD) ? "word" : this.match(NUMBER) ? "number" : "mark";
      if (this.kind === "mark") this.match(MARK);
      this.text = source.slice(this.start, this.end);
      this.symbol = this.kind === "word" ? this.text.toUpperCase() : this.text;
    }
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.end;
    if (!pattern.test(this.source)) return false;
    this.end = pattern.lastIndex;
    return true;
  }

  private quoted(mark: string): string {
    const { source } = this;
    const isName = mark === "`";
    let at = this.start + 1;
    while (source[at] !== mark || (isName && source[at + 1] === mark)) {
      if (at >= source.length) this.fail(`this ${mark} is never closed`);
      at += source[at] === (isName ? mark : "\\") ? 2 : 1;
    }
    this.end = at + 1;
    const inner = source.slice(this.start + 1, at);
    const text = isName ? inner.replaceAll("``", "`") : inner;
    if (!text.includes("\\")) return text;
    return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (whole, code: string | undefined, letter: string) => {
      if (letter === "u") this.fail("\\u needs four hexadecimal digits; write \\\\ for a backslash");
      if (code === undefined) return isName ? whole : (ESCAPES[letter] ?? whole);
      const character = String.fromCharCode(Number.parseInt(code, 16));
      // Neo4j replaces these before it looks for the closing quote.
      if (character === mark || (character === "\\" && !isName))
        this.fail(`${whole} is unclear inside ${mark}`);
      return character;
    });
  }
}
