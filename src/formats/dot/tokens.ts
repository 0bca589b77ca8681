import { quote } from "../../model/results/messages.js";
import { errorAt } from "../text.js";

/** An id, or the value of an attribute. */
export interface Id {
  readonly text: string;
  readonly isHtml: boolean;
}

const GAP = /[ \t\n\f]+|\/\/[^\n]*|#[^\n]*|\/\*.*?\*\//sy;
const BARE = /[A-Za-z_\x80-\uffff][\w\x80-\uffff]*|-?(?:\.\d+|\d+(?:\.\d*)?)/y;
const MARK = /->|--|[{}[\];,=:+]/y;
const KEYWORD = /^(?:node|edge|(?:di|sub)?graph|strict)$/i;

/** DOT's tokens, one at a time. https://graphviz.org/doc/info/lang.html */
export class Tokens {
  /** A mark, a keyword in lower case, `"id"`, or `""` at the end. */
  kind = "";
  private id: Id = { text: "", isHtml: false };
  private start = 0;
  private end = 0;

  constructor(private readonly text: string) {
    this.advance();
  }

  take(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind: string): void {
    if (!this.take(kind)) this.unexpected(`"${kind}"`);
  }

  takeId(what: string): Id {
    let { id } = this;
    if (!this.take("id")) this.unexpected(what);
    while (this.take("+")) {
      id = { text: id.text + this.id.text, isHtml: false };
      if (!this.take("id")) this.unexpected("a string");
    }
    return id;
  }

  unexpected(what: string): never {
    this.fail(
      `expected ${what}, found ${this.kind === "" ? "the end" : quote(this.text.slice(this.start, this.end))}`,
    );
  }

  fail(problem: string): never {
    throw errorAt("dot", this.text, this.start, problem);
  }

  private advance(): void {
    while (this.match(GAP));
    this.start = this.end;
    const first = this.text[this.end];
    if (first === undefined) this.kind = "";
    else if (first === '"' || first === "<") {
      this.id = { text: first === '"' ? this.quoted() : this.html(), isHtml: first === "<" };
      this.kind = "id";
    } else if (this.match(MARK)) this.kind = this.text.slice(this.start, this.end);
    else if (this.match(BARE)) {
      this.id = { text: this.text.slice(this.start, this.end), isHtml: false };
      this.kind = KEYWORD.test(this.id.text) ? this.id.text.toLowerCase() : "id";
    } else
      this.fail(
        this.text.startsWith("/*", this.end)
          ? "this comment is never closed"
          : `${quote(first)} cannot stand outside quotes`,
      );
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.end;
    if (!pattern.test(this.text)) return false;
    this.end = pattern.lastIndex;
    return true;
  }

  private quoted(): string {
    const { text } = this;
    let at = this.start + 1;
    for (; text[at] !== '"'; at += text[at] === "\\" ? 2 : 1)
      if (at >= text.length) this.fail("this string is never closed");
    this.end = at + 1;
    const inner = text.slice(this.start + 1, at);
    return inner.includes("\\")
      ? inner.replace(/\\./gs, (pair) => (pair === '\\"' ? '"' : pair === "\\\n" ? "" : pair))
      : inner;
  }

  private html(): string {
    let depth = 0;
    do {
      const character = this.text[this.end++];
      if (character === undefined) this.fail("this HTML string is never closed");
      depth += character === "<" ? 1 : character === ">" ? -1 : 0;
    } while (depth > 0);
    return this.text.slice(this.start + 1, this.end - 1);
  }
}
