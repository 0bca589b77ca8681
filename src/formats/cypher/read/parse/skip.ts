import type { Tokens } from "./tokens.js";

const NEXT_CLAUSE =
  /(?:CREATE|MERGE|MATCH|FOREACH)\s*(?:\w+\s*=\s*)?\(|(?:UNION|UNWIND|SET|REMOVE|DELETE|CALL|NEXT)\s+(?!AS\b|IS\b)[\w`[{$]/iy;
const MAY_CHANGE = /^(?:CREATE|INSERT|MERGE|SET|REMOVE|DELETE|FOREACH|CALL|LOAD|USE|DROP)$/;
/** After these, a word is a name. */
const BEFORE_NAME = /^(?:[.:]|AS)$/;

/** Goes to the next semicolon, and refuses to pass over a clause that a missing one has let in. */
export function skipStatement(tokens: Tokens): void {
  let previous = tokens.symbol;
  for (tokens.advance(); tokens.kind !== "end" && !tokens.is(";"); tokens.advance()) {
    if (!BEFORE_NAME.test(previous) && tokens.looksLike(NEXT_CLAUSE)) tokens.unexpected('";"');
    previous = tokens.symbol;
  }
}

/** Goes to the next semicolon if all up to there returns something and surely changes nothing. Says whether it did. */
export function skipQuery(tokens: Tokens): boolean {
  const goBack = tokens.bookmark();
  let [previous, depth, returns] = ["", 0, false];
  for (; tokens.kind !== "end" && !tokens.is(";"); tokens.advance()) {
    const isKeyword = !BEFORE_NAME.test(previous);
    if (isKeyword && MAY_CHANGE.test(tokens.symbol)) break;
    depth += Number(/^[([{]$/.test(tokens.symbol)) - Number(/^[)\]}]$/.test(tokens.symbol));
    returns ||= isKeyword && depth === 0 && tokens.is("RETURN");
    previous = tokens.symbol;
  }
  const isSkipped = returns && depth === 0 && (tokens.kind === "end" || tokens.is(";"));
  if (!isSkipped) goBack();
  return isSkipped;
}
