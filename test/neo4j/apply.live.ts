import fc from "fast-check";
import neo4j from "neo4j-driver";
import { expect, test } from "vitest";
import {
  removeNodes,
  removeRelationships,
  updateNode,
  updateRelationship,
  withDetails,
} from "../../src/index.js";
import { connect } from "../../src/neo4j/index.js";
import { artefacts } from "../support/arbitraries.js";
import { fixture, graph, knowledge } from "../support/graphs.js";
import { driver, freshName, freshWorld, mint, run, server, store, stored } from "../support/neo4j.js";

const apply = async (made, name, options) => (await store.apply(made, { name, ...options })).unwrap();
const uuidOf = (made, i = 0) => made.graph.nodes[i].uuid;
const NO_CHANGES = { added: [], removed: [], changed: [] };
const NOTHING = { nodes: NO_CHANGES, relationships: NO_CHANGES, drift: [] };
const setOn = (made, clause) => run(`MATCH (n {uuid: $uuid}) ${clause}`, { uuid: uuidOf(made) });
const aged = (made, age) =>
  updateNode(made, uuidOf(made), { properties: { age } }, { uuid: made.uuid }).unwrap();
const team = () =>
  freshWorld()(
    graph({ 1: { properties: { name: "Ada", age: 36 }, appearance: { caption: "Ada" } }, 2: {} }, [
      [1, "T", 2],
    ]),
  );

test("any artefact can follow any other under one name, and is read back by that name", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(artefacts({ typed: true }), { minLength: 2, maxLength: 3 }),
      async (versions) => {
        const name = freshName();
        const all = versions.map(freshWorld());
        for (const made of all) {
          await apply(made, name, { force: true });
          expect((await store.read(name)).unwrap()).toEqual(made);
          expect(await apply(made, name)).toEqual(NOTHING);
          expect((await store.refresh(made, { name })).unwrap()).toEqual(made);
          const { nodes, relationships } = (await stored(...all)).graph;
          expect([nodes.length, relationships.length]).toEqual([
            made.graph.nodes.length,
            made.graph.relationships.length,
          ]);
        }
        (await store.remove(name)).unwrap();
        expect(knowledge(await stored(...all))).toEqual([]);
      },
    ),
    { numRuns: 30 },
  ));

test("a change in the database is drift, a conflict writes nothing, and refresh then apply settles it", async () => {
  const [made, name] = [team(), freshName()];
  await apply(made, name);
  await setOn(
    made,
    "SET n.age = 40, n.name = 'Ada K', n.born = date('1815-12-10'), n:Lead CREATE (n)-[:SELF {n: 1.0}]->(n)",
  );
  const drift = {
    on: "node",
    uuid: uuidOf(made),
    name: "Ada",
    what: "property",
    key: "age",
    applied: 36,
    database: 40,
  };
  expect((await apply(made, name)).drift).toContainEqual({ ...drift, artefact: 36, conflict: false });
  expect((await store.apply(aged(made, 37), { name })).error).toMatchObject({
    tag: "drift",
    details: { drift: expect.arrayContaining([{ ...drift, artefact: 37, conflict: true }]) },
  });

  const edited = updateNode(made, uuidOf(made, 1), {
    properties: { unapplied: true },
    position: { x: 1, y: 2 },
  }).unwrap();
  const refreshed = (await store.refresh(edited, { name })).unwrap();
  expect(refreshed).toMatchObject({
    uuid: edited.uuid,
    graph: {
      nodes: [
        {
          labels: ["Lead"],
          properties: { age: 40 },
          types: { born: "date" },
          appearance: { caption: "Ada K" },
        },
        edited.graph.nodes[1],
      ],
      relationships: [{ type: "T" }, { type: "SELF", types: { n: "float" } }],
    },
  });
  expect((await store.refresh(refreshed, { name })).unwrap()).toEqual(refreshed);
  expect((await apply(refreshed, name)).nodes.changed).toHaveLength(1);
  expect(await apply(refreshed, name)).toEqual(NOTHING);
  (await store.remove(name)).unwrap();
  expect(knowledge(await stored(made))).toEqual([]);
});

test("parallel relationships are changed and deleted one by one, beside one from outside", async () => {
  const name = freshName();
  let made = freshWorld()(
    graph(
      [1, 2],
      [1, 2, 3].map((n) => [1, "T", 2, { n }]),
    ),
  );
  await apply(made, name);
  await setOn(made, "MATCH (n)-[r {n: 2}]->(m) SET r.n = 20 CREATE (n)-[:T {n: 9}]->(m)");
  made = removeRelationships(made, ["r0"])
    .andThen((rest) => updateRelationship(rest, "r2", { properties: { n: 30 } }))
    .unwrap();
  expect((await apply(made, name)).drift).toMatchObject([{ on: "relationship", applied: 2, database: 20 }]);
  const numbers = ({ graph }) => graph.relationships.map(({ properties }) => properties.n).sort();
  expect(numbers(await stored(made))).toEqual([20, 30, 9]);
  made = (await store.refresh(made, { name })).unwrap();
  await apply(made, name);
  expect([numbers(made), numbers(await stored(made)), await apply(made, name)]).toEqual([
    [20, 30, 9],
    [20, 30, 9],
    NOTHING,
  ]);
});

