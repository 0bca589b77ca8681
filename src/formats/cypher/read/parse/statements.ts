import { quote } from "../../../../model/results/messages.js";
import { Refusal } from "../values.js";
import { Expressions, NULL } from "./expressions.js";
import { kindOf } from "./kinds.js";
import { isOnly, requiredNames } from "./labels.js";
import { slotsIn } from "./parts.js";
import type { Context } from "./scope.js";
import { Scope } from "./scope.js";
import { skipQuery, skipStatement } from "./skip.js";
import type { Aggregate, Change, Clause, Expression, Item, Projection, Statement } from "./syntax.js";
import { Tokens } from "./tokens.js";

const SHELL_LINE =
  /:(?:begin|commit|use|params?|schema|clear|exit|sysinfo|config)\b|(?:begin|commit|schema await)[ \t]*;?[ \t]*(?:\n|$)/iy;
const SCHEMA =
  /(?:CREATE(?:\s+OR\s+REPLACE)?|DROP)\s+(?:(?:RANGE|TEXT|POINT|BTREE|FULLTEXT|LOOKUP|VECTOR)\s+)?(?:INDEX|CONSTRAINT)\b(?!\s*=)|CALL\s+db\.awaitIndex(?:es)?\b|SHOW\s/iy;
const UPDATES = ["CREATE", "MERGE", "SET", "REMOVE", "DELETE", "DETACH", "FOREACH"];
const CLAUSE = new RegExp(
  `^(?:;|${UPDATES.join("|")}|MATCH|OPTIONAL|UNWIND|WITH|RETURN|FINISH|CALL|LOAD|USE|USING|UNION)$`,
);
const READING = /^(?:MATCH|OPTIONAL|UNWIND|WITH)$/;

/** The statements of a script, without its schema statements, shell commands, and the queries that only return something. */
export function parseScript(text: string, context: Context): Statement[] {
  const tokens = new Tokens(text);
  const statements: Statement[] = [];
  while (tokens.kind !== "end") {
    if (tokens.take(";")) continue;
    if (context.parameters.size > 0 && tokens.looksLike(/:params?\b/iy))
      tokens.fail(
        "the shell command :param is not run, and may disagree with the parameters that were given",
      );
    if (tokens.looksLike(SHELL_LINE)) tokens.skipLine();
    else if (tokens.looksLike(SCHEMA)) skipStatement(tokens);
    else if (tokens.take(":")) {
      if (!tokens.take("AUTO")) tokens.fail(`the shell command ${quote(`:${tokens.text}`)} cannot be read`);
    } else statements.push(new StatementParser(tokens, context).statement());
  }
  return statements;
}

class StatementParser {
  private readonly scope: Scope;
  private readonly expressions: Expressions;

  constructor(
    private readonly tokens: Tokens,
    context: Context,
  ) {
    this.scope = new Scope(tokens, context);
    this.expressions = new Expressions(tokens, this.scope);
  }

  statement(): Statement {
    const { tokens } = this;
    const clauses: Clause[] = [];
    let hasUpdated = false;
    while (tokens.kind !== "end" && !tokens.is(";") && !tokens.is("RETURN") && !tokens.is("FINISH")) {
      const isUpdate = UPDATES.includes(tokens.symbol);
      if (hasUpdated && /^(?:MATCH|OPTIONAL|UNWIND)$/.test(tokens.symbol))
        tokens.fail(`${tokens.symbol} cannot follow a change; is a semicolon or a WITH missing?`);
      hasUpdated = isUpdate;
      const clause = isUpdate ? this.update() : this.readingUnlessSkipped();
      if (!clause) return this.upToLastChange(clauses);
      clauses.push(clause);
    }
    if (tokens.is("RETURN") || tokens.is("FINISH")) skipQuery(tokens) || skipStatement(tokens);
    else if (!hasUpdated) tokens.unexpected("a change, or RETURN");
    return this.upToLastChange(clauses);
  }

