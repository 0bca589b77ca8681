import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseWithMermaid } from "../../../scripts/mermaid-parser.mjs";
import { fromMermaid, isArtefact, toMermaid, uuidFromName } from "../../../src/index.js";
import { ENCODINGS } from "../../support/cli.js";
import { AWKWARD, corpus, everywhere, TRICKY, withWarnings } from "../../support/graphs.js";

const read = (body, options) => fromMermaid(`graph LR\n${body}`, options).unwrap();
const nodesOf = (body) =>
  read(body).graph.nodes.map(({ labels, properties }) =>
    labels.length > 0 ? { labels, ...properties } : properties,
  );

function linksOf({ graph }, nameOf = (node) => node.properties.name) {
  const names = new Map(graph.nodes.map((node) => [node.id, nameOf(node)]));
  return graph.relationships.map(
    ({ fromId, type, toId }) => `${names.get(fromId)} ${type} ${names.get(toId)}`,
  );
}

test.each([
  ["a --> b --- c", ["a _RELATED b", "b _RELATED c"]],
  ["a & b -->|T| c & d", ["a T c", "a T d", "b T c", "b T d"]],
  ["a-- two words -->b; b-. v1.2 .->c; c== x=1 ==>a", ["a two words b", "b v1.2 c", "c x=1 a"]],
  ['a -- "a --> b" --> b', ["a a --> b b"]],
  ["a --hello--> b", ["a hello b"]],
  ["a <-->|T| b", ["a T b", "b T a"]],
  ["a o-- T --o b ~~~ c", ["a T b", "b T a"]],
  ["a e1@--> b\n  e1@{ animate: true }", ["a _RELATED b"]],
  ["my-node-->日本語 %% a note", ["my-node _RELATED 日本語"]],
  ["ending --> classic --> styled", ["ending _RELATED classic", "classic _RELATED styled"]],
])("the links of %j", (body, links) => {
  expect(linksOf(read(body))).toEqual(links);
});

test.each([
  ['a(("Ada<br/>Agent Me"))', [{ name: "Ada", labels: ["Agent", "Me"] }]],
  ['a["one<br/>two"]', [{ name: "one\ntwo" }]],
  ["a[VALUE · 0]", [{ name: "0", labels: ["VALUE"] }]],
  ['a["#quot;x#quot; &amp; #9829; &nbsp;&bogus; List<T>"]', [{ name: '"x" & ♥ \u00a0&bogus; List<T>' }]],
  ['a["`**bold** snake_case_name\n   next`"]', [{ name: "bold snake_case_name\nnext" }]],
  ['a@{ shape: cyl, label: "x, }: y" }\nb@{\n  label: 1.10\n}', [{ name: "x, }: y" }, { name: "1.10" }]],
  ["a[/in/out/] --> a[last wins]:::big", [{ name: "last wins" }]],
  [
    'a[<span class="big">hi</span>]; b["<span class="x" id=\'y\'>yo</span>"]',
    [{ name: "hi" }, { name: "yo" }],
  ],
  ["a --> odd->text]", [{ name: "a" }, { name: "text" }]],
  ["a --> b\na --> b\nL_a_b_0@{ animate: true }\nL_a_b_2@{ curve: linear }", [{ name: "a" }, { name: "b" }]],
  ['a["go direction TB now"]', [{ name: "go direction TB now" }]],
  [
    'a; b; c\nclick a "https://a.example"\nclick b "Some words"\nclick c href "page" "Tip" _blank',
    [
      { name: "a", url: "https://a.example" },
      { name: "b", description: "Some words" },
      { name: "c", url: "page", description: "Tip" },
    ],
  ],
  [
    "subgraph o [Outer]\n a\n subgraph Inner one\n direction TB\n a --> b\n end\n c\nend\nd --> o",
    [
      { name: "a", group: "Inner one" },
      { name: "b", group: "Inner one" },
      { name: "c", group: "Outer" },
      { name: "d" },
      { name: "Outer" },
    ],
  ],
])("the nodes of %j", (body, nodes) => {
  expect(nodesOf(body)).toEqual(nodes);
});

test("front matter, directives and accessibility lines give the details", () => {
  const text =
    "---\ntitle: 1.10\nconfig:\n  theme: dark\n---\n%%{init: {\n}}%%\n%% note\nflowchart\n accDescr {\n  one\n  two\n }\n a";
  expect(fromMermaid(text).unwrap()).toMatchObject({
    title: "1.10",
    description: "one\ntwo",
    metadata: { provenance: { source: "mermaid" } },
  });
});

