import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseWithMermaid } from "../../../scripts/mermaid-parser.mjs";
import { compose, fromArrows, fromMermaid, summarise, toArrows, toMermaid } from "../../../src/index.js";
import { artefacts } from "../../support/arbitraries.js";
import { saved } from "../../support/arrows-app.js";
import { artefact } from "../../support/cli.js";
import { corpus, fixture, graph, knowledge, make, withWarnings } from "../../support/graphs.js";

const tidy = (made, options) => toMermaid(made, { tidy: true, ...options });
const sketch = (text) => fromMermaid(text, { keepLook: true }).unwrap();
const lines = (made) =>
  tidy(made)
    .split("\n")
    .map((line) => line.trim());
const LOOKS = `flowchart RL
  classDef hot fill:#f96,color:#fff
  subgraph outer [Outer]
    direction TB
    subgraph inner [In #quot;ner]
      a([A]):::hot -.-> b{B}
    end
    c[/C\\] ===>|long| a
  end
  subgraph empty
  end
  d <--> outer
  d ~~~ e@{ shape: doc } x--x f>F]
  class f hot
  style inner fill:#eee
  linkStyle 1 stroke:red`;

test.each([
  [{ labels: ["User"], appearance: { caption: "User" } }, 'user("User")'],
  [{ labels: ["Usuario"] }, 'usuario("Usuario")'],
  [{ labels: ["Book"], properties: { title: "Dune" } }, 'dune("Dune<br/>Book")'],
  [{ properties: { name: "End" } }, 'n_end("End")'],
  [{}, 'node(" ")'],
])("%j is drawn as %s", (node, line) => {
  expect(lines(graph({ 1: node }))[1].split(":::")[0]).toBe(line);
});

