import { quote } from "../../../../model/results/messages.js";
import { isOnly, parseLabels, requiredNames } from "./labels.js";
import { elementsOf, slotsIn } from "./parts.js";
import type { Kind, Scope } from "./scope.js";
import type { Element, Entries, Expression, Length, Path, Search, Step } from "./syntax.js";
import type { Tokens } from "./tokens.js";

type Use = "create" | "merge" | "match";

/** The parts of a pattern that are expressions. */
interface Values {
  entries(): Entries;
  after(symbol: string): Expression | undefined;
}

/** A path that is being parsed. */
interface Draft {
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
    private readonly values: Values,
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
    const where = this.values.after("WHERE");
    return where ? { ...search, where: search.where ? both(search.where, where) : where } : search;
  }

  path(use: Use, conditions: Expression[] = []): Path {
    const { tokens, scope } = this;
    const at = tokens.start;
    const draft: Draft = { use, firstSlot: scope.names.length, own: new Map(), conditions };
    const name = this.pathName();
    const slot = name === undefined ? -1 : scope.reserve(name, "path");
    const nodes = [this.node(draft)];
    const steps: Step[] = [];
    while (tokens.is("-") || tokens.is("<")) {
      steps.push(this.step(draft));
      nodes.push(this.node(draft));
    }
    if (use === "match" && tokens.is("(")) this.refuseQuantified();
    if (use !== "match" && steps.length === 0 && nodes[0].isBound)
      this.refuseAgain(scope.names[nodes[0].slot], at, use);
    // What is made becomes visible when its path ends, since Neo4j gives it no value before that.
    if (use !== "match") for (const [own, ownSlot] of draft.own) scope.declare(own, ownSlot);
    if (name !== undefined) {
      if (draft.own.has(name) || (use === "match" && scope.visible.has(name)))
        this.refuseAgain(name, at, use);
      scope.declare(name, slot);
    }
    return { nodes, steps, slot, firstSlot: draft.firstSlot };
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

  private node(draft: Draft): Element {
    const { tokens } = this;
    tokens.expect("(");
    if (tokens.is("(")) this.refuseQuantified();
    const at = tokens.start;
    const name = tokens.isName() ? tokens.takeName("a variable") : undefined;
    const isKnown = name !== undefined && (draft.own.has(name) || this.scope.visible.has(name));
    if (isKnown && draft.use !== "match" && !tokens.is(")")) this.refuseAgain(name, at, draft.use);
    const test = this.labels("label");
    if (test && draft.use !== "match" && !isOnly("&", test))
      tokens.fail("a node that is made needs plain labels", at);
    const element = this.element(draft, name, "node", test, at);
    tokens.expect(")");
    return element;
  }

  private step(draft: Draft): Step {
    const { tokens } = this;
    const { use, own } = draft;
    const at = tokens.start;
    const isIn = tokens.take("<");
    tokens.expect("-");
    let element = ANY;
    let length: Length | undefined;
    if (tokens.take("[")) {
      const name = tokens.isName() ? tokens.takeName("a variable") : undefined;
      const test = this.labels("type");
      length = this.length();
      if (length && use !== "match")
        tokens.fail("a relationship that is made cannot have a variable length", at);
      if (length && test && !isOnly("|", test))
        tokens.fail("with a variable length, types can only be joined with |", at);
      const mustBeNew = use !== "match" || length;
      if (name !== undefined && (own.has(name) || (mustBeNew && this.scope.visible.has(name))))
        this.refuseAgain(name, at, use);
      element = this.element(draft, name, length ? "list of relationships" : "relationship", test, at);
      tokens.expect("]");
    }
    tokens.expect("-");
    const isOut = tokens.take(">");
    if (tokens.is("{") || tokens.is("+") || tokens.is("*")) this.refuseQuantified();
    if (use !== "match" && element.test?.is !== "name")
      tokens.fail("a relationship that is made needs exactly one type", at);
    if (use === "create" && isIn === isOut)
      tokens.fail("a relationship that is created needs one direction", at);
    return { ...element, direction: isIn === isOut ? "both" : isOut ? "out" : "in", length };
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
    draft: Draft,
    name: string | undefined,
    kind: Kind,
    test: Element["test"],
    at: number,
  ): Element {
    const { tokens, scope } = this;
    const entries = tokens.is("{") ? this.values.entries() : NONE;
    if (tokens.is("$")) tokens.fail("a parameter cannot stand for all the properties; write {key: $name}");
    const role = kind === "node" ? "node key" : "relationship key";
    for (const [key, value] of entries) {
      scope.context.onName?.(role, key);
      if (value.is === "literal") scope.context.onCompared?.(role, key, value.value);
    }
    const slot = name === undefined ? -1 : this.variable(draft, name, kind, at);
    const isBound = slot >= 0 && slot < draft.firstSlot;
    const element = { slot, isBound, names: test ? requiredNames(test) : NONE, test, properties: entries };
    return draft.use === "match" ? this.withConditions(draft, element, kind, at) : element;
  }

  private variable({ own, use }: Draft, name: string, kind: Kind, at: number): number {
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
  private withConditions({ own, conditions }: Draft, element: Element, kind: Kind, at: number): Element {
    const { tokens, scope } = this;
    const needsPath = ([, value]: Entries[number]) =>
      value.is !== "literal" && [...slotsIn(value)].some((slot) => own.get(scope.names[slot]) === slot);
    const later = element.properties.filter(needsPath);
    if (kind === "list of relationships" && (later.length > 0 || tokens.is("WHERE")))
      tokens.fail("name these relationships, and test them in the WHERE with all(r IN … WHERE …)", at);
    const where = this.values.after("WHERE");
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
