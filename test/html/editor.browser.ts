import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { toArrows } from "../../src/index.js";
import {
  button,
  drag,
  expectAccessible,
  expectStrictPolicy,
  soon,
  spotOf,
  texts,
} from "../support/browser.js";
import { artefact, ENCODINGS } from "../support/cli.js";
import { FILE, formatted, serve, TEAM } from "../support/editor.js";
import {
  addNode,
  choose,
  editing,
  enter,
  field,
  saved,
  saveState,
  typeInPrompt,
  visitEditor,
} from "../support/editor-page.js";
import { AWKWARD, knowledge } from "../support/graphs.js";
import { repository } from "../support/repository.js";

const isInNormalForm = (file) => artefact(["fmt", "--check", FILE], { cwd: file.cwd }).status === 0;
const linesOnlyIn = (text, other) => text.split("\n").filter((line) => !other.split("\n").includes(line));

async function shiftClick(page, name) {
  await page.keyboard.down("Shift");
  await page.mouse.click(...(await spotOf(page, name)));
  await page.keyboard.up("Shift");
}

test("a graph is drawn from nothing with the mouse, and the file has it in normal form", async () => {
  const { file, page } = await editing(null);
  const box = await page.locator("#canvas").boundingBox();
  await page.mouse.dblclick(box.x + 150, box.y + 150);
  await typeInPrompt(page, "Ada", "Person");
  await page.mouse.dblclick(box.x + 450, box.y + 150);
  await typeInPrompt(page, "Bo");
  await saved(page);
  const before = file.node("Ada");

  await drag(page, await spotOf(page, "Ada"), await spotOf(page, "Bo"));
  await typeInPrompt(page, "KNOWS");
  const bo = await spotOf(page, "Bo");
  await page.mouse.move(...bo);
  await drag(page, [bo[0], bo[1] + bo.radius + 6], [bo[0], bo[1] + 250]);
  await typeInPrompt(page, "Rex", "Dog");
  await page.mouse.dblclick(...(await spotOf(page, "")));
  await typeInPrompt(page, "WALKS");
  await saved(page);

  expect(file.links()).toEqual(["Ada KNOWS Bo", "Bo WALKS Rex"]);
  expect(file.node("Ada")).toEqual(before);
  expect([before.labels, file.node("Rex").labels]).toEqual([["Person"], ["Dog"]]);
  expect(file.text()).toContain(before.uuid);
  expect(isInNormalForm(file)).toBe(true);
});

test("everything can be done by keyboard, from the tables", async () => {
  const { file, page } = await editing();
  const { keyboard } = page;
  /** Presses Tab until the focus is on a control with that name. */
  const tabTo = async (name) => {
    const focused = () => {
      const control = document.activeElement;
      return control.getAttribute("aria-label") ?? control.textContent;
    };
    for (let presses = 0; (await page.evaluate(focused)) !== name; presses++) {
      expect(presses, `the way to ${name}`).toBeLessThan(200);
      await keyboard.press("Tab");
    }
  };
  const use = async (name, ...typed) => {
    await tabTo(name);
    for (const text of typed) await keyboard.type(text);
    await keyboard.press("Enter");
  };
  await use("Add node");
  await typeInPrompt(page, "Di", "Person");
  await use("Cy");
  await use("Add a label", "Lead");
  await use("New key", "age");
  await use("New value", "29");
  await use("Connect to…");
  await keyboard.type("Di\n");
  await typeInPrompt(page, "MENTORS");
  await use("Reverse");
  await use("Bo");
  await keyboard.press("F2");
  await typeInPrompt(page, "Bob");
  await keyboard.press("Alt+ArrowDown");
  await tabTo("Select Ada");
  await keyboard.press("Space");
  await tabTo("Select Bob");
  await keyboard.press("Space");
  await use("Delete");
  await saved(page);

  expect([file.names(), file.links()]).toEqual([["Bob", "Cy", "Di"], ["Di MENTORS Cy"]]);
  expect(file.node("Cy")).toMatchObject({ labels: ["Person", "Lead"], properties: { age: 29 } });
  expect(file.node("Bob").position.y).toBeGreaterThan(0);
});

