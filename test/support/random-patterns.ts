import { make, uuid } from "./graphs.js";

/** Random choices that a seed repeats (mulberry32). */
export function randomFrom(seed) {
  let state = seed;
  const below = (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  };
  /** A choice that is a function is called for its value. */
  const one = (...choices) => {
    const choice = choices[below(choices.length)];
    return typeof choice === "function" ? choice() : choice;
  };
  return { below, one, chance: (percent) => below(100) < percent };
}

export const PARAMETERS = { one: 1, half: 1.5, text: "ab", none: null, some: [1, "ab", null], regex: "a.*" };

/** A small graph with missing and mixed values, a self-loop and parallel relationships. Each relationship has a `serial`. */
export function randomGraph({ below, one, chance }) {
  const size = 4 + below(3);
  const properties = () => ({
    ...(chance(75) && { k: one(1, 1, 2, 3, 1.5, "1") }),
    ...(chance(70) && { s: one("a", "ab", "Ab", "b", "", "é") }),
    ...(chance(50) && { b: chance(50) }),
    ...(chance(40) && { l: one([], [1], [1, 2], ["ab"]) }),
  });
  const nodes = Array.from({ length: size }, (_, i) => ({
    key: `${i}`,
    uuid: uuid(i),
    labels: one([], ["A"], ["A"], ["B"], ["A", "B"], ["B", "C"]),
    properties: properties(),
  }));
  const ends = Array.from({ length: 4 + below(3) }, () => [
    below(size),
    below(size),
    one("R", "R", "S", "T"),
  ]);
  const looped = below(size);
  const relationships = [...ends, ends[0], [looped, looped, one("R", "S")]].map(
    ([from, to, type], serial) => ({
      from: `${from}`,
      type,
      to: `${to}`,
      properties: { ...properties(), serial },
    }),
  );
  return make({ baseLabel: one(null, "Base"), nodes, relationships });
}

/** A pattern as its paths, each with its name if it has one, and its WHERE. */
export function randomPattern(random) {
  const writer = new PatternWriter(random);
  const paths = Array.from({ length: random.one(1, 1, 1, 2) }, (_, i) => {
    const text = writer.path(i === 0 ? random.one(0, 1, 1, 1, 2, 2, 3) : random.one(0, 1, 1));
    return { name: random.chance(30) ? writer.declare("paths") : undefined, text };
  });
  return { paths, where: random.chance(75) ? ` WHERE ${writer.condition(2)}` : "", variables: writer.all() };
}

class PatternWriter {
  constructor(random, outer) {
    this.random = random;
    this.counter = outer?.counter ?? { next: 0 };
    this.scope = structuredClone(outer?.scope ?? { nodes: [], links: [], lists: [], paths: [] });
  }

  all() {
    return Object.values(this.scope).flat();
  }

  declare(kind) {
    this.scope[kind].push(`v${this.counter.next++}`);
    return this.scope[kind].at(-1);
  }

  known(kind) {
    return this.random.one(...this.scope[kind]);
  }

  /** A path that is only tested may not declare a variable. */
  path(steps, mayDeclare = true, start = this.node(mayDeclare)) {
    return (
      start + Array.from({ length: steps }, () => this.step(mayDeclare) + this.node(mayDeclare)).join("")
    );
  }

  node(mayDeclare) {
    const { one, chance } = this.random;
    const { nodes } = this.scope;
    const isNew = mayDeclare && (nodes.length === 0 || chance(70));
    const name = isNew ? this.declare("nodes") : chance(50) ? this.known("nodes") : "";
    const labels = chance(25) ? one(":A", ":A", ":B", ":A&B", ":Base", ":A|C", ":!A", ":%", ":(A|B)&!C") : "";
    const where = isNew && chance(5) ? ` WHERE ${name}.k IS NOT NULL` : "";
    return `(${name}${labels}${this.map()}${where})`;
  }

  step(mayDeclare) {
    const { one, chance } = this.random;
    const length = chance(30) ? one("*", "*2", "*0..1", "*0..2", "*1..2", "*..3", "*2..3", "*0", "*2..") : "";
    const name = mayDeclare && chance(50) ? this.declare(length ? "lists" : "links") : "";
    const type = chance(50) ? one(":R", ":R", ":S", ":R|S", ":S|T", length ? ":R" : ":!R") : "";
    const inside = name + type + length + this.map();
    const line = inside === "" ? "--" : `-[${inside}]-`;
    // Every trail of an undirected *, several times over, would be too many rows.
    return one(`${line}>`, `<${line}`, /^\*$|\.\.$/.test(length) ? `${line}>` : line);
  }

