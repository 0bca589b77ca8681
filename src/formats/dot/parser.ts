import { LIMITS } from "../../model/limits.js";
import { refuseManyItems, refuseManyValues } from "../counts.js";
import type { Id } from "./tokens.js";
import { Tokens } from "./tokens.js";

export type DotAttributes = Map<string, Id>;

export interface DotNode {
  readonly id: Id;
  readonly at: number;
  readonly settings: DotAttributes;
  /** The subgraphs that name it. */
  readonly namedIn: Subgraph[];
}

export interface DotEdge {
  readonly tail: DotNode;
  readonly head: DotNode;
  readonly settings: DotAttributes;
}

export interface Subgraph {
  readonly name: string | undefined;
  readonly parent: Subgraph | undefined;
  readonly members: Set<DotNode>;
  readonly named: Map<string, Subgraph>;
  /** What its `graph`, `node` and `edge` statements have set so far. */
  readonly own: Readonly<Record<"graph" | "node" | "edge", DotAttributes>>;
}

type End = { readonly node: DotNode; readonly port?: string };

/** Finds the nodes and edges that Graphviz does. */
export class Parser {
  readonly nodes = new Map<string, DotNode>();
  readonly edges: DotEdge[] = [];
  readonly root: Subgraph;
  readonly operator: string;
  private readonly tokens: Tokens;
  private readonly isStrict: boolean;
  private readonly identified = new Map<string, DotEdge>();
  private expanded = 0;
  private subgraphs = 0;
  /** Attributes, with each use of a default, and places in subgraphs. */
  private values = 0;

  constructor(text: string) {
    const tokens = new Tokens(text);
    this.tokens = tokens;
    this.isStrict = tokens.take("strict");
    this.operator = tokens.take("digraph")
      ? "->"
      : tokens.take("graph")
        ? "--"
        : tokens.unexpected('"graph" or "digraph"');
    this.root = subgraph(tokens.kind === "id" ? tokens.takeId("a name").text : undefined, undefined);
    this.body(this.root, 0);
    tokens.take(";");
    if (tokens.kind !== "") tokens.unexpected("the end, since a file is one graph");
  }

  private body(scope: Subgraph, depth: number): void {
    const { tokens } = this;
    if (depth > LIMITS.nesting)
      tokens.fail(`subgraphs are nested deeper than the limit of ${LIMITS.nesting} levels`);
    tokens.expect("{");
    while (!tokens.take("}")) {
      if (!tokens.take(";")) this.statement(scope, depth);
    }
  }

  private statement(scope: Subgraph, depth: number): void {
    const { tokens } = this;
    const { kind } = tokens;
    if (kind === "graph" || kind === "node" || kind === "edge") {
      tokens.take(kind);
      if (tokens.kind !== "[") tokens.unexpected('"["');
      const { size } = this.settings(scope.own[kind]);
      this.count(size);
      if (size > LIMITS.defaults)
        tokens.fail(`more attributes have a default than the limit of ${LIMITS.defaults}`);
      return;
    }
    const first = kind === "id" ? tokens.takeId("a statement") : undefined;
    if (first && tokens.take("=")) {
      scope.own.graph.set(first.text, tokens.takeId("a value"));
      this.count(1);
      return;
    }
    const sides = [this.side(scope, depth, first)];
    while (tokens.take(this.operator)) refuseManyItems(sides.push(this.side(scope, depth)));
    if (tokens.kind === "->" || tokens.kind === "--")
      tokens.unexpected(`"${this.operator}", as in every edge of this kind of graph`);
    const settings = this.settings(new Map());
    if (sides.length === 1 && first) for (const { node } of sides[0]()) this.assign(node.settings, settings);
    for (let i = 1; i < sides.length; i++) this.join(sides[i - 1](), sides[i](), settings, scope);
  }

