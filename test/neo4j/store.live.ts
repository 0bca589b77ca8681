import fc from "fast-check";
import neo4j from "neo4j-driver";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  removeNodes,
  toCypherCreate,
  toCypherMerge,
  updateNode,
  updateRelationship,
} from "../../src/index.js";
import { connect } from "../../src/neo4j/index.js";
import { artefacts } from "../support/arbitraries.js";
import {
  AWKWARD,
  corpusArtefacts,
  everywhere,
  fixture,
  graph,
  knowledge,
  TRICKY,
} from "../support/graphs.js";
import { freshWorld, mint, run, server, store, stored } from "../support/neo4j.js";

const write = async (made, options) => (await store.write(made, options)).unwrap();
const read = async ({ uuid }, options) => (await store.read(uuid, options)).unwrap();
const linked = (...all) =>
  graph(
    [1, 2],
    all.map((properties) => [1, "T", 2, properties]),
  );
const uuidOf = (made, i = 0) => made.graph.nodes[i].uuid;
const collecting = (codes) => ({ onWarning: ({ code }) => codes.push(code) });

async function expectRoundTrip(original) {
  const made = freshWorld()(original);
  await write(made);
  const once = knowledge(await stored(made));
  await write(made);
  expect(knowledge(await stored(made))).toEqual(once);
  expect(await read(made)).toEqual(made);
  const { nodes, relationships } = made.graph;
  expect((await store.remove(made.uuid)).unwrap()).toEqual({
    nodes: nodes.length,
    relationships: relationships.length,
  });
  expect(knowledge(await stored(made))).toEqual([]);
}

