import { quote } from "../../../../model/results/messages.js";
import { isOnly, parseLabels, requiredNames } from "./labels.js";
import { elementsOf, slotsIn } from "./parts.js";
import type { Kind, Scope } from "./scope.js";
import type { Element, Entries, Expression, Length, Path, RelationshipPattern, Search } from "./syntax.js";
import type { Tokens } from "./tokens.js";

type Use = "create" | "merge" | "match";

/** Parses the parts of a pattern that are expressions. */
interface ExpressionParser {
  entries(): Entries;
  after(symbol: string): Expression | undefined;
}

/** A path that is being parsed. */
interface OpenPath {
  readonly use: Use;
  readonly firstSlot: number;
  /** The variables that it declares. */
  readonly own: Map<string, number>;
  /** What is written inside its elements, but can only be tested as a WHERE is. */
  readonly conditions: Expression[];
}

const NONE: readonly never[] = [];
const ANY: Element = { slot: -1, isBound: false, names: NONE, test: undefined, properties: NONE };
const SHORTEST = /(?:all)?shortestPaths?\s*\(|(?:ANY|ALL|SHORTEST)\b(?!\s*=)/iy;

/** Parses paths, and refuses what Neo4j would of their variables. */
export class Patterns {
  constructor(
    private readonly tokens: Tokens,
    private readonly scope: Scope,
    private readonly expressions: ExpressionParser,
  ) {}

  /** Paths with commas between them, and their WHERE. */
  searchWhere(): Search {
    return this.withWhere(this.search("match", false));
  }

  search(use: Use, isSingle = true): Search {
    const conditions: Expression[] = [];
    const path = () => this.path(use, conditions);
    const paths = isSingle ? [path()] : this.tokens.separated(path);
    const slots = new Set([
      ...paths.map(({ slot }) => slot),
      ...elementsOf({ paths }).flatMap(({ slot, isBound }) => (isBound ? [] : slot)),
    ]);
    slots.delete(-1);
    return { paths, slots: [...slots], where: conditions.length > 0 ? conditions.reduce(both) : undefined };
  }

  withWhere(search: Search): Search {
    const where = this.expressions.after("WHERE");
    return where ? { ...search, where: search.where ? both(search.where, where) : where } : search;
  }

  path(use: Use, conditions: Expression[] = []): Path {
    const { tokens, scope } = this;
    const at = tokens.start;
    const open: OpenPath = { use, firstSlot: scope.names.length, own: new Map(), conditions };
    const name = this.pathName();
    const slot = name === undefined ? -1 : scope.reserve(name, "path");
    const nodes = [this.node(open)];
    const steps: RelationshipPattern[] = [];
    while (tokens.is("-") || tokens.is("<")) {
      steps.push(this.step(open));
      nodes.push(this.node(open));
    }
    if (use === "match" && tokens.is("(")) this.refuseQuantified();
    if (use !== "match" && steps.length === 0 && nodes[0].isBound)
      this.refuseAgain(scope.names[nodes[0].slot], at, use);
    // What is made becomes visible when its path ends, since Neo4j gives it no value before that.
    if (use !== "match") for (const [own, ownSlot] of open.own) scope.declare(own, ownSlot);
    if (name !== undefined) {
      if (open.own.has(name) || (use === "match" && scope.visible.has(name))) this.refuseAgain(name, at, use);
      scope.declare(name, slot);
    }
    return { nodes, steps, slot, firstSlot: open.firstSlot };
  }

  /** Whether a node and the start of a relationship come next, and not an expression in brackets. */
  isPathNext(): boolean {
    const { tokens } = this;
    return tokens.peek(() => {
      if (!tokens.take("(")) return false;
      if (tokens.isName()) tokens.advance();
      if (!/^(?:[):{]|WHERE)$/.test(tokens.symbol)) return false;
      for (let depth = 1; depth > 0 && tokens.kind !== "end"; tokens.advance())
        depth += Number(tokens.is("(")) - Number(tokens.is(")"));
      tokens.take("<");
      return tokens.take("-") && (tokens.is("[") || (tokens.take("-") && (tokens.is(">") || tokens.is("("))));
    });
  }

  private pathName(): string | undefined {
    const { tokens } = this;
    const refuseShortest = () =>
      tokens.looksLike(SHORTEST) && tokens.fail("a search for shortest paths cannot be read");
    if (!tokens.isName()) return undefined;
    refuseShortest();
    if (!tokens.peek(() => tokens.takeName("a path") && tokens.is("="))) tokens.unexpected('"("');
    const name = tokens.takeName("a path");
    tokens.expect("=");
    refuseShortest();
    return name;
  }

  private node(open: OpenPath): Element {
    const { tokens } = this;
    tokens.expect("(");
    if (tokens.is("(")) this.refuseQuantified();
    const at = tokens.start;
    const name = tokens.isName() ? tokens.takeName("a variable") : undefined;
    const isKnown = name !== undefined && (open.own.has(name) || this.scope.visible.has(name));
    if (isKnown && open.use !== "match" && !tokens.is(")")) this.refuseAgain(name, at, open.use);
    const test = this.labels("label");
    if (test && open.use !== "match" && !isOnly("&", test))
      tokens.fail("a node that is made needs plain labels", at);
    const element = this.element(open, name, "node", test, at);
    tokens.expect(")");
    return element;
  }

  private step(open: OpenPath): RelationshipPattern {
    const { tokens } = this;
    const { use } = open;
    const at = tokens.start;
    const isIn = tokens.take("<");
    tokens.expect("-");
    const [element, length] = tokens.is("[") ? this.inBrackets(open, at) : [ANY];
    tokens.expect("-");
    const isOut = tokens.take(">");
    if (tokens.is("{") || tokens.is("+") || tokens.is("*")) this.refuseQuantified();
    if (use !== "match" && element.test?.is !== "name")
      tokens.fail("a relationship that is made needs exactly one type", at);
    if (use === "create" && isIn === isOut)
      tokens.fail("a relationship that is created needs one direction", at);
    return { ...element, direction: isIn === isOut ? "both" : isOut ? "out" : "in", length };
  }

  /** A relationship's `[name:TYPE*1..3 {key: value}]`. */
  private inBrackets(open: OpenPath, at: number): [Element, Length | undefined] {
    const { tokens } = this;
    const { use, own } = open;
    tokens.expect("[");
    const name = tokens.isName() ? tokens.takeName("a variable") : undefined;
    const test = this.labels("type");
    const length = this.length();
    if (length && use !== "match")
      tokens.fail("a relationship that is made cannot have a variable length", at);
    if (length && test && !isOnly("|", test))
      tokens.fail("with a variable length, types can only be joined with |", at);
    const mustBeNew = use !== "match" || length;
    if (name !== undefined && (own.has(name) || (mustBeNew && this.scope.visible.has(name))))
      this.refuseAgain(name, at, use);
    const element = this.element(open, name, length ? "list of relationships" : "relationship", test, at);
    tokens.expect("]");
    return [element, length];
  }

  private labels(role: "label" | "type"): Element["test"] {
    const { tokens, scope } = this;
    if (!tokens.is(":")) return undefined;
    return parseLabels(tokens, { what: `a ${role}`, onName: (name) => scope.context.onName?.(role, name) });
  }

  /** `*`, `*2`, `*1..3`, `*..3` or `*2..`. */
  private length(): Length | undefined {
    const { tokens } = this;
    if (!tokens.take("*")) return undefined;
    const bound = () => {
      const { kind, text } = tokens;
      if (kind !== "number" && !tokens.is("$")) return undefined;
      if (!/^(?:0|[1-9]\d{0,8})$/.test(text)) tokens.fail("a length must be written as a whole number");
      tokens.advance();
      return Number(text);
    };
    const least = bound();
    return { least: least ?? 1, most: (tokens.take("..") ? bound() : least) ?? Infinity };
  }

  private element(
    open: OpenPath,
    name: string | undefined,
    kind: Kind,
    test: Element["test"],
    at: number,
  ): Element {
    const { tokens, scope } = this;
    const entries = tokens.is("{") ? this.expressions.entries() : NONE;
    if (tokens.is("$")) tokens.fail("a parameter cannot stand for all the properties; write {key: $name}");
    const role = kind === "node" ? "node key" : "relationship key";
    for (const [key, value] of entries) {
      scope.context.onName?.(role, key);
      scope.context.onCompared?.({ role, key, operator: "=", other: value });
    }
    const slot = name === undefined ? -1 : this.variable(open, name, kind, at);
    const isBound = slot >= 0 && slot < open.firstSlot;
    const element = { slot, isBound, names: test ? requiredNames(test) : NONE, test, properties: entries };
    return open.use === "match" ? this.withConditions(open, element, kind, at) : element;
  }

  private variable({ own, use }: OpenPath, name: string, kind: Kind, at: number): number {
    const { scope } = this;
    const known = own.get(name) ?? scope.visible.get(name);
    if (known === undefined) {
      const slot = scope.reserve(name, kind);
      own.set(name, slot);
      return use === "match" ? scope.declare(name, slot) : slot;
    }
    const earlier = scope.kinds[known] ?? kind;
    if (earlier !== kind) this.tokens.fail(`the variable ${quote(name)} is a ${earlier}, not a ${kind}`, at);
    return known;
  }

  /** Takes an element's own WHERE. A property whose value comes from the same path is a condition too. */
  private withConditions({ own, conditions }: OpenPath, element: Element, kind: Kind, at: number): Element {
    const { tokens, scope } = this;
    const needsPath = ([, value]: Entries[number]) =>
      value.is !== "literal" && [...slotsIn(value)].some((slot) => own.get(scope.names[slot]) === slot);
    const later = element.properties.filter(needsPath);
    if (kind === "list of relationships" && (later.length > 0 || tokens.is("WHERE")))
      tokens.fail("name these relationships, and test them in the WHERE with all(r IN … WHERE …)", at);
    const where = this.expressions.after("WHERE");
    if (where) conditions.push(where);
    if (later.length === 0) return element;
    const slot = element.slot < 0 ? scope.reserve("", kind) : element.slot;
    for (const [key, right] of later) {
      const left: Expression = { is: "property", of: { is: "variable", slot }, key };
      conditions.push({ is: "operation", operator: "=", left, right, at });
    }
    return { ...element, slot, properties: element.properties.filter((entry) => !later.includes(entry)) };
  }

  private refuseQuantified(): never {
    this.tokens.fail("a quantified or bracketed path cannot be read; write a length as in -[:TYPE*1..3]->");
  }

  private refuseAgain(name: string, at: number, use: Use): never {
    const advice = use === "match" ? "" : "; is a semicolon missing?";
    this.tokens.fail(`the variable ${quote(name)} is already declared${advice}`, at);
  }
}

function both(left: Expression, right: Expression): Expression {
  return { is: "operation", operator: "AND", left, right };
}
