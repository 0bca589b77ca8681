import fc from "fast-check";
import { expect, test } from "vitest";
import * as graphs from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import { graph, isDeeplyFrozen, knowledge, make, uuid, withWarnings } from "../support/graphs.js";

const { edit, history, squash, toArrows, uuidFromName } = graphs;
const pair = graph({ 1: { properties: { name: "Ada" } }, 2: {} }, [[1, "T", 2]], { title: "Pair" });

test("many changes are one step, and later ones see earlier ones", () => {
  const made = edit(pair, (draft) => {
    const cy = draft.addNode({ uuid: uuid(3) });
    const link = draft.addRelationship({ from: uuid(1), type: "U", to: cy });
    draft.updateRelationship(link, { properties: { since: new Date(0) } });
    draft.updateNode(cy, { labels: ["Person"] });
    draft.removeNode(uuid(2));
    draft.addNode({ uuid: uuid(2), properties: { again: true } });
  }).unwrap();
  const expected = graph(
    { 1: { properties: { name: "Ada" } }, 2: { properties: { again: true } }, 3: { labels: ["Person"] } },
    [[1, "U", 3, { since: new Date(0) }]],
  );
  expect([knowledge(made), made.title, history(made).length, isDeeplyFrozen(made)]).toEqual([
    knowledge(expected),
    "Pair",
    2,
    true,
  ]);
  expect(graphs.neighbours(made, uuid(1))).toEqual([graphs.getNode(made, uuid(3))]);
});

test("an edit gives what the single operations would", () => {
  const change = fc.tuple(
    fc.constantFrom("updateNode", "removeNode", "updateRelationship", "removeRelationship"),
    fc.nat(9),
  );
  fc.assert(
    fc.property(artefacts({ typed: true }), fc.array(change, { maxLength: 6 }), (start, changes) => {
      let expected = start;
      const made = edit(start, (draft) => {
        for (const [verb, at] of changes) {
          const { nodes, relationships } = expected.graph;
          const which = verb.endsWith("Node")
            ? nodes[at % nodes.length]?.uuid
            : relationships[at % relationships.length]?.id;
          if (which === undefined) continue;
          const values = { properties: { A: at, B: null } };
          draft[verb](which, values);
          expected = (
            verb.startsWith("update")
              ? graphs[verb](expected, which, values)
              : graphs[`${verb}s`](expected, [which])
          ).unwrap();
        }
      }).unwrap();
      expect(made.graph).toEqual(expected.graph);
      expect(graphs.toCypherCreate(made)).toBe(graphs.toCypherCreate(expected));
    }),
  );
});

test("fusing nodes follows the rules of harmonise", () => {
  fc.assert(
    fc.property(
      artefacts({ typed: true }),
      artefacts({ typed: true, firstUuid: 100 }),
      fc.constantFrom("left", "right"),
      (a, b, onConflict) => {
        fc.pre(a.graph.nodes.length > 0 && b.graph.nodes.length > 0);
        const [uuidA, uuidB] = [a, b].map(({ graph }) => graph.nodes[0].uuid);
        const options = { onConflict, baseLabel: null };
        const harmonised = graphs
          .harmonise(a, b, [{ uuidA, uuidB }], { ...options, allowSameBaseLabel: true })
          .unwrap();
        const fused = edit(
          graphs.compose(a, b).unwrap(),
          (draft) => draft.fuseNodes(uuidA, uuidB),
          options,
        ).unwrap();
        expect(knowledge(fused)).toEqual(knowledge(harmonised));
        expect(fused.metadata.provenance.droppedUuids).toEqual([{ kept: uuidA, dropped: uuidB }]);
        expect(graphs.validate(structuredClone(fused)).ok).toBe(true);
      },
    ),
  );
});

