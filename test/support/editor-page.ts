import { button, visit } from "./browser.js";
import { folderWith } from "./cli.js";
import { FILE, formatted, serve, TEAM } from "./editor.js";

/** The editor on a new file with this text, and its page. */
export async function editing(text = formatted(TEAM), options = {}) {
  const file = await serve(folderWith(text === null ? {} : { [FILE]: text }), options);
  return { file, page: await visitEditor(file, options) };
}

/** A browser logs each request that a stopped server does not answer. The error's name depends on how far the request got. */
const isUnanswered = (message) => message.startsWith("Failed to load resource: net::ERR_");

export const visitEditor = (file, { args, wrapper, ...options } = {}) =>
  visit(file.url, { isExpected: isUnanswered, ...options });

export const saveState = (page, state) => page.waitForSelector(`#save-state[data-state=${state}]`);
export const saved = (page) => saveState(page, "saved");

/** Selects a node or relationship in the tables. */
export const choose = (page, name) => button(page.locator("#inspector"), name).click();

export const field = (page, label) => page.locator("#selection").getByLabel(label, { exact: true });

export async function enter(page, label, text) {
  await field(page, label).fill(text);
  await field(page, label).press("Enter");
}

export async function addNode(page, name) {
  await button(page, "Add node").click();
  await typeInPrompt(page, name);
}

/** Types in the box that opens in the picture. Each text after the first goes in the next field. */
export async function typeInPrompt(page, ...parts) {
  await page.waitForSelector("#name-prompt :focus");
  for (const [i, part] of parts.entries()) {
    await page.keyboard.type(part);
    await page.keyboard.press(i < parts.length - 1 ? "Tab" : "Enter");
  }
  await page.waitForSelector("#name-prompt", { state: "detached" });
}