test("what others hold or depend on is kept, and a warning says so", async () => {
  const fresh = freshWorld();
  const [mine, theirs, name] = [fresh(graph([1, 2, 3])), fresh(graph([2])), freshName()];
  await apply(mine, name);
  (await store.write(theirs)).unwrap();
  await run("MATCH (n {uuid: $uuid}) CREATE ({testRun: $uuid})-[:CITES]->(n)", { uuid: uuidOf(mine, 2) });
  const warnings = [];
  const rest = removeNodes(
    mine,
    [1, 2].map((i) => uuidOf(mine, i)),
  ).unwrap();
  expect(await apply(rest, name, { onWarning: (warning) => warnings.push(warning) })).toEqual({
    ...NOTHING,
    drift: [
      expect.objectContaining({
        uuid: uuidOf(mine, 2),
        artefact: "deleted",
        database: "changed",
        conflict: false,
      }),
    ],
  });
  expect(warnings).toEqual([
    {
      code: "kept",
      message: expect.stringMatching(/another artefact holds it.*other relationships depend on it/),
    },
  ]);
});

test("an unrelated graph and a copy are refused unless forced, and a forced copy deletes nothing of the original", async () => {
  const [made, name, second] = [team(), freshName(), freshName()];
  await apply(made, name);
  const copy = removeNodes(made, [uuidOf(made, 1)], { uuid: made.uuid }).unwrap();
  for (const call of [store.plan, store.apply]) {
    expect((await call(team(), { name })).error).toMatchObject({ tag: "unrelated", details: { name } });
    expect((await call(copy, { name: second })).error).toMatchObject({ tag: "copied", details: { name } });
  }
  await apply(copy, second, { force: true });
  expect([await apply(copy, second), await apply(made, name)]).toEqual([NOTHING, NOTHING]);
  expect([(await store.read(name)).unwrap(), (await store.read(second)).unwrap()]).toEqual([made, copy]);
  expect((await store.apply(made, { name: made.uuid })).error.message).toMatch(/^name: expected a name/);
});

test("an apply with a plan does that or nothing", async () => {
  const [made, name] = [team(), freshName()];
  await apply(made, name);
  await setOn(made, "SET n.age = 40");
  const options = { name, onDrift: "overwrite" };
  const plan = (await store.plan(made, options)).unwrap();
  await setOn(made, "SET n.age = 41");
  expect((await store.apply(made, { ...options, plan })).error.tag).toBe("drift");
  expect(await setOn(made, "RETURN n.age")).toEqual([[41n]]);
});

test.each([
  ["MATCH (x {uuid: $uuid}) SET x.age = 40", (made) => aged(made, 37)],
  [
    "MATCH ({uuid: $uuid})-[x]->() SET x.age = 40",
    (made) => updateRelationship(made, "r0", { properties: { age: 37 } }).unwrap(),
  ],
])("a change that commits while an apply is under way is not overwritten: %s", async (text, change) => {
  const [made, name] = [team(), freshName()];
  await apply(made, name);
  const session = driver.session();
  const open = await session.beginTransaction();
  await open.run(text, { uuid: uuidOf(made) });
  const applying = store.apply(change(made), { name });
  await expect
    .poll(() => run("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN 1"), {
      timeout: 30_000,
    })
    .toHaveLength(1);
  await open.commit();
  await session.close();
  expect((await applying).error?.tag).toBe("drift");
});

/** Loads a stored database onto fresh uuids, and gives its artefact. */
async function loadFixture(format) {
  const made = JSON.parse(fixture(`format-${format}/artefact.json`));
  const uuids = new Map([made, ...made.graph.nodes].map(({ uuid }) => [uuid, mint()]));
  const fresh = (name) =>
    fixture(`format-${format}/${name}`)
      .toString()
      .replace(/019b0000[\w-]{28}/g, (old) => uuids.get(old));
  await run(fresh("database.cypher"), { bytes: Int8Array.of(-128, 0, 127) });
  return JSON.parse(fresh("artefact.json"));
}

test("a database in format 1 is taken over by apply", async () => {
  const [made, name] = [await loadFixture(1), freshName()];
  expect(await apply(made, name)).toEqual(NOTHING);
  expect((await store.list()).unwrap().filter(({ uuid }) => uuid === made.uuid)).toMatchObject([{ name }]);
  expect((await store.read(name)).unwrap()).toEqual(made);
  const less = removeRelationships(made, ["r0"]).unwrap();
  await apply(less, name);
  expect(knowledge(await stored(made))).toEqual(knowledge(less, "Team"));
});

