import { describe, expect, onTestFinished, test } from "vitest";
import { edit, removeNodes, updateNode } from "../../src/index.js";
import { graph, knowledge } from "../support/graphs.js";
import { driver, freshLabel, freshName, freshWorld, run, store, stored } from "../support/neo4j.js";

const apply = async (made, name, options) => (await store.apply(made, { name, ...options })).unwrap();
const uuidOf = (made, i = 0) => made.graph.nodes[i].uuid;
const changed = (made, properties, i = 0) =>
  updateNode(made, uuidOf(made, i), { properties }, { uuid: made.uuid }).unwrap();
const onNode = (made, clause, i = 0, more = {}) =>
  run(`MATCH (n {uuid: $uuid}) ${clause}`, { uuid: uuidOf(made, i), ...more });
const recordOf = async (name) =>
  (await run("MATCH (r:_Artefact {name: $name}) RETURN properties(r)", { name }))[0][0];
const NO_CHANGES = { added: [], removed: [], changed: [] };
const NOTHING = { nodes: NO_CHANGES, relationships: NO_CHANGES, drift: [] };
const people = (label, properties = {}) =>
  freshWorld()(
    graph(
      Object.fromEntries(
        ["Ada", "Bo", "Cy"].map((name, i) => [i, { labels: [label], properties: { name, ...properties } }]),
      ),
      [
        [0, "KNOWS", 1, properties],
        [1, "KNOWS", 2],
      ],
    ),
  );

test("plan lists cautions, and apply goes ahead with a warning", async () => {
  const [made, name] = [people(freshLabel(), { age: 1 }), freshName()];
  expect((await apply(made, name)).cautions).toEqual([]);
  await apply(changed(made, { age: 2 }), name);
  const caution = {
    kind: "revert",
    uuid: uuidOf(made),
    key: "age",
    message: expect.stringContaining("from 2 to 1"),
  };
  expect((await store.plan(made, { name })).unwrap().cautions).toEqual([caution]);
  const warnings = [];
  await apply(made, name, { onWarning: (warning) => warnings.push(warning) });
  expect([warnings, await onNode(made, "RETURN n.age")]).toEqual([
    [{ code: "caution", message: caution.message }],
    [[1n]],
  ]);
  expect((await recordOf(name)).format).toBe(2n);
});

test("ignored keys are never written, pulled or counted as drift, and the record remembers them", async () => {
  const [made, name] = [people(freshLabel(), { score: 1, age: 1 }), freshName()];
  await apply(made, name);
  await onNode(made, "MATCH (n)-[r]->() SET n.score = 9, n.seen = true, r.score = 9");
  await onNode(made, "SET n.seen = true", 2);
  expect(await apply(made, name, { ignore: ["score"] })).toEqual(NOTHING);
  expect(await apply(changed(made, { score: 5 }), name, { ignore: ["seen"] })).toEqual(NOTHING);
  expect((await store.refresh(made, { name })).unwrap()).toEqual(made);
  (await store.write(changed(made, { score: 6, age: 2 }))).unwrap();
  expect(await onNode(made, "MATCH (n)-[r]->() RETURN n.score, r.score, n.age")).toEqual([[9n, 9n, 2n]]);
  expect([
    (await recordOf(name)).format,
    (await store.read(name)).unwrap().graph.nodes[0].properties,
  ]).toEqual([3n, { name: "Ada", age: 2 }]);

  const fewer = removeNodes(changed(made, { age: 2 }), [uuidOf(made, 2)]).unwrap();
  expect(await apply(fewer, name)).toMatchObject({ nodes: { removed: [{}] }, drift: [] });
  expect((await store.apply(fewer, { name, ignore: [] })).error.details.drift).toContainEqual(
    expect.objectContaining({ key: "score", database: 9 }),
  );
});

