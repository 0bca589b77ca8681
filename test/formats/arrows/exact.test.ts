import { describe, expect, test } from "vitest";
import { fromArrows, fromMermaid, toArrows, toCypherCreate, toMermaid } from "../../../src/index.js";
import { fixture, graph, withWarnings } from "../../support/graphs.js";

const drawing = (value, rest = "") =>
  `{"nodes":[{"id":"n0","labels":[],"properties":{"s":"\\\\\\" 1.0, ","v":${value}}}]${rest}}`;

function read(text) {
  const { value, codes } = withWarnings((hear) => fromArrows(text, hear).unwrap());
  const [{ properties, types }] = value.graph.nodes;
  return [properties.v, types?.v, ...codes];
}

describe("numbers are read as they are spelled", () => {
  test.each([
    ["5", [5, undefined]],
    ["5.0", [5, "float"]],
    ["-0.00 ", [0, "float"]],
    ["1e3", [1000, "float"]],
    ["1.50", [1.5, undefined]],
    ["1e24", [1e24, undefined]],
    ["100000000000000000000", [1e20, undefined]],
    ["9007199254740991", [9007199254740991, undefined]],
    ["9007199254740993", ["9007199254740993", "integer"]],
    ["-9223372036854775808", ["-9223372036854775808", "integer"]],
    ["9223372036854775809", ["9223372036854775809", undefined, "long_integer"]],
    ["[1, 2.0]", [[1, 2], "float"]],
    ["[1, 9007199254740993]", [["1", "9007199254740993"], "integer"]],
    ["[0.5, 9007199254740993]", [[0.5, 9007199254740992], undefined, "unsafe_integer"]],
    ['{"id": 9007199254740993}', ['{"id":9007199254740993}', undefined, "nested_value"]],
    ['"5.0, 6.0]"', ["5.0, 6.0]", undefined]],
  ])("%s", (spelling, expected) => {
    expect(read(drawing(spelling))).toEqual(expected);
    expect(fromArrows(drawing(spelling)).value.graph.nodes[0].properties.s).toBe('\\" 1.0, ');
    expect(read(toArrows(fromArrows(drawing(spelling)).unwrap()))).toEqual(expected.slice(0, 2));
  });

  test("the uuids are those that the rounded values gave", () => {
    for (const text of [drawing("5.0"), drawing("9007199254740993")]) {
      const [exact, rounded] = [text, JSON.parse(text)].map((input) => fromArrows(input).unwrap());
      expect([exact.uuid, exact.graph.nodes[0].uuid]).toEqual([rounded.uuid, rounded.graph.nodes[0].uuid]);
    }
  });

  test("a float that the library wrote out in full stays a float, in either format", () => {
    for (const types of [undefined, { w: "float" }]) {
      const written = toArrows(graph({ 1: { properties: { v: 1e17, w: 1 }, types } }));
      expect(JSON.parse(written).artefact.format).toBe(types ? 2 : 1);
      expect(read(written)).toEqual([1e17, undefined]);
    }
  });

  test("what a person types into a stamped file or a lossless comment counts too", () => {
    const made = graph({ 1: { properties: { v: 4 } } });
    expect(read(toArrows(made).replace('"v": 4', '"v": 5.0'))).toEqual([5, "float"]);
    const edited = toMermaid(made, { lossless: true }).replace('"v":4', '"v":9007199254740993');
    expect(fromMermaid(edited).unwrap().graph.nodes[0].types).toEqual({ v: "integer" });
  });

  test("digits that cannot be kept are warned of, with their place", () => {
    const { warnings } = withWarnings((hear) => fromArrows(drawing(1, ',"owner":9007199254740993'), hear));
    expect(warnings).toEqual([{ code: "unsafe_integer", message: expect.stringMatching(/: owner$/) }]);
    expect(read(JSON.parse(drawing("9007199254740993")))[2]).toBe("unsafe_integer");
  });

  test("Cypher gets a float and every digit", () => {
    const cypher = (name) => toCypherCreate(fromArrows(fixture(`cases/${name}.json`)).unwrap());
    expect(cypher("float")).toContain("price: 5.0,");
    expect(cypher("bigint")).toContain("id: 9007199254740993,");
  });
});

test("types may stand beside properties, and text that does not fit is an error with its path", () => {
  const node = (v) => ({ nodes: [{ id: "n0", properties: { v }, types: { v: "date" } }] });
  expect(read(node("2024-03-01"))).toEqual(["2024-03-01", "date"]);
  const spoiled = toArrows(fromArrows(node("2024-03-01")).unwrap()).replace("2024-03-01", "soon");
  for (const input of [node("soon"), spoiled])
    expect(fromArrows(input).error.message).toMatch(/^nodes\[0\]\.properties\.v: expected a date/);
});

test.each([
  [JSON.parse(fixture("cases/node-link.json")), "edges"],
  [{ nodes: [{ id: "a" }], links: [[0, 0]] }, "links"],
  [{ nodes: [{ id: "a" }], flows: [{ from: "a", to: "a" }] }, "flows"],
  [{ nodes: [{ id: "a", age: 3 }], links: [] }, "nodes[0].age"],
  [{ nodes: [{ key: "a", attributes: {} }] }, "nodes[0].key"],
  [{ nodes: [{ id: "a", position: { x: 0, y: 0 }, data: { label: "A" } }] }, "nodes[0].data"],
  [{ nodes: [{ id: "a", label: "Person", properties: {} }], relationships: [] }, "nodes[0].label"],
  [{ nodes: [{ id: "a", labels: ["Person"], name: "Ada" }] }, "nodes[0].name"],
  [
    { nodes: [{ id: "a" }], relationships: [{ fromId: "a", toId: "a", label: "KNOWS" }] },
    "relationships[0].label",
  ],
  [{ nodes: [{ id: "a" }], relationships: [{ source: "a", target: "a" }] }, "relationships[0].source"],
])("%j does not pass for a drawing", (input, path) => {
  expect(fromArrows(input).error.message.split(": holds ")[0]).toBe(path);
});

test("such a file that 0.1.0 has stamped still opens, and a field that may be data is warned of", () => {
  expect(fromArrows({ ...JSON.parse(fixture("cases/node-link.json")), artefact: { format: 1 } }).ok).toBe(
    true,
  );
  const input = { nodes: [{ id: "a", caption: "Ada", age: 36 }] };
  expect(withWarnings((hear) => fromArrows(input, hear)).codes).toEqual(["unread_field"]);
});

test.each(["data", "drawing"])("other tools' fields are kept at every level, in the %s form", (form) => {
  const node = { id: "n0", position: { x: 1, y: 2, voronoiId: 7 }, labels: [], properties: {}, pinned: true };
  const link = { id: "r0", type: "T", fromId: "n0", toId: "n0", properties: {}, bend: [1] };
  const inner = { nodes: [node], relationships: [link], tool: "inner", artefact: { format: 1, note: "x" } };
  const once = toArrows(fromArrows({ tool: "outer", graph: inner }).unwrap(), { form });
  expect(JSON.parse(once)).toMatchObject({ ...inner, tool2: "outer", artefact: { format: 2, note: "x" } });
  expect(toArrows(fromArrows(once).unwrap(), { form })).toBe(once);
});