test("a database in format 2 opens whole, and hands back what it had adopted", async () => {
  const made = await loadFixture(2);
  expect((await store.read("format-2-fixture")).unwrap()).toEqual(made);
  expect(await apply(made, "format-2-fixture")).toEqual(NOTHING);
  expect((await store.remove("format-2-fixture")).unwrap()).toEqual({ nodes: 3, relationships: 5 });
  expect(
    await run(
      "MATCH (n:Key {uuid: 'format-2-key'}) WITH n, labels(n) AS labels, properties(n) AS all DELETE n RETURN labels, all",
    ),
  ).toEqual([[["Key"], { uuid: "format-2-key", code: "007" }]]);
});

test("a database in format 3 opens whole, with its long values and ignored keys", async () => {
  const [made, name] = [await loadFixture(3), "format-3-fixture"];
  const [ada, bo] = made.graph.nodes.map(({ uuid }) => uuid);
  const change = (uuid, properties) => updateNode(made, uuid, { properties }, { uuid: made.uuid }).unwrap();
  const plan = async (version) => (await store.plan(version, { name })).unwrap();
  expect((await store.read(name)).unwrap()).toEqual(made);
  expect(await plan(change(bo, { seen: "never" }))).toEqual(NOTHING);
  expect(await plan(change(ada, { vector: [1], story: "Short" }))).toMatchObject({
    nodes: { changed: [{}] },
    drift: [],
  });
  expect((await store.remove(name)).unwrap()).toEqual({ nodes: 2, relationships: 1 });
});

test("a record says format 1 unless it needs more, and one that 0.1.0 has rewritten still protects its nodes", async () => {
  const fresh = freshWorld();
  const [mine, theirs] = [fresh(graph([1])), fresh(graph([2]))];
  for (const made of [mine, theirs]) (await store.write(made)).unwrap();
  const rewrite =
    "MATCH (r {artefact: $uuid}) SET r.nodes = 1, r.manifest = replace(r.manifest, $old, $shared) RETURN r.format";
  expect(await run(rewrite, { uuid: theirs.uuid, old: uuidOf(theirs), shared: uuidOf(mine) })).toEqual([
    [1n],
  ]);
  expect((await store.remove(mine.uuid)).unwrap().nodes).toBe(0);
});

test("write keeps the name of an applied artefact, and says what it changed", async () => {
  const [made, name] = [team(), freshName()];
  await apply(made, name);
  const heard = [];
  for (const dryRun of [true, false, false]) {
    await store.write(aged(made, 37), { dryRun, onChanges: ({ nodes }) => heard.push(nodes.changed.length) });
  }
  expect([heard, await apply(aged(made, 37), name)]).toEqual([[1, 1, 0], NOTHING]);
});

test("no statement of the store's is deprecated, and a driver that rounds integers is refused for apply", async () => {
  const notices = [];
  const own = neo4j.driver(server.url, neo4j.auth.basic(server.username, server.password), {
    useBigInt: true,
  });
  const listening = (target, method, wrap) => {
    const original = target[method].bind(target);
    target[method] = (...args) => wrap(original(...args));
    return target;
  };
  const hear = (result) => {
    notices.push(
      ...result.summary.gqlStatusObjects
        .filter(({ gqlStatus }) => /^01N0[0-2]/.test(gqlStatus))
        .map(({ gqlStatus }) => gqlStatus),
    );
    return result;
  };
  listening(own, "session", (session) =>
    listening(session, "beginTransaction", async (opening) =>
      listening(await opening, "run", (result) => result.then(hear)),
    ),
  );
  const heard = (await connect({ driver: own })).unwrap();
  const [made, name, testRun] = [
    withDetails(team(), { baseLabel: "Base", uuid: mint() }).unwrap(),
    freshName(),
    mint(),
  ];
  await run("CREATE (:Quiet {testRun: $testRun})-[:T]->({testRun: $testRun})", { testRun });
  const pulled = (await heard.query("MATCH ({testRun: $testRun})-[r]->() RETURN r", { testRun })).unwrap();
  const matched = freshWorld()(graph({ 1: { labels: ["Quiet"], properties: { testRun } } }));
  for (const call of [
    () => heard.write(pulled),
    () => heard.apply(matched, { name: freshName(), matchOn: ["testRun"] }),
    () => heard.apply(made, { name }),
    () => heard.apply(removeNodes(aged(made, 1), [uuidOf(made, 1)]).unwrap(), { name }),
    () => heard.refresh(made, { name }),
    () => heard.read(name),
    () => heard.fetchNode(uuidOf(made)),
    () => heard.list(),
    () => heard.listDatabases(),
    () => heard.remove(pulled.uuid),
  ]) {
    (await call()).unwrap();
  }
  expect(notices).toEqual([]);
  await heard.query("MATCH (n {testRun: $testRun}) RETURN id(n)", { testRun });
  expect(notices).toHaveLength(1);
  await own.close();

  const rounding = neo4j.driver(server.url, neo4j.auth.basic(server.username, server.password), {
    disableLosslessIntegers: true,
  });
  expect((await (await connect({ driver: rounding })).unwrap().apply(made, { name })).error.tag).toBe(
    "unsupported",
  );
  await rounding.close();
});
