import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { fromArrows, removeNodes, toArrows, updateNode, withDetails } from "../../src/index.js";
import { saved } from "../support/arrows-app.js";
import { fixture, graph, make } from "../support/graphs.js";
import { freshLabel, freshName, freshWorld, mint, run, store } from "../support/neo4j.js";

/** Runs a script, with one more label on each node that it makes. */
async function seeded(script) {
  const label = freshLabel();
  await run(script.replace(/\((\w*):/g, `($1:${label}:`));
  const text = `MATCH (n:${label}) OPTIONAL MATCH (n)-[r]->() RETURN n, r ORDER BY elementId(n), elementId(r)`;
  return {
    label,
    pull: async () => (await store.query(text, {}, { uuid: mint() })).unwrap(),
    state: async () =>
      (await run(text)).map((row) =>
        row.map((item) => item && [item.elementId, item.labels?.toSorted(), item.properties]),
      ),
  };
}

const script = (name) =>
  fixture(`cases/${name}.cypher`)
    .toString()
    .replace(/01900000[\w-]+/, mint());
const throughTheApp = (made) =>
  fromArrows(JSON.stringify(saved(toArrows(made, { form: "drawing" })))).unwrap();
/** 0.1.0 gave no types, and nothing to know a node by but what it says. */
const asOldPull = ({ graph, ...header }) =>
  make({
    ...header,
    graph: {
      nodes: graph.nodes.map(({ types: _t, appearance: _a, ...node }) => node),
      relationships: graph.relationships.map(({ types: _, ...rest }) => rest),
    },
  });

describe.each([
  ["as it was pulled", (made) => made],
  ["saved by arrows.app", throughTheApp],
  ["as 0.1.0 pulled it", asOldPull],
])("a graph %s", (_, asFile) => {
  test.each([
    ["typed values", () => script("typed-values")],
    ["no uuids", () => script("existing")],
    [
      "uuids of other kinds",
      () =>
        `CREATE (:A {uuid: '${randomUUID()}'})-[:T]->(:B {uuid: '${mint().toUpperCase()}'})-[:T]->(:C {uuid: 'x${mint()}', n: 1})-[:T]->(:D {uuid: 42424242, n: 1})`,
    ],
    [
      "parallel relationships",
      () => "CREATE (a:A {n: 1.0})-[:T {d: duration('P1D')}]->(a), (a)-[:T {w: 2.0}]->(a), (a)-[:T]->(a)",
    ],
  ])("with %s is adopted unchanged, round after round, and handed back as it was", async (_, text) => {
    const { pull, state } = await seeded(text());
    const before = await state();
    const withoutBookkeeping = (rows) =>
      rows.map((row, i) =>
        row.map((item, j) => {
          const { uuid, _artefactSlot, ...properties } = item?.[2] ?? {};
          const hadUuid = before[i]?.[j]?.[2].uuid !== undefined;
          return (
            item && [
              item[0],
              item[1]?.filter((label) => label !== "_ArtefactNode"),
              hadUuid ? { uuid, ...properties } : properties,
            ]
          );
        }),
      );
    const [first, name] = [asFile(await pull()), freshName()];
    for (const made of [first, first]) (await store.write(made)).unwrap();
    const second = asFile(await pull());
    (await store.apply(second, { name })).unwrap();
    expect(withoutBookkeeping(await state())).toEqual(before);
    expect((await store.read(first.uuid)).unwrap().graph.nodes.map(({ properties }) => properties)).toEqual(
      first.graph.nodes.map(({ properties }) => properties),
    );

    for (const which of [first.uuid, name])
      expect((await store.remove(which)).unwrap()).toEqual({ nodes: 0, relationships: 0 });
    expect(await state()).toEqual(before);
  });
});

test("a pulled node that was edited throughout is still adopted, and only what was added is taken back", async () => {
  const { pull, state } = await seeded("CREATE (:Person {name: 'Ada'})");
  const pulled = await pull();
  const edited = updateNode(
    pulled,
    pulled.graph.nodes[0].uuid,
    { properties: { name: "Ada King", age: 36 } },
    { uuid: pulled.uuid },
  ).unwrap();
  (await store.write(throughTheApp(edited))).unwrap();
  (await store.remove(pulled.uuid)).unwrap();
  expect((await state()).map(([node]) => node[2])).toEqual([{ name: "Ada King" }]);
});

test.each([(made) => made, asOldPull])(
  "a different node that has the element id now is never adopted (%#)",
  async (asFile) => {
    const { label, pull } = await seeded("CREATE (:Person {name: 'Ada', town: 'Leura'})");
    const pulled = asFile(await pull());
    // To anything outside the server, this is the same as deleting Ada and having her id used again.
    await run(`MATCH (n:${label}) SET n = {name: 'Bo', town: 'Leura'}`);
    const codes = [];
    (await store.write(pulled, { onWarning: ({ code }) => codes.push(code) })).unwrap();
    expect(codes).toEqual(["not_adopted"]);
    expect(await run(`MATCH (n:${label}) RETURN n.name, n.uuid IS NULL ORDER BY n.name`)).toEqual([
      ["Ada", false],
      ["Bo", true],
    ]);
  },
);

test("twins with one uuid are refused, and nothing is written", async () => {
  const twin = `(:A {uuid: '${mint()}'})`;
  const { pull, state } = await seeded(`CREATE ${twin}, ${twin}`);
  const before = await state();
  expect((await store.write(await pull())).error.message).toMatch(/as another node does/);
  expect(await state()).toEqual(before);
});

describe("matchOn", () => {
  const people = (label, ...names) =>
    freshWorld()(
      graph(
        Object.fromEntries(
          names.map((name, i) => [i, { labels: [label], properties: { name, role: "lead" } }]),
        ),
      ),
    );

  test("binds to a stored node, stays bound without it, and hands the node back when it is dropped", async () => {
    const { label, state } = await seeded(script("existing"));
    const [before, made, name] = [await state(), people(label, " Ada", "Cy"), freshName()];
    const trimmed = updateNode(made, made.graph.nodes[0].uuid, { properties: { name: "Ada" } }).unwrap();
    expect((await store.plan(made, { name, matchOn: ["name"] })).unwrap().nodes).toMatchObject({
      added: [{}],
      changed: [{}],
    });
    (await store.apply(trimmed, { name, matchOn: ["name"] })).unwrap();
    expect((await store.apply(trimmed, { name })).unwrap().nodes.added).toEqual([]);
    (await store.apply(removeNodes(trimmed, [made.graph.nodes[0].uuid]).unwrap(), { name })).unwrap();
    (await store.remove(name)).unwrap();
    expect(await state()).toEqual(before);
  });

  test("binds to another artefact's node, whose uuid stays, and each reads its own", async () => {
    const label = freshLabel();
    const [first, second, name] = [people(label, "Ada"), people(label, "Ada"), freshName()];
    (await store.write(first)).unwrap();
    (await store.apply(second, { name, matchOn: ["name"] })).unwrap();
    (await store.write(withDetails(second, { uuid: mint() }).unwrap())).unwrap();
    (await store.remove(first.uuid)).unwrap();
    expect(await run(`MATCH (n:${label}) RETURN n.uuid`)).toEqual([[first.graph.nodes[0].uuid]]);
    expect((await store.read(name)).unwrap()).toEqual(second);
    expect((await store.fetchNode(second.graph.nodes[0].uuid)).unwrap().properties.name).toBe("Ada");
  });

  test("needs a label in common, and refuses to choose", async () => {
    const { label } = await seeded("CREATE (:A {name: 'Ada'}), (:B {name: 'Ada'}), (:A {name: 'Bo'})");
    const plan = (made) => store.plan(made, { name: freshName(), matchOn: ["name"] });
    expect((await plan(people(freshLabel(), "Bo"))).unwrap().nodes.added).toHaveLength(1);
    for (const made of [people(label, "Ada"), people(label, "Bo", "Bo")])
      expect((await plan(made)).error.tag).toBe("ambiguous_binding");
  });
});
