// Saving pages, and timing them from their opening to the second frame after their graph is drawn.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { median } from "./measure.mjs";

export const folder = mkdtempSync(join(tmpdir(), "artefact-bench-"));
process.once("exit", () => rmSync(folder, { recursive: true }));

export function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export const addressOf = (name, html) => pathToFileURL(saved(name, html)).href;

export async function opened(browser, address, drawnNodes) {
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
export async function openingTimes(browser, addresses, drawnNodes, rounds = 5) {
  const times = addresses.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, address] of addresses.entries()) {
      const { page, milliseconds } = await opened(browser, address, drawnNodes);
      times[i].push(milliseconds);
      await page.close();
    }
  }
  return times.map(median);
}