test("a value starts as its key's usual kind, and one that does not fit is explained and not saved", async () => {
  const { file, page } = await editing();
  const before = file.text();
  await choose(page, "Cy");
  await field(page, "New key").fill("joined");
  expect(await field(page, "Kind of the new value").inputValue()).toBe("date");
  await enter(page, "New value", "2021-02-30");
  expect(await page.innerText("#selection .problem")).toMatch(/^Not saved: type a date/);
  expect(file.text()).toBe(before);

  await enter(page, "New value", "2021-02-03");
  for (const [key, kind, text] of [
    ["postcode", "text", "2600"],
    ["height", "float", "2"],
    ["skills", "text[]", 'Go, "a, b"'],
  ]) {
    await field(page, "New key").fill(key);
    await field(page, "Kind of the new value").selectOption(kind);
    await enter(page, "New value", text);
  }
  await field(page, "Kind of skills").selectOption("integer");
  expect(await page.innerText("#selection .problem")).toMatch(/^Not saved: type a number/);
  await saveState(page, "typing");
  const { properties, types } = file.node("Cy");
  expect([properties, types]).toEqual([
    { name: "Cy", joined: "2021-02-03", postcode: "2600", height: 2, skills: ["Go", "a, b"] },
    { joined: "date", height: "float" },
  ]);
});

test("labels, types and keys complete from those in use", async () => {
  const { page } = await editing();
  const offered = (label) => field(page, label).evaluate(({ list }) => [...list.options].map((o) => o.value));
  await choose(page, "Cy");
  expect(await offered("Add a label")).toEqual(["Person"]);
  expect(await offered("New key")).toEqual(expect.arrayContaining(["age", "joined"]));
  await choose(page, "KNOWS");
  expect(await offered("Type")).toEqual(["KNOWS"]);
});

test("fusing says which values go, and keeps the rest", async () => {
  const { file, page } = await editing();
  const { uuid } = file.node("Bo");
  await choose(page, "Bo");
  await page.getByLabel("Select Ada").check();
  await button(page, "Fuse…").click();
  expect(await page.locator("#fuse li").allInnerTexts()).toEqual(
    expect.arrayContaining(['name: "Ada" ("Bo" stays)', "age: 36 (41 stays)"]),
  );
  await button(page, "Fuse into one").click();
  await saved(page);
  expect([file.names(), file.links()]).toEqual([["Bo", "Cy"], ["Bo KNOWS Bo"]]);
  expect(file.node("Bo")).toMatchObject({ uuid, properties: { age: 41, joined: "2020-01-06" } });
});

test("several nodes move together, are duplicated with their relationship, and are laid out again", async () => {
  const { file, page } = await editing();
  const places = () => ["Ada", "Bo", "Cy"].map((name) => file.node(name).position);
  const before = places();
  await page.mouse.click(...(await spotOf(page, "Ada")));
  await shiftClick(page, "Bo");
  const [x, y] = await spotOf(page, "Ada");
  await drag(page, [x, y], [x - 40, y + 50]);
  await saved(page);
  const [ada, bo, cy] = places();
  expect(ada.y).toBeGreaterThan(20);
  expect([bo.x - ada.x, bo.y, cy]).toEqual([expect.closeTo(400, -1), ada.y, before[2]]);

  const said = knowledge(file.read());
  await button(page, "Lay out").click();
  await soon(places).not.toEqual([ada, bo, cy]);
  expect(knowledge(file.read())).toEqual(said);

  await button(page, "Duplicate").click();
  await saved(page);
  expect(file.links()).toEqual(["Ada KNOWS Bo", "Ada KNOWS Bo"]);
  expect(new Set(file.read().graph.nodes.map(({ uuid }) => uuid)).size).toBe(5);
});

test("undo goes back through every version of the file, and redo comes forward again", async () => {
  const { file, page } = await editing();
  const versions = [file.read()];
  for (const step of [
    () => enter(page, "Title", "Crew"),
    () => enter(page, "Description", "Who is who"),
    () => addNode(page, "Di"),
    () => choose(page, "Ada").then(() => enter(page, "Name", "Ava")),
    () => button(page, "Remove the label Person").click(),
    () => page.locator(".colours button").nth(2).click(),
    () => button(page, "Remove joined").click(),
    () => choose(page, "KNOWS").then(() => button(page, "Reverse").click()),
    () => choose(page, "Bo").then(() => button(page, "Delete").click()),
  ]) {
    await step();
    await saved(page);
    expect(versions).not.toContainEqual(file.read());
    versions.push(file.read());
  }
  expect(file.read()).toMatchObject({ title: "Crew", description: "Who is who" });
  for (const [keys, expected] of [
    ["Control+z", versions.toReversed().slice(1)],
    ["Control+Shift+z", versions.slice(1)],
  ])
    for (const version of expected) {
      await page.locator("#canvas").press(keys);
      await saved(page);
      expect(file.read()).toEqual(version);
    }
});

