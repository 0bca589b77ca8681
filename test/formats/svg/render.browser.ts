import { readFileSync } from "node:fs";
import { fromCsv } from "artefact-graph/csv";
import { renderSvg, toSvg } from "artefact-graph/svg";
import { afterAll, expect, test } from "vitest";
import { launchChromium } from "../../../scripts/chromium.mjs";
import { pictureFaults } from "../../../scripts/picture-faults.mjs";
import { flowchartWidth } from "../../../src/formats/svg/legibility.js";
import { sceneOf } from "../../../src/formats/svg/scene.js";
import { fromMermaid, toMermaid } from "../../../src/index.js";
import { AWKWARD, corpus, corpusArtefacts, everywhere, fixture, TRICKY } from "../../support/graphs.js";

const browser = await launchChromium();
afterAll(() => browser.close());
const page = await browser.newPage();

/** Runs in the page: the text that leaves its box, and whatever leaves the picture. */
function strays(svg) {
  document.body.innerHTML = svg;
  const isInside = (inner, outer) => {
    const [a, b] = [inner, outer].map((element) => element.getBoundingClientRect());
    return (
      a.width === 0 || (a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom)
    );
  };
  const picture = document.querySelector("svg");
  return [
    ...[...picture.querySelectorAll("text")].filter(
      (text) => !isInside(text, text.parentNode.querySelector("rect, ellipse, path, polygon")),
    ),
    ...[...picture.querySelectorAll("g")].filter((group) => !isInside(group, picture)),
  ].map(({ outerHTML }) => outerHTML);
}

const WIDE = [
  "W".repeat(300),
  "iiii ".repeat(40),
  "日本語のとても長い名前".repeat(6),
  "ЩЮЖФЫ шщюж",
  "مرحبا بالعالم",
  "นี่คือภาษาไทย",
  "🇦🇺🎉🎉🎉",
];

test.each([...AWKWARD, ...TRICKY, ...WIDE])("%j stays inside its node", async (text) => {
  const made = everywhere(text);
  expect(await page.evaluate(strays, toSvg(made, { properties: "all" }))).toEqual([]);
  expect(await page.evaluate(strays, await renderSvg(made, { properties: "all", groupBy: "name" }))).toEqual(
    [],
  );
});

test("nothing of the corpus is clipped or leaves its node", async () => {
  const sketches = corpus("mermaid").map((file) => fromMermaid(readFileSync(file)).unwrap());
  for (const made of [...corpusArtefacts(), ...sketches]) {
    for (const properties of [false, true])
      expect(await page.evaluate(strays, toSvg(made, { properties }))).toEqual([]);
  }
});

test("a box that is too small is noticed", async () => {
  expect(
    await page.evaluate(strays, toSvg(everywhere("Ada")).replaceAll('font-size="15"', 'font-size="60"')),
  ).not.toEqual([]);
});

const sketch = (file) => fromMermaid(file, { keepLook: true }).unwrap();

test.each([
  ["parallel relationships", () => sketch(fixture("pictures/label-adrift.mmd"))],
  ["frames", () => sketch(fixture("pictures/groups.mmd"))],
  ["a tree", () => fromCsv(fixture("pictures/tree40.csv")).unwrap()],
  [
    "two islands",
    () =>
      fromCsv({
        nodes: fixture("pictures/two-islands.nodes.csv"),
        relationships: fixture("pictures/two-islands.edges.csv"),
      }).unwrap(),
  ],
])("with %s, nothing covers anything, and each text is on its line", async (_, read) => {
  for (const layout of ["auto", "layers", "network"]) {
    const svg = await renderSvg(read(), { layout });
    expect(await page.evaluate(pictureFaults, svg)).toMatchObject({
      throughNodes: 0,
      overlaps: 0,
      offLine: 0,
    });
    expect(await page.evaluate(strays, svg)).toEqual([]);
  }
  expect(await page.evaluate(pictureFaults, toSvg(read()))).toMatchObject({ offLine: 0 });
});

test("no flowchart of the corpus has a text off its line, or clipped", async () => {
  for (const made of corpus("mermaid").map((file) => sketch(readFileSync(file)))) {
    for (const svg of [toSvg(made), await renderSvg(made)]) {
      expect(await page.evaluate(pictureFaults, svg)).toMatchObject({ offLine: 0 });
      expect(await page.evaluate(strays, svg)).toEqual([]);
    }
  }
}, 300_000);

test.each(["TB", "LR"])(
  "in direction %s, a loop keeps clear of its node's other lines",
  async (direction) => {
    const svg = await renderSvg(sketch(`graph ${direction}; z -->|start| a; a -->|retry| a; a -->|next| b`));
    expect(await page.evaluate(pictureFaults, svg)).toMatchObject({ crossings: 0, overlaps: 0, offLine: 0 });
  },
);

test("a text that has left its line is noticed", async () => {
  const svg = toSvg(sketch("graph LR; a -->|x| b")).replace(/(class="type".*? y=")[\d.-]+/, "$1-90");
  expect(await page.evaluate(pictureFaults, svg)).toMatchObject({ offLine: 1 });
});

test("the estimate of a flowchart's width is near to what Mermaid draws", async () => {
  const real = await browser.newPage();
  await real.addScriptTag({ path: "node_modules/mermaid/dist/mermaid.min.js" });
  const widthOf = async (text) =>
    Number(/viewBox="\S+ \S+ (\S+)/.exec((await mermaid.render("a", text)).svg)[1]);
  const ratios = [];
  for (const made of corpus("mermaid").map((file) => sketch(readFileSync(file)))) {
    for (const direction of ["LR", "TB"]) {
      const drawn = await real.evaluate(widthOf, toMermaid(made, { tidy: true, direction }));
      ratios.push(flowchartWidth(sceneOf(made), direction === "LR") / drawn);
    }
  }
  expect(ratios.filter((ratio) => ratio > 2 / 3 && ratio < 3 / 2).length / ratios.length).toBeGreaterThan(
    0.75,
  );
}, 300_000);
