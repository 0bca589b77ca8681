import { fromCsv } from "artefact-graph/csv";
import { fromDot } from "artefact-graph/dot";
import { layOut, renderSvg } from "artefact-graph/svg";
import { describe, expect, test } from "vitest";
import { fromMermaid } from "../../../src/index.js";
import { fixture, make } from "../../support/graphs.js";

const chart = (text) => fromMermaid(text, { keepLook: true }).unwrap();
const parts = (svg, kind) => svg.split("\n").filter((line) => line.startsWith(`<g class="${kind}"`));
const sizeOf = (svg) => /width="(\d+)" height="(\d+)"/.exec(svg).slice(1).map(Number);
const positions = ({ graph }) => graph.nodes.map(({ position }) => position);
const chain = (length, more = () => ({})) =>
  make({
    nodes: Array.from({ length }, (_, i) => ({ key: `n${i}`, properties: { name: `n${i}` }, ...more(i) })),
    relationships: Array.from({ length: length - 1 }, (_, i) => ({
      from: `n${i}`,
      to: `n${i + 1}`,
      type: "NEXT",
    })),
  });
const warningsOf = async (made, options) => {
  const codes = [];
  await renderSvg(made, { ...options, onWarning: ({ code }) => codes.push(code) });
  return codes;
};

