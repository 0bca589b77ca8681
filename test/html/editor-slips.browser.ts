import { expect, test } from "vitest";
import { button, soon, spotOf } from "../support/browser.js";
import { choose, editing, enter, field, saved, saveState, visitEditor } from "../support/editor-page.js";

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

test("the focus stays in a property whose key is renamed, so Backspace does not delete the node", async () => {
  const { file, page } = await editing();
  await choose(page, "Ada");
  await field(page, "Key of age").fill("years");
  await press(page, "Tab", "End", "Backspace", "Enter");
  await saved(page);
  expect(file.node("Ada").properties).toEqual({ name: "Ada", years: 3, joined: "2020-01-06" });
});

test("the focus stays in a relationship's form when its type is changed", async () => {
  const { file, page } = await editing();
  await choose(page, "KNOWS");
  await field(page, "Type").fill("MENTORS");
  await press(page, "Tab", "Backspace");
  await page.keyboard.type("since\n2020\n");
  await saved(page);
  expect(file.read().graph.relationships).toMatchObject([{ type: "MENTORS", properties: { since: 2020 } }]);
});

test.each([
  ["a value", (page) => field(page, "Value of age").fill("42")],
  ["a value that does not fit", (page) => enter(page, "Value of age", "forty")],
  [
    "a kind that does not fit",
    (page) =>
      field(page, "Kind of age")
        .focus()
        .then(() => field(page, "Kind of age").selectOption("date")),
  ],
  ["an emptied name", (page) => press(page, "F2").then(() => page.fill("#name-prompt textarea", ""))],
  ["a new property", (page) => field(page, "New key").fill("role")],
  [
    "a name in the picture",
    (page) => press(page, "F2").then(() => page.fill("#name-prompt textarea", "Bob")),
  ],
])("the page does not say Saved while it holds %s", async (_, type) => {
  const { page } = await editing();
  await choose(page, "Bo");
  await type(page);
  expect(await (await saveState(page, "typing")).innerText()).toBe("Not saved yet");
  await press(page, "Escape");
  await saved(page);
});

test("text that is typed back to what it was is no draft, and Ctrl+S saves one that is", async () => {
  const { file, page } = await editing();
  await choose(page, "Bo");
  await field(page, "Value of age").fill("42");
  await field(page, "Value of age").fill("41");
  await saved(page);
  await field(page, "Value of age").fill("43");
  await press(page, "Control+s");
  await saved(page);
  expect(file.node("Bo").properties.age).toBe(43);
});

test("a name that is typed in the picture does not replace one that changed meanwhile, unless asked twice", async () => {
  const { file, page } = await editing();
  await choose(page, "Bo");
  await press(page, "F2");
  await page.fill("#name-prompt textarea", "Mine");
  file.write(file.text().replace('"Bo"', '"Theirs"'));
  await button(page.locator("#nodes"), "Theirs").waitFor();
  await press(page, "Enter");
  expect(await page.innerText("#name-prompt .problem")).toContain('became "Theirs" while you typed');
  await page.focus("#search");
  await saveState(page, "typing");
  expect(file.names()).toEqual(["Ada", "Cy", "Theirs"]);
  await page.press("#name-prompt textarea", "Enter");
  await soon(file.names).toEqual(["Ada", "Cy", "Mine"]);
});

test("a new node that is cancelled leaves what could be redone", async () => {
  const { file, page } = await editing();
  await choose(page, "Bo");
  await enter(page, "Value of age", "5");
  await button(page, "Undo").click();
  await button(page, "Add node").click();
  await page.press("#name-prompt textarea", "Escape");
  await button(page, "Redo").click();
  await saved(page);
  expect([file.names(), file.node("Bo").properties.age]).toEqual([["Ada", "Bo", "Cy"], 5]);
});

