import { LIMITS } from "../../../../model/limits.js";
import { quote } from "../../../../model/results/messages.js";
import { FUNCTIONS } from "../functions.js";
import { Patterns } from "./patterns.js";
import type { Scope } from "./scope.js";
import type { Branch, Entries, Expression, Loop } from "./syntax.js";
import type { Tokens } from "./tokens.js";

/** How tightly each operator binds. */
const RANKS = new Map(
  ["OR", "XOR", "AND", "NOT", "= <> != < > <= >=", "IN IS STARTS ENDS CONTAINS", "+ -", "* / %", "^"].flatMap(
    (operators, rank) => operators.split(" ").map((operator) => [operator, rank] as const),
  ),
);
const [NEGATION, COMPARISON] = [3, 4];
const CONSTANTS = new Map([
  ["TRUE", true],
  ["FALSE", false],
  ["NULL", null],
]);
const QUANTIFIERS = ["all", "any", "none", "single"];
const PATH_START = /\((?:[^()'"]|'[^']*'|"[^"]*"){0,500}\)\s*<?\s*-\s*(?:\[|-\s*[>(])/y;

export const NULL: Expression = { is: "literal", value: null };

/** Parses expressions. https://neo4j.com/docs/cypher-manual/5/syntax/operators/ */
export class Expressions {
  readonly patterns: Patterns;
  private depth = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly scope: Scope,
  ) {
    this.patterns = new Patterns(tokens, scope, () => this.entries());
  }

  /** An expression with no operator that binds more loosely than `rank`. */
  expression(rank = 0): Expression {
    const { tokens } = this;
    return this.nested(() => {
      let left =
        rank <= NEGATION && tokens.take("NOT") ? call("not", this.expression(NEGATION)) : this.signed();
      let compared: Expression | undefined;
      for (
        let own = RANKS.get(tokens.symbol);
        own !== undefined && own >= rank && own !== NEGATION;
        own = RANKS.get(tokens.symbol)
      ) {
        const operator = tokens.symbol;
        tokens.advance();
        if (operator === "IS") {
          const isNegated = tokens.take("NOT");
          tokens.expect("NULL");
          left = isNegated ? call("not", call("is null", left)) : call("is null", left);
          continue;
        }
        if (operator === "STARTS" || operator === "ENDS") tokens.expect("WITH");
        const right = this.expression(own + 1);
        // a < b < c means a < b AND b < c.
        left =
          own === COMPARISON && compared
            ? operation("AND", left, operation(operator, compared, right))
            : operation(operator, left, right);
        compared = own === COMPARISON ? right : undefined;
      }
      return left;
    });
  }

  /** A value with any `.key`, `[index]` and `:Label` after it. */
  postfixed(): Expression {
    const { tokens } = this;
    let of = this.atom();
    for (;;) {
      if (tokens.take(".")) of = { is: "property", of, key: tokens.takeName("a key") };
      else if (tokens.take("[")) {
        const from = tokens.is("..") ? undefined : this.expression();
        if (tokens.take(".."))
          of = { is: "slice", of, from, to: tokens.is("]") ? undefined : this.expression() };
        else of = operation("[]", of, from as Expression);
        tokens.expect("]");
      } else return tokens.is(":") ? { is: "labelled", of, labels: this.patterns.labels() } : of;
    }
  }

  /** `x IN list`, after which `x` is visible. */
  loop(): Loop {
    const name = this.tokens.takeName("a variable");
    this.tokens.expect("IN");
    const list = this.expression();
    return { list, slot: this.scope.declare(name) };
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

  private signed(): Expression {
    const { tokens } = this;
    if (tokens.take("+")) return operation("*", this.postfixed(), { is: "literal", value: 1n });
    if (!tokens.take("-")) return this.postfixed();
    return tokens.kind === "number"
      ? this.number(true)
      : operation("*", this.postfixed(), { is: "literal", value: -1n });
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
    if (symbol === "(" && tokens.looksLike(PATH_START)) return this.scope.within(() => this.test());
    if (tokens.take("(")) return this.closed(this.expression(), ")");
    if (tokens.take("[")) return this.scope.within(() => this.list());
    if (!this.scope.visible.has(text) && tokens.take("CASE")) return this.choice();
    let name = tokens.takeName("a value");
    if (this.scope.visible.has(name) && !tokens.is("("))
      return { is: "variable", slot: this.scope.slotOf(name, start) };
    while (tokens.take(".")) name += `.${tokens.takeName("a name")}`;
    if (tokens.is("{")) tokens.fail("a subquery cannot be read", start);
    if (!tokens.take("(")) this.scope.slotOf(text, start);
    return this.scope.within(() => this.call(name, start));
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

  private entries(): Entries {
    const { tokens } = this;
    tokens.expect("{");
    return tokens.separated(() => {
      const key = tokens.takeName("a key");
      tokens.expect(":");
      return [key, this.expression()] as const;
    }, "}");
  }

  private test(): Expression {
    const search = this.patterns.search("match", true);
    if (search.slots.length > 0) this.tokens.fail("a path that is only tested cannot declare a variable");
    return { is: "pattern", search };
  }

  private list(): Expression {
    const { tokens } = this;
    if (tokens.looksLike(PATH_START)) {
      const search = { ...this.patterns.search("match", true), where: this.after("WHERE") };
      tokens.expect("|");
      return this.closed({ is: "pattern", search, gives: this.expression() }, "]");
    }
    const isLoop =
      tokens.isName() &&
      !CONSTANTS.has(tokens.symbol) &&
      tokens.peek(() => tokens.takeName("a variable") && tokens.is("IN"));
    if (!isLoop) return { is: "list", items: tokens.separated(() => this.expression(), "]") };
    return this.closed(
      { is: "comprehension", ...this.loop(), where: this.after("WHERE"), gives: this.after("|") },
      "]",
    );
  }

  private choice(): Expression {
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
    if (QUANTIFIERS.includes(name)) {
      const loop = this.loop();
      tokens.expect("WHERE");
      return this.closed({ is: "comprehension", ...loop, quantifier: name, where: this.expression() }, ")");
    }
    if (name === "reduce") {
      const variable = tokens.takeName("a variable");
      tokens.expect("=");
      const start = this.closed(this.expression(), ",");
      const [loop, total] = [this.loop(), this.scope.declare(variable)];
      tokens.expect("|");
      return this.closed({ is: "reduce", ...loop, total, start, gives: this.expression() }, ")");
    }
    const known = FUNCTIONS.get(name);
    if (!known) return tokens.fail(`the function ${quote(written)} cannot be read`, at);
    const items = tokens.separated(() => this.expression(), ")");
    if (items.length < known.least || items.length > known.most)
      tokens.fail(`${written} has the wrong number of arguments`, at);
    return { is: "call", name, items };
  }

  private closed(expression: Expression, closer: string): Expression {
    this.tokens.expect(closer);
    return expression;
  }
}

function operation(operator: string, left: Expression, right: Expression): Expression {
  return { is: "operation", operator, left, right };
}

function call(name: string, item: Expression): Expression {
  return { is: "call", name, items: [item] };
}