describe("renderSvg", () => {
  test.each([
    ["subgraphs", () => chart(fixture("pictures/groups.mmd"))],
    ["clusters", () => fromDot(fixture("pictures/clusters.dot")).unwrap()],
  ])("draws %s as frames with their titles", async (_, read) => {
    const svg = await renderSvg(read());
    expect(parts(svg, "frame")).toHaveLength(2);
    expect(parts(svg, "frame-title").join()).toMatch(/Prod.*Staging/);
  });

  test("keeps a flowchart's shapes, dashes and missing heads", async () => {
    const svg = await renderSvg(chart(fixture("pictures/groups.mmd")));
    const [dotted, open] = parts(svg, "relationship");
    expect([dotted, open].map((line) => line.includes("stroke-dasharray"))).toEqual([true, false]);
    expect([dotted, open].map((line) => line.match(/<path/g).length)).toEqual([2, 1]);
    expect(parts(svg, "node").map((node) => node.includes("<rect"))).toEqual([true, true, false]);
  });

  test("an undirected edge has no head", async () => {
    const [line] = parts(
      await renderSvg(fromDot(fixture("pictures/undirected.dot")).unwrap()),
      "relationship",
    );
    expect(line.match(/<path/g)).toHaveLength(1);
  });

  test("keeps DOT's nested and namesake clusters, arrowheads and direction, and the uuids", async () => {
    const text = `digraph { rankdir=TB; subgraph cluster_o { label=Out; subgraph cluster_i { label=In; a } }
      subgraph cluster_j { label=In; b } a -> b [dir=none]; b -> c [dir=both]; c -> d [dir=back, style=dashed] }`;
    const [plain, kept] = [false, true].map((keepLook) => fromDot(text, { keepLook }).unwrap());
    const svg = await renderSvg(kept);
    expect(parts(svg, "frame-title").map((title) => />(\w+)</.exec(title)[1])).toEqual(["Out", "In", "In"]);
    const lines = parts(svg, "relationship");
    expect(lines.map((line) => line.match(/<path/g).length - 1)).toEqual([0, 2, 1]);
    const [start, tip] = Array.from(lines[2].matchAll(/d="M[\d.-]+[ ,]([\d.-]+)/g), (match) =>
      Number(match[1]),
    );
    expect(start - tip).toBeCloseTo(10, 0);
    expect(lines[2]).toContain("stroke-dasharray");
    expect(kept.graph.nodes.map(({ uuid }) => uuid)).toEqual(plain.graph.nodes.map(({ uuid }) => uuid));
  });

  const dotted = (text, onWarning?) => fromDot(text, { keepLook: true, onWarning }).unwrap();

  test("an invisible DOT edge steers the layout, and has no line or text", async () => {
    const made = (edge) => dotted(`digraph { rankdir=LR; a -> b; c; ${edge} }`);
    const svg = await renderSvg(made('b -> c [style="dashed,invis", label=after]'));
    expect(["node", "relationship", "type"].map((kind) => parts(svg, kind).length)).toEqual([3, 1, 0]);
    expect(sizeOf(svg)[0]).toBeGreaterThan(sizeOf(await renderSvg(made("")))[0]);
  });

  test("an invisible DOT node is drawn only where a visible line ends at it", async () => {
    const made = dotted("digraph { a; node [style=invis]; a -> end; a -> spacer [style=invis]; alone }");
    expect(parts(await renderSvg(made), "node").map((node) => />(\w+)</.exec(node)[1])).toEqual(["a", "end"]);
  });

  test.each([
    ["arrowhead=none", 0, []],
    ["arrowhead=nonenone", 0, []],
    ["dir=both, arrowhead=none", 1, []],
    ["dir=both, arrowhead=normal", 2, []],
    ["arrowhead=crow", 1, ["styling_ignored"]],
  ])("a DOT edge with %s has %i heads", async (attributes, heads, warnings) => {
    const codes = [];
    const made = dotted(`digraph { edge [${attributes}]; a -> b }`, ({ code }) => codes.push(code));
    const [line] = parts(await renderSvg(made), "relationship");
    expect([line.match(/<path/g).length - 1, codes]).toEqual([heads, warnings]);
  });

  test("in a network, lines between the same two nodes lie apart, each with its own direction", async () => {
    const svg = await renderSvg(chart("graph LR; a --> b; a --> b; b --> a"), { layout: "network" });
    const lines = parts(svg, "relationship").map((line) =>
      Array.from(/d="([^"]*)"/.exec(line)[1].matchAll(/([\d.-]+)[ ,]([\d.-]+)/g), (m) => [+m[1], +m[2]]),
    );
    const [left, middle, right] = lines.map((line) => line[line.length >> 1][0]).sort((a, b) => a - b);
    expect(Math.min(middle - left, right - middle)).toBeGreaterThan(15);
    const ways = lines.map((line) => Math.sign(line.at(-1)[1] - line[0][1]));
    expect(ways).toEqual([ways[0], ways[0], -ways[0]]);
  });

  test("a line that leaves a frame and one that comes back both run forwards", async () => {
    const made = dotted(
      `digraph { rankdir=TB; subgraph cluster_a { first; last } first -> out [label=go]; out -> last [label=back] }`,
    );
    const [first, last, out] = parts(await renderSvg(made), "node").map(
      (node) => +/ y="([\d.-]+)"/.exec(node)[1],
    );
    expect([first < out, out < last]).toEqual([true, true]);
  });

  test("a link with two heads has one at each end", async () => {
    const lines = parts(await renderSvg(chart("graph LR; a <--> b")), "relationship");
    expect(lines.map((line) => line.match(/<path/g).length - 1)).toEqual([1, 1]);
  });

  test("a link to a subgraph ends in its frame, and a placed node names its group", async () => {
    const made = chart("graph LR; subgraph S[Later]; end; c --> S");
    expect(parts(await renderSvg(made), "frame")).toHaveLength(1);
    expect(await warningsOf(made)).toEqual([]);
    expect(await renderSvg(await layOut(chart(fixture("pictures/groups.mmd"))))).toContain("group: Staging");
  });

  test.each([
    ["graph LR; subgraph Planned; end; a", {}, 'the empty subgraph "Planned"'],
    ["graph LR\n a\n style a fill:lightblue", {}, "fill:lightblue"],
  ])("says what it leaves out of %j", async (text, options, message) => {
    const messages = [];
    await renderSvg(chart(text), { ...options, onWarning: (warning) => messages.push(warning.message) });
    expect(messages).toEqual([expect.stringContaining(message)]);
  });

  test("in a network, a node names its group", async () => {
    const svg = await renderSvg(chart(fixture("pictures/groups.mmd")), { layout: "network" });
    expect([parts(svg, "frame"), svg.includes("group: Prod")]).toEqual([[], true]);
  });

  test("follows the direction, even where nodes were placed", async () => {
    const placed = chain(4, (i) => ({ position: { x: i * 300, y: 0 } }));
    const isWide = async (direction) => {
      const [width, height] = sizeOf(await renderSvg(placed, { direction }));
      return width > height;
    };
    expect([await isWide(), await isWide("LR"), await isWide("TB")]).toEqual([true, true, false]);
  });

  test("frames by a property, and colours by label", async () => {
    const made = chain(4, (i) => ({ labels: ["Step"], properties: { name: `n${i}`, team: `t${i % 3}` } }));
    const svg = await renderSvg(made, { groupBy: "team", colours: { Step: "#123456" } });
    expect(parts(svg, "frame")).toHaveLength(3);
    expect(parts(svg, "node").filter((node) => node.includes('fill="#123456"'))).toHaveLength(4);
  });

  test.each([{ direction: "LR" }, { groupBy: "team" }])("refuses %j for a network", async (options) => {
    await expect(renderSvg(chain(2), { layout: "network", ...options })).rejects.toThrow("needs layers");
  });

  test("gives the same bytes whatever was drawn before", async () => {
    const read = () =>
      fromCsv({
        nodes: fixture("pictures/two-islands.nodes.csv"),
        relationships: fixture("pictures/two-islands.edges.csv"),
      }).unwrap();
    const first = await renderSvg(read());
    await renderSvg(chain(30), { layout: "network" });
    expect(await renderSvg(read())).toBe(first);
  });

  test("draws an empty graph, and one too large for Graphviz", async () => {
    expect(parts(await renderSvg(make({})), "node")).toEqual([]);
    expect(parts(await renderSvg(chain(2000)), "node")).toHaveLength(2000);
  });

  test("warns of a layout that it could not give, and of names too small to read", async () => {
    expect(await warningsOf(chain(3), { direction: "LR" })).toEqual([]);
    expect(await warningsOf(chain(30), { direction: "LR" })).toEqual(["small_names"]);
    expect(await warningsOf(chain(700), { direction: "TB" })).toContain("plain_layout");
  });
});

describe("layOut", () => {
  test("gives each node a place of its own, and changes nothing else", async () => {
    const made = chain(12);
    const placed = await layOut(made);
    expect(new Set(positions(placed).map(({ x, y }) => `${x} ${y}`)).size).toBe(12);
    expect(placed.graph.nodes.map((node) => ({ ...node, position: null }))).toEqual(made.graph.nodes);
    expect(placed.graph.relationships).toEqual(made.graph.relationships);
  });

  test("never moves a placed node, the first time or the second", async () => {
    const once = await layOut(chain(5, (i) => (i === 2 ? { position: { x: 7.5, y: -9 } } : {})));
    expect(positions(once)[2]).toEqual({ x: 7.5, y: -9 });
    expect(positions(once)).not.toContain(null);
    expect(positions(await layOut(once, { direction: "TB" }))).toEqual(positions(once));
  });

  test("leaves room for properties", async () => {
    const step = async (properties) => {
      const [a, b] = positions(
        await layOut(
          chain(2, () => ({ properties })),
          { direction: "LR" },
        ),
      );
      return b.x - a.x;
    };
    expect(await step({ note: "x".repeat(40) })).toBeGreaterThan((await step({})) + 300);
  });
});
