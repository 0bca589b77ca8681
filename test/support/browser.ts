import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../scripts/chromium.mjs";
import { folderWith } from "./cli.js";

const browser = await launchChromium();
afterAll(() => browser.close());

/** Opens an address. The test fails if the page asks for anything outside it, or logs an error that `isExpected` denies. */
export async function visit(url, { isExpected = () => false, ...options } = {}) {
  const context = await browser.newContext({
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  context.setDefaultTimeout(30_000);
  const page = await context.newPage();
  const trouble = [];
  page.on("request", (request) => !request.url().startsWith(url) && trouble.push(request.url()));
  page.on(
    "console",
    (message) => ["error", "warning"].includes(message.type()) && trouble.push(message.text()),
  );
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("dialog", (dialog) => trouble.push(dialog.type()) && dialog.dismiss());
  onTestFinished(async () => {
    await context.close();
    expect(trouble.filter((message) => !isExpected(message))).toEqual([]);
  });
  await page.goto(url);
  await page.frames().at(-1).waitForSelector("body[data-ready]");
  return Object.assign(page, { trouble });
}

/** Opens a page from file://, with no network. */
export function open(html, options = {}) {
  const url = pathToFileURL(join(folderWith({ "page.html": html }), "page.html")).href;
  return visit(url, { offline: true, ...options });
}

/** Asks the page's Cytoscape.js what it has drawn. */
export const drawn = (page, question) =>
  page.evaluate(`(${question})(document.getElementById("canvas")._cyreg.cy)`);

/** The names and types in the picture, of all that fits a Cytoscape.js selector, in alphabetical order. */
export const texts = (page, selector) =>
  drawn(page, `(cy) => cy.$(${JSON.stringify(selector)}).map((each) => each.data("text")).sort()`);

/** The middle of a node, or of a relationship, in the window, once the picture has come to rest. */
export async function spotOf(page, text) {
  await page.waitForFunction(() => !document.getElementById("canvas")._cyreg.cy.animated());
  const box = await page.locator("#canvas").boundingBox();
  const { x, y, radius } = await drawn(
    page,
    `(cy) => {
      const found = cy.elements().filter((each) => each.data("text") === ${JSON.stringify(text)})[0];
      return { ...(found.isNode() ? found.renderedPosition() : found.renderedMidpoint()), radius: found.renderedWidth() / 2 };
    }`,
  );
  return Object.assign([box.x + x, box.y + y], { radius });
}

export async function drag(page, from, to) {
  await page.mouse.move(...from, { steps: 2 });
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 8 });
  await page.mouse.up();
}

export const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });

export async function downloaded(page, locator) {
  const [download] = await Promise.all([page.waitForEvent("download"), locator.click()]);
  return readFileSync(await download.path());
}

/** Waits for something that the page or its server does in its own time. */
export const soon = (read) => expect.poll(read, { timeout: 30_000 });

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate(() => window.axe.run());
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  expect(passes.map(({ id }) => id)).toContain("color-contrast");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize().width);
}

/** Tries to add a script to the page and to make a request from it, and expects its policy to stop both. */
export async function expectStrictPolicy(page) {
  const outcome = await page.evaluate(async () => {
    document.body.append(
      Object.assign(document.createElement("script"), { textContent: "window.ran = true" }),
    );
    return [window.ran, await fetch("data:,x").catch(() => "refused")];
  });
  expect(outcome).toEqual([undefined, "refused"]);
  await soon(() => page.trouble.length).toBeGreaterThanOrEqual(2);
  await page.close();
  expect(page.trouble.splice(0).filter((message) => !/Content Security Policy/.test(message))).toEqual([]);
}
