import fc from "fast-check";
import { expect, test } from "vitest";
import { isNodeLink } from "../../../src/formats/node-link/recognise.js";
import { fromArrows, fromNodeLink, uuidFromName } from "../../../src/index.js";
import { said } from "../../support/formats.js";
import { fixture } from "../../support/graphs.js";

const file = (name) => String(fixture(`other-tools/${name}`));
const json = JSON.stringify;
const lines = (...items) => items.map((item) => (typeof item === "string" ? item : json(item))).join("\r\n");

const OAK = {
  type: "node",
  id: "0",
  labels: ["Tree"],
  properties: { name: "Oak", label: "old", type: "t", id: 9 },
};
const SHADES = {
  type: "relationship",
  id: "0",
  label: "SHADES",
  properties: { type: "deep" },
  start: { id: "0" },
  end: { id: "0" },
};
const FROM_APOC = [':Tree name="Oak" label="old" type="t" id=9', '0-SHADES->0 type="deep"'];
const TREES = [':Tree name="Oak"', ':Tree name="Elm"', "0-SHADES->1"];

test.each([
  ["nodes with relationships", file("nodes-relationships.json"), TREES],
  ["APOC's JSON", file("apoc.json"), [':Tree name="Oak" age=12', ...TREES.slice(1)]],
  ["APOC's lines of nodes", file("apoc-lines.json"), TREES.slice(0, 2)],
  ["APOC's lines, in any order", lines(SHADES, "", OAK, ""), FROM_APOC],
  ["APOC's list", json([OAK, SHADES]), FROM_APOC],
  ["APOC's ids as keys", json({ nodes: { 0: OAK }, rels: { 0: SHADES } }), FROM_APOC],
  ["one line", json(OAK), FROM_APOC.slice(0, 1)],
  [
    "exact numbers in lines, also in a node that is only an end",
    lines(
      '{"type":"node","id":"0","properties":{"f":5.0}}',
      '{"type":"relationship","label":"R","properties":{"w":1.0},"start":{"id":"0"},"end":{"id":"a","labels":["B"],"properties":{"n":9007199254740993}}}',
    ),
    ["f=float:5", ':B n=integer:"9007199254740993" name="a"', "0-R->1 w=float:1", "! unknown_end"],
  ],
  ["Cytoscape's elements", file("cytoscape.cyjs"), ['name="oak"', 'name="elm"', "0-_RELATED->1"]],
  [
    "Cytoscape's flat list",
    json([
      {
        group: "edges",
        data: { id: "e0", source: "a", target: "a", interaction: "pp" },
        position: {},
        classes: "",
      },
      { data: { id: "a", label: "Ash" }, position: { x: 1, y: 2 }, selected: false, classes: "old" },
    ]),
    ['classes="old" name="Ash" id="a"', "0-pp->0"],
  ],
  [
    "the MCP memory server's lines",
    lines(
      { type: "entity", name: "Oak", entityType: "Tree", observations: ["tall"] },
      { type: "relation", from: "Oak", to: "Oak", relationType: "shades" },
    ),
    [':Tree name="Oak" observations=["tall"]', "0-shades->0"],
  ],
  [
    "LightRAG's entities",
    json({
      entities: [{ entity_name: "Oak", entity_type: "Tree", source_id: "s" }],
      relationships: [{ src_id: "Oak", tgt_id: "Oak", keywords: "shade", source_id: "s" }],
    }),
    [':Tree name="Oak" source_id="s"', '0-_RELATED->0 keywords="shade" source_id="s"'],
  ],
  [
    "LangChain's documents, which repeat nodes",
    json(
      [1, 2].map((age) => ({
        nodes: [{ id: "Oak", type: "Tree", properties: { age } }],
        relationships:
          age > 1
            ? []
            : [{ source: { id: "Oak", type: "Tree" }, target: { id: "Oak" }, type: "R", properties: {} }],
      })),
    ),
    [':Tree age=1 name="Oak" age2=2', "0-R->0", "! repeated_node"],
  ],
  [
    "a wrapped graph whose ends are names",
    json({
      result: {
        entities: [{ id: "e1", name: "Oak", label: "Tree" }],
        relations: [{ subject: "Oak", predicate: "SHADES", object: "e1" }],
      },
    }),
    [':Tree name="Oak" id="e1"', "0-SHADES->0"],
  ],
  [
    "a label that is a name",
    json({ nodes: [{ id: "a", label: "Oak" }], relationships: [{ from: "a", to: "a", label: "R" }] }),
    ['name="Oak" id="a"', "0-R->0"],
  ],
  ["Python's NaN", file("nan.json"), ['name="oak"', 'h=2.5 name="elm"', "0-_RELATED->1"]],
  [
    "Python's Infinity",
    '{"nodes":[{"id":"NaN, \\" Infinity","low":-Infinity}],"links":[]}',
    ['low="-Infinity" name="NaN, \\" Infinity"', "! infinite_number"],
  ],
  ["nodes with no links", json({ nodes: [{ id: "a", age: 3 }], links: [] }), ['age=3 name="a"']],
])("it recognises and reads %s", (_, text, expected) => {
  expect(isNodeLink(text)).toBe(true);
  expect(said(fromNodeLink, text)).toEqual(expected);
});

