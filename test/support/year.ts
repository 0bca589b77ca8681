/**
 * A plain model of a year in which two sources and some people change one graph. Each of the three is a map from a
 * fact's key, such as `s3.tier` or `s3>CALLS>s5`, to its value. A node exists while it has a name.
 */
export class Year {
  /** What the drawing should hold. */
  drawing = new Map();
  sources = { services: new Map(), teams: new Map() };
  /** Nodes that people have changed, linked or deleted, which a source therefore leaves in place. */
  touched = new Set();
  /** Nodes that someone has used this month, so that no two branches change the same. */
  busy = new Set();
  made = 0;

  constructor(seed) {
    this.state = seed;
    for (let i = 0; i < 8; i++) this.addService();
    this.addTeam();
  }

  random(below) {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return this.state % below;
  }

  /** One of the drawing's nodes that no one has used this month, and that passes a test. */
  take(test = () => true) {
    const free = nodesOf(this.drawing).filter((node) => !this.busy.has(node) && test(node));
    const node = free[this.random(free.length || 1)];
    this.busy.add(node);
    return node;
  }

  /** A source says something, and so the drawing does. */
  give(source, key, value) {
    for (const facts of [this.sources[source], this.drawing]) facts.set(key, value);
  }

  gives = (source) => (node) => this.sources[source].has(`${node}.name`);

  addService() {
    const node = `s${this.made++}`;
    const callee = nodesOf(this.sources.services).find(
      (each) => this.drawing.has(`${each}.name`) && !this.busy.has(each),
    );
    this.give("services", `${node}.name`, node);
    this.give("services", `${node}.tier`, this.random(4));
    if (callee) this.give("services", `${node}>CALLS>${callee}`, this.random(900));
    this.busy.add(node).add(callee);
  }

  addTeam() {
    const team = `t${this.made++}`;
    this.give("teams", `${team}.name`, team);
    this.busy.add(team);
  }

  changeServices() {
    const { services, teams } = this.sources;
    this.addService();
    const changed = this.take(this.gives("services"));
    if (changed) this.give("services", `${changed}.tier`, 10 + this.random(90));
    const dropped = this.random(2)
      ? this.take((node) => this.gives("services")(node) && !this.touched.has(node))
      : undefined;
    for (const key of dropped ? keysAbout(services, dropped) : []) {
      services.delete(key);
      if (!teams.has(key)) this.drawing.delete(key);
    }
  }

  changeTeams() {
    const { services, teams } = this.sources;
    if (this.random(3) === 0) this.addTeam();
    const team = this.take((node) => node[0] === "t");
    const owned = team && this.take(this.gives("services"));
    if (owned) {
      teams.set(`${owned}.name`, owned);
      this.give("teams", `${owned}.cost`, this.random(100));
      this.give("teams", `${team}>OWNS>${owned}`, 1);
    }
    const dropped = this.take(
      (node) => node[0] === "s" && this.gives("teams")(node) && !this.touched.has(node),
    );
    for (const key of dropped && this.random(2) ? keysAbout(teams, dropped) : []) {
      teams.delete(key);
      if (!services.has(key)) this.drawing.delete(key);
    }
  }

  /** Makes a few edits, and gives them for a person to repeat in the app. */
  changeByHand() {
    const edits = [];
    const touch = (test) => {
      const node = this.take(test);
      this.touched.add(node);
      return node && { node, name: this.drawing.get(`${node}.name`) };
    };
    const [renamed, noted, from] = [touch((node) => node[0] === "s"), touch(), touch()];
    if (renamed) edits.push({ rename: renamed.name, to: `${renamed.name}x` });
    if (renamed) this.drawing.set(`${renamed.node}.name`, `${renamed.name}x`);
    if (noted) edits.push({ note: noted.name, text: `note ${this.made}` });
    if (noted) this.drawing.set(`${noted.node}.note`, `note ${this.made}`);
    if (from) {
      const node = `h${this.made++}`;
      edits.push({ add: node, beside: from.name });
      this.drawing.set(`${node}.name`, node).set(`${from.node}>SEE>${node}`, undefined);
      this.busy.add(node);
    }
    const deleted = this.random(2) ? touch((node) => node[0] !== "t") : undefined;
    if (deleted) edits.push({ delete: deleted.name });
    for (const key of deleted ? keysAbout(this.drawing, deleted.node) : []) this.drawing.delete(key);
    return edits;
  }

  /** A source's two tables, with their rows in any order. */
  tables(source) {
    const facts = this.sources[source];
    const key = source === "services" ? "tier" : "cost";
    const shuffled = (rows) =>
      rows
        .map((row) => [this.random(1000), row])
        .sort(([a], [b]) => a - b)
        .map(([, row]) => row);
    const nodes = nodesOf(facts).map((node) => [node, facts.get(`${node}.${key}`)]);
    const links = [...facts]
      .filter(([each]) => each.includes(">"))
      .map(([each, value]) => [...each.split(">"), value]);
    return [
      [`name,${key}:int`, ...shuffled(nodes)],
      ["from,type,to,ms:int", ...shuffled(links)],
    ].map((rows) => rows.join("\n"));
  }

  /** The drawing's facts, with each node called by its present name. */
  expected() {
    const name = (node) => this.drawing.get(`${node}.name`);
    return [...this.drawing].map(([key, value]) => `${key.replace(/\b[sth]\d+\b/g, name)}=${value}`).sort();
  }
}

/** The facts of a graph, as `expected` gives them. */
export function factsOf({ graph: { nodes, relationships } }) {
  const name = (id) => nodes.find((node) => node.id === id).properties.name;
  return [
    ...nodes.flatMap(({ properties }) =>
      Object.entries(properties).map(([key, value]) => `${properties.name}.${key}=${value}`),
    ),
    ...relationships.map(
      ({ fromId, type, toId, properties }) => `${name(fromId)}>${type}>${name(toId)}=${properties.ms}`,
    ),
  ].sort();
}

function nodesOf(facts) {
  return [...facts.keys()].filter((key) => key.endsWith(".name")).map((key) => key.split(".")[0]);
}

function keysAbout(facts, node) {
  return [...facts.keys()].filter((key) => key.split(/[.>]/).includes(node));
}
