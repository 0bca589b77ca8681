import type { ParseError } from "../../../model/results/errors.js";
import { quote } from "../../../model/results/messages.js";
import { errorAt } from "../../text.js";

/**
 * A cursor over source text. What a character means in a flowchart depends on where it stands, so there is no separate
 * lexer: the parser asks for the patterns that may come next.
 */
export class Scanner {
  at = 0;

  constructor(readonly text: string) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** Consumes a match of a sticky pattern, and returns it. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    const start = this.at;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  takeText(literal: string): boolean {
    if (!this.text.startsWith(literal, this.at)) return false;
    this.at += literal.length;
    return true;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  /** Consumes up to and including `closer`, and returns what came before it. */
  takeUntil(closer: string, opened: string): string {
    const end = this.text.indexOf(closer, this.at);
    if (end < 0) throw this.error(`${opened} is never closed with ${closer}`, this.at - opened.length);
    const inside = this.text.slice(this.at, end);
    this.at = end + closer.length;
    return inside;
  }

  error(problem: string, at = this.at): ParseError {
    return errorAt("mermaid", this.text, at, problem);
  }

  expected(what: string): ParseError {
    const rest = this.text.slice(this.at, this.at + 20).split("\n")[0];
    return this.error(`expected ${what}, found ${rest === "" ? "the end of the line" : quote(rest)}`);
  }
}
