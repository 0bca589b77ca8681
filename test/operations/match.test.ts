import { expect, test } from "vitest";
import { combine, combineAll, findBindings } from "../../src/index.js";
import { graph, uuid } from "../support/graphs.js";

const named = (names) =>
  graph(Object.fromEntries(Object.entries(names).map(([n, name]) => [n, { properties: { name } }])));
const byName = { matchOn: ["name"] };
const pairs = (result) =>
  result
    .unwrap()
    .map(({ uuidA, uuidB }) => [uuidA, uuidB].map((each) => Number.parseInt(each.slice(-4), 16)));

test("text is compared trimmed and in NFC, and in any case only on request", () => {
  const [a, b] = [named({ 1: " Zoe\u0308", 2: "STRASSE" }), named({ 3: "Zoë ", 4: "Straße" })];
  expect(pairs(findBindings(a, b, byName))).toEqual([[1, 3]]);
  expect(pairs(findBindings(a, b, { ...byName, ignoreCase: true }))).toEqual([
    [1, 3],
    [2, 4],
  ]);
});

test("a caption stands in for a missing name, and only for that", () => {
  const drawn = graph({
    1: { appearance: { caption: "Ada" } },
    2: { appearance: { caption: "Bo" }, properties: { name: "Robert" } },
  });
  expect(pairs(findBindings(drawn, named({ 3: "Ada", 4: "Bo" }), byName))).toEqual([[1, 3]]);
});

test("a missing key, blank text, or another kind of value matches nothing", () => {
  expect(combine(named({ 1: null, 2: " ", 3: 7 }), named({ 4: null, 5: "", 6: "7" }), byName).error.tag).toBe(
    "no_shared_bindings",
  );
});

test("all the keys must agree, or a function gives the key", () => {
  const [a, b] = [
    graph({ 1: { properties: { x: "a,b", y: "c" } } }),
    graph({ 2: { properties: { x: "a", y: "b,c" } } }),
  ];
  expect(findBindings(a, b, { matchOn: ["x", "y"] }).ok).toBe(false);
  expect(pairs(findBindings(a, b, { matchOn: ({ properties }) => properties.x[0] }))).toEqual([[1, 2]]);
});

test("several candidates are listed, and never guessed between", () => {
  const { error } = combine(named({ 1: "Ada", 2: "Ada" }), named({ 3: "Ada" }), byName);
  expect(error.tag).toBe("ambiguous_binding");
  expect(error.details.candidates).toEqual(
    [
      [0, 1],
      [0, 2],
      [1, 3],
    ].map(([side, n]) => ({ side, uuid: uuid(n), name: "Ada" })),
  );
});

test("namesakes are no trouble where nothing matches them, or identity has settled them", () => {
  expect(pairs(findBindings(named({ 1: "Bo", 2: "Bo", 3: "Cy" }), named({ 4: "Cy" }), byName))).toEqual([
    [3, 4],
  ]);
  expect(pairs(findBindings(named({ 1: "Bo", 2: "Bo" }), named({ 2: "Bo" }), byName))).toEqual([[2, 2]]);
  expect(
    pairs(
      findBindings(named({ 1: "Bo", 2: "Bo" }), named({ 3: "Bo" }), {
        ...byName,
        inject: [[uuid(2), uuid(3)]],
      }),
    ),
  ).toEqual([[2, 3]]);
});

test("combineAll binds through uuids and names together, in any order", () => {
  const [a, b, c] = [named({ 3: "Ada" }), named({ 2: "Lovelace" }), named({ 2: "Ada" })];
  for (const list of [
    [a, b, c],
    [a, c, b],
    [b, a, c],
    [c, b, a],
  ]) {
    expect(
      combineAll(list, byName)
        .unwrap()
        .graph.nodes.map((node) => node.uuid),
    ).toEqual([uuid(2)]);
  }
});

test.each([[[]], ["name"]])("matchOn %j is invalid", (matchOn) => {
  expect(combine(graph([1]), graph([1]), { matchOn }).error.message).toMatch(/^matchOn: /);
});
