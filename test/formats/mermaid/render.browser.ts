import { readFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchChromium } from "../../../scripts/chromium.mjs";
import { picturedNames } from "../../../src/drawing/pictured-names.js";
import { wordsOn } from "../../../src/drawing/words.js";
import { SHAPES } from "../../../src/formats/mermaid/options.js";
import { fromArrows, fromMermaid, toMermaid } from "../../../src/index.js";
import { awkwardText } from "../../support/arbitraries.js";
import {
  AWKWARD,
  corpus,
  corpusArtefacts,
  everywhere,
  fixture,
  graph,
  make,
  TRICKY,
} from "../../support/graphs.js";

const browser = await launchChromium();
afterAll(() => browser.close());

/** Runs in the page: draws a diagram, and reports what a reader or a screen reader gets. */
async function draw(source) {
  const { svg } = await mermaid.render(`diagram${Date.now()}`, source);
  document.body.innerHTML = svg;
  for (const lineBreak of document.querySelectorAll("br")) lineBreak.replaceWith("\n");
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((element) => element.textContent);
  return {
    nodes: texts("g.node").sort(),
    groups: texts("g.cluster"),
    edges: all("path.flowchart-link").length,
    edgeLabels: texts("g.edgeLabel").filter(Boolean),
    heading: texts(".flowchartTitleText"),
    title: texts("svg > title"),
    description: texts("svg > desc"),
    intruders: all("foreignObject :not(div, span, p), svg a").map(({ tagName }) => tagName),
    fills: all("g.node").map(
      (node) => getComputedStyle(node.querySelector("circle, rect, polygon, path")).fill,
    ),
  };
}

describe.each([
  ["10", "node_modules/mermaid10"],
  ["11", "node_modules/mermaid"],
  ["12", "test/mermaid-12/node_modules/mermaid"],
])("Mermaid %s", (_, folder) => {
  let page;
  const render = (made, options) => page.evaluate(draw, toMermaid(made, options));

  beforeAll(async () => {
    page = await browser.newPage();
    await page.addScriptTag({ path: `${folder}/dist/mermaid.min.js` });
    await page.evaluate(() => mermaid.initialize({ startOnLoad: false }));
  });

  async function expectExact(text) {
    const made = everywhere(text);
    const everyForm = { edges: 1, heading: [text], title: [text], description: [text], intruders: [] };
    expect(await render(made), toMermaid(made)).toMatchObject({
      ...everyForm,
      nodes: [text, `${text}\n${text}`].sort(),
      edgeLabels: [text],
    });

    const property = `${text}: ${text}`;
    const options = {
      properties: [text],
      groupBy: "name",
      shape: "rounded",
      colours: "auto",
      lossless: true,
    };
    expect(await render(made, options), toMermaid(made, options)).toMatchObject({
      ...everyForm,
      nodes: [text, `${text}\n${text}\n${property}`].sort(),
      edgeLabels: [`${text}\n${property}`],
      groups: [text],
    });
  }

  async function expectTidy(text) {
    const made = everywhere(text);
    const shown = text.trim() === "" ? undefined : { nodes: [text, text], edgeLabels: [text] };
    expect(await render(made, { tidy: true }), toMermaid(made, { tidy: true })).toMatchObject({
      edges: 1,
      heading: [text],
      intruders: [],
      ...shown,
    });
    const labelled = graph({ 1: { labels: [text], properties: { title: "The title" } } });
    expect((await render(labelled, { tidy: true, groupBy: "title" })).nodes).toEqual([`The title\n${text}`]);
  }

  test.each([...AWKWARD, ...TRICKY])("shows %j exactly in the tidy form", expectTidy);

  test("draws the tidy form of the corpus with every name and type, and both of two loops", async () => {
    const sketches = corpus("mermaid").map((file) =>
      fromMermaid(readFileSync(file), { keepLook: true }).unwrap(),
    );
    const spaced = (texts) => texts.map((text) => text.replace(/\s+/g, " ").trim()).sort();
    for (const made of [
      fromArrows(fixture("cases/loops.json")).unwrap(),
      ...corpusArtefacts(),
      ...sketches,
    ]) {
      const { nodes, groups, edgeLabels } = await render(made, { tidy: true });
      const pictured = picturedNames(made.graph.nodes);
      const words = made.graph.nodes
        .map((node) => wordsOn(node, made.baseLabel, pictured(node)))
        .map(({ name = "", labels }) => [name, ...labels].join(" "));
      expect(spaced([...nodes, ...groups])).toEqual(expect.arrayContaining(spaced(words)));
      for (const { type } of made.graph.relationships)
        if (type !== "_RELATED") expect(edgeLabels.join()).toContain(type);
    }
  });

  test("keeps dark text on a coloured node where a page colours labels as MkDocs Material's dark theme does", async () => {
    const source = toMermaid(fromMermaid(fixture("cases/colour-2.mmd")).unwrap(), { tidy: true });
    const inks = await page.evaluate(async (text) => {
      document.documentElement.style.setProperty("--md-mermaid-label-fg-color", "#eeeeee");
      mermaid.initialize({
        startOnLoad: false,
        themeCSS: ".nodeLabel, .nodeLabel p { color: var(--md-mermaid-label-fg-color) }",
      });
      document.body.innerHTML = (await mermaid.render("dark", text)).svg;
      mermaid.initialize({ startOnLoad: false });
      return [...document.querySelectorAll(".node .nodeLabel, .node p")].map(
        (element) => getComputedStyle(element).color,
      );
    }, source);
    expect(new Set(inks)).toEqual(new Set(["rgb(0, 0, 0)"]));
  });

  test.each([...AWKWARD, ...TRICKY])("shows %j exactly, in every slot", expectExact);

  test("shows random text exactly", () => {
    const text = fc.oneof(
      awkwardText,
      fc.string({ minLength: 1 }),
      fc.string({ minLength: 1, unit: "grapheme" }),
    );
    return fc.assert(fc.asyncProperty(text, expectExact), { numRuns: Number(process.env.TEST_RUNS ?? 50) });
  });

  test("draws every node and edge, whatever the ids", async () => {
    const ids =
      "end graph style class click default o x v constructor __proto__ direction TB root group0 a-b ada colour0 flowchart_a L_n0_n1_0".split(
        " ",
      );
    const relationships = ids.map((id, i) => ({
      id,
      type: i % 2 ? id : "_RELATED",
      fromId: id,
      toId: ids[(i + 1) % ids.length],
    }));
    const odd = make({ graph: { nodes: ids.map((id) => ({ id })), relationships } });
    for (const made of [odd, make({}), graph({ 1: { properties: { name: "" } } }), ...corpusArtefacts()]) {
      const { nodes, edges } = await render(made);
      expect(nodes).toHaveLength(made.graph.nodes.length);
      expect(edges).toBe(made.graph.relationships.length);
    }
  });

  test.each(Object.keys(SHAPES))(
    "draws a coloured %s, with a description made from the graph",
    async (shape) => {
      const made = graph(
        {
          1: { labels: ["A"], properties: { name: "Ada" } },
          2: { labels: ["A"], properties: { name: "<Bo>" } },
        },
        [[1, "KNOWS", 2]],
      );
      expect(await render(made, { shape, colours: { A: "#ffcc00" }, describe: true })).toMatchObject({
        nodes: ["<Bo>\nA", "Ada\nA"],
        fills: ["rgb(255, 204, 0)", "rgb(255, 204, 0)"],
        description: ["Ada KNOWS <Bo>."],
      });
    },
  );
});
