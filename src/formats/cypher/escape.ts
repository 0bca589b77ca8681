import { unicodeEscape } from "../../model/results/messages.js";
import type { PropertyValue } from "../../model/types.js";

const PLAIN_NAME = /^[A-Za-z_][A-Za-z0-9_]*$/;
const NEEDS_ESCAPE = /[^ -&(-[\]-~]/;
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\\\",
  "'": "\\'",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};
const RESERVED = new Set(
  `add all and any as asc ascending by call case constraint contains create delete desc descending detach distinct do
  drop else end ends exists false for foreach in inf infinity is limit mandatory match merge nan none not null of on
  optional or order remove require return scalar set single skip starts then true union unique unwind use when where
  with xor yield`.split(/\s+/),
);

/**
 * A label, type or key. Neo4j replaces `\uXXXX` before it looks for the closing backtick, so a backslash is
 * itself written that way. https://neo4j.com/docs/cypher-manual/5/syntax/naming/
 */
export function escapeName(name: string): string {
  if (PLAIN_NAME.test(name)) return name;
  return `\`${name.replace(/[\\\p{Cc}\u2028\u2029]/gu, unicodeEscape).replaceAll("`", "``")}\``;
}

/** A string, number, boolean or list as Cypher text. */
export function literal(value: PropertyValue): string {
  if (typeof value === "string") {
    if (!NEEDS_ESCAPE.test(value)) return `'${value}'`;
    return `'${value.replace(/[\\'\p{Cc}\u2028\u2029]/gu, (c) => SHORT_ESCAPES[c] ?? unicodeEscape(c))}'`;
  }
  if (typeof value === "object") return `[${value.map(literal).join(", ")}]`;
  // Written out in full, a whole number past 2^53 would be read as an integer, and may not fit one.
  const isHuge = typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return isHuge ? value.toExponential().replace("+", "") : String(value);
}

/** Whether a node's id can be its variable. Those like `r0`, and any with a leading `_`, are ours. */
export function isSafeVariable(id: string): boolean {
  return /^(?!r\d+$)[A-Za-z][A-Za-z0-9_]*$/.test(id) && !RESERVED.has(id.toLowerCase());
}
