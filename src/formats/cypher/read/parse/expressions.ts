import { LIMITS } from "../../../../model/limits.js";
import { quote } from "../../../../model/results/messages.js";
import { FUNCTIONS } from "../functions.js";
import { parseRegex } from "../regex/parse.js";
import { Refusal } from "../values.js";
import { itemKind, kindOf } from "./kinds.js";
import { parseLabels } from "./labels.js";
import { Patterns } from "./patterns.js";
import type { Scope } from "./scope.js";
import type { Aggregate, Branch, Entries, Expression, Loop } from "./syntax.js";
import { TEXT_OPERATORS } from "./syntax.js";
import type { Tokens } from "./tokens.js";

/** The operators, other than comparisons, that test the value on their left. */
const PREDICATES = new Set(["IN", ...TEXT_OPERATORS]);

/** How tightly each operator binds. */
const RANKS = new Map(
  [
    "OR",
    "XOR",
    "AND",
    "NOT",
    "= <> != < > <= >=",
    "IN IS STARTS ENDS CONTAINS =~",
    "+ -",
    "* / %",
    "^",
  ].flatMap((operators, rank) => operators.split(" ").map((operator) => [operator, rank] as const)),
);
const [NEGATION, COMPARISON] = [3, 4];
const CONSTANTS = new Map([
  ["TRUE", true],
  ["FALSE", false],
  ["NULL", null],
]);
const QUANTIFIERS = ["all", "any", "none", "single"];
const NAMED_PATH = /(?:\w+|`[^`]*`)\s*=\s*\(/y;

/** The literal `null`. */
export const NULL: Expression = { is: "literal", value: null };

/** Parses expressions. https://neo4j.com/docs/cypher-manual/5/syntax/operators/ */
export class Expressions {
  readonly patterns: Patterns;
  /** While an item of a WITH is parsed: the aggregates in it. Nowhere else may there be one. */
  aggregates: Aggregate[] | undefined;
  private depth = 0;
  /** Whether a `|` would start the result of a comprehension. */
  private isBeforeBar = false;

  constructor(
    private readonly tokens: Tokens,
    private readonly scope: Scope,
  ) {
    this.patterns = new Patterns(tokens, scope, this);
  }

  /** An expression with no operator that binds more loosely than `rank`. */
  expression(rank = 0): Expression {
    return this.nested(() => this.operations(this.operand(rank), rank));
  }

  private operand(rank: number): Expression {
    const { tokens } = this;
    const at = tokens.start;
    return rank <= NEGATION && tokens.take("NOT")
      ? call("not", this.expression(NEGATION), at)
      : this.signed();
  }

  /** `first`, with the operators after it that bind at least as tightly as `rank`. */
  private operations(first: Expression, rank: number): Expression {
    const { tokens } = this;
    let left = first;
    for (;;) {
      const own = RANKS.get(tokens.symbol);
      if (own === undefined || own < rank || own === NEGATION) return left;
      if (own === COMPARISON) left = this.comparisons(left);
      else if (tokens.is("IS")) left = this.nullTest(left);
      else left = this.binary(left, own);
    }
  }

  /** `a < b < c` means `a < b AND b < c`. */
  private comparisons(first: Expression): Expression {
    const { tokens } = this;
    let left = first;
    let all: Expression | undefined;
    do {
      const { symbol: operator, start: at } = tokens;
      tokens.advance();
      const right = this.expression(COMPARISON + 1);
      // The property may stand on either side.
      this.noteComparison(right, operator, left);
      this.noteComparison(left, operator, right);
      const comparison = operation(operator, left, right, at);
      all = all ? operation("AND", all, comparison, at) : comparison;
      left = right;
    } while (RANKS.get(tokens.symbol) === COMPARISON);
    return all;
  }

  private nullTest(value: Expression): Expression {
    const { tokens } = this;
    const at = tokens.start;
    tokens.expect("IS");
    const isNegated = tokens.take("NOT");
    tokens.expect("NULL");
    const test = call("is null", value, at);
    return isNegated ? call("not", test, at) : test;
  }

  private binary(left: Expression, rank: number): Expression {
    const { tokens } = this;
    const { symbol: operator, start: at } = tokens;
    tokens.advance();
    if (operator === "STARTS" || operator === "ENDS") tokens.expect("WITH");
    const right = operator === "=~" ? this.regex(rank + 1) : this.expression(rank + 1);
    if (PREDICATES.has(operator)) this.noteComparison(left, operator, right);
    return operation(operator, left, right, at);
  }

  /** A value with any `.key`, `[index]` and `:Label` after it. */
  postfixed(): Expression {
    const { tokens } = this;
    let of = this.atom();
    for (;;) {
      const at = tokens.start;
      if (tokens.take(".")) of = this.property(of, at);
      else if (tokens.take("[")) {
        const from = tokens.is("..") ? undefined : this.expression();
        if (tokens.take(".."))
          of = { is: "slice", at, of, from, to: tokens.is("]") ? undefined : this.expression() };
        else of = operation("[]", of, from as Expression, at);
        tokens.expect("]");
      } else return tokens.is(":") ? this.labelled(of) : of;
    }
  }

  /** `x IN list`, after which `x` is visible. */
  loop(): Loop {
    const name = this.tokens.takeName("a variable");
    this.tokens.expect("IN");
    const list = this.expression();
    const { scope } = this;
    return { list, slot: scope.declare(name, scope.reserve(name, itemKind(kindOf(list, scope)))) };
  }

  after(symbol: string): Expression | undefined {
    return this.tokens.take(symbol) ? this.expression() : undefined;
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > LIMITS.nesting)
      this.tokens.fail(`this is nested deeper than the limit of ${LIMITS.nesting} levels`);
    const parsed = parse();
    this.depth--;
    return parsed;
  }

  private property(of: Expression, at: number): Expression {
    const key = this.tokens.takeName("a key");
    const kind = kindOf(of, this.scope);
    if (kind === "node" || kind === "relationship") this.scope.context.onName?.(`${kind} key`, key);
    else if (kind)
      this.tokens.fail(`a ${kind} has no properties; test its items with all(x IN … WHERE …)`, at);
    return { is: "property", of, key, at };
  }

  private noteComparison(property: Expression, operator: string, other: Expression): void {
    if (property.is !== "property") return;
    const kind = kindOf(property.of, this.scope);
    if (kind === "node" || kind === "relationship")
      this.scope.context.onCompared?.({ role: `${kind} key`, key: property.key, operator, other });
  }

  private labelled(of: Expression): Expression {
    const { tokens, scope } = this;
    const at = tokens.start;
    const kind = kindOf(of, scope);
    const onName = (name: string) =>
      kind && scope.context.onName?.(kind === "relationship" ? "type" : "label", name);
    const test = parseLabels(tokens, { what: "a label", endsAtBar: this.isBeforeBar, onName });
    return { is: "labelled", of, test, at };
  }

  /** One that is written out is checked now, so that it is refused even if nothing is ever matched against it. */
  private regex(rank: number): Expression {
    const at = this.tokens.start;
    const regex = this.expression(rank);
    try {
      if (regex.is === "literal" && typeof regex.value === "string") parseRegex(regex.value);
    } catch (error) {
      if (error instanceof Refusal) error.at = at;
      throw error;
    }
    return regex;
  }

  private signed(): Expression {
    const { tokens } = this;
    const at = tokens.start;
    if (tokens.take("+")) return operation("*", this.postfixed(), { is: "literal", value: 1n }, at);
    if (!tokens.take("-")) return this.postfixed();
    return tokens.kind === "number"
      ? this.number(true)
      : operation("*", this.postfixed(), { is: "literal", value: -1n }, at);
  }

  private atom(): Expression {
    const { tokens } = this;
    const { kind, text, symbol, start } = tokens;
    if (kind === "number") return this.number(false);
    if (kind === "string" || CONSTANTS.has(symbol)) {
      tokens.advance();
      return { is: "literal", value: kind === "string" ? text : (CONSTANTS.get(symbol) as boolean | null) };
    }
    if (symbol === "{") return { is: "map", entries: this.entries() };
    if (tokens.take("$")) return this.parameter(start);
    if (symbol === "(" && this.patterns.isPathNext()) return this.scope.within(() => this.pathTest());
    if (tokens.take("("))
      return this.closed(
        this.beforeBar(false, () => this.expression()),
        ")",
      );
    if (tokens.take("[")) return this.scope.within(() => this.list());
    if (
      (symbol === "EXISTS" || symbol === "COUNT") &&
      tokens.peek(() => tokens.take(symbol) && tokens.is("{"))
    )
      return this.scope.within(() => this.subquery(symbol));
    if (!this.scope.visible.has(text) && tokens.take("CASE")) return this.caseExpression();
    return this.variableOrCall();
  }

  private variableOrCall(): Expression {
    const { tokens } = this;
    const { text, start } = tokens;
    let name = tokens.takeName("a value");
    if (this.scope.visible.has(name) && !tokens.is("("))
      return { is: "variable", slot: this.scope.slotOf(name, start), at: start };
    while (tokens.take(".")) name += `.${tokens.takeName("a name")}`;
    if (tokens.is("{")) tokens.fail("only an EXISTS or COUNT subquery can be read", start);
    if (!tokens.take("(")) this.scope.slotOf(text, start);
    return this.scope.within(() => this.call(name, start));
  }

  private parameter(at: number): Expression {
    const { tokens } = this;
    const name = tokens.text;
    if (tokens.kind === "number") tokens.advance();
    else tokens.takeName("the name of a parameter");
    const value = this.scope.context.parameters.get(name);
    if (value === undefined) tokens.fail(`the parameter ${quote(`$${name}`)} has no value`, at);
    return { is: "literal", value: value ?? null, at };
  }

  private number(isNegative: boolean): Expression {
    const { tokens } = this;
    const digits = tokens.text.replaceAll("_", "");
    const isWhole = /^(?:0[xo].+|\d+)$/.test(digits);
    if (isWhole && /^0\d/.test(digits))
      tokens.fail(`${digits} starts with a zero; put it in quotes if it is text`);
    const size = isWhole && digits.length < 30 ? BigInt(digits) : Number(digits);
    const value = isNegative ? -size : size;
    const fits =
      typeof value === "bigint" ? BigInt.asIntN(64, value) === value : !isWhole && Number.isFinite(value);
    if (!fits) tokens.fail(`${quote(digits)} is too large a number`);
    tokens.advance();
    return { is: "literal", value };
  }

  entries(): Entries {
    const { tokens } = this;
    tokens.expect("{");
    return tokens.separated(() => {
      const key = tokens.takeName("a key");
      tokens.expect(":");
      return [key, this.expression()] as const;
    }, "}");
  }

  private pathTest(): Expression {
    const { tokens, scope } = this;
    const at = tokens.start;
    const search = this.withoutAggregates(() => this.patterns.search("match"));
    const declared = search.slots.map((slot) => scope.names[slot]).find(Boolean);
    if (declared)
      tokens.fail(`a path that is only tested cannot declare ${quote(declared)}; put it in EXISTS { … }`, at);
    return { is: "pattern", search, gives: "exists" };
  }

  /** `EXISTS { … }` or `COUNT { … }` around one pattern. What it returns makes no difference to either. */
  private subquery(word: "EXISTS" | "COUNT"): Expression {
    const { tokens } = this;
    tokens.expect(word);
    tokens.expect("{");
    const search = this.withoutAggregates(() =>
      this.beforeBar(false, () => {
        const isQuery = tokens.take("MATCH");
        const found = this.patterns.searchWhere();
        if (isQuery && tokens.take("RETURN") && !tokens.take("*")) tokens.separated(() => this.returned());
        return found;
      }),
    );
    if (tokens.kind === "word") tokens.fail(`${word} can hold only one pattern and its WHERE`);
    return this.closed({ is: "pattern", search, gives: word === "COUNT" ? "count" : "exists" }, "}");
  }

  private returned(): void {
    const { tokens } = this;
    if (tokens.is("DISTINCT")) tokens.fail("DISTINCT cannot be read in a subquery");
    this.expression();
    if (tokens.take("AS")) tokens.takeName("a variable");
  }

  private list(): Expression {
    const { tokens, patterns } = this;
    const isPath = tokens.peek(() => {
      if (tokens.looksLike(NAMED_PATH) && tokens.isName() && !this.scope.visible.has(tokens.text))
        tokens.takeName("a path") && tokens.take("=");
      return tokens.is("(") && patterns.isPathNext();
    });
    if (isPath) {
      return this.withoutAggregates(() => {
        const path = patterns.search("match");
        const search = this.beforeBar(true, () => patterns.withWhere(path));
        tokens.expect("|");
        return this.closed({ is: "pattern", search, gives: this.expression() }, "]");
      });
    }
    const isLoop =
      tokens.isName() &&
      !CONSTANTS.has(tokens.symbol) &&
      tokens.peek(() => tokens.takeName("a variable") && tokens.is("IN"));
    if (!isLoop) return listOf(tokens.separated(() => this.expression(), "]"));
    const loop = this.loop();
    return this.withoutAggregates(() => {
      const where = this.beforeBar(true, () => this.after("WHERE"));
      return this.closed({ is: "comprehension", ...loop, where, gives: this.after("|") }, "]");
    });
  }

  private caseExpression(): Expression {
    const { tokens } = this;
    const subject = tokens.is("WHEN") ? undefined : this.expression();
    const branches: Branch[] = [];
    do {
      tokens.expect("WHEN");
      const when = this.expression();
      tokens.expect("THEN");
      branches.push([when, this.expression()]);
    } while (tokens.is("WHEN"));
    return this.closed({ is: "case", subject, branches, otherwise: this.after("ELSE") ?? NULL }, "END");
  }

  private call(written: string, at: number): Expression {
    const { tokens } = this;
    const name = written.toLowerCase();
    if (QUANTIFIERS.includes(name)) return this.quantifier(name, at);
    if (name === "reduce") return this.reduce(at);
    if (name === "exists") return this.exists(at);
    if (name === "count" || name === "collect") return this.aggregate(name, at);
    const known = FUNCTIONS.get(name);
    if (!known) return tokens.fail(`the function ${quote(written)} cannot be read`, at);
    const items = tokens.separated(() => this.expression(), ")");
    if (items.length < known.least || items.length > known.most)
      tokens.fail(`${written} has the wrong number of arguments`, at);
    if (name === "size" && items[0].is === "pattern" && items[0].gives === "exists")
      tokens.fail("size cannot count paths; write COUNT { … }", at);
    return { is: "call", name, items, at };
  }

  private quantifier(name: string, at: number): Expression {
    const loop = this.loop();
    this.tokens.expect("WHERE");
    const where = this.withoutAggregates(() => this.expression());
    return this.closed({ is: "comprehension", ...loop, quantifier: name, where, at }, ")");
  }

  private reduce(at: number): Expression {
    const { tokens } = this;
    const variable = tokens.takeName("a variable");
    tokens.expect("=");
    const start = this.closed(this.expression(), ",");
    const [loop, total] = [this.loop(), this.scope.declare(variable)];
    tokens.expect("|");
    const gives = this.withoutAggregates(() => this.expression());
    return this.closed({ is: "reduce", ...loop, total, start, gives, at }, ")");
  }

  private exists(at: number): Expression {
    if (!this.patterns.isPathNext())
      this.tokens.fail("exists takes a path; for a property, write IS NOT NULL", at);
    return this.closed(this.pathTest(), ")");
  }

  private aggregate(name: Aggregate["name"], at: number): Expression {
    const { tokens, aggregates } = this;
    if (!aggregates)
      return tokens.fail(`${name}(…) cannot stand here; to count paths, write COUNT { … }`, at);
    const isDistinct = tokens.take("DISTINCT");
    const countsRows = name === "count" && !isDistinct && tokens.take("*");
    const value = countsRows ? undefined : this.withoutAggregates(() => this.expression());
    const slot = this.scope.reserve("");
    aggregates.push({ name, slot, value, isDistinct });
    return this.closed({ is: "variable", slot }, ")");
  }

  private withoutAggregates<T>(parse: () => T): T {
    const { aggregates } = this;
    this.aggregates = undefined;
    const parsed = parse();
    this.aggregates = aggregates;
    return parsed;
  }

  private beforeBar<T>(isBeforeBar: boolean, parse: () => T): T {
    const outer = this.isBeforeBar;
    this.isBeforeBar = isBeforeBar;
    const parsed = parse();
    this.isBeforeBar = outer;
    return parsed;
  }

  private closed(expression: Expression, closer: string): Expression {
    this.tokens.expect(closer);
    return expression;
  }
}

function listOf(items: Expression[]): Expression {
  return items.every((item) => item.is === "literal")
    ? { is: "literal", value: items.map(({ value }) => value) }
    : { is: "list", items };
}

function operation(operator: string, left: Expression, right: Expression, at: number): Expression {
  return { is: "operation", operator, left, right, at };
}

function call(name: string, item: Expression, at: number): Expression {
  return { is: "call", name, items: [item], at };
}