test("a uuid among APOC's properties is the node's identity", () => {
  const uuid = uuidFromName("oak");
  expect(fromNodeLink([{ ...OAK, properties: { uuid } }]).unwrap().graph.nodes).toMatchObject([{ uuid }]);
});

test("Cytoscape's positions and the name of its network are kept", () => {
  const text =
    '{"data":{"name":"Wood"},"elements":{"nodes":[{"data":{"id":"a"},"position":{"x":1.0,"y":2.5}}]}}';
  expect(fromNodeLink(text).unwrap()).toMatchObject({
    title: "Wood",
    graph: { nodes: [{ position: { x: 1, y: 2.5 } }] },
  });
});

test("a broken line is refused with its number", () => {
  const text = lines(OAK, OAK, '{"type":node}', OAK);
  expect(isNodeLink(text)).toBe(true);
  expect(fromNodeLink(text).error).toMatchObject({ format: "node-link", line: 3, column: 9 });
});

test.each([
  json({ nodes: [{ id: "a" }], links: [] }),
  json({ nodes: [{ id: "a", labels: [] }], relationships: [{ fromId: "a", target: "a", source: "b" }] }),
  json({ nodes: [{ id: "a", caption: "", position: {} }], relationships: [{ from: "a", to: "a" }] }),
  json({ nodes: [{ labels: ["A"], properties: {} }], relationships: [] }),
  json({ nodes: [{ id: "a" }], relationships: [{ type: "R" }] }),
  '{"nodes":[{"id":"a","properties":{"h":NaN}}],"relationships":[]}',
  '{"nodes":[{"id":"a"}',
  "[1, 2]",
  "[link](page)",
])("%s is left to the Arrows reader", (text) => {
  expect(isNodeLink(text)).toBe(false);
});

test("nothing that the Arrows reader reads is taken from it, unless it has the marks of networkx, d3 or graphology", () => {
  const some = (fields) =>
    fc.record(
      Object.fromEntries(
        Object.entries(fields).map(([key, value]) => [key, value.generate ? value : fc.constant(value)]),
      ),
      {
        requiredKeys: [],
      },
    );
  const fields = {
    labels: [],
    properties: {},
    caption: "",
    position: { x: 0, y: 0 },
    type: "node",
    label: "L",
    name: "N",
    age: 1,
  };
  const nodes = fc.array(
    some(fields).map((node) => ({ id: "a", ...node })),
    { maxLength: 1 },
  );
  const edges = fc.array(
    fc.constantFrom({ fromId: "a", toId: "a" }, { source: "a", target: "a" }, { start: "a", end: "a" }),
    {
      maxLength: 1,
    },
  );
  const graph = fc
    .tuple(
      nodes,
      some({
        relationships: edges,
        rels: edges,
        links: [],
        entities: [],
        elements: [OAK],
        other: { nodes: [], rels: [] },
      }),
    )
    .map(([list, rest]) => ({ nodes: list, ...rest }));
  fc.assert(
    fc.property(graph, fc.boolean(), (data, isWrapped) => {
      const text = json(isWrapped ? { graph: data } : data);
      return !(fromArrows(text).ok && isNodeLink(text));
    }),
    { numRuns: 3000 },
  );
});

test("start and end are dates beside other ends, and a second list of edges is read too", () => {
  const relations = [{ subject: "A", object: "B", start: 2001, end: 2005 }];
  expect(said(fromNodeLink, { entities: [{ name: "A" }, { name: "B" }], relations }).at(-1)).toBe(
    "0-_RELATED->1 start=2001 end=2005",
  );
  const both = { nodes: [{ id: "A" }], edges: [], relationships: [{ source: "A", target: "A", type: "R" }] };
  expect(said(fromNodeLink, both).at(-1)).toBe("0-R->0");
});
