import { expect, test } from "vitest";
import { edit } from "../../src/index.js";
import { button, drawn, soon, spotOf } from "../support/browser.js";
import { formatted, TEAM } from "../support/editor.js";
import { choose, editing, enter, saved, saveState, typeInPrompt } from "../support/editor-page.js";
import { uuid } from "../support/graphs.js";

const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

/** Playwright can only tap, so a moving finger goes through the browser's own protocol. */
async function dragFinger(page, from, to) {
  const browser = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => browser.send("Input.dispatchTouchEvent", { type, touchPoints });
  const at = (share) => ({ x: from[0] + share * (to[0] - from[0]), y: from[1] + share * (to[1] - from[1]) });
  await touch("touchStart", at(0));
  for (let step = 1; step <= 8; step++) await touch("touchMove", at(step / 8));
  await touch("touchEnd");
}

function isOnTop(element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return document.elementFromPoint(x + width / 2, y + height / 2) === element;
}

test("a failed save is in sight from the form", async () => {
  const { file, page } = await editing(undefined, PHONE);
  await choose(page, "Bo");
  await file.stop("SIGKILL");
  await enter(page, "Value of age", "42");
  await saveState(page, "unsaved");
  expect(await page.evaluate(() => scrollY)).toBeGreaterThan(100);
  for (const part of [page.locator("#save-state"), button(page, "Download my version")])
    expect(await part.evaluate(isOnTop)).toBe(true);
});

test("a finger adds, connects and deletes", async () => {
  const { file, page } = await editing(undefined, PHONE);
  await button(page, "Add node").tap();
  await page.waitForSelector("#name-prompt :focus");
  expect(await page.getByLabel("Label", { exact: true }).evaluate(isOnTop)).toBe(true);
  await typeInPrompt(page, "Di");
  await page.locator("#inspector").evaluate((tables) => tables.scrollIntoView({ block: "end" }));
  await button(page, "Connect to…").tap();
  expect(await page.locator("#request p").evaluate(isOnTop)).toBe(true);
  await page.touchscreen.tap(...(await spotOf(page, "Ada")));
  await typeInPrompt(page, "HELPS");
  await saved(page);
  expect(file.links()).toEqual(["Ada KNOWS Bo", "Di HELPS Ada"]);

  await page.touchscreen.tap(...(await spotOf(page, "Cy")));
  await soon(() => page.getByLabel("Name", { exact: true }).count()).toBe(1);
  await button(page, "Delete").tap();
  await soon(file.names).toEqual(["Ada", "Bo", "Di"]);
});

test("a finger moves a node, and connects one that it drops on another", async () => {
  const { file, page } = await editing(undefined, PHONE);
  const [x, y] = await spotOf(page, "Cy");
  await dragFinger(page, [x, y], [x - 120, y]);
  await soon(() => file.node("Cy").position.x).toBeLessThan(300);

  const { position } = file.node("Cy");
  await dragFinger(page, await spotOf(page, "Cy"), await spotOf(page, "Bo"));
  await typeInPrompt(page, "HELPS");
  await saved(page);
  expect([file.links(), file.node("Cy").position]).toEqual([["Ada KNOWS Bo", "Cy HELPS Bo"], position]);
});

test("the picture is fitted again when the window narrows, but not when a keyboard shortens it", async () => {
  const { page } = await editing();
  const viewport = () => drawn(page, "(cy) => [cy.zoom(), cy.pan()]");
  const rightEdge = async () => (await spotOf(page, "Bo"))[0];
  expect(await rightEdge()).toBeGreaterThan(390);
  await page.setViewportSize({ width: 390, height: 800 });
  await soon(rightEdge).toBeLessThan(390);

  const narrow = await viewport();
  const resized = page.waitForFunction(() => innerHeight === 400);
  await page.setViewportSize({ width: 390, height: 400 });
  await resized;
  await page.evaluate(() => new Promise(requestAnimationFrame));
  expect(await viewport()).toEqual(narrow);
});

test("the buttons of a node with many properties stay in view, and cover no field that has the focus", async () => {
  const properties = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`key${i}`, i]));
  const many = edit(TEAM, (draft) => draft.updateNode(uuid(3), { properties })).unwrap();
  const { page } = await editing(formatted(many));
  await choose(page, "Cy");
  expect(await button(page, "Delete").evaluate(isOnTop)).toBe(true);
  await page.getByLabel("Key of key0", { exact: true }).focus();
  for (let press = 0; press < 120; press++) {
    await page.keyboard.press("Tab");
    expect(await page.locator(":focus").evaluate(isOnTop), `after ${press + 1} presses`).toBe(true);
  }
});