test("a long value is kept as a hash, and changes to it on either side are still told apart", async () => {
  const vector = (seed) => Array.from({ length: 300 }, (_, i) => seed + i / 7);
  const [made, name] = [
    people(freshLabel(), { vector: vector(1), story: "x".repeat(5000), raw: vector(0).map(() => 1) }),
    freshName(),
  ];
  await apply(made, name);
  expect((await recordOf(name)).manifest.length).toBeLessThan(2000);
  expect([await apply(made, name), (await store.read(name)).unwrap()]).toEqual([NOTHING, made]);

  const ours = changed(made, { vector: vector(2) });
  await onNode(made, "SET n.vector = $vector", 1, { vector: vector(3) });
  const plan = await apply(ours, name);
  expect([plan.nodes.changed.length, plan.cautions, plan.drift]).toMatchObject([
    1,
    [],
    [{ applied: vector(1), database: vector(3), conflict: false }],
  ]);
  const refreshed = (await store.refresh(changed(ours, { story: "y".repeat(5000) }), { name })).unwrap();
  expect(refreshed.graph.nodes.map(({ properties }) => [properties.vector[0], properties.story[0]])).toEqual([
    [2, "y"],
    [3, "x"],
    [1, "x"],
  ]);
  await apply(refreshed, name);

  await onNode(made, "SET n.vector = $vector", 0, { vector: vector(4) });
  expect((await store.apply(changed(refreshed, { vector: vector(5) }), { name })).error.tag).toBe("drift");
  expect((await apply(removeNodes(refreshed, [uuidOf(made, 2)]).unwrap(), name)).nodes.removed).toHaveLength(
    1,
  );
});

describe("a node whose uuid was dropped by SET n = {…}", () => {
  async function withLostUuids(values, ...places) {
    const [label, name] = [freshLabel(), freshName()];
    const made = people(label, { age: 1 });
    await apply(made, name);
    for (const i of places) await onNode(made, `SET n = ${values}`, i);
    return {
      made,
      name,
      count: async () => run(`MATCH (n:${label}) RETURN count(n), count(n.uuid), sum(COUNT { (n)-->() })`),
    };
  }

  test.each([
    ["{name: n.name, age: 2}", [0], {}],
    ["{name: n.name, age: 2}", [0, 1], { onDrift: "overwrite" }],
    ["{name: n.name, age: 2}", [0], { matchOn: ["name"] }],
    ["{name: 'Someone'}", [1], { onDrift: "overwrite" }],
  ])("to %s at %j is known again with %j, and not doubled", async (values, places, options) => {
    const { made, name, count } = await withLostUuids(values, ...places);
    expect((await store.refresh(made, { name })).unwrap().graph.nodes).toHaveLength(3);
    const { drift } = await apply(made, name, options);
    expect([drift.every(({ what }) => what === "property"), await count()]).toEqual([true, [[3n, 3n, 2n]]]);
    expect((await store.remove(name)).unwrap()).toEqual({ nodes: 3, relationships: 2 });
  });

  test("is deleted when it leaves the artefact", async () => {
    const { made, name, count } = await withLostUuids("{name: n.name, age: 1}", 2);
    await apply(removeNodes(made, [uuidOf(made, 2)]).unwrap(), name);
    expect(await count()).toEqual([[2n, 2n, 1n]]);
  });

  test("and that nothing identifies is a caution before it is made again, unless matchOn binds it", async () => {
    const [label, name] = [freshLabel(), freshName()];
    const made = freshWorld()(graph({ 1: { labels: [label], properties: { name: "Ada", code: 7 } }, 2: {} }));
    await apply(made, name);
    await onNode(made, "SET n = {code: 7}");
    expect((await store.plan(made, { name, onDrift: "overwrite" })).unwrap().cautions).toMatchObject([
      { kind: "duplicate" },
    ]);
    await apply(made, name, { onDrift: "overwrite", matchOn: ["code"] });
    expect(await run(`MATCH (n:${label}) RETURN n.uuid, n.name`)).toEqual([[uuidOf(made), "Ada"]]);
  });

  test("can be bound by another artefact's matchOn", async () => {
    const { made, count } = await withLostUuids("{name: n.name}", 0);
    const other = freshWorld()(
      removeNodes(
        made,
        [1, 2].map((i) => uuidOf(made, i)),
      ).unwrap(),
    );
    await apply(other, freshName(), { matchOn: ["name"] });
    expect(await count()).toEqual([[3n, 3n, 2n]]);
  });
});