test("a click on a node's ring saves what is being typed", async () => {
  const { file, page } = await editing();
  await choose(page, "Bo");
  await field(page, "Value of age").fill("55");
  const spot = await spotOf(page, "Ada");
  await page.mouse.move(...spot);
  await page.waitForSelector("#connector circle");
  await page.mouse.click(spot[0], spot[1] - spot.radius - 6);
  await field(page, "Value of joined").waitFor();
  await saved(page);
  expect(file.node("Bo").properties.age).toBe(55);
});

test("the browser asks before a page is left whose notice has the only copy of some text", async () => {
  const { page } = await editing();
  await choose(page, "Bo");
  await enter(page, "Value of age", "forty");
  await choose(page, "Cy");
  await saveState(page, "typing");
  await page.close({ runBeforeUnload: true });
  await soon(() => page.trouble).toContain("beforeunload");
  page.trouble.splice(page.trouble.indexOf("beforeunload"), 1);
});

test("Escape drops a half-typed property", async () => {
  const { file, page } = await editing();
  const before = file.text();
  await choose(page, "Cy");
  await field(page, "New key").fill("role");
  await field(page, "New value").fill("le");
  await press(page, "Escape");
  await choose(page, "Bo");
  await saved(page);
  expect(file.text()).toBe(before);
  expect(await page.locator("#stranded-drafts").count()).toBe(0);
});

test("another kind takes the text that did not fit, and passing through kinds changes no text", async () => {
  const { file, page } = await editing();
  await choose(page, "Bo");
  await enter(page, "Value of age", "forty");
  await field(page, "Kind of age").selectOption("text");
  await saved(page);
  expect(file.node("Bo").properties.age).toBe("forty");
  expect(await page.locator("#selection .problem").count()).toBe(0);

  for (const text of ["1.10", "12345678901234567890"]) {
    await enter(page, "Value of age", text);
    await field(page, "Kind of age").focus();
    await press(page, "ArrowDown", "ArrowDown", "ArrowUp", "ArrowUp");
    await saved(page);
    expect(file.node("Bo").properties.age).toBe(text);
  }
  await field(page, "Kind of age").selectOption("float");
  expect(await page.innerText("#selection .problem")).toMatch(/cannot hold all those digits/);
});

test("text that was not saved is shown when its field goes", async () => {
  const { file, page } = await editing();
  await choose(page, "Bo");
  await field(page, "Value of age").fill("about forty");
  await choose(page, "Cy");
  expect(await page.innerText("#stranded-drafts")).toContain("Value of age: about forty");

  const other = await visitEditor(file);
  await field(page, "Name").fill("Cyril and");
  await choose(other, "Cy");
  await button(other, "Delete").click();
  await soon(() => page.innerText("#stranded-drafts")).toContain("Name: Cyril and");
});

test("a button that is clicked while a property is being typed acts on the saved property", async () => {
  const { file, page } = await editing();
  await choose(page, "Cy");
  await field(page, "New key").fill("role");
  await field(page, "New value").fill("lead");
  await button(page, "Duplicate").click({ delay: 200 });
  await soon(() => file.read().graph.nodes.filter(({ properties }) => properties.role)).toHaveLength(2);
});

test("words that are typed with no field in focus are no shortcuts", async () => {
  const { file, page } = await editing();
  const before = file.text();
  await page.mouse.click(...(await spotOf(page, "Bo")));
  await page.keyboard.type("Payments");
  await press(page, "Backspace");
  expect(await page.locator("#name-prompt").count()).toBe(0);
  await saved(page);
  expect(file.text()).toBe(before);
});

test("Escape cancels a drag, and a stray double click leaves no node", async () => {
  const { file, page } = await editing();
  const before = file.read().graph;
  const [x, y] = await spotOf(page, "Bo");
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x - 80, y + 60, { steps: 5 });
  await press(page, "Escape");
  await page.mouse.move(x - 120, y + 90, { steps: 5 });
  await page.mouse.up();
  expect([...(await spotOf(page, "Bo"))]).toEqual([x, y]);

  await page.mouse.dblclick(x - 300, y + 200);
  await page.waitForSelector("#name-prompt :focus");
  await choose(page, "Ada");
  await saved(page);
  expect(file.read().graph).toEqual(before);
});
