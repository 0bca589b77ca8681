import { InvalidError } from "../../../model/results/errors.js";
import { count, describe } from "../../../model/results/messages.js";
import { Expressions } from "../read/parse/expressions.js";
import type { KeyRole, NameRole } from "../read/parse/scope.js";
import { Scope } from "../read/parse/scope.js";
import type { Search } from "../read/parse/syntax.js";
import { Tokens } from "../read/parse/tokens.js";
import type { Value } from "../read/values.js";
import { isList, isNumber } from "../read/values.js";
import { explained } from "./errors.js";
import { PATTERN_LIMITS } from "./limits.js";

/** A pattern that has been parsed. */
export interface Pattern {
  readonly search: Search;
  /** The slot of each variable that a match has, in the order in which they are written. */
  readonly variables: ReadonlyMap<string, number>;
  /** The labels, types and keys that it looks for. */
  readonly names: ReadonlyMap<NameRole, ReadonlySet<string>>;
  /** The keys that it compares with numbers or booleans. */
  readonly comparedKeys: ReadonlyMap<KeyRole, ReadonlySet<string>>;
}

const CLAUSE =
  /^(?:RETURN|WITH|MATCH|OPTIONAL|UNWIND|ORDER|SKIP|LIMIT|UNION|CALL|CREATE|MERGE|SET|REMOVE|DELETE|DETACH|FOREACH)$/;

/** Parses what follows MATCH, with its WHERE. */
export function parsePattern(text: unknown, parameters: ReadonlyMap<string, Value>): Pattern {
  if (typeof text !== "string")
    throw new InvalidError([`pattern: expected a string, found ${describe(text)}`]);
  if (text.length > PATTERN_LIMITS.characters) {
    const limit = count(PATTERN_LIMITS.characters, "character");
    throw new InvalidError([`pattern: is longer than the limit of ${limit}; pass long lists as parameters`]);
  }
  return explained(text, () => parse(new Tokens(text), parameters));
}

function parse(tokens: Tokens, parameters: ReadonlyMap<string, Value>): Pattern {
  if (tokens.looksLike(/(?:OPTIONAL\s+)?MATCH\b(?!\s*=)/iy))
    tokens.fail("a pattern is what follows MATCH, so leave that word out");
  const names = new Map<NameRole, Set<string>>();
  const onName = (role: NameRole, name: string) =>
    names.set(role, (names.get(role) ?? new Set<string>()).add(name));
  const comparedKeys = new Map<KeyRole, Set<string>>();
  const onCompared = (role: KeyRole, key: string, value: Value) => {
    const sample = isList(value) ? value[0] : value;
    if (isNumber(sample) || typeof sample === "boolean")
      comparedKeys.set(role, (comparedKeys.get(role) ?? new Set<string>()).add(key));
  };
  const scope = new Scope(tokens, { parameters, onName, onCompared });
  const search = new Expressions(tokens, scope).patterns.searchWhere();
  if (CLAUSE.test(tokens.symbol))
    tokens.fail(`a pattern has only paths and a WHERE, so ${tokens.symbol} cannot be read`);
  if (tokens.kind !== "end") tokens.unexpected("the end of the pattern");
  return {
    search,
    variables: new Map([...scope.visible].sort(([, a], [, b]) => a - b)),
    names,
    comparedKeys,
  };
}
