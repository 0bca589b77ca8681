import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as graphs from "../../src/index.js";
import { name } from "../support/arbitraries.js";
import { graph, isDeeplyFrozen, knowledge, make, uuid, withWarnings } from "../support/graphs.js";
import { ALL_TYPES, typedValue } from "../support/typed.js";

const one = (value, type) => ({ properties: { v: value }, types: type && { v: type } });
const held = ({ properties, types }) => [properties.v, types?.v];
const nodeWith = (value, type) => graph({ 1: one(value, type) });

describe("a type is checked against its value", () => {
  test("every sample is kept as it was written", () => {
    const made = graph({ 1: ALL_TYPES });
    expect(made.graph.nodes[0]).toMatchObject(ALL_TYPES);
    expect(isDeeplyFrozen(made)).toBe(true);
    expect(graphs.validate(structuredClone(made)).unwrap()).toEqual(made);
  });

  test.each([
    [new Date(0), undefined, "1970-01-01T00:00:00.000Z", "datetime"],
    [[new Date(0)], undefined, ["1970-01-01T00:00:00.000Z"], "datetime"],
    [new Date("2024-03-01"), "date", "2024-03-01", "date"],
    [2n ** 63n - 1n, undefined, "9223372036854775807", "integer"],
    [[1, 2n ** 53n], undefined, ["1", "9007199254740992"], "integer"],
    [5n, undefined, 5, undefined],
    ["5", "integer", 5, undefined],
    [1.5, "float", 1.5, undefined],
    [1e24, "float", 1e24, undefined],
    [[], "date", [], undefined],
  ])("%o as %s is %j with the type %s", (given, declared, value, type) => {
    const [node] = nodeWith(given, declared).graph.nodes;
    expect(held(node)).toEqual([value, type]);
    expect("types" in node).toBe(type !== undefined);
  });

  test.each([
    [
      "date",
      ["2023-02-29", "2024-13-01", "01/03/2024", "2024-03-01T00:00", " 2024-03-01", 20240301, new Date(1)],
    ],
    ["time", ["09:30", "24:00Z", "09:30+19:00", "09:30Z[UTC]", "09:30:00.1234567890Z"]],
    ["localtime", ["09:30Z", "9:30", "09:60"]],
    ["datetime", ["2024-03-01", "2024-03-01T09:30", "2024-03-01 09:30Z", "2024-03-01T09:30[Mars/Olympus]"]],
    [
      "datetime",
      ["2024-03-01T09:30[europe/paris]", "2024-03-01T09:30[EST]", "2024-03-01T09:30Z[Europe/Paris]"],
    ],
    ["localdatetime", ["2024-03-01T09:30Z", "09:30"]],
    ["duration", ["P", "PT", "1D", "P1H", "P1D')", "P9007199254740993D"]],
    [
      "point",
      ["1,2", "Point{srid=1234, x=1, y=2}", "Point{srid=4326, x=1, y=91}", "Point{srid=9157, x=1, y=2}"],
    ],
    ["point", [["Point{srid=7203, x=1, y=2}", "Point{srid=4326, x=1, y=2}"]]],
    ["integer", ["9223372036854775808", 2n ** 63n, "007", "1.5", 1.5, 2 ** 53, true]],
    ["float", ["5", true]],
    ["bytes", [5, [128], [1.5], ["1"]]],
  ])("what is no %s is an error with its path", (type, values) => {
    for (const value of values) {
      const { error } = graphs.createArtefact({ nodes: { a: one(value, type) } });
      expect(error?.reasons, String(value)).toEqual([
        expect.stringMatching(/^nodes\.a\.properties\.v: expected /),
      ]);
    }
  });

  test("a type that is none, or is for no property, is an error", () => {
    const spec = { properties: { v: 1 }, types: { v: "double", w: "date" } };
    expect(graphs.createArtefact({ nodes: { a: spec } }).error.reasons).toEqual([
      expect.stringMatching(/^nodes\.a\.types\.v: expected one of float, integer/),
      "nodes.a.types.w: no property has this key",
    ]);
  });
});

