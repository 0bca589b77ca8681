import { expect, test } from "vitest";
import { fromDot } from "../../../src/formats/dot/index.js";
import { said } from "../../support/formats.js";

const [a, b, c] = [..."abc"].map((name) => `name="${name}"`);

test.each([
  ["chains and sets", "a -> {b c} -> a [label=R]", [a, b, c, "0-R->1", "0-R->2", "1-R->0", "2-R->0"]],
  [
    "defaults, from where they stand to the end of their braces",
    "a; {node [k=1]; edge [label=R]; a -> b} c -> a",
    [a, `k="1" ${b}`, c, "0-R->1", "2-_RELATED->0"],
  ],
  ["ports", "a:p:c -> b:n", [a, b, '0-_RELATED->1 tailport="p:c" headport="n"']],
  [
    "labels, with their escapes",
    'a [label="\\N:\\l\\"x\\" &amp; " + "y"]',
    ['name="a:\\n\\"x\\" & y" id="a"'],
  ],
  ["records", 'a [shape=record, label="{<p> x|y \\| z}"]', ['name="x\\ny | z" id="a"', "! styling_ignored"]],
  [
    "HTML labels as text",
    "a [label=<<table><tr><td>x</td><td><b>&lt;y</b></td></tr><tr><td>z</td></tr></table>>]",
    ['name="x <y\\nz" id="a"'],
  ],
  [
    "the innermost cluster",
    'subgraph cluster_0 { label="Out"; a; subgraph cluster_in { b } {c} }',
    [`group="Out" ${a}`, `group="in" ${b}`, `group="Out" ${c}`],
  ],
  ["comments", "# x\n/* y */ a // z\n", [a]],
])("it reads %s", (_, body, lines) => {
  expect(said(fromDot, `digraph { ${body} }`)).toEqual(lines);
});

test("a strict graph has one edge between two nodes, with the attributes of all", () => {
  expect(said(fromDot, "STRICT graph { a -- b [w=1]; b -- a [v=2] }", { inferTypes: true })).toEqual([
    a,
    b,
    "0-_RELATED->1 w=1 v=2",
  ]);
});

test("its label is the title, and a fill is the node's colour", () => {
  const { title, graph } = fromDot(
    'digraph G { label="Plan"; a [style=filled fillcolor="#ff0000"] }',
  ).unwrap();
  expect([title, graph.nodes[0].appearance]).toEqual(["Plan", { style: { "node-color": "#ff0000" } }]);
});

const set = (prefix) => `{${Array.from({ length: 400 }, (_, i) => prefix + i).join(" ")}}`;
test.each([
  ["graph {\na -> b }", 2, /expected "--"/],
  ['digraph {\n\n"a }', 3, /never closed/],
  ["digraph {}\ndigraph {}", 2, /one graph/],
  [`digraph ${"{".repeat(1000)}`, 1, /limit of 64/],
  [`digraph { ${set("a")} -> ${set("b")} }`, 1, /limit of 100000/],
])("bad DOT %# is refused with its line", (text, line, message) => {
  expect(fromDot(text).error).toMatchObject({ format: "dot", line, message: expect.stringMatching(message) });
});
