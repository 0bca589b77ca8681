// Time from opening a page to the second frame after its graph is drawn.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { toHtml } from "artefact-graph/html";
import { launchChromium } from "../scripts/chromium.mjs";
import { sample } from "./graphs.mjs";
import { figure, median, printHardware, table, verdict } from "./measure.mjs";

const folder = mkdtempSync(join(tmpdir(), "artefact-bench-"));
const browser = await launchChromium();

/** Cytoscape.js alone, drawing the same names, types and arrows at the same positions. */
function barePage({ graph }) {
  const elements = [
    ...graph.nodes.map(({ id, properties, position }) => ({ data: { id, text: properties.name }, position })),
    ...graph.relationships.map(({ fromId, toId, type }) => ({
      data: { source: fromId, target: toId, text: type },
    })),
  ];
  const style = [
    { selector: "*", style: { label: "data(text)", "min-zoomed-font-size": 5 } },
    { selector: "edge", style: { "curve-style": "bezier", "target-arrow-shape": "triangle" } },
  ];
  return `<!doctype html><div id="canvas" style="height:95vh"></div>
    <script>${readFileSync("node_modules/cytoscape/dist/cytoscape.min.js", "utf8")}</script>
    <script>cytoscape({ container: canvas, ...${JSON.stringify({ elements, style, layout: { name: "preset" } })} });
    document.body.dataset.ready = "";</script>`;
}

async function readyTime(html, drawnNodes) {
  const file = join(folder, "page.html");
  writeFileSync(file, html);
  const page = await browser.newPage();
  await page.goto(pathToFileURL(file).href, { timeout: 120_000 });
  await page.waitForSelector("body[data-ready]", { state: "attached" });
  const [milliseconds, drawn] = await page.evaluate(async () => {
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    return [performance.now(), document.getElementById("canvas")._cyreg.cy.nodes().length];
  });
  await page.close();
  assert.equal(drawn, drawnNodes);
  return milliseconds;
}

const placed = sample(2000);
const pages = [
  barePage(placed),
  toHtml(placed),
  toHtml(sample(2000, 0, (node) => ({ ...node, position: null }))),
];
const times = pages.map(() => []);
for (let round = 0; round < 5; round++)
  for (const [i, html] of pages.entries()) times[i].push(await readyTime(html, 2000));
const [bare, ...ours] = times.map(median);

printHardware();
table(
  [`2,000 nodes and 4,000 relationships ÷ a bare page (${figure(bare)} ms)`, "Ratio", "Target", ""],
  ["with positions", "without positions"].map((name, i) =>
    verdict(`${name} (${figure(ours[i])} ms)`, ours[i] / bare, "at most", 1.5),
  ),
);
console.log(
  `\n100,000 nodes open on their tables in ${figure(await readyTime(toHtml(sample(100_000)), 0))} ms. Chromium ${browser.version()}`,
);
await browser.close();
rmSync(folder, { recursive: true });