test("an edit changes only its own line, and what other tools wrote is kept", async () => {
  const drawing = JSON.parse(formatted(TEAM));
  Object.assign(drawing, { plugin: { zoom: 2 }, style: { "font-family": "serif" } });
  for (const node of drawing.nodes) Object.assign(node, { locked: true, style: { radius: 70 } });
  drawing.relationships[0].bend = [1, 2];
  const { file, page } = await editing(JSON.stringify(drawing));
  await enter(page, "Title", "Crew");
  await saved(page);
  const before = file.text();

  await choose(page, "Bo");
  await page.locator(".colours button").nth(2).click();
  await saved(page);
  expect(linesOnlyIn(file.text(), before)).toEqual([expect.stringMatching(/"Bo".*"node-color"/)]);
  await button(page, "Usual colour").click();
  await saved(page);
  expect(file.text()).toBe(before);

  await enter(page, "Value of age", "42");
  await choose(page, "KNOWS");
  await button(page, "Reverse").click();
  await saved(page);
  expect(linesOnlyIn(file.text(), before)).toHaveLength(2);
  expect(JSON.parse(file.text())).toMatchObject({
    plugin: { zoom: 2 },
    style: { "font-family": "serif" },
    nodes: Array(3).fill({ locked: true, style: { radius: 70 } }),
    relationships: [{ bend: [1, 2] }],
  });
});

test("opening and exploring change nothing, and the page says that the first edit will reformat", async () => {
  const { file, page } = await editing(ENCODINGS["UTF-16LE"](toArrows(TEAM)));
  const [before, { mtimeMs }] = [file.text(), statSync(file.path)];
  await page.mouse.click(...(await spotOf(page, "Ada")));
  await field(page, "Name").click();
  await choose(page, "Bo");
  for (const _ of [1, 2]) await page.waitForResponse(/sync$/);
  expect([file.text(), statSync(file.path).mtimeMs]).toEqual([before, mtimeMs]);
  expect(await page.innerText("#file-notes")).toContain("Your next edit will also reformat team.arrows");

  await addNode(page, "Di");
  await saved(page);
  expect(await page.locator("#file-notes").count()).toBe(0);
  expect(knowledge(file.read())).toEqual(expect.arrayContaining(knowledge(TEAM)));
  expect(isInNormalForm(file)).toBe(true);
});

test("what has changed since the last commit is marked, until it is committed", async () => {
  const repo = repository({ [FILE]: formatted(TEAM) }, () => ({ status: 0 }));
  repo.commit();
  const page = await visitEditor(await serve(repo.cwd));
  await addNode(page, "Di");
  await choose(page, "Bo");
  await enter(page, "Value of age", "42");
  await choose(page, "Cy");
  await button(page, "Delete").click();
  await saved(page);
  expect(await texts(page, "node")).toEqual(["+ Di", "Ada", "~ Bo"]);
  expect(await page.innerText("#since-commit")).toContain("Removed: Cy");
  repo.commit();
  await soon(() => texts(page, "node")).toEqual(["Ada", "Bo", "Di"]);
});

test("awkward text that is typed reaches the file unchanged, and stays text when the file is opened again", async () => {
  const { file, page } = await editing();
  // A field cannot hold a carriage return.
  const values = [...AWKWARD, "</script><img src=x onerror=alert(1)>"].filter((text) => !text.includes("\r"));
  await choose(page, "Cy");
  for (const [i, value] of values.entries()) {
    await field(page, "New key").fill(`k${i}`);
    await field(page, "Kind of the new value").selectOption("text");
    await enter(page, "New value", value);
  }
  for (const label of ["Name", "Add a label"]) await enter(page, label, values.at(-1));
  await saved(page);
  const { labels, properties } = file.node(values.at(-1));
  expect([labels[1], ...values.map((_, i) => properties[`k${i}`])]).toEqual([values.at(-1), ...values]);

  await page.reload();
  await choose(page, values.at(-1));
  expect(await page.locator("img, script").count()).toBe(2);
  await expectStrictPolicy(page);
});

test.each([
  ["light", 1280],
  ["dark", 1280],
  ["light", 360],
  ["dark", 360],
])("in %s at %i pixels, the editor fits and axe finds nothing", async (colorScheme, width) => {
  const { file, page } = await editing(toArrows(TEAM), { colorScheme, viewport: { width, height: 720 } });
  await expectAccessible(page);
  await choose(page, "Ada");
  await enter(page, "Value of age", "old");
  await expectAccessible(page);
  await page.getByLabel("Select Bo").check();
  await button(page, "Fuse…").click();
  file.write("{");
  await page.waitForSelector("#notices .trouble");
  await expectAccessible(page);
});
