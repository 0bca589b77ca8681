import { expect, test } from "vitest";
import { fromDot, toDot } from "../../src/formats/dot/index.js";
import { fromGraphml, toGraphml } from "../../src/formats/graphml/index.js";
import {
  combine,
  combineAll,
  fromArrows,
  fromNodeLink,
  graft,
  toArrows,
  toGraphology,
  toNodeLink,
} from "../../src/index.js";
import { fixture, withWarnings } from "../support/graphs.js";

const directions = ({ graph }) =>
  graph.relationships.map(({ appearance }) => appearance?.style.directionality ?? "directed");
const dot = (text) => fromDot(text).unwrap();
const joinedByName = (...list) =>
  withWarnings((hear) => combineAll(list, { ...hear, matchOn: ["name"] }).unwrap());

const undirected = dot("graph { a -- b }");
const mixed = fromGraphml(
  '<graphml><graph edgedefault="undirected"><edge source="a" target="b"/><edge source="a" target="b" directed="true"/></graph></graphml>',
).unwrap();

test("each reader records which edges are undirected", () => {
  const edges = [{ source: "a", target: "a" }];
  expect(directions(undirected)).toEqual(["undirected"]);
  expect(directions(mixed)).toEqual(["undirected", "directed"]);
  expect(directions(fromNodeLink({ directed: false, nodes: [], edges }).unwrap())).toEqual(["undirected"]);
  expect(directions(fromNodeLink({ nodes: [], edges }).unwrap())).toEqual(["directed"]);
});

test.each([
  [toGraphml, fromGraphml, 'edgedefault="undirected"'],
  [toDot, fromDot, "directionality"],
  [toNodeLink, fromNodeLink, "directionality"],
  [toGraphology, fromNodeLink, "directionality"],
  [toArrows, fromArrows, "directionality"],
])("%o keeps that, and reads back", (write, read, words) => {
  expect(write(undirected)).toContain(words);
  for (const each of [undirected, mixed])
    expect(directions(read(write(each)).unwrap())).toEqual(directions(each));
});

test("combining graphs that give an undirected edge in opposite directions warns of it", () => {
  const [a, b] = ["a", "b"].map((name) =>
    fromGraphml(fixture(`other-tools/undirected-${name}.graphml`)).unwrap(),
  );
  expect(withWarnings((hear) => combine(a, b, { ...hear, matchOn: ["name"] })).warnings).toEqual([
    { code: "doubled_edge", message: expect.stringMatching(/: "Elm -_RELATED-> Oak"$/) },
  ]);
});

test("so does a graft", () => {
  const [a, b] = undirected.graph.nodes.map(({ uuid }) => ({ uuid }));
  const scion = { nodes: { a, b }, relationships: [{ from: "b", type: "_RELATED", to: "a" }] };
  expect(withWarnings((hear) => graft(undirected, scion, hear).unwrap()).codes).toEqual(["doubled_edge"]);
});

test.each([
  ["digraph { a -> b }", "digraph { b -> a }"],
  ["graph { a -- b }", "graph { a -- b -- c }"],
  ["graph { a -- b }", "graph { b -- a [label=OTHER] }"],
  ["graph { a -- b }", "graph { a -- b -- a }"],
  ["graph { a -- a }", "graph { a -- a -- b }"],
])("%s and %s double nothing", (a, b) => {
  expect(joinedByName(dot(a), dot(b)).codes).toEqual([]);
});