describe("write, read and remove", () => {
  test.each([...AWKWARD, ...TRICKY])("%j comes back from every slot", (text) =>
    expectRoundTrip(everywhere(text)),
  );

  test("the corpus comes back", async () => {
    for (const made of [linked({ __isInteger__: true }, {}), ...corpusArtefacts()])
      await expectRoundTrip(made);
  });

  test("any artefact comes back", () =>
    fc.assert(fc.asyncProperty(artefacts(), expectRoundTrip), { numRuns: 50 }));

  test("nodes carry the base label, whole numbers are integers, and progress reaches its total", async () => {
    const made = freshWorld()(
      graph({ 1: { labels: ["A"], properties: { n: 3, x: 1.5 } } }, [[1, "T", 1]], {
        title: "Listed",
        baseLabel: "Base",
      }),
    );
    const progress = [];
    await write(made, { onProgress: (step) => progress.push(step) });
    expect(progress).toEqual([
      { done: 1, total: 2 },
      { done: 2, total: 2 },
    ]);
    expect(await run("MATCH (n:A:Base {uuid: $uuid}) RETURN n.n, n.x", { uuid: uuidOf(made) })).toEqual([
      [3n, 1.5],
    ]);
    expect((await store.list()).unwrap()).toContainEqual({
      uuid: made.uuid,
      title: "Listed",
      description: null,
      baseLabel: "Base",
      nodes: 1,
      relationships: 1,
    });
  });

  test("a shared node is one node; each artefact reads its own keys, with the latest values", async () => {
    const fresh = freshWorld();
    const a = fresh(
      graph({ 1: { labels: ["A"], properties: { both: 1, a: 1 } }, 2: {} }, [[1, "T", 2, { a: 1 }]]),
    );
    const b = fresh(
      graph({ 1: { labels: ["B"], properties: { both: 2, b: 1 } }, 2: {}, 3: {} }, [
        [1, "T", 2, { b: 1 }],
        [2, "T", 3],
      ]),
    );
    await write(a);
    await write(b);
    expect((await read(a)).graph).toEqual(
      updateNode(a, uuidOf(a), { properties: { both: 2 } }).unwrap().graph,
    );
    const node = (await store.fetchNode(uuidOf(a))).unwrap();
    expect([node.labels.toSorted(), node.properties]).toEqual([["A", "B"], { both: 2, a: 1, b: 1 }]);
    expect((await store.remove(a.uuid)).unwrap()).toEqual({ nodes: 0, relationships: 0 });
    expect(knowledge(await stored(a, b))).toEqual(knowledge(b));
    expect((await store.remove(b.uuid)).unwrap()).toEqual({ nodes: 3, relationships: 2 });
  });

  test("a changed parallel relationship adds nothing, and another artefact's is not overwritten", async () => {
    const fresh = freshWorld();
    const [first, other] = [fresh(linked({ n: 1 }, { n: 2 })), fresh(linked({ n: 3 }))];
    const second = updateRelationship(first, "r1", { properties: { n: 9 } }, { uuid: mint() }).unwrap();
    for (const made of [first, other, second]) await write(made);
    expect(knowledge(await stored(first))).toEqual(knowledge(fresh(linked({ n: 1 }, { n: 9 }, { n: 3 }))));
    expect([await read(other), await read(second)]).toEqual([other, second]);
  });

  test("writing under the same uuid takes back what the artefact no longer has", async () => {
    const first = freshWorld()(
      graph({ 1: { labels: ["Old"], properties: { old: 1 } }, 2: {} }, [[1, "T", 2]]),
    );
    const second = removeNodes(first, [uuidOf(first, 1)])
      .andThen((rest) =>
        updateNode(rest, uuidOf(first), { labels: ["New"], properties: { old: null } }, { uuid: first.uuid }),
      )
      .unwrap();
    await write(first);
    await write(second);
    expect(knowledge(await stored(first))).toEqual(knowledge(second));
  });

  test("remove keeps what other data depends on, and read warns of what others deleted", async () => {
    const made = freshWorld()(graph([1, 2, 3, 4], [[3, "T", 4]]));
    await write(made);
    const [a, b, c] = made.graph.nodes.map(({ uuid }) => uuid);
    await run(
      "MATCH (a {uuid: $a}), (b {uuid: $b}), (c {uuid: $c}) CREATE ({testRun: $a})-[:CITES]->(a) SET b.note = 1 DETACH DELETE c",
      { a, b, c },
    );
    const codes = [];
    expect((await read(made, collecting(codes))).graph).toEqual(removeNodes(made, [c]).unwrap().graph);
    expect(codes).toEqual(["missing_from_database"]);
    (await store.remove(made.uuid)).unwrap();
    expect((await stored(made)).graph.nodes.map(({ uuid }) => uuid).sort()).toEqual([a, b]);
  });

  test.each([toCypherCreate, toCypherMerge])(
    "what was pasted is adopted, and never twinned (%#)",
    async (paste) => {
      const made = freshWorld()(linked({ n: 1 }, { n: 1 }, { n: 2 }));
      await run(paste(made));
      expect((await store.fetchNode(uuidOf(made))).ok).toBe(true);
      await write(made);
      await run(toCypherMerge(made));
      expect(knowledge(await stored(made))).toEqual(knowledge(made));
      expect(await read(made)).toEqual(made);
    },
  );

  test("a write that the server refuses halfway leaves nothing", async () => {
    const label = `Test${mint().replaceAll("-", "")}`;
    await run(`CREATE CONSTRAINT ${label} FOR (n:${label}) REQUIRE n.key IS UNIQUE`);
    onTestFinished(() => run(`DROP CONSTRAINT ${label}`));
    const clash = { labels: [label], properties: { key: 1 } };
    const made = freshWorld()(graph({ 1: {}, 2: clash, 3: clash }));
    expect((await store.write(made)).error.tag).toBe("query_failed");
    expect(knowledge(await stored(made))).toEqual([]);
    expect((await store.read(made.uuid)).error.tag).toBe("not_found");
  });

  test("a database in format 1 opens whole", async () => {
    const made = JSON.parse(fixture("format-1/artefact.json"));
    const uuids = new Map([made, ...made.graph.nodes].map(({ uuid }) => [uuid, mint()]));
    const fresh = (name) =>
      fixture(`format-1/${name}`)
        .toString()
        .replace(/019b0000[\w-]{28}/g, (old) => uuids.get(old));
    await run(fresh("database.cypher"));
    expect(await read({ uuid: uuids.get(made.uuid) })).toEqual(JSON.parse(fresh("artefact.json")));
  });

  test("the names that bookkeeping uses are refused", async () => {
    expect((await store.write(graph({ 1: { labels: ["_Artefact"] } }))).error.message).toMatch(
      /^graph\.nodes\[0\]\.labels: .*reserved/,
    );
  });
});

