import { expect, test } from "vitest";
import { fromGraphml } from "../../../src/formats/graphml/index.js";
import { said } from "../../support/formats.js";

const key = (id, type, more = "") => `<key id="${id}" attr.name="${id}" attr.type="${type}" ${more}/>`;
const data = (values) =>
  Object.entries(values)
    .map(([id, text]) => `<data key="${id}">${text}</data>`)
    .join("");
const file = (keys, body) => `<graphml>${keys}<graph>${body}</graph></graphml>`;
const shape = (text) =>
  `<data key="g"><y:ShapeNode><y:Geometry x="0" y="0" width="40" height="20"/><y:NodeLabel>${text}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>`;

test.each([
  [
    "typed keys",
    file(
      key("i", "long") + key("f", "double") + key("b", "boolean") + key("l", "string", 'attr.list="long"'),
      `<node id="a">${data({ i: "9007199254740993", f: "5", b: "True", l: "[1,2]" })}</node>`,
    ),
    ['i=integer:"9007199254740993" f=float:5 b=true l=[1,2] name="a"'],
  ],
  [
    "defaults",
    file(
      '<key id="c" for="node"><default>red</default></key>',
      `<node id="a"/><node id="b">${data({ c: "blue" })}</node>`,
    ),
    ['c="red" name="a"', 'c="blue" name="b"'],
  ],
  [
    "one key id for nodes and edges",
    file(
      key("k", "int", 'for="node"') + key("k", "string", 'for="edge"'),
      `<node id="a">${data({ k: 1 })}</node><edge source="a" target="a">${data({ k: 1 })}</edge>`,
    ),
    ['k=1 name="a"', '0-_RELATED->0 k="1"'],
  ],
  [
    "undeclared keys, and padding",
    file("", `<node id="n0">${data({ name: "\n  Ada\n", pad: " x " })}</node>`),
    ['name="Ada" pad=" x "'],
  ],
  [
    "a value that does not fit",
    file(key("i", "int"), `<node id="a">${data({ i: "NaN" })}</node>`),
    ['i="NaN" name="a"', "! kind_changed"],
  ],
  [
    "prefixes",
    '<g:graphml xmlns:g="x"><g:graph><g:edge source="a" target="a"/><g:node id="a"/></g:graph></g:graphml>',
    ['name="a"', "0-_RELATED->0"],
  ],
  [
    "APOC's labels",
    file(
      "",
      `<node id="n0" labels=":A:B">${data({ labels: ":A:B" })}</node><edge source="n0" target="n0" label="R">${data({ label: "R" })}</edge>`,
    ),
    [":A :B", "0-R->0"],
  ],
  [
    "TinkerPop's labels",
    file(
      "",
      `<node id="7">${data({ labelV: "person", name: "Ada" })}</node><edge source="7" target="7">${data({ labelE: "knows" })}</edge>`,
    ),
    [':person name="Ada" id="7"', "0-knows->0"],
  ],
  [
    "yEd's captions and groups",
    file(
      "",
      `<node id="n0">${shape("North")}<graph><node id="n0::n0">${shape("Ivrea")}</node></graph></node>`,
    ),
    ["«North»", '«Ivrea» group="North"'],
  ],
  [
    "an end that is not declared",
    file("", '<edge source="a" target="a"/>'),
    ['name="a"', "0-_RELATED->0", "! unknown_end"],
  ],
])("it reads %s", (_, text, lines) => {
  expect(said(fromGraphml, text)).toEqual(lines);
});

test("a yEd node stands at the centre of its shape, and its caption can be its name", () => {
  const { graph } = fromGraphml(file("", `<node id="n0">${shape("Ada")}</node>`), {
    captionAs: "name",
  }).unwrap();
  expect(graph.nodes[0]).toMatchObject({ position: { x: 20, y: 10 }, properties: { name: "Ada" } });
});

test.each([
  [`<!DOCTYPE g [<!ENTITY e SYSTEM "secret.txt">]>\n${file("", '<node id="&e;"/>')}`, 2, /entity/],
  [`<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${file("", '<node id="&b;"/>')}`, 1, /entity/],
  [file("", '<node id="a"/>\n<node id="a"/>'), 2, /earlier node/],
  [file("", "\n\n<hyperedge/>"), 3, /hyperedge/],
  ["<a>".repeat(100_000), 1, /nested/],
  ["\n<gexf/>", 2, /expected <graphml>/],
])("bad GraphML %# is refused with its line", (text, line, message) => {
  expect(fromGraphml(text).error).toMatchObject({
    format: "graphml",
    line,
    message: expect.stringMatching(message),
  });
});
