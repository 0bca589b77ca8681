import { quote } from "../../../../model/results/messages.js";
import { Expressions, NULL } from "./expressions.js";
import { PATH, Scope } from "./scope.js";
import type { Change, Clause, Projection, Statement } from "./syntax.js";
import { Tokens } from "./tokens.js";

const SHELL_LINE =
  /:(?:begin|commit|use|params?|schema|clear|exit|sysinfo|config)\b|(?:begin|commit|schema await)[ \t]*;?[ \t]*(?:\n|$)/iy;
const SCHEMA =
  /(?:CREATE(?:\s+OR\s+REPLACE)?|DROP)\s+(?:(?:RANGE|TEXT|POINT|BTREE|FULLTEXT|LOOKUP|VECTOR)\s+)?(?:INDEX|CONSTRAINT)\b(?!\s*=)|CALL\s+db\.awaitIndex(?:es)?\b|SHOW\s/iy;
const UPDATES = ["CREATE", "MERGE", "SET", "REMOVE", "DELETE", "DETACH", "FOREACH"];
const NEXT_CLAUSE =
  /(?:CREATE|MERGE|MATCH|FOREACH)\s*(?:\w+\s*=\s*)?\(|(?:UNION|UNWIND|SET|REMOVE|DELETE|CALL|NEXT)\s+(?!AS\b|IS\b)[\w`[{$]/iy;
const COUNT = /count\s*\(/iy;

/** The statements of a script, without its schema statements, shell commands and each closing RETURN. */
export function parseScript(text: string): Statement[] {
  const tokens = new Tokens(text);
  const statements: Statement[] = [];
  while (tokens.kind !== "end") {
    if (tokens.take(";")) continue;
    if (tokens.looksLike(SHELL_LINE)) tokens.skipLine();
    else if (tokens.looksLike(SCHEMA)) skipStatement(tokens);
    else if (tokens.take(":")) {
      if (!tokens.take("AUTO")) tokens.fail(`the shell command ${quote(`:${tokens.text}`)} cannot be read`);
    } else statements.push(new StatementParser(tokens).statement());
  }
  return statements;
}

/** Goes to the next semicolon, and refuses to pass over a clause that a missing one has let in. */
function skipStatement(tokens: Tokens): void {
  let previous = tokens.symbol;
  for (tokens.advance(); tokens.kind !== "end" && !tokens.is(";"); tokens.advance()) {
    if (!/^(?:[.:]|AS)$/.test(previous) && tokens.looksLike(NEXT_CLAUSE)) tokens.unexpected('";"');
    previous = tokens.symbol;
  }
}

class StatementParser {
  private readonly scope: Scope;
  private readonly values: Expressions;

  constructor(private readonly tokens: Tokens) {
    this.scope = new Scope(tokens);
    this.values = new Expressions(tokens, this.scope);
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
      clauses.push(isUpdate ? this.update() : this.reading());
    }
    if (tokens.is("RETURN") || tokens.is("FINISH")) skipStatement(tokens);
    else if (!hasUpdated) tokens.unexpected("a change, or RETURN");
    return { clauses, variables: this.scope.names };
  }

  private reading(): Clause {
    const { tokens, values } = this;
    const at = tokens.start;
    if (tokens.take("WITH")) return { at, ...this.projection() };
    if (tokens.take("UNWIND")) {
      const list = values.expression();
      tokens.expect("AS");
      if (this.scope.visible.has(tokens.text))
        tokens.fail(`the variable ${quote(tokens.text)} is already declared`);
      return { is: "unwind", at, list, slot: this.scope.declare(tokens.takeName("a variable")) };
    }
    if (/^(?:CALL|LOAD|USE|USING|UNION)$/.test(tokens.symbol)) tokens.fail(`${tokens.symbol} cannot be read`);
    const isOptional = tokens.take("OPTIONAL");
    if (!tokens.take("MATCH")) tokens.unexpected("a clause such as CREATE, MERGE or MATCH");
    return {
      is: "match",
      at,
      isOptional,
      search: { ...values.patterns.search("match"), where: values.after("WHERE") },
    };
  }

  private update(): Clause {
    const { tokens, values } = this;
    const at = tokens.start;
    if (tokens.take("CREATE"))
      return { is: "create", at, paths: tokens.separated(() => values.patterns.path("create")) };
    if (tokens.take("SET")) return { is: "set", at, changes: this.changes() };
    if (tokens.take("REMOVE")) return { is: "set", at, changes: tokens.separated(() => this.removal()) };
    if (tokens.take("MERGE")) {
      const search = values.patterns.search("merge", true);
      const [onCreate, onMatch]: Change[][][] = [[], []];
      while (tokens.take("ON")) {
        const list = tokens.take("CREATE")
          ? onCreate
          : tokens.take("MATCH")
            ? onMatch
            : tokens.unexpected("CREATE or MATCH");
        tokens.expect("SET");
        list.push(this.changes());
      }
      return { is: "merge", at, search, onCreate, onMatch };
    }
    if (tokens.take("FOREACH")) return values.nested(() => this.scope.within(() => this.forEach(at)));
    const detaches = tokens.take("DETACH");
    if (!tokens.take("DELETE")) tokens.unexpected("a change");
    return { is: "delete", at, detaches, items: tokens.separated(() => values.expression()) };
  }

  private forEach(at: number): Clause {
    const { tokens } = this;
    tokens.expect("(");
    const loop = this.values.loop();
    tokens.expect("|");
    const clauses = [this.update()];
    while (!tokens.take(")")) clauses.push(this.update());
    return { is: "foreach", at, ...loop, clauses };
  }

  private changes(): Change[] {
    const { tokens, values } = this;
    return tokens.separated((): Change => {
      const target = values.postfixed();
      if (target.is === "labelled") return { is: "label", of: target.of, labels: target.labels };
      if (target.is === "variable" && tokens.take("+="))
        return { is: "+=", of: target, value: values.expression() };
      if (target.is !== "variable" && target.is !== "property")
        return tokens.fail("only a variable, a property or a label can be set");
      tokens.expect("=");
      const value = values.expression();
      return target.is === "property" ? { ...target, value } : { is: "=", of: target, value };
    });
  }

  private removal(): Change {
    const target = this.values.postfixed();
    if (target.is === "labelled") return { is: "unlabel", of: target.of, labels: target.labels };
    return target.is === "property"
      ? { ...target, value: NULL }
      : this.tokens.fail("only a property or a label can be removed");
  }

  private projection(): Projection {
    const { tokens, values, scope } = this;
    const isDistinct = tokens.take("DISTINCT");
    const hasAll = tokens.take("*");
    const kept = new Map(hasAll ? scope.visible : []);
    const named = new Map<string, number>();
    const own = hasAll && !tokens.take(",") ? [] : tokens.separated(() => this.item(named));
    const needsAll = isDistinct || own.some(({ counts }) => counts);
    const carried = [...kept].flatMap(([name, slot]) =>
      !needsAll || named.has(name) || slot === PATH ? [] : { slot, value: { is: "variable", slot } as const },
    );
    const next = new Map([...kept, ...named]);
    // ORDER BY and WHERE also see the variables from before, unless rows were made one.
    scope.visible = needsAll || hasAll ? next : new Map([...scope.visible, ...named]);
    if (tokens.take("ORDER") && !tokens.is("BY")) tokens.unexpected("BY");
    const order = tokens.take("BY")
      ? tokens.separated(() => ({ by: values.expression(), sign: this.sign() }))
      : [];
    const [skip, limit, where] = ["SKIP", "LIMIT", "WHERE"].map((word) => values.after(word));
    scope.visible = next;
    return { is: "with", items: [...carried, ...own], isDistinct, order, skip, limit, where };
  }

  private item(named: Map<string, number>): Projection["items"][number] {
    const { tokens, values, scope } = this;
    const counts = tokens.looksLike(COUNT) && tokens.take("COUNT") && tokens.take("(");
    const value = counts && tokens.take("*") ? undefined : values.expression();
    if (counts) tokens.expect(")");
    const bare = !counts && value?.is === "variable" && !tokens.is("AS") ? value.slot : undefined;
    if (bare === undefined) tokens.expect("AS");
    const name = bare === undefined ? tokens.takeName("a variable") : scope.names[bare];
    if (named.has(name)) tokens.fail(`${quote(name)} is named twice`);
    named.set(name, bare ?? scope.reserve(name));
    return { slot: named.get(name) as number, value, counts };
  }

  private sign(): number {
    const { tokens } = this;
    if (tokens.take("DESC") || tokens.take("DESCENDING")) return -1;
    if (!tokens.take("ASC")) tokens.take("ASCENDING");
    return 1;
  }
}