  map() {
    const { one, chance } = this.random;
    return chance(7)
      ? ` {${one("k: 1", "k: 1.0", "k: $one", "b: true", "s: $text", "k: null", "l: [1]")}}`
      : "";
  }

  condition(depth) {
    const { one, chance } = this.random;
    if (depth === 0 || chance(45)) return depth > 0 && chance(45) ? this.aboutPaths(depth) : this.test();
    const part = () => this.condition(depth - 1);
    return one(
      () => `NOT (${part()})`,
      () => `(${this.test()}) IS NULL`,
      () => `${part()} AND ${part()}`,
      () => `(${part()} OR ${part()})`,
      () => `(${part()} OR ${part()})`,
      () => `(${part()} XOR ${part()})`,
    );
  }

  holder() {
    return this.known(this.scope.links.length > 0 && this.random.chance(35) ? "links" : "nodes");
  }

  test() {
    const { one } = this.random;
    const { links, lists, paths } = this.scope;
    const of = this.holder();
    const comparison = one("=", "<>", "<", "<=", ">", ">=");
    const quantifier = one("all", "any", "none", "single");
    const tests = [
      () => `${of}.k ${comparison} ${one("1", "2", "1.5", "1.0", "'1'", "null", "$one", "$half", "$none")}`,
      () => `${of}.${one("k", "s")} ${comparison} ${this.holder()}.${one("k", "s")}`,
      () => `${of}.${one("k", "s", "l")} IS ${one("", "NOT ")}NULL`,
      () => `${of}.b`,
      () => `${of}.${one("k", "s")} IN ${one("[1, 2]", "[2, null]", "[]", "$some", "['a', 'b']")}`,
      () => `${one("1", "'ab'")} IN ${of}.l`,
      () => `${of}.l ${one("= [1]", "<> []", "= [1, null]")}`,
      () => `size(${of}.${one("l", "s")}) ${comparison} 1`,
      () =>
        `${of}.${one("s", "s", "k")} ${one("STARTS WITH", "ENDS WITH", "CONTAINS")} ${one("'a'", "'b'", "''")}`,
      () => `${of}.s =~ ${one("'a'", "'(?i)a.?'", "'[a-z]+'", "'\\\\w*'", "'a|b'", "$regex", "$none")}`,
      () => `coalesce(${of}.k, 2) ${comparison} 2`,
      () => `CASE WHEN ${of}.b THEN 1 ELSE ${of}.k END = 1`,
      () => `${this.known("nodes")}${one(":A", ":B", ":A|B", ":!C", ":Base")}`,
      () => `${this.known("nodes")} ${one("=", "<>")} ${this.known("nodes")}`,
      () => `${one("'A'", "'Base'")} IN labels(${this.known("nodes")})`,
      () => `${this.known("nodes")}.uuid ${comparison} '${uuid(1)}'`,
    ];
    const ofLinks = [
      () => `type(${this.known("links")}) ${one("=", "<>")} 'R'`,
      () => `${one("startNode", "endNode")}(${this.known("links")}) = ${this.known("nodes")}`,
    ];
    const ofLists = [
      () => `size(${this.known("lists")}) ${comparison} 1`,
      () => `${quantifier}(x IN ${this.known("lists")} WHERE x.k = 1)`,
      () => `${this.known("lists")}[0].k ${comparison} 1`,
    ];
    const ofPaths = [
      () => `length(${this.known("paths")}) ${comparison} 2`,
      () => `${quantifier}(x IN nodes(${this.known("paths")}) WHERE ${one("x:A", "x.k > 1")})`,
      () => `${quantifier}(x IN relationships(${this.known("paths")}) WHERE x.b)`,
    ];
    const kinds = [tests, tests, links.length && ofLinks, lists.length && ofLists, paths.length && ofPaths];
    return one(...one(...kinds.filter(Boolean)));
  }

  aboutPaths(depth) {
    const { one, chance } = this.random;
    const inner = new PatternWriter(this.random, this);
    const path = (mayDeclare) => inner.path(one(1, 1, 2), mayDeclare, `(${this.known("nodes")})`);
    const where = () => (chance(50) ? ` WHERE ${inner.condition(depth - 1)}` : "");
    return one(
      () => `${one("", "NOT ")}${path(false)}`,
      () => `${one("", "NOT ")}exists(${path(false)})`,
      () => `${one("", "NOT ")}EXISTS { ${one("", "MATCH ")}${path(true)}${where()} }`,
      () => `COUNT { ${path(true)}${where()} } ${one("= 0", "= 1", "> 1", "<= 2")}`,
      () => `size([${path(true)} | 1]) ${one("= 1", "> 1")}`,
    );
  }
}
