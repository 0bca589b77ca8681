import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { toCsv } from "../../src/formats/csv/index.js";
import { fromDot, toDot } from "../../src/formats/dot/index.js";
import { fromGraphml, toGraphml } from "../../src/formats/graphml/index.js";
import { composeAll, fromArrows, fromNodeLink, toNodeLink } from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import { folderWith } from "../support/cli.js";
import {
  AWKWARD,
  everywhere,
  fixture,
  graph,
  knowledge,
  make,
  TRICKY,
  withWarnings,
} from "../support/graphs.js";
import { outline, ownServer } from "../support/own-server.js";
import { typedValue } from "../support/typed.js";

const whole = fromArrows(fixture("format-2/arrows.json")).unwrap();
const awkward = [...AWKWARD, ...TRICKY].filter((text) => text !== "" && !text.includes("\0")).map(everywhere);
const all = [whole, ...awkward, ...fc.sample(artefacts({ typed: true }), 60)];
const sizes = ({ graph: { nodes, relationships } }) => [nodes.length, relationships.length];
const run = (command, words, input) =>
  execFileSync(command, words, { input, encoding: "utf8", maxBuffer: 2 ** 28 });

const NETWORKX = `
import inspect, json, sys, networkx as nx
edges = {"edges" if "edges" in inspect.signature(nx.node_link_graph).parameters else "link": "edges"}
out = []
for graphml, node_link in json.load(sys.stdin):
    a, b = nx.parse_graphml(graphml, force_multigraph=True), nx.node_link_graph(json.loads(node_link), **edges)
    out.append({"sizes": [[len(g), g.size()] for g in (a, b)], "first": [next(iter(g.nodes.values()), None) for g in (a, b)],
                "graphml": "\\n".join(nx.generate_graphml(a, prettyprint=False)), "nodeLink": json.dumps(nx.node_link_data(b, **edges))})
json.dump(out, sys.stdout)`;

test("networkx finds the same graph in GraphML and node-link JSON, and what it writes reads back", () => {
  const results = JSON.parse(
    run(
      process.env.PYTHON ?? "python3",
      ["-c", NETWORKX],
      JSON.stringify(all.map((each) => [toGraphml(each), toNodeLink(each)])),
    ),
  );
  expect(results[0].first).toMatchObject([
    { name: "Ada", age: 36, labels: ":Person" },
    { name: "Ada", age: 36, tags: ["a", "b,c"] },
  ]);
  for (const [i, artefact] of all.entries()) {
    expect(results[i].sizes).toEqual([sizes(artefact), sizes(artefact)]);
    expect(knowledge(fromNodeLink(results[i].nodeLink).unwrap())).toEqual(knowledge(artefact));
    // networkx splits its own output at every kind of line end, and version 2 drops empty text.
    if (/:""|\\r|\\u000[bc]|\\u001[cde]|[\x85\u2028\u2029]/.test(JSON.stringify(artefact))) continue;
    expect(knowledge(fromGraphml(results[i].graphml).unwrap())).toEqual(knowledge(artefact));
  }
});

test("Graphviz finds the same graph, and what it writes reads back", () => {
  for (const artefact of [...all, everywhere("é".repeat(16_000))]) {
    const dot = toDot(artefact);
    expect(run("gc", ["-ne"], dot).trim().split(/\s+/, 2).map(Number)).toEqual(sizes(artefact));
  }
  for (const artefact of [whole, ...awkward])
    expect(knowledge(fromDot(run("nop", [], toDot(artefact))).unwrap())).toEqual(knowledge(artefact));
});

test("Graphviz draws a name as it is", () => {
  const name = 'a\\N &amp; <b> "c" {d|e}';
  const { objects } = JSON.parse(
    run("dot", ["-Tjson"], toDot(graph({ 1: { properties: { name, shape: "x", image: "y" } } }))),
  );
  expect(objects[0]._ldraw_.flatMap(({ text }) => text ?? [])).toEqual([name]);
});

test("random DOT has the nodes and edges that Graphviz finds", () => {
  const id = fc.constantFrom("a", "b", '"a"', "<b>", "c:p", "d:p:c", "1", "-.5", '"e" + "f"', "a, d");
  const { body } = fc.letrec((tie) => ({
    side: fc.oneof(
      { maxDepth: 2 },
      id,
      id,
      fc
        .tuple(fc.constantFrom("", "subgraph ", "subgraph s ", "subgraph cluster "), tie("body"))
        .map(([start, inner]) => `${start}{${inner}}`),
    ),
    statement: fc
      .tuple(fc.array(tie("side"), { minLength: 1, maxLength: 3 }), fc.constantFrom("", ";", "[w=1][v=2;]"))
      .map(([sides, end]) => sides.join(" -> ") + end),
    body: fc.array(tie("statement"), { maxLength: 3 }).map((lines) => lines.join("\n")),
  }));
  fc.assert(
    fc.property(
      fc.constantFrom("digraph", "strict digraph", "graph", "strict graph"),
      body,
      (kind, inner) => {
        const dot = `${kind} { ${kind.includes("di") ? inner : inner.replaceAll("->", "--")} }`;
        expect(sizes(fromDot(dot).unwrap())).toEqual(
          run("gc", ["-ne"], dot).trim().split(/\s+/, 2).map(Number),
        );
      },
    ),
  );
});

test("neo4j-admin imports neo4j-csv, with every value type and awkward text", async () => {
  const typed = fc
    .sample(typedValue, 150)
    .filter(({ value }) => value.length !== 0)
    .map(({ value, type }, i) =>
      make({ nodes: { a: { properties: { [`k${i}`]: value }, types: { [`k${i}`]: type } } } }),
    );
  const artefact = composeAll(
    [
      whole,
      ...awkward.filter(({ title }) => !/[\r\n]|\{.*\}|\(.*\)/.test(title)),
      ...typed,
      make({
        nodes: { a: { properties: { empty: "", "x: y": 2, lines: "a\r\nb\\" } } },
      }),
    ],
    { baseLabel: null },
  ).unwrap();
  const { value, warnings } = withWarnings((options) => toCsv(artefact, { ...options, form: "neo4j-csv" }));
  const folder = folderWith({ "n.csv": value.nodes, "r.csv": value.relationships });
  const flags = warnings.find(({ code }) => code === "import_flags").message.match(/--\S+/g);
  const server = await ownServer({
    imports: [`--nodes=${join(folder, "n.csv")}`, `--relationships=${join(folder, "r.csv")}`, ...flags],
  });
  onTestFinished(server.stop);
  const loaded = await server.graph();
  expect(outline(loaded)).toEqual(outline(artefact));
  expect(loaded.graph.nodes.map(({ uuid }) => uuid).sort()).toEqual(
    artefact.graph.nodes.map(({ uuid }) => uuid).sort(),
  );
}, 180_000);