  /** One side of an edge. A subgraph stands for the members that it has when the statement ends. */
  private side(scope: Subgraph, depth: number, first?: Id): () => End[] {
    const { tokens } = this;
    if (first || (tokens.kind !== "subgraph" && tokens.kind !== "{")) {
      const ends = [this.end(scope, first)];
      while (tokens.take(",")) refuseManyItems(ends.push(this.end(scope)));
      return () => ends;
    }
    const name =
      tokens.take("subgraph") && (tokens.kind as string) === "id" ? tokens.takeId("a name").text : undefined;
    const inner = (name !== undefined && scope.named.get(name)) || subgraph(name, scope);
    if (name !== undefined) scope.named.set(name, inner);
    this.subgraphs++;
    this.count(0);
    this.body(inner, depth + 1);
    return () => {
      this.count(inner.members.size);
      return [...inner.members].sort((a, b) => a.at - b.at).map((node) => ({ node }));
    };
  }

  private end(scope: Subgraph, id = this.tokens.takeId('a node, or "}"')): End {
    let node = this.nodes.get(id.text);
    if (!node) {
      node = { id, at: this.nodes.size, settings: defaults(scope, "node"), namedIn: [] };
      this.nodes.set(id.text, node);
      this.count(node.settings.size);
    }
    if (scope.parent && !scope.members.has(node)) node.namedIn.push(scope);
    for (let each = scope; each.parent && !each.members.has(node); each = each.parent) {
      each.members.add(node);
      this.count(1);
    }
    const parts: string[] = [];
    while (parts.length < 2 && this.tokens.take(":")) parts.push(this.tokens.takeId("a port").text);
    return { node, port: parts.join(":") };
  }

  private join(tails: End[], heads: End[], settings: DotAttributes, scope: Subgraph): void {
    if (tails.length * heads.length > 1) this.expanded += tails.length * heads.length;
    if (this.expanded > LIMITS.expandedLinks)
      this.tokens.fail(`edges between sets make more than the limit of ${LIMITS.expandedLinks}`);
    for (const tail of tails) {
      for (const head of heads) {
        const edge = this.edge(tail.node, head.node, settings.get("key")?.text, scope);
        const [tailPort, headPort] =
          edge.tail === tail.node ? [tail.port, head.port] : [head.port, tail.port];
        if (tailPort) edge.settings.set("tailport", { text: tailPort, isHtml: false });
        if (headPort) edge.settings.set("headport", { text: headPort, isHtml: false });
        this.assign(edge.settings, settings);
      }
    }
  }

  /** In a strict graph, or with a `key`, naming an edge again means the same edge. */
  private edge(tail: DotNode, head: DotNode, key: string | undefined, scope: Subgraph): DotEdge {
    const ends = this.operator === "--" && tail.at > head.at ? [head.at, tail.at] : [tail.at, head.at];
    const identity = this.isStrict ? `${ends}` : key === undefined ? undefined : `${ends} ${key}`;
    let edge = identity === undefined ? undefined : this.identified.get(identity);
    if (edge) return edge;
    edge = { tail, head, settings: defaults(scope, "edge") };
    this.edges.push(edge);
    this.count(edge.settings.size);
    if (identity !== undefined) this.identified.set(identity, edge);
    return edge;
  }

  private assign(target: DotAttributes, source: DotAttributes): void {
    this.count(source.size);
    assign(target, source);
  }

  /** Counts some more values, and refuses a graph that has grown past a limit. A subgraph takes the memory of two nodes. */
  private count(values: number): void {
    this.values += values;
    refuseManyValues(this.values);
    refuseManyItems(this.nodes.size + this.edges.length + 2 * this.subgraphs);
  }

  private settings(settings: DotAttributes): DotAttributes {
    const { tokens } = this;
    while (tokens.take("[")) {
      while (!tokens.take("]")) {
        const { text } = tokens.takeId('an attribute, or "]"');
        tokens.expect("=");
        settings.set(text, tokens.takeId("a value"));
        refuseManyValues(settings.size);
        if (!tokens.take(",")) tokens.take(";");
      }
    }
    return settings;
  }
}

function subgraph(name: string | undefined, parent: Subgraph | undefined): Subgraph {
  return {
    name,
    parent,
    members: new Set(),
    named: new Map(),
    own: { graph: new Map(), node: new Map(), edge: new Map() },
  };
}

function defaults(scope: Subgraph, kind: "node" | "edge"): DotAttributes {
  return assign(scope.parent ? defaults(scope.parent, kind) : new Map(), scope.own[kind]);
}

function assign(target: DotAttributes, source: DotAttributes): DotAttributes {
  for (const [key, value] of source) target.set(key, value);
  return target;
}