  /** The clauses after the last change only prepare the RETURN, which is skipped. */
  private upToLastChange(clauses: readonly Clause[]): Statement {
    const last = clauses.findLastIndex(({ is }) => is !== "match" && is !== "unwind" && is !== "with");
    return { clauses: clauses.slice(0, last + 1), variables: this.scope.names };
  }

  /** A clause that cannot be read does no harm if no change follows it. The rest of its statement is then skipped. */
  private readingUnlessSkipped(): Clause | undefined {
    const { tokens } = this;
    if (!READING.test(tokens.symbol)) return this.reading();
    const goBack = tokens.bookmark();
    try {
      const clause = this.reading();
      if (tokens.kind !== "end" && !CLAUSE.test(tokens.symbol))
        tokens.unexpected("a clause such as CREATE, MERGE or MATCH");
      return clause;
    } catch (error) {
      goBack();
      if (error instanceof Refusal && skipQuery(tokens)) return undefined;
      throw error;
    }
  }

  private reading(): Clause {
    const { tokens, expressions } = this;
    const at = tokens.start;
    if (tokens.take("WITH")) return { at, ...this.projection() };
    if (tokens.take("UNWIND")) {
      const list = expressions.expression();
      tokens.expect("AS");
      if (this.scope.visible.has(tokens.text))
        tokens.fail(`the variable ${quote(tokens.text)} is already declared`);
      return { is: "unwind", at, list, slot: this.scope.declare(tokens.takeName("a variable")) };
    }
    if (/^(?:CALL|LOAD|USE|USING|UNION)$/.test(tokens.symbol)) tokens.fail(`${tokens.symbol} cannot be read`);
    const isOptional = tokens.take("OPTIONAL");
    if (!tokens.take("MATCH")) tokens.unexpected("a clause such as CREATE, MERGE or MATCH");
    return { is: "match", at, isOptional, search: expressions.patterns.searchWhere() };
  }

  private update(): Clause {
    const { tokens, expressions } = this;
    const at = tokens.start;
    if (tokens.take("CREATE"))
      return { is: "create", at, paths: tokens.separated(() => expressions.patterns.path("create")) };
    if (tokens.take("SET")) return { is: "set", at, changes: this.changes() };
    if (tokens.take("REMOVE")) return { is: "set", at, changes: tokens.separated(() => this.removal()) };
    if (tokens.take("MERGE")) return this.merge(at);
    if (tokens.take("FOREACH")) return expressions.nested(() => this.scope.within(() => this.forEach(at)));
    const detaches = tokens.take("DETACH");
    if (!tokens.take("DELETE")) tokens.unexpected("a change");
    return { is: "delete", at, detaches, items: tokens.separated(() => expressions.expression()) };
  }

  private merge(at: number): Clause {
    const { tokens } = this;
    const search = this.expressions.patterns.search("merge");
    const [onCreate, onMatch]: Change[][][] = [[], []];
    while (tokens.take("ON")) {
      const isOnCreate = tokens.take("CREATE");
      if (!isOnCreate && !tokens.take("MATCH")) tokens.unexpected("CREATE or MATCH");
      tokens.expect("SET");
      (isOnCreate ? onCreate : onMatch).push(this.changes());
    }
    return { is: "merge", at, search, onCreate, onMatch };
  }

  private forEach(at: number): Clause {
    const { tokens } = this;
    tokens.expect("(");
    const loop = this.expressions.loop();
    tokens.expect("|");
    const clauses = [this.update()];
    while (!tokens.take(")")) clauses.push(this.update());
    return { is: "foreach", at, ...loop, clauses };
  }