test("every value type goes through each operation and round trip", () => {
  fc.assert(
    fc.property(typedValue, name, ({ type, value }, key) => {
      fc.pre(key !== "uuid" && key !== "other");
      const values = { properties: { [key]: value }, types: { [key]: type } };
      const link = { from: "a", type: "T", to: "b", ...values };
      const spec = {
        nodes: { a: { uuid: uuid(1), ...values }, b: { uuid: uuid(2) } },
        relationships: [link],
      };
      const made = make(spec);
      const bare = graph([1, 2], [[1, "T", 2]]);
      const other = { properties: { other: 1 } };
      const results = [
        graphs.compose(graph([3]), made),
        graphs.composeAll([made, graph([3])]),
        graphs.combine(bare, made),
        graphs.combine(made, bare),
        graphs.combineAll([graph([2]), made, make(spec)], { onConflict: "error" }),
        graphs.harmonise(graph([3]), made, [{ uuidA: uuid(3), uuidB: uuid(1) }]),
        graphs.graft(graph([2]), spec),
        graphs.filter(made, {}),
        graphs.neighbourhood(made, uuid(2)),
        graphs.withDetails(made, { title: "T" }),
        graphs
          .updateNode(made, uuid(1), other)
          .andThen((next) => graphs.updateRelationship(next, "r0", other)),
        graphs
          .updateNode(bare, uuid(1), values)
          .andThen((next) => graphs.updateRelationship(next, "r0", values)),
        graphs.validate(structuredClone(made)),
        graphs.fromArrows(JSON.stringify(made)),
        graphs.fromArrows(graphs.toArrows(made)),
        graphs.fromArrows(graphs.toArrows(made, { form: "drawing" })),
        graphs.fromArrows(graphs.toArrowsLink(made)),
        graphs.fromMermaid(graphs.toMermaid(made, { lossless: true, properties: "all" })),
      ];
      for (const result of results) {
        for (const item of [graphs.getNode(result.unwrap(), uuid(1)), result.value.graph.relationships[0]]) {
          expect([item.properties[key], Object.entries(item.types)]).toEqual([value, [[key, type]]]);
        }
      }
    }),
  );
});

test.each([
  [5, "float", { properties: { v: 6 } }, [6, "float"]],
  [5, "float", { properties: { v: 6n } }, [6, undefined]],
  [5, "float", { properties: { v: "six" } }, ["six", undefined]],
  [5, "float", { types: { v: null } }, [5, undefined]],
  [5, "float", { properties: { v: null } }, [undefined, undefined]],
  ["2024-03-01", "date", { properties: { v: "2025-01-01" } }, ["2025-01-01", "date"]],
  ["2024-03-01", "date", { properties: { v: "soon" } }, ["soon", undefined]],
  ["2024-03-01", undefined, { types: { v: "date" } }, ["2024-03-01", "date"]],
])("an edit of %j (%s) by %o gives %j", (value, type, changes, expected) => {
  expect(held(graphs.updateNode(nodeWith(value, type), uuid(1), changes).unwrap().graph.nodes[0])).toEqual(
    expected,
  );
});

test.each([
  [1, [5, "float"], [5]],
  [1, ["2024-03-01", "date"], ["2024-03-01"]],
  [1, ["P1D", "duration"], ["PT24H", "duration"]],
  [1, ["2024-03-01T10:00+01:00", "datetime"], ["2024-03-01T09:00Z", "datetime"]],
  [0, ["P1Y", "duration"], ["P12M", "duration"]],
  [
    0,
    ["2024-03-01T10:00[Europe/Paris]", "datetime"],
    ["2024-03-01T10:00:00+01:00[Europe/Paris]", "datetime"],
  ],
])("diff finds %i change between %j and %j", (changes, before, after) => {
  expect(graphs.diff(nodeWith(...before), nodeWith(...after)).nodes.changed).toHaveLength(changes);
});

test("values that differ only in type conflict, and the winner keeps its own", () => {
  const [left, right] = [nodeWith(5), nodeWith(5, "float")];
  const kept = (onConflict) => held(graphs.combine(left, right, { onConflict }).unwrap().graph.nodes[0]);
  expect(["left", "right", () => 7].map(kept)).toEqual([
    [5, undefined],
    [5, "float"],
    [7, "float"],
  ]);
  const { warnings } = withWarnings((hear) => graphs.combine(left, right, hear));
  expect(warnings[0].message).toMatch(/is 5 or 5\.0, kept 5$/);
});

test("parallel relationships that differ only in type stay apart", () => {
  const linked = (...types) =>
    make({
      nodes: { a: { uuid: uuid(1) } },
      relationships: types.map((type) => ({ from: "a", type: "T", to: "a", ...one(5, type) })),
    });
  const joined = graphs.combine(linked(undefined, undefined), linked("float")).unwrap();
  expect(knowledge(joined)).toEqual(knowledge(linked(undefined, undefined, "float")));
});

test("findNodes goes by the plain value, unless it is given a type", () => {
  const made = graph({ 1: one(5), 2: one(5, "float"), 3: one(new Date(0)) });
  const found = (query) => graphs.findNodes(made, query).map(({ id }) => id);
  expect([one(5), one(5, "float"), one(new Date(0))].map(found)).toEqual([["n0", "n1"], ["n1"], ["n2"]]);
});