describe("under uniqueness constraints", () => {
  async function constrained() {
    const [label, name, fresh, uuid] = [
      freshLabel(),
      freshName(),
      freshWorld(),
      freshWorld()(graph([])).uuid,
    ];
    const rules = [
      `(x:${label}) REQUIRE x.code`,
      `()-[x:${label}]-() REQUIRE x.code`,
      `(x:${label}) REQUIRE (x.row, x.seat)`,
    ];
    for (const [i, rule] of rules.entries()) {
      await run(`CREATE CONSTRAINT ${label}_${i} FOR ${rule} IS UNIQUE`);
      onTestFinished(() => run(`DROP CONSTRAINT ${label}_${i}`));
    }
    /** A node and a loop for each code. A negative code is on a node without the label. */
    const version = (...codes) => ({
      ...fresh(
        graph(
          Object.fromEntries(
            codes.map((code, i) => [
              i,
              {
                labels: code < 0 ? [] : [label],
                properties: { name: `N${i}`, code: Math.abs(code), row: code, seat: 9 - code },
              },
            ]),
          ),
          codes.map((code, i) => [i, label, i, { code }]),
        ),
      ),
      uuid,
    });
    return { label, name, version };
  }

  test("values can be swapped, shifted either way, and handed to a new item or along with a label", async () => {
    const { name, version } = await constrained();
    for (const codes of [
      [1, 2, 3],
      [2, 1, 3],
      [3, 2, 4],
      [2, 1, 3],
      [2, 1, 4, 3],
      [-2, 1, 4, 3],
      [1, -1, 4, 3],
      [3, 4],
    ]) {
      const made = version(...codes);
      await apply(made, name, { plan: (await store.plan(made, { name })).unwrap() });
      expect(knowledge(await stored(made))).toEqual(knowledge(made));
    }
  });

  test("a real clash names our node or relationship and the key, in the plan too", async () => {
    const { label, name, version } = await constrained();
    await apply(version(1, 2), name);
    await run(`CREATE (:${label} {code: 7})`);
    const looped = edit(version(1, 2), (draft) =>
      draft.updateRelationship("r1", { properties: { code: 1 } }),
    ).unwrap();
    for (const [made, words] of [
      [version(1, 7), '"N1" would have the "code" 7, which another node in the database has'],
      [version(5, 5), '"N1" would have the "code" 5, which "N0" would have too'],
      [version(1, 2, 1), '"N2" would have the "code" 1, which another node'],
      [looped, "which another relationship in the database has"],
    ]) {
      for (const call of [store.plan, store.apply])
        expect((await call(made, { name })).error).toMatchObject({
          tag: "query_failed",
          message: expect.stringContaining(words),
        });
    }
  });
});

test.each([
  [
    "another writer of artefacts",
    "CREATE (turn:_Artefact {artefact: 'turn'}) DELETE turn",
    { artefactGraph: "x" },
  ],
  ["another transaction", "MATCH (n {uuid: $uuid}) SET n.age = 1", {}],
])(
  "an apply says that it is waiting for %s, gives up in time, and leaves nothing waiting",
  async (what, text, metadata) => {
    const [made, name] = [people(freshLabel(), { age: 1 }), freshName()];
    await apply(made, name);
    const session = driver.session();
    const suspended = await session.beginTransaction({ metadata });
    await suspended.run(text, { uuid: uuidOf(made) });
    const warnings = [];
    const { error } = await store.apply(changed(made, { age: 2 }), {
      name,
      timeout: 3,
      onWarning: (warning) => warnings.push(warning),
    });
    const naming = expect.stringMatching(new RegExp(`for ${what}, \\S+-transaction-\\d+, which the user`));
    expect([warnings, error]).toMatchObject([
      [{ code: "waiting", message: naming }],
      { tag: "query_failed", message: naming },
    ]);
    await expect
      .poll(() => run("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN 1"), {
        timeout: 10_000,
      })
      .toEqual([]);
    await session.close();
    expect(await onNode(made, "RETURN n.age")).toEqual([[1n]]);
    await apply(changed(made, { age: 2 }), name);
  },
);