describe("query", () => {
  test("paths and bare relationships become an artefact, without bookkeeping", async () => {
    const made = freshWorld()(linked({ n: 1 }, { n: 2 }));
    await write(made);
    const parameters = { uuid: uuidOf(made), record: made.uuid, most: 5 };
    for (const returned of ["p", "r", "{all: [r]}, record"]) {
      const text = `MATCH (record {artefact: $record}), p = ({uuid: $uuid})-[r]->() RETURN ${returned} LIMIT $most`;
      expect(knowledge((await store.query(text, parameters)).unwrap())).toEqual(knowledge(made));
    }
  });

  test("foreign nodes get lasting uuids, and values keep their types", async () => {
    const testRun = mint();
    await run(
      "CREATE (:Foreign {testRun: $testRun, uuid: 'x', day: date('2020-01-02'), at: point({x: 1, y: 2}), big: [1, 9007199254740993], nan: 0.0 / 0.0})",
      { testRun },
    );
    const codes = [];
    const ask = async (options) =>
      (await store.query("MATCH (n {testRun: $testRun}) RETURN n, 1", { testRun }, options)).unwrap().graph
        .nodes;
    const nodes = await ask(collecting(codes));
    expect(nodes[0].properties).toEqual({
      testRun,
      sourceUuid: "x",
      day: "2020-01-02",
      at: expect.stringContaining("x=1"),
      big: ["1", "9007199254740993"],
      nan: "NaN",
    });
    expect(nodes[0].types).toEqual({ day: "date", at: "point", big: "integer" });
    expect(codes.sort()).toEqual(["source_uuid", "value_as_text", "values_ignored"]);
    expect(await ask()).toEqual(nodes);
  });

  test("it cannot write", async () => {
    const testRun = mint();
    expect((await store.query("CREATE (n {testRun: $testRun}) RETURN n", { testRun })).error.tag).toBe(
      "query_failed",
    );
    expect(await run("MATCH (n {testRun: $testRun}) RETURN n", { testRun })).toEqual([]);
  });
});

test("a caller's own driver works with its default integers, and stays open", async () => {
  const driver = neo4j.driver(server.url, neo4j.auth.basic(server.username, server.password));
  const made = freshWorld()(linked({ n: 1 }, { n: [2] }));
  let borrowed;
  {
    await using own = (await connect({ driver })).unwrap();
    borrowed = own;
    (await own.write(made)).unwrap();
    expect((await own.read(made.uuid)).unwrap()).toEqual(made);
  }
  expect((await borrowed.list()).error.tag).toBe("unavailable");
  expect((await driver.executeQuery("RETURN 1")).records).toHaveLength(1);
  await driver.close();
});

test.each(["bolt", "neo4j"])(
  "over %s://, data goes both ways and failures have their tags",
  async (scheme) => {
    await using routed = (
      await connect({ ...server, url: server.url.replace(/^[a-z0-9]+/, scheme) })
    ).unwrap();
    const made = freshWorld()(linked({}));
    (await routed.write(made)).unwrap();
    expect((await routed.read(made.uuid)).unwrap()).toEqual(made);
    const failures = [
      routed.list({ database: `absent-${mint()}` }),
      routed.list({ database: "a`b" }),
      routed.remove(mint()),
      routed.fetchNode(mint()),
      routed.query("MATCH"),
    ];
    expect((await Promise.all(failures)).map(({ error }) => error.tag)).toEqual([
      "database_not_found",
      "invalid_database_name",
      "not_found",
      "not_found",
      "query_failed",
    ]);
  },
);

test("eight concurrent writers of overlapping artefacts leave no twins", async () => {
  const fresh = freshWorld();
  const numbers = [...Array(200).keys()];
  const links = numbers
    .flatMap((n) => [1, 2].map((copy) => [n, "T", (n + 1) % 200, { copy }]))
    .concat(numbers.map((n) => [n, "HUB", 0]));
  const versions = Array.from({ length: 8 }, (_, i) =>
    fresh(graph(i % 2 ? numbers : numbers.toReversed(), i % 3 ? links : links.toReversed())),
  );
  const stores = await Promise.all(versions.map(async () => (await connect(server)).unwrap()));
  const results = await Promise.all(
    stores.map((each, i) => each.write(versions[i]).finally(() => each.close())),
  );
  expect(results.map(({ error }) => error)).toEqual(Array(8).fill(undefined));
  expect(knowledge(await stored(versions[0]))).toEqual(knowledge(versions[0]));
  for (const version of versions) expect(await read(version)).toEqual(version);
});