test("identity comes from the Mermaid id", () => {
  const first = (body, options) => read(body, options).graph.nodes[0].uuid;
  expect(first("std_ulogic[x]", { namespace: "" })).toBe(uuidFromName("std_ulogic"));
  expect(first("a", { namespace: "team" })).toBe(uuidFromName("team/a"));
  expect(first("a --> b")).not.toBe(first("a --> c"));
  // Users' databases hold uuids derived in this way, so this value must never change.
  expect(first("a --> b")).toMatchInlineSnapshot(`"739f5fe4-7801-7fe3-83e4-4c546fd2bfa1"`);
});

test("what is left out is named in a warning", () => {
  const body =
    "subgraph Outer\nsubgraph Inner\na[<b>x</b>]\nend\nend\nclassDef c fill:#fff;stroke:#000\nclick a call go(1)";
  const { warnings } = withWarnings((options) => read(body, options));
  expect(warnings.map(({ code, message }) => [code, message.split(": ").at(-1)])).toEqual([
    ["formatting_removed", '"a"'],
    ["subgraph_dropped", '"Outer"'],
    ["styling_ignored", "classDef, click callbacks"],
  ]);
});

test.each(Object.keys(ENCODINGS))("a file with %s gives what the clean one gives", (name) => {
  const text = '---\ntitle: Café\n---\ngraph LR\n  a["Zoë\n  two"] --> b\n';
  expect(fromMermaid(ENCODINGS[name](text)).unwrap()).toEqual(fromMermaid(text).unwrap());
});

test.each([...AWKWARD, ...TRICKY])("%j comes back from the plain form", (text) => {
  const back = fromMermaid(toMermaid(everywhere(text))).unwrap();
  expect(back).toMatchObject({ title: text, description: text, graph: { relationships: [{ type: text }] } });
  expect(back.graph.nodes).toMatchObject([
    { labels: [text], properties: { name: text } },
    { labels: [], properties: { name: text } },
  ]);
});

const many = (prefix) => Array.from({ length: 400 }, (_, i) => prefix + i).join(" & ");

test.each([
  ["sequenceDiagram\n a->>b: hi", 1, 1, /"sequenceDiagram" diagram/],
  ["hello", 1, 1, /expected a flowchart/],
  ["graph UP", 1, 7, /expected a direction/],
  ["graph LR\n%% note\n  a -> b", 3, 5, /expected a link/],
  ["graph LR\r\n a[f(x)]", 2, 5, /needs "…" around it/],
  ['graph LR\n a["open]', 2, 4, /never closed/],
  ["graph LR\n a -- text\n c -.-> d", 2, 4, /never finished/],
  ["graph LR\n a --> end", 2, 8, /cannot be a node/],
  ["graph LR\n subgraph s\n a", 2, 2, /never closed with "end"/],
  ["---\ntitle: [\n---\ngraph LR", 2, 1, /broken YAML/],
  [`graph LR\na@{ label: ${"[".repeat(100_000)} }`, 2, 2, /limit of 64 levels/],
  [`---\n${"- ".repeat(100_000)}\n---\ngraph LR`, 2, 1, /limit of 64 levels/],
  [`graph LR\n${"subgraph s\n".repeat(65)}`, 66, 1, /limit of 64 levels/],
  [`graph LR\n${many("a")} -->\n${many("b")}`, 3, 1, /limit of 100,000 links/],
])("what cannot be read has a line and column (%#)", (text, line, column, message) => {
  expect(fromMermaid(text).error).toMatchObject({
    kind: "parse",
    format: "mermaid",
    line,
    column,
    message: expect.stringMatching(message),
  });
});

