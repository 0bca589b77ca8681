import Graph from "graphology";
import { parse } from "graphology-graphml";
import { expect, test } from "vitest";
import { fromGraphml, toGraphml } from "../../../src/formats/graphml/index.js";
import { fromCypher } from "../../../src/index.js";
import { said } from "../../support/formats.js";
import { fixture, knowledge } from "../../support/graphs.js";

const fromGephi = String(fixture("other-tools/back-from-gephi.graphml"));
const SENT = [
  ':Person name="Ann" age=36',
  ':Person name="Ben"',
  ':Plot name="North plot"',
  "0-KNOWS->1 since=2019",
  "0-TENDS->2",
];

test.each(["gephi", "tinkerpop"])("what 0.2.0 wrote comes back from %s with nothing added", (tool) => {
  expect(said(fromGraphml, fixture(`other-tools/back-from-${tool}.graphml`))).toEqual(SENT);
});

test("Gephi's layout and colours are kept, but not the black that it gives every node", () => {
  const [ann, ben] = fromGraphml(fromGephi.replace('"r">0<', '"r">255<')).unwrap().graph.nodes;
  expect(ann).toMatchObject({
    position: { x: 171.56075, y: -183.89526 },
    appearance: { style: { "node-color": "#ff0000" } },
  });
  expect(ben.appearance).toBeUndefined();
});

test("sizes and weights that were set in Gephi are kept", () => {
  const lines = said(
    fromGraphml,
    fromGephi.replace('"weight">1.0', '"weight">2.5').replace('"size">10.0', '"size">4.5'),
  );
  expect(lines[0]).toBe(':Person name="Ann" age=36 size=4.5');
  expect(lines.slice(3)).toEqual(["0-KNOWS->1 weight=2.5 since=2019", "0-TENDS->2 weight=float:1"]);
});

test("a user's own x, y, r, g and b stay properties, also in a file of 0.2.0", () => {
  const own = fromCypher("CREATE ({x: 1, y: 2, r: 3, g: 4, b: 5})").unwrap();
  const earlier = fixture("other-tools/own-x-0.2.0.graphml");
  for (const text of [toGraphml(own), earlier])
    expect(said(fromGraphml, text)).toEqual(["x=1 y=2 r=3 g=4 b=5"]);
});

test("a key's id is its name wherever that is valid and free", () => {
  const artefact = fromCypher(
    "CREATE (:A {name: 'a', Name: 'b', id: 1, `a b`: 1, `a/b`: 1, n: 1})-[:R {name: 'c', since: 1, type: 't'}]->({n: 'x'}), ({n: true})",
  ).unwrap();
  const text = toGraphml(artefact);
  expect(
    Array.from(text.matchAll(/<key id="(.*?)"/g), ([, id]) => id)
      .sort()
      .join(" "),
  ).toBe(
    "a_b artefact edge.name edge.type graph.artefact label labelE labelV labels n name node.Name node.a_b node.id node.n node.n.boolean since uuid",
  );
  expect(knowledge(fromGraphml(text).unwrap())).toEqual(knowledge(artefact));
  const loaded = parse(Graph, text);
  expect(loaded.getNodeAttributes("n0")).toMatchObject({ name: "a", Name: "b", "a b": 1, "a/b": 1, n: 1 });
  expect(loaded.mapEdges((_, attributes) => attributes)).toEqual([
    { label: "R", name: "c", since: 1, type: "t" },
  ]);
});

const many = (make) => Array.from({ length: 2000 }, (_, i) => make(i)).join("\n");
const large = (last) =>
  `<!DOCTYPE graphml [<!-- > <graph> -->]><graphml><graph>\n${many(
    (i) =>
      `<edge source="${i}" target="0"/><!-- <node> --><node id="${i}" a='/>'><desc><![CDATA[</node>😀]]></desc></node>`,
  )}\n${last}<data key="name">Title</data></graph></graphml>`;

test("a file that is parsed in many parts is read whole", () => {
  const { title, graph } = fromGraphml(large("")).unwrap();
  expect([title, graph.nodes.length, graph.relationships.length]).toEqual(["Title", 2000, 2000]);
  expect(graph.nodes[1999].properties).toEqual({ description: "</node>😀", name: "1999" });
  expect(graph.relationships[1999]).toMatchObject({ fromId: "n1999", toId: "n0" });
});

test.each([
  ['<node id="7"/>', /earlier node/],
  ['<edge source="7"/>', /needs a source/],
  ['<node id="&x;"/>', /entity/],
  ['<node id="x">', /Missing end tag for element node/],
  ['<node id="x/>', /broken XML/],
  ["&x;", /entity/],
])("%s far into a file is refused with its line", (last, message) => {
  expect(fromGraphml(large(last)).error).toMatchObject({
    line: 2002,
    message: expect.stringMatching(message),
  });
});

test("every value of a repeated key is kept", () => {
  const data = Array.from({ length: 30_000 }, (_, i) => `<data key="k">${i + 1}</data>`).join("");
  const [{ properties }] = fromGraphml(
    `<graphml><graph><node id="a">${data}</node></graph></graphml>`,
  ).unwrap().graph.nodes;
  expect(properties).toMatchObject({ k: "1", k2: "2", k30000: "30000" });
});
