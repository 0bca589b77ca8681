import { expect, test } from "vitest";
import { graft } from "../../src/index.js";
import { graph, uuid } from "../support/graphs.js";

const left = graph({ 1: { labels: ["A"], properties: { name: "Ada" } }, 2: {} }, [[1, "T", 2]], {
  title: "t",
  description: "d",
  baseLabel: "B",
});
const [known, other, fresh, further] = [1, 2, 3, 4].map((n) => ({ uuid: uuid(n) }));

test("known uuids bind, and new nodes reach them in either direction", () => {
  const grown = graft(left, {
    nodes: { ada: { ...known, labels: ["C"], properties: { name: "other", age: 3 } }, other, fresh, further },
    relationships: [
      { from: "ada", type: "T", to: "other", properties: { since: 1 } },
      { from: "fresh", type: "T", to: "ada" },
      { from: "fresh", type: "T", to: "further" },
    ],
  }).unwrap();
  expect(grown).toMatchObject({
    title: "t",
    description: "d",
    baseLabel: "B",
    metadata: { provenance: { source: "grafted" } },
  });
  expect(grown.uuid).not.toBe(left.uuid);
  expect(grown.graph.nodes[0]).toMatchObject({ labels: ["A", "C"], properties: { name: "Ada", age: 3 } });
  expect(
    grown.graph.relationships.map(({ id, fromId, toId, properties }) => [id, fromId, toId, properties]),
  ).toEqual([
    ["r0", "n0", "n1", { since: 1 }],
    ["r1", "n2", "n0", {}],
    ["r2", "n2", "n3", {}],
  ]);
});

test.each([
  ["missing_uuid", { nodes: { a: {} } }, { key: "a" }],
  ["invalid_uuid", { nodes: { a: { uuid: "x" } } }, { key: "a", uuid: "x" }],
  ["invalid_labels", { nodes: { a: { ...known, labels: "A" } } }, { key: "a" }],
  ["invalid_properties", { nodes: { a: { ...known, properties: { a: {} } } } }, { key: "a" }],
  [
    "unknown_rel_key",
    { nodes: { known }, relationships: [{ from: "known", type: "T", to: "z" }] },
    { key: "z" },
  ],
  [
    "duplicate_keys",
    {
      nodes: [
        { key: "a", ...known },
        { key: "a", ...other },
      ],
    },
    { keys: ["a"] },
  ],
  [
    "islands",
    { nodes: { known, fresh, further }, relationships: [{ from: "fresh", type: "T", to: "further" }] },
    { keys: ["fresh", "further"] },
  ],
])("%s", (tag, spec, details) => {
  expect(graft(left, spec).error).toMatchObject({ op: "graft", tag, details });
});

test("two grafts onto one artefact do not see each other", () => {
  const spec = (node) => ({
    nodes: { known, node },
    relationships: [{ from: "known", type: "T", to: "node" }],
  });
  const added = [fresh, further].map((node) => graft(left, spec(node)).unwrap().graph.nodes.slice(2));
  expect(added).toMatchObject([[{ id: "n2", ...fresh }], [{ id: "n2", ...further }]]);
});
