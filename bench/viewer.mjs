// Time from opening a page to the second frame after its graph is drawn, and from an edit to the disk.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, watch, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { fromArrows, toArrows } from "artefact-graph";
import { toHtml } from "artefact-graph/html";
import { launchChromium } from "../scripts/chromium.mjs";
import { sample } from "./graphs.mjs";
import { figure, median, printHardware, race, table } from "./measure.mjs";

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

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const addressOf = (name, html) => pathToFileURL(saved(name, html)).href;

async function opened(address, drawnNodes) {
  const page = await browser.newPage();
  await page.goto(address, { timeout: 120_000 });
  await page.waitForSelector("body[data-ready]", { state: "attached" });
  const [milliseconds, drawn] = await page.evaluate(async () => {
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    return [performance.now(), document.getElementById("canvas")._cyreg.cy.nodes().length];
  });
  assert.equal(drawn, drawnNodes);
  return { page, milliseconds };
}

/** The median time to open each address. They take turns. */
async function openingTimes(addresses, drawnNodes, rounds = 5) {
  const times = addresses.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, address] of addresses.entries()) {
      const { page, milliseconds } = await opened(address, drawnNodes);
      times[i].push(milliseconds);
      await page.close();
    }
  }
  return times.map(median);
}

/** The median time from the key that ends a rename to the moment at which the file has been replaced. */
async function savingTime(address, path) {
  const { page } = await opened(address, 1000);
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
  ...(await openingTimes([address, addressOf("bare.html", barePage(drawing))], 1000)),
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
const [large] = await openingTimes([addressOf("large.html", toHtml(sample(100_000)))], 4, 1);
console.log(`\n100,000 nodes open on their summary in ${figure(large)} ms. Chromium ${browser.version()}`);
await browser.close();
rmSync(folder, { recursive: true });
