import { LIMITS } from "../../../../model/limits.js";
import type { LabelTest } from "./syntax.js";
import type { Tokens } from "./tokens.js";

/** Where a label expression stands. */
export interface LabelPlace {
  readonly what: "a label" | "a type";
  /** Whether a `|` ends it, as in `[x IN list WHERE x:A | x.name]`. */
  readonly endsAtBar?: boolean;
  readonly onName: (name: string) => void;
}

/** `:A:B`, or a label expression such as `:A|(B&!C)`. https://neo4j.com/docs/cypher-manual/5/patterns/reference/#label-expressions */
export function parseLabels(tokens: Tokens, { what, endsAtBar, onName }: LabelPlace): LabelTest {
  const joined = (is: "|" | "&", part: () => LabelTest): LabelTest => {
    const parts = [part()];
    while (tokens.take(is)) parts.push(part());
    return parts.length === 1 ? parts[0] : { is, parts };
  };
  const all = (depth: number) => joined("&", () => one(depth));
  const any = (depth: number) => joined("|", () => all(depth));
  const one = (depth: number): LabelTest => {
    if (depth > LIMITS.nesting)
      tokens.fail(`this is nested deeper than the limit of ${LIMITS.nesting} levels`);
    if (tokens.take("!")) return { is: "!", parts: [one(depth + 1)] };
    if (tokens.take("%")) return { is: "%" };
    if (tokens.take("(")) {
      const inner = any(depth + 1);
      tokens.expect(")");
      return inner;
    }
    if (tokens.is(":")) tokens.fail("write alternatives with one colon, as in :A|B");
    const name = tokens.takeName(what);
    onName(name);
    return { is: "name", name };
  };

  const at = tokens.start;
  const parts: LabelTest[] = [];
  while (tokens.take(":")) parts.push(endsAtBar ? all(0) : any(0));
  if (parts.length === 1) return parts[0];
  if (what === "a type") tokens.fail("a relationship has one type; write alternatives as :A|B", at);
  if (!parts.every((part) => isOnly("&", part)))
    tokens.fail("join labels with & where there is also |, ! or %", at);
  return { is: "&", parts };
}

/** Whether a test joins plain names in just one way. */
export function isOnly(operator: "&" | "|", test: LabelTest): boolean {
  return test.is === "name" || (test.is === operator && test.parts.every((part) => isOnly(operator, part)));
}

/** The names without which nothing fits a test. */
export function requiredNames(test: LabelTest): string[] {
  return test.is === "name" ? [test.name] : test.is === "&" ? test.parts.flatMap(requiredNames) : [];
}
