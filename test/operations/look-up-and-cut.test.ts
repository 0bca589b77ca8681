import fc from "fast-check";
import { expect, test } from "vitest";
import {
  filter,
  findNodes,
  getNode,
  neighbourhood,
  relationshipsOf,
  updateNode,
  validate,
} from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import { graph, uuid } from "../support/graphs.js";

const sample = graph(
  {
    0: { labels: ["A", "B"], properties: { n: 1, tags: ["x"] } },
    1: { labels: ["A"], properties: { n: "1" } },
    2: {},
    3: {},
  },
  [
    [0, "T", 1],
    [1, "T", 2],
    [2, "U", 0],
    [0, "T", 0],
    [2, "T", 3],
  ],
  { title: "Sample" },
);
const ids = (items) => items.map(({ id }) => id).join(" ");
const contents = (result) => ids(Object.values(result.unwrap().graph).flat());

test("nodes are found by uuid, labels and values", () => {
  expect([getNode(sample, uuid(1)).id, getNode(sample, uuid(9))]).toEqual(["n1", undefined]);
  expect(ids(findNodes(sample))).toBe("n0 n1 n2 n3");
  expect(ids(findNodes(sample, { labels: ["A"] }))).toBe("n0 n1");
  expect(ids(findNodes(sample, { labels: ["A", "B"], properties: { tags: ["x"] } }))).toBe("n0");
  expect(ids(findNodes(sample, { properties: { n: "1" } }))).toBe("n1");
  expect(ids(findNodes(sample, { properties: { tags: '["x"]' } }))).toBe("");
});

test("an edit does not leave a stale index", () => {
  expect(ids(findNodes(sample, { labels: ["B"] }))).toBe("n0");
  const edited = updateNode(sample, uuid(3), { labels: ["B"] }).unwrap();
  expect(ids(findNodes(edited, { labels: ["B"] }))).toBe("n0 n3");
  expect(getNode(edited, uuid(3)).labels).toEqual(["B"]);
});

test.each([
  [{}, "r0 r2 r3"],
  [{ direction: "out" }, "r0 r3"],
  [{ direction: "in" }, "r2 r3"],
  [{ type: "U" }, "r2"],
])("relationshipsOf with %j", (query, found) => {
  expect(ids(relationshipsOf(sample, uuid(0), query))).toBe(found);
});

test("filter drops a relationship with either end, and keeps ids and details", () => {
  const cut = filter(sample, { node: ({ id }) => id !== "n1", relationship: ({ type }) => type === "T" });
  expect(contents(cut)).toBe("n0 n2 n3 r3 r4");
  expect(cut.value.title).toBe("Sample");
});

test.each([
  [{}, "n0 n1 n2 r0 r1 r2 r3"],
  [{ depth: 0 }, "n0 r3"],
  [{ direction: "out" }, "n0 n1 r0 r3"],
  [{ direction: "in", depth: Infinity }, "n0 n1 n2 r0 r1 r2 r3"],
  [{ depth: 2 }, "n0 n1 n2 n3 r0 r1 r2 r3 r4"],
])("neighbourhood with %j", (options, kept) => {
  expect(contents(neighbourhood(sample, uuid(0), options))).toBe(kept);
});

test("an unknown centre and a bad depth are errors", () => {
  expect(neighbourhood(sample, uuid(9)).error).toMatchObject({
    tag: "unknown_node",
    details: { uuids: [uuid(9)] },
  });
  expect(neighbourhood(sample, uuid(0), { depth: -1 }).error.kind).toBe("invalid");
});

test("any cut is valid, and can be looked into", () => {
  fc.assert(
    fc.property(artefacts(), fc.func(fc.boolean()), (whole, keep) => {
      const cuts = [
        filter(whole, { node: keep, relationship: keep }),
        ...whole.graph.nodes.map((node) => neighbourhood(whole, node.uuid)),
      ];
      for (const cut of cuts.map((result) => result.unwrap())) {
        const copy = validate(structuredClone(cut)).unwrap();
        for (const node of cut.graph.nodes)
          expect(relationshipsOf(cut, node.uuid)).toEqual(relationshipsOf(copy, node.uuid));
      }
    }),
  );
});