  private changes(): Change[] {
    const { tokens, expressions } = this;
    return tokens.separated((): Change => {
      const target = expressions.postfixed();
      if (target.is === "labelled") return { is: "label", of: target.of, labels: this.plainLabels(target) };
      if (target.is === "variable" && tokens.take("+="))
        return { is: "+=", of: target, value: expressions.expression() };
      if (target.is !== "variable" && target.is !== "property")
        return tokens.fail("only a variable, a property or a label can be set");
      tokens.expect("=");
      const value = expressions.expression();
      return target.is === "property" ? { ...target, value } : { is: "=", of: target, value };
    });
  }

  private removal(): Change {
    const target = this.expressions.postfixed();
    if (target.is === "labelled") return { is: "unlabel", of: target.of, labels: this.plainLabels(target) };
    return target.is === "property"
      ? { ...target, value: NULL }
      : this.tokens.fail("only a property or a label can be removed");
  }

  private plainLabels({ test, at }: Extract<Expression, { is: "labelled" }>): string[] {
    return isOnly("&", test) ? requiredNames(test) : this.tokens.fail("only plain labels can be changed", at);
  }

  private projection(): Projection {
    const { tokens, expressions, scope } = this;
    const at = tokens.start;
    const isDistinct = tokens.take("DISTINCT");
    const hasAll = tokens.take("*");
    const kept = new Map(hasAll ? scope.visible : []);
    const named = new Map<string, number>();
    const own = hasAll && !tokens.take(",") ? [] : tokens.separated(() => this.item(named));
    const needsAll = isDistinct || own.some(({ aggregates }) => aggregates.length > 0);
    const carried = [...kept].flatMap(([name, slot]) =>
      !needsAll || named.has(name) ? [] : { slot, value: { is: "variable", slot } as const, aggregates: [] },
    );
    const items = [...carried, ...own];
    this.refuseUngrouped(items, at);
    const next = new Map([...kept, ...named]);
    // ORDER BY and WHERE also see the variables from before, unless rows were made one.
    scope.visible = needsAll || hasAll ? next : new Map([...scope.visible, ...named]);
    if (tokens.take("ORDER") && !tokens.is("BY")) tokens.unexpected("BY");
    const order = tokens.take("BY")
      ? tokens.separated(() => ({ by: expressions.expression(), sign: this.sign() }))
      : [];
    const [skip, limit, where] = ["SKIP", "LIMIT", "WHERE"].map((word) => expressions.after(word));
    scope.visible = next;
    return { is: "with", items, isDistinct, order, skip, limit, where };
  }

  /** Beside an aggregate, a variable has one value only if the rows are grouped by it. */
  private refuseUngrouped(items: readonly Item[], at: number): void {
    const { names, visible } = this.scope;
    const keys = new Set(items.flatMap(({ value }) => (value.is === "variable" ? value.slot : [])));
    for (const { value, aggregates } of items) {
      if (aggregates.length === 0) continue;
      const loose = [...slotsIn(value)].find((slot) => visible.get(names[slot]) === slot && !keys.has(slot));
      if (loose !== undefined)
        this.tokens.fail(
          `${quote(names[loose])} stands beside an aggregate, but is not an item of the WITH`,
          at,
        );
    }
  }

  private item(named: Map<string, number>): Item {
    const { tokens, expressions, scope } = this;
    const aggregates: Aggregate[] = [];
    expressions.aggregates = aggregates;
    const value = expressions.expression();
    expressions.aggregates = undefined;
    const bare =
      aggregates.length === 0 && value.is === "variable" && !tokens.is("AS") ? value.slot : undefined;
    if (bare === undefined) tokens.expect("AS");
    const name = bare === undefined ? tokens.takeName("a variable") : scope.names[bare];
    if (named.has(name)) tokens.fail(`${quote(name)} is named twice`);
    named.set(name, bare ?? scope.reserve(name, kindOf(value, scope)));
    return { slot: named.get(name) as number, value, aggregates };
  }

  private sign(): number {
    const { tokens } = this;
    if (tokens.take("DESC") || tokens.take("DESCENDING")) return -1;
    if (!tokens.take("ASC")) tokens.take("ASCENDING");
    return 1;
  }
}
