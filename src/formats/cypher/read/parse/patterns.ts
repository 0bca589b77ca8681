import { quote } from "../../../../model/results/messages.js";
import type { Scope } from "./scope.js";
import { PATH } from "./scope.js";
import type { Element, Entries, Path, Search, Step } from "./syntax.js";
import type { Tokens } from "./tokens.js";

type Use = "create" | "merge" | "match";

const NONE: readonly never[] = [];

/** Parses paths, and refuses what Neo4j would of their variables. */
export class Patterns {
  constructor(
    private readonly tokens: Tokens,
    private readonly scope: Scope,
    private readonly map: () => Entries,
  ) {}

  search(use: Use, isSingle = false): Search {
    const paths = isSingle ? [this.path(use)] : this.tokens.separated(() => this.path(use));
    const elements = paths.flatMap(({ nodes, steps }) => [...nodes, ...steps]);
    return {
      paths,
      slots: [...new Set(elements.flatMap(({ slot, isBound }) => (slot < 0 || isBound ? [] : slot)))],
    };
  }

  path(use: Use): Path {
    const { tokens, scope } = this;
    const at = tokens.start;
    if (tokens.isName()) {
      scope.declare(tokens.takeName("a path"), PATH);
      tokens.expect("=");
    }
    const firstSlot = scope.names.length;
    // A path's own variables become visible when it ends, since Neo4j gives them no value before that.
    const own = new Map<string, number>();
    const nodes = [this.node(use, own)];
    const steps: Step[] = [];
    while (tokens.is("-") || tokens.is("<")) {
      steps.push(this.step(use, own));
      nodes.push(this.node(use, own));
    }
    if (use !== "match" && steps.length === 0 && nodes[0].isBound)
      this.refuseAgain(scope.names[nodes[0].slot], at);
    for (const [name, slot] of own) scope.declare(name, slot);
    return { nodes, steps, firstSlot };
  }

  labels(): readonly string[] {
    const labels: string[] = [];
    while (this.tokens.take(":") || (labels.length > 0 && this.tokens.take("&")))
      labels.push(this.tokens.takeName("a label"));
    return labels;
  }

  private node(use: Use, own: Map<string, number>): Element {
    const { tokens } = this;
    tokens.expect("(");
    const at = tokens.start;
    const name = tokens.isName() ? tokens.takeName("a variable") : undefined;
    const isKnown = name !== undefined && (own.has(name) || this.scope.visible.has(name));
    if (isKnown && use !== "match" && !tokens.is(")")) this.refuseAgain(name, at);
    const element = this.element(name, this.labels(), own, at);
    tokens.expect(")");
    return element;
  }

  private step(use: Use, own: Map<string, number>): Step {
    const { tokens } = this;
    const at = tokens.start;
    const isIn = tokens.take("<");
    tokens.expect("-");
    let element: Element = { slot: -1, isBound: false, names: NONE, properties: NONE };
    if (tokens.take("[")) {
      const name = tokens.isName() ? tokens.takeName("a variable") : undefined;
      if (name !== undefined && (own.has(name) || (use !== "match" && this.scope.visible.has(name))))
        this.refuseAgain(name, at);
      const types = tokens.take(":") ? [tokens.takeName("a type")] : [];
      while (tokens.take("|")) types.push(tokens.takeName("a type"));
      if (tokens.is("*")) tokens.fail("a path of variable length cannot be read");
      element = this.element(name, types, own, at);
      tokens.expect("]");
    }
    tokens.expect("-");
    const isOut = tokens.take(">");
    if (use !== "match" && element.names.length !== 1)
      tokens.fail("a relationship that is made needs exactly one type", at);
    if (use === "create" && isIn === isOut)
      tokens.fail("a relationship that is created needs one direction", at);
    return { ...element, direction: isIn === isOut ? "both" : isOut ? "out" : "in" };
  }

  private element(
    name: string | undefined,
    names: readonly string[],
    own: Map<string, number>,
    at: number,
  ): Element {
    const { scope } = this;
    const properties = this.tokens.is("{") ? this.map() : NONE;
    if (name === undefined) return { slot: -1, isBound: false, names, properties };
    if (scope.visible.has(name)) return { slot: scope.slotOf(name, at), isBound: true, names, properties };
    if (!own.has(name)) own.set(name, scope.reserve(name));
    return { slot: own.get(name) as number, isBound: false, names, properties };
  }

  private refuseAgain(name: string, at: number): never {
    this.tokens.fail(`the variable ${quote(name)} is already declared; is a semicolon missing?`, at);
  }
}