test("a label has its colour in every graph, labels in one graph differ, and a drawn colour wins", () => {
  const fills = (made) => lines(made).flatMap((line) => /^classDef (\w+ fill:#\w+)/.exec(line)?.[1] ?? []);
  const [alone, beside] = [1, 2].map((n) => fills(fromMermaid(fixture(`cases/colour-${n}.mmd`)).unwrap()));
  expect(beside).toContain(alone[0]);
  const nine = graph(Object.fromEntries([..."ABCDEFGHI"].map((label, i) => [i, { labels: [label] }])));
  expect(new Set(fills(nine).map((each) => each.slice(-7))).size).toBe(9);
  const drawn = graph({ 1: { labels: ["Person"], appearance: { style: { "node-color": "#123456" } } } });
  expect(fills(drawn)).toEqual(["is_person fill:#123456"]);
  expect(tidy(drawn, { colours: { Person: "#ffcc00" }, shape: "hexagon", direction: "BT" })).toMatch(
    /^graph BT\n {2}person\{\{.*fill:#ffcc00/s,
  );
});

test.each([{}, { keepLook: true }])("one more node is two more lines (%j)", (options) => {
  const [before, after] = [1, 2].map((n) =>
    lines(fromMermaid(fixture(`cases/ids-${n}.mmd`), options).unwrap()),
  );
  expect([after.length - before.length, before.filter((line) => !after.includes(line))]).toEqual([2, []]);
});

test("two loops are warned of in the plain form, and share a link in the tidy one", () => {
  const made = fromArrows(fixture("cases/loops.json")).unwrap();
  expect(
    [{}, { tidy: true }].map(
      (options) => withWarnings((hear) => toMermaid(made, { ...options, ...hear })).codes,
    ),
  ).toEqual([["hidden_loops"], []]);
  expect(lines(made)).toContain('person -->|"KNOWS<br>MANAGES"| person');
});

/** What Mermaid's parser finds, in no order. It has several names for some shapes. */
async function lookOf(text) {
  const { vertices, edges, subgraphs } = await parseWithMermaid(text);
  const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();
  const ids = subgraphs.map(({ id }) => id);
  const shape = (type = "square") => ({ rect: "square", subproc: "subroutine" })[type] ?? type;
  const own = (styles = []) => styles.filter((style) => !style.includes("md-mermaid"));
  return {
    direction: /^\s*(?:graph|flowchart) ?(\w\w)?/m.exec(text)[1] ?? "TB",
    nodes: sorted(
      vertices
        .filter(({ id }) => !ids.includes(id))
        .map(({ id, type, classes, styles }) => [
          id,
          shape(type),
          classes.filter((name) => name !== "clickable"),
          own(styles),
        ]),
    ),
    lines: sorted(
      edges.map(({ start, end, type, stroke, length, style }) => [start, end, type, stroke, length, style]),
    ),
    subgraphs: sorted(subgraphs.map(({ id, nodes, dir }) => [id, nodes.toSorted(), dir])),
  };
}

test.each([["of every kind", LOOKS], ...corpus("mermaid").map((file) => [file, readFileSync(file, "utf8")])])(
  "a flowchart %s comes back with its shapes, lines and subgraphs, also from arrows.app and a second time round",
  async (_, text) => {
    const made = sketch(text);
    expect(await lookOf(tidy(made))).toEqual(await lookOf(text));
    expect(knowledge(made)).toEqual(knowledge(fromMermaid(text).unwrap()));
    expect(tidy(fromArrows(saved(toArrows(made, { form: "drawing" }))).unwrap())).toBe(tidy(made));
    expect(await lookOf(tidy(sketch(tidy(made))))).toEqual(await lookOf(text));
  },
);

test("two flowcharts with the same ids stay apart, and no style in a file can add a statement", async () => {
  const both = compose(sketch("graph LR; a[One] --> b"), sketch("graph LR; a[Two] --> b")).unwrap();
  expect((await parseWithMermaid(tidy(both))).vertices).toHaveLength(4);
  const style = Object.fromEntries(
    ["id", "shape", "style", "subgraph", "arrow"].map((key) => [`mermaid-${key}`, "x\n  evil --> twin"]),
  );
  const hostile = make({
    nodes: { a: { appearance: { style: { ...style, "mermaid-classes": ["a\nevil"] } } } },
    relationships: [{ from: "a", type: "T", to: "a", appearance: { style } }],
  });
  expect(tidy(hostile)).not.toContain("evil");
});

test("with lossless, any artefact comes back equal, and an edit of the picture is taken", () => {
  fc.assert(
    fc.property(artefacts({ typed: true }), fc.boolean(), (made, properties) => {
      expect(fromMermaid(tidy(made, { lossless: true, properties })).unwrap()).toEqual(made);
    }),
  );
  const book = graph({ 1: { labels: ["Book", "Dune"], properties: { title: "Dune" } } }, [
    [1, "A", 1, { n: 1 }],
    [1, "B", 1],
  ]);
  const edited = fromMermaid(
    tidy(book, { lossless: true }).replace('"Dune<br/>Book"', '"Emma<br/>Novel"').replace("<br>B", "<br>C"),
  ).unwrap();
  expect(knowledge(edited)).toEqual(
    knowledge(
      graph({ 1: { labels: ["Dune", "Novel"], properties: { title: "Emma" } } }, [
        [1, "A", 1, { n: 1 }],
        [1, "C", 1],
      ]),
    ),
  );
});

test("without lossless, names and labels still read back, and --tidy keeps a flowchart's look", () => {
  const [node] = fromMermaid(
    tidy(graph({ 1: { labels: ["A b", "C"], properties: { name: "Ada" } } })),
  ).unwrap().graph.nodes;
  expect(node).toMatchObject({ labels: ["A b", "C"], properties: { name: "Ada" } });
  expect(artefact(["convert", "-", "--to", "mermaid", "--tidy"], { input: LOOKS })).toEqual({
    status: 0,
    stderr: "",
    stdout: `${tidy(sketch(LOOKS))}\n`,
  });
});

test("a summary has a node for each set of labels, and a relationship for each type between two, with counts", () => {
  const person = (properties, labels = ["Person", "Agent"]) => ({ labels, properties });
  const made = graph(
    { 1: person({ name: "Ada", age: 1 }), 2: person({ name: "Bo" }, ["Agent", "Person"]), 3: {} },
    [
      [1, "KNOWS", 2, { since: 1 }],
      [2, "KNOWS", 1],
      [1, "KNOWS", 3],
    ],
  );
  expect(summarise(made).unwrap().graph).toMatchObject({
    nodes: [
      { labels: ["Agent", "Person"], properties: { count: 2, keys: ["age", "name"], keyCounts: [1, 2] } },
      { labels: [], properties: { count: 1 } },
    ],
    relationships: [
      { toId: "n0", properties: { count: 2, keys: ["since"], keyCounts: [1] } },
      { toId: "n1", properties: { count: 1 } },
    ],
  });
  expect(
    artefact(["convert", "-", "--summary", "--to", "mermaid"], { input: toArrows(made) }).stdout,
  ).toContain("Agent Person<br>count: 2<br>keys: age, name");
});

test("a tidy diagram that an earlier release published is still known by its last line", () => {
  const published = 'graph LR\n  ada("Ada<br/>Person")\n  %% Drawn by artefact-graph';
  const [ada] = fromMermaid(published).unwrap().graph.nodes;
  expect([ada.properties, ada.labels]).toEqual([{ name: "Ada" }, ["Person"]]);
});
