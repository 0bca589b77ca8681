import fc from "fast-check";
import { expect, test } from "vitest";
import {
  diff,
  findBindings,
  isArtefact,
  removeNodes,
  removeRelationships,
  updateNode,
  updateRelationship,
  withDetails,
} from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import { graph, make, uuid } from "../support/graphs.js";

const NONE = { added: [], removed: [], changed: [] };
const sample = graph(
  {
    1: { labels: ["A"], properties: { name: "Ada", age: 1, town: "x" }, appearance: { caption: "Ada" } },
    2: {},
  },
  [[1, "T", 2, { a: 1 }]],
  { title: "t", description: "d" },
);

test("properties merge, null removes, and labels are replaced", () => {
  const [node] = updateNode(sample, uuid(1), {
    labels: ["B"],
    properties: { age: 2, town: null, name: undefined },
  }).unwrap().graph.nodes;
  expect([node.labels, node.properties]).toEqual([["B"], { name: "Ada", age: 2 }]);
  const [relationship] = updateRelationship(sample, "r0", {
    type: "U",
    properties: { a: null, b: 2 },
  }).unwrap().graph.relationships;
  expect(relationship).toEqual({ id: "r0", type: "U", fromId: "n0", toId: "n1", properties: { b: 2 } });
});

test("a caption that repeated the name follows it", () => {
  expect(
    updateNode(sample, uuid(1), { properties: { name: "Ava" } }).unwrap().graph.nodes[0].appearance,
  ).toEqual({ caption: "Ava" });
});

test("withDetails changes only what it is given", () => {
  const edited = withDetails(sample, { description: null, baseLabel: "B" }).unwrap();
  expect(edited).toMatchObject({ title: "t", description: null, baseLabel: "B", graph: sample.graph });
  expect(edited.uuid).not.toBe(sample.uuid);
});

test("what is not there, or not allowed, is an error", () => {
  expect(updateNode(sample, uuid(9), {}).error.tag).toBe("unknown_node");
  expect(removeNodes(sample, [uuid(1), "x"]).error.details).toEqual({ uuids: ["x"] });
  expect(removeNodes(sample, [uuid(1), 2]).error.reasons).toEqual(["uuids[1]: expected a string, found 2"]);
  expect(removeRelationships(sample, ["r9"]).error).toMatchObject({
    tag: "unknown_relationship",
    details: { ids: ["r9"] },
  });
  expect(updateNode(sample, uuid(1), { properties: { uuid: "x" } }).error.message).toMatch(/reserved/);
  expect(updateNode(sample, uuid(1), { name: "x" }).error.message).toMatch(/^name: is not a known field/);
  expect(updateRelationship(sample, "r0", { type: "" }).error.kind).toBe("invalid");
});

test("among parallel relationships, the one that changed is named", () => {
  const linked = (...numbers) =>
    graph(
      [1, 2],
      numbers.map((n) => [1, "T", 2, { n }]),
    );
  expect(diff(linked(1, 2, 3), linked(3, 9, 1, 8)).relationships).toMatchObject({
    changed: [{ before: { properties: { n: 2 } }, after: { properties: { n: 9 } } }],
    added: [{ properties: { n: 8 } }],
    removed: [],
  });
});

test("bindings let drawings without shared uuids be compared", () => {
  const [a, b] = [1, 2].map((age) => make({ nodes: { a: { properties: { name: "Ada", age } } } }));
  const bindings = findBindings(a, b, { matchOn: ["name"] }).unwrap();
  expect(diff(a, b, { bindings }).nodes).toEqual({
    ...NONE,
    changed: [{ before: a.graph.nodes[0], after: b.graph.nodes[0] }],
  });
});

test("a diff is blind to ids, order and position", () => {
  fc.assert(
    fc.property(artefacts(), (a) => {
      const nodes = a.graph.nodes.map((node) => ({
        ...node,
        id: `x${node.id}`,
        labels: node.labels.toReversed(),
        position: null,
      }));
      const relationships = a.graph.relationships.map((r, i) => ({
        ...r,
        id: `${i}`,
        fromId: `x${r.fromId}`,
        toId: `x${r.toId}`,
      }));
      const shuffled = make({ graph: { nodes: nodes.reverse(), relationships: relationships.reverse() } });
      for (const b of [a, shuffled]) expect(diff(a, b)).toEqual({ nodes: NONE, relationships: NONE });
    }),
  );
});

test("a diff names exactly the edits made, and they leave a valid artefact", () => {
  const edits = { properties: { "edited here": true } };
  fc.assert(
    fc.property(
      artefacts().filter((a) => a.graph.nodes.length > 1 && a.graph.relationships.length > 0),
      fc.nat(),
      (a, pick) => {
        const [gone, touched] = a.graph.nodes;
        const b = removeNodes(a, [gone.uuid])
          .andThen((rest) => updateNode(rest, touched.uuid, edits))
          .unwrap();
        const cutOff = a.graph.relationships.filter(
          ({ fromId, toId }) => fromId === gone.id || toId === gone.id,
        );
        expect(diff(a, b)).toEqual({
          nodes: { added: [], removed: [gone], changed: [{ before: touched, after: b.graph.nodes[0] }] },
          relationships: { ...NONE, removed: cutOff },
        });
        expect(diff(b, a).relationships.added).toEqual(cutOff);

        const { id, type, fromId, toId, properties } =
          a.graph.relationships[pick % a.graph.relationships.length];
        const [changed, removed] = [
          updateRelationship(a, id, edits).unwrap(),
          removeRelationships(a, [id]).unwrap(),
        ];
        expect(diff(a, changed).relationships).toMatchObject({
          ...NONE,
          changed: [{ before: { properties }, after: { id } }],
        });
        expect(diff(a, removed).relationships).toMatchObject({
          ...NONE,
          removed: [{ type, fromId, toId, properties }],
        });
        expect([b, changed, removed].map((each) => isArtefact(structuredClone(each)))).toEqual([
          true,
          true,
          true,
        ]);
      },
    ),
  );
});