describe("beside Mermaid's own parser", () => {
  async function expectAgreement(text, compareText = false) {
    const { vertices, edges, subgraphs } = await parseWithMermaid(text);
    const ours = fromMermaid(text, { namespace: "" }).unwrap();
    const visible = edges.filter(({ stroke }) => stroke !== "invisible");
    const isNode = ({ id }) =>
      !subgraphs.some((each) => each.id === id) ||
      visible.some(({ start, end }) => start === id || end === id);
    const nodes = vertices.filter(isNode);
    expect(
      ours.graph.nodes.map((node) => node.uuid),
      text,
    ).toEqual(nodes.map(({ id }) => uuidFromName(id)));
    const links = visible.flatMap(({ start, end, type, text }) =>
      [
        [start, end],
        [end, start],
      ]
        .slice(0, type.startsWith("double") ? 2 : 1)
        .map((ends) => ends.map(uuidFromName).join(` ${text || "_RELATED"} `)),
    );
    expect(
      linksOf(ours, (node) => node.uuid),
      text,
    ).toEqual(links);
    const groups = nodes.map(({ id }) => subgraphs.find((each) => each.nodes.includes(id))?.title);
    expect(
      ours.graph.nodes.map(({ properties }) => properties.group),
      text,
    ).toEqual(groups);
    if (compareText)
      expect(
        ours.graph.nodes.map(({ properties }) => properties.name),
        text,
      ).toEqual(nodes.map((node) => node.text));
  }

  test.each(corpus("mermaid"))("%s has the same nodes and edges", (file) =>
    expectAgreement(readFileSync(file, "utf8")),
  );

  test("generated flowcharts have the same nodes, edges, text and groups", () => {
    const from = (list) => fc.constantFrom(...list.split(" "));
    const words = fc.constantFrom("one", "two words", "3rd, really!", "é日本", '"a (b) [c]"');
    const shape = from(
      "§ § § [§] (§) ((§)) (((§))) ([§]) [[§]] [(§)] {§} {{§}} >§] [/§/] [\\§\\] [/§\\] [\\§/] (-§-) [§]:::c @{shape:\u00a0rect}",
    );
    const node = fc
      .tuple(from("a B c1 7 my-id a_b a.b é 日本 box"), shape, words)
      .map(([id, form, text]) => id + (form === "§" ? "" : form.replace("§", text).replace("\u00a0", " ")));
    const nodes = fc.array(node, { minLength: 1, maxLength: 2 }).map((each) => each.join(" & "));
    const arrow = from(
      "--> --- ----> -.-> -..- ==> === --o --x <--> o--o x--x <==> <-.-> ~~~ -->|§| -.-|§| ==>|§| --_§_--> -._§_.-> ==_§_==> <--_§_--> --_§_---",
    );
    const link = fc
      .tuple(arrow, words)
      .map(([form, text]) => ` ${form.replaceAll("_", " ").replace("§", text)} `);
    const chain = fc
      .tuple(nodes, fc.array(fc.tuple(link, nodes), { maxLength: 2 }))
      .map((parts) => parts.flat(2).join(""));
    const line = fc
      .tuple(chain, fc.constantFrom("\n", ";\n", "\n%% note\n", "\nclassDef c fill:#fff\n"))
      .map((parts) => parts.join(""));
    const { block } = fc.letrec((tie) => ({
      block: fc
        .array(fc.oneof({ maxDepth: 2, depthIdentifier: "nesting" }, line, tie("subgraph")), {
          minLength: 1,
          maxLength: 3,
        })
        .map((each) => each.join("")),
      subgraph: tie("block").map((inside) => `subgraph § [Group §]\n${inside}end\n`),
    }));
    return fc.assert(
      fc.asyncProperty(from("graph flowchart"), block, (keyword, body) => {
        let next = 0;
        return expectAgreement(`${keyword} TD\n${body.replaceAll("§", () => `s${next++}`)}`, true);
      }),
    );
  });
});

test("any text gives a Result", () => {
  const marks = [
    ...'[](){}|&;:"`<>@-=.~%#\\/\n \n',
    "-->",
    "--",
    "subgraph ",
    "end",
    "click ",
    "style ",
    "@{",
    "%%{",
    "---\n",
    "accDescr {",
    "a",
    "b",
    "%% artefact: {",
    "label: ",
  ];
  const soup = fc
    .array(fc.oneof(fc.constantFrom(...marks), fc.string({ unit: "binary", maxLength: 2 })), {
      maxLength: 20,
    })
    .map((parts) => parts.join(""));
  const sample = toMermaid(everywhere("x"), { lossless: true, groupBy: "name" });
  fc.assert(
    fc.property(soup, fc.nat(sample.length), (text, at) => {
      for (const input of [
        text,
        `graph LR\n${text}`,
        `graph LR\na${text}`,
        sample.slice(0, at) + text + sample.slice(at + 1),
      ]) {
        const result = fromMermaid(input);
        expect(
          result.ok
            ? isArtefact(structuredClone(result.value))
            : ["parse", "invalid"].includes(result.error.kind),
        ).toBe(true);
      }
    }),
    { numRuns: 1500 },
  );
});
