// Time from opening a page to the second frame after its graph is drawn, and from an edit to the disk.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, watch } from "node:fs";
import { join } from "node:path";
import { fromArrows, toArrows } from "artefact-graph";
import { toHtml } from "artefact-graph/html";
import { launchChromium } from "../scripts/chromium.mjs";
import { sample } from "./graphs.mjs";
import { figure, median, printHardware, race, table } from "./measure.mjs";
import { addressOf, folder, opened, openingTimes, saved } from "./pages.mjs";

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

/** The median time from the key that ends a rename to the moment at which the file has been replaced. */
async function savingTime(address, path) {
  const { page } = await opened(browser, address, 1000);
  await page.locator("#nodes tbody button").first().click();
  await page.evaluate(() =>
    addEventListener("keydown", () => Object.assign(window, { pressed: Date.now() }), { capture: true }),
  );
  const times = [];
  for (let round = 0; round < 21; round++) {
    const name = page.getByLabel("Name", { exact: true });
    await name.fill(`Renamed ${round}`);
    await page.waitForTimeout(500);
    let watcher;
    const replaced = new Promise((resolve) => {
      watcher = watch(folder, (_, file) => join(folder, file) === path && resolve(Date.now()));
    });
    await name.press("Enter");
    times.push((await replaced) - (await page.evaluate(() => window.pressed)));
    watcher.close();
    assert.ok(readFileSync(path, "utf8").includes(`"Renamed ${round}"`));
  }
  await page.close();
  return median(times);
}

const rows = [];
const addRow = (work, ours, other) =>
  rows.push([`${work} (${figure(ours)} and ${figure(other)} ms)`, ours / other]);

const placed = sample(2000);
const unplaced = sample(2000, 0, (node) => ({ ...node, position: null }));
const pages = [barePage(placed), toHtml(placed), toHtml(unplaced)];
const [bare, withPositions, without] = await openingTimes(
  browser,
  pages.map((html, i) => addressOf(`${i}.html`, html)),
  2000,
);
addRow("Opening the viewer on 2,000 nodes ÷ a bare page", withPositions, bare);
addRow("The same without positions ÷ that bare page", without, bare);

const drawing = sample(1000);
const path = saved("drawing.arrows", toArrows(drawing));
execFileSync(process.execPath, ["dist/cli/main.cjs", "fmt", path]);
const server = spawn(process.execPath, ["dist/cli/main.cjs", "edit", path, "--no-open"]);
const address = `${await once(server.stdout, "data")}`.trim();
addRow(
  "Opening the editor on 1,000 nodes ÷ a bare page",
  ...(await openingTimes(browser, [address, addressOf("bare.html", barePage(drawing))], 1000)),
);
const saving = await savingTime(address, path);
server.kill();
const { library } = await race(
  {
    library: () =>
      saved("copy.arrows", toArrows(fromArrows(readFileSync(path)).unwrap(), { form: "drawing" })),
  },
  { rounds: 21, warmUps: 3 },
);
addRow("An edit reaching the disk ÷ the library reading and writing that file", saving, library);

printHardware();
table(["Work", "Ratio"], rows);
const [large] = await openingTimes(browser, [addressOf("large.html", toHtml(sample(100_000)))], 4, 1);
console.log(`\n100,000 nodes open on their summary in ${figure(large)} ms. Chromium ${browser.version()}`);
await browser.close();
