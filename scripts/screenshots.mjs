// Takes the manual's pictures of the editor and the viewer, from the built command.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createArtefact, toArrows } from "artefact-graph";
import { launchChromium } from "./chromium.mjs";

const NODES = [
  ["Storefront", "Team", 0, 0],
  ["Payments", "Team", 840, 0],
  ["Web shop", "Service", -140, 260],
  ["Checkout", "Service", 280, 260, { tier: 1, language: "Go" }],
  ["Billing", "Service", 700, 260, { tier: 1 }],
  ["Refunds", "Service", 1100, 260],
  ["Catalogue", "Database", 40, 560],
  ["Orders", "Database", 400, 560],
  ["Ledger", "Database", 880, 560, { pii: true }],
];
const RELATIONSHIPS = [
  ["Storefront", "OWNS", "Web shop"],
  ["Storefront", "OWNS", "Checkout"],
  ["Payments", "OWNS", "Billing"],
  ["Payments", "OWNS", "Refunds"],
  ["Web shop", "CALLS", "Checkout"],
  ["Checkout", "CALLS", "Billing"],
  ["Web shop", "READS", "Catalogue"],
  ["Checkout", "WRITES", "Orders"],
  ["Billing", "WRITES", "Ledger"],
  ["Refunds", "WRITES", "Ledger"],
];
const shop = createArtefact({
  title: "An online shop",
  nodes: NODES.map(([name, label, x, y, more]) => ({
    key: name,
    labels: [label],
    properties: { name, ...more },
    position: { x, y },
  })),
  relationships: RELATIONSHIPS.map(([from, type, to]) => ({ from, type, to })),
}).unwrap();

const command = resolve("dist/cli/main.cjs");
const cwd = mkdtempSync(join(tmpdir(), "artefact-screenshots-"));
writeFileSync(join(cwd, "shop.arrows"), toArrows(shop));
execFileSync(process.execPath, [command, "fmt", "shop.arrows"], { cwd });
execFileSync(process.execPath, [command, "convert", "shop.arrows", "-o", "shop.html"], { cwd });
const editor = spawn(process.execPath, [command, "edit", "shop.arrows", "--no-open"], { cwd });
const browser = await launchChromium();

async function shoot(address, path) {
  const page = await browser.newPage({ viewport: { width: 1260, height: 780 } });
  await page.goto(address);
  await page.locator("#nodes").getByRole("button", { name: "Checkout" }).click();
  await page.waitForTimeout(1000);
  await page.screenshot({ path });
}

await shoot(`${await once(editor.stdout, "data")}`.trim(), "docs/editor.png");
await shoot(pathToFileURL(join(cwd, "shop.html")).href, "docs/viewer.png");
await browser.close();
editor.kill();
rmSync(cwd, { recursive: true });