test("duplicates in one graph are fused under the kept uuid, and a link between them becomes a loop", () => {
  const twins = graph({ 1: {}, 2: { properties: { n: 2 } }, 3: { properties: { n: 3 } } }, [
    [1, "T", 2, { a: 1 }],
    [1, "T", 3, { b: 1 }],
    [2, "SAME", 3],
  ]);
  const fuse = (options) => edit(twins, (draft) => draft.fuseNodes(uuid(3), uuid(2)), options);
  const { value, codes } = withWarnings(fuse);
  expect([knowledge(value.unwrap()), codes]).toEqual([
    knowledge(
      graph({ 1: {}, 3: { properties: { n: 3 } } }, [
        [1, "T", 3, { a: 1, b: 1 }],
        [3, "SAME", 3],
      ]),
    ),
    ["property_conflict"],
  ]);
  expect(fuse({ onConflict: "error" }).error.tag).toBe("property_conflict");
});

test.each([
  [(draft) => draft.updateNode(uuid(2), {}), /^change 2, updateNode\("019b.*"\): No node has the uuid/],
  [(draft) => draft.removeRelationship("r0"), /^change 2, removeRelationship\("r0"\): No relationship/],
  [
    (draft) => draft.addRelationship({ from: "n0", type: "T", to: uuid(1) }),
    /^change 2, addRelationship\(…\): No node has the uuid "n0"/,
  ],
  [(draft) => draft.addNode({ uuid: uuid(1) }), /^change 2, addNode\(…\): uuid: .* also the uuid/],
  [(draft) => draft.addNode({ key: "a" }), /key: gives a uuid only if the edit has a namespace/],
  [
    (draft) => draft.updateNode(uuid(1), { properties: { a: {} } }),
    /^change 2, updateNode.*: properties\.a: expected/,
  ],
  [(draft) => draft.fuseNodes(uuid(1), uuid(1)), /fused with itself/],
])("a failure is the result, and names the change, even if it is caught (%#)", (change, message) => {
  const result = edit(pair, (draft) => {
    draft.removeNode(uuid(2));
    expect(() => change(draft)).toThrow(message);
  });
  expect(result.error.message).toMatch(message);
});

test("a draft is useless after its edit, and a recipe cannot be asynchronous", () => {
  let kept;
  const made = edit(pair, (draft) => {
    kept = draft;
  }).unwrap();
  expect(() => kept.removeNode(uuid(1))).toThrow("its edit is over");
  expect(made.graph).toEqual(pair.graph);
  expect(edit(pair, async () => {}).error.message).toMatch(/asynchronous/);
  expect(() => edit(pair, () => JSON.parse("{"))).toThrow(SyntaxError);
});

test("with namespace, keepUuid and squash, a rerun changes no byte, and the author's uuids stay", () => {
  const script = (role) => {
    const own = make({ namespace: "team", nodes: { ada: { properties: { name: "Ada", role } } } });
    return graphs
      .combine(own, graph({ 1: { properties: { name: "Ada" } } }), { matchOn: ["name"], keepUuid: "left" })
      .andThen((both) => edit(both, (draft) => draft.addNode({ key: "bo" }), { namespace: "team" }))
      .andThen(squash)
      .unwrap();
  };
  const made = script("lead");
  expect(toArrows(script("lead"))).toBe(toArrows(made));
  expect(made.graph.nodes.map((node) => node.uuid)).toEqual(["team/ada", "team/bo"].map(uuidFromName));
  expect([history(made).length, squash(made).value.uuid, script("cook").uuid === made.uuid]).toEqual([
    1,
    made.uuid,
    false,
  ]);
});

test("a namespace derives the same uuids as a reader does, and the artefact's from its content", () => {
  const sketch = graphs.fromMermaid("graph LR; a", { namespace: "n" }).unwrap();
  for (const spec of [{ nodes: { a: {} } }, { graph: { nodes: [{ id: "a" }] } }]) {
    expect(make({ ...spec, namespace: "n" }).graph.nodes[0].uuid).toBe(sketch.graph.nodes[0].uuid);
    expect(make({ ...spec, namespace: "n" })).toEqual(make({ ...spec, namespace: "n" }));
  }
});
