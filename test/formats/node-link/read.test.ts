import { expect, test } from "vitest";
import { fromNodeLink } from "../../../src/index.js";
import { said } from "../../support/formats.js";

test.each([
  [
    "networkx",
    '{"nodes":[{"id":7,"name":"Ada","big":9007199254740993}],"edges":[{"source":7,"target":7,"key":0,"weight":5.0}]}',
    ['name="Ada" big=integer:"9007199254740993" id=7', "0-_RELATED->0 weight=float:5"],
  ],
  [
    "tuples as ids",
    '{"nodes":[{"id":[0,1]}],"links":[{"source":[0,1],"target":[0,1]}]}',
    ['name="[0,1]"', "0-_RELATED->0"],
  ],
  [
    "d3's positions in the list",
    { nodes: [{ name: "a" }, { name: "b" }], links: [{ source: 1, target: 0, type: "R" }] },
    ['name="a"', 'name="b"', "1-R->0"],
  ],
  [
    "d3's nodes as ends",
    { nodes: [{ id: "a" }], links: [{ source: { id: "a" }, target: { id: "a" } }] },
    ['name="a"', "0-_RELATED->0"],
  ],
  [
    "graphology",
    '{"nodes":[{"key":"a","attributes":{"label":"Ada","n":1.0}}],"edges":[{"key":"geid_1_0","source":"a","target":"a","undirected":true,"attributes":{"label":"R"}}]}',
    ['n=float:1 name="Ada" id="a"', "0-R->0"],
  ],
  [
    "nested values, and an unknown end",
    { nodes: [{ id: "a", m: { k: 1 } }], edges: [{ from: "a", to: "b" }] },
    ['m="{\\"k\\":1}" name="a"', 'name="b"', "0-_RELATED->1", "! nested_value", "! unknown_end"],
  ],
])("it reads %s", (_, input, lines) => {
  expect(said(fromNodeLink, input)).toEqual(lines);
});

test("the graph's name is its title, and its other attributes are kept", () => {
  expect(fromNodeLink({ graph: { name: "T", year: 1977 }, nodes: [], edges: [] }).unwrap()).toMatchObject({
    title: "T",
    metadata: { attributes: { year: 1977 } },
  });
});

test.each([
  [{ nodes: [{ id: 1 }], adjacency: [[]] }, /edges: expected a list/],
  [{ nodes: [{ id: 1 }, { id: 1 }], edges: [] }, /nodes\[1\].id/],
  [{ nodes: [], edges: [{ target: "a" }] }, /edges\[0\].source/],
  ['{"nodes": [nan]}', /line 1, column 12/],
])("%j is refused", (input, message) => {
  expect(fromNodeLink(input).error.message).toMatch(message);
});
