import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { toHtml } from "artefact-graph/html";
import { expect, test } from "vitest";
import { edit, toArrows } from "../../src/index.js";
import { button, drawn, expectAccessible, open, soon, spotOf, texts } from "../support/browser.js";
import { artefact, folderWith } from "../support/cli.js";
import { graph, uuid } from "../support/graphs.js";

const node = (label, name, x, y, more) => ({
  labels: [label],
  properties: { name, ...more },
  position: { x, y },
});
const town = graph(
  {
    1: node("Person", "José", 0, 0, { city: "Hobart" }),
    2: node("Person", "Bo", 400, 0),
    3: node("Dog", "Rex", 400, 300),
    4: node("Person", "Cy", 0, 300),
    5: node("Shop", "Kiosk", 800, 300),
  },
  [
    [1, "KNOWS", 2],
    [2, "WALKS", 3],
    [4, "FEEDS", 3],
  ],
);

const column = (page, table) => page.locator(`#${table} tbody button`).allInnerTexts();
const standingOut = (page) => texts(page, ".highlighted");

/** A page that the command writes. */
function written(args, files = {}) {
  const cwd = folderWith(files);
  expect(artefact([...args, "-o", "page.html"], { cwd }).status).toBeLessThan(2);
  return readFileSync(join(cwd, "page.html"), "utf8");
}

/** Numbered people and shops, each linked to an earlier one. */
function numbered(size, parentOf) {
  const numbers = [...Array(size).keys()];
  return graph(
    Object.fromEntries(
      numbers.map((n) => [n, { labels: [n % 3 ? "Person" : "Shop"], properties: { name: `n${n}` } }]),
    ),
    numbers.slice(1).map((n) => [parentOf(n), "HAS", n]),
  );
}

test("on a phone, each tap on a node selects that node", async () => {
  const tables = ["nodes", "edges"].map((name) => resolve(`fixtures/pictures/two-islands.${name}.csv`));
  const phone = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
  const page = await open(written(["convert", ...tables]), phone);
  const names = await texts(page, "node");
  expect(names.length).toBeGreaterThanOrEqual(30);
  for (const name of names) {
    await page.touchscreen.tap(...(await spotOf(page, name)));
    await soon(() => texts(page, ":selected")).toEqual([name]);
  }
});

test("a selection highlights its neighbours, and shows its own properties and relationships", async () => {
  const page = await open(toHtml(town));
  await page.mouse.click(...(await spotOf(page, "José")));
  expect(await standingOut(page)).toEqual(["Bo", "José", "KNOWS"]);
  expect(await texts(page, ".faded")).toEqual(["Cy", "FEEDS", "Kiosk", "Rex", "WALKS"]);
  expect(await page.innerText("#selection")).toMatch(/city\s+Hobart\s+1 relationship\s+KNOWS → Bo/);
});

test.each([
  ["jose", ["José"], ["KNOWS"]],
  ["hobart", ["José"], ["KNOWS"]],
  ["dog", ["Rex"], ["WALKS", "FEEDS"]],
  ["feeds", [], ["FEEDS"]],
])(
  "a search for %s lists what it finds, and keeps their relationships in view",
  async (query, nodes, types) => {
    const page = await open(toHtml(town));
    await page.fill("#search", query);
    expect([await column(page, "nodes"), await column(page, "relationships")]).toEqual([nodes, types]);
    expect(await texts(page, "edge.highlighted")).toEqual(types.toSorted());
    await page.press("#search", "Enter");
    expect(await texts(page, ":selected")).toEqual([nodes[0] ?? types[0]]);
  },
);

test("the legend hides and shows labels and types, in the picture and the tables", async () => {
  const page = await open(toHtml(town));
  await button(page.locator("#legend"), /Dog/).click();
  expect([await texts(page, "*"), await column(page, "relationships")]).toEqual([
    ["Bo", "Cy", "José", "KNOWS", "Kiosk"],
    ["KNOWS"],
  ]);
  for (const name of [/Dog/, /WALKS/]) await button(page.locator("#legend"), name).click();
  expect(await texts(page, "edge")).toEqual(["FEEDS", "KNOWS"]);
});

test("the path between two nodes is shown, against the arrows where it must be", async () => {
  const page = await open(toHtml(town));
  const pathTo = async (name) => {
    await button(page.locator("#nodes"), "José").click();
    await button(page, "Path to…").click();
    await page.mouse.click(...(await spotOf(page, name)));
  };
  await pathTo("Cy");
  expect(await page.locator("#path li").allInnerTexts()).toEqual([
    "José",
    "KNOWS → Bo",
    "WALKS → Rex",
    "FEEDS ← Cy",
  ]);
  expect(await texts(page, ".faded")).toEqual(["Kiosk"]);
  await pathTo("Kiosk");
  expect(await page.innerText("#selection")).toContain("No path joins these two.");
});

test("a part of the picture grows by expanding, and shrinks by dismissing", async () => {
  const page = await open(toHtml(town));
  for (const [name, action, nodes] of [
    ["José", "Only neighbours", ["Bo", "José"]],
    ["Bo", "Expand (1 more)", ["Bo", "José", "Rex"]],
    ["José", "Dismiss", ["Bo", "Rex"]],
    ["Bo", "Show all", ["Bo", "Cy", "José", "Kiosk", "Rex"]],
  ]) {
    await page.mouse.click(...(await spotOf(page, name)));
    await button(page, action).click();
    expect(await texts(page, "node")).toEqual(nodes);
  }
});

test("at 300 nodes, names can be read in the first view", async () => {
  const page = await open(toHtml(numbered(300, (n) => Math.floor(n / 4))));
  const readable = (cy) =>
    cy.nodes().filter((each) => each.style("label") && each.numericStyle("font-size") * cy.zoom() >= 9)
      .length;
  await soon(() => drawn(page, readable)).toBeGreaterThanOrEqual(20);
});

test("a large graph opens on its summary, and each click adds to the view", async () => {
  const page = await open(toHtml(numbered(3000, (n) => Math.floor((n - 1) / 2))));
  expect(await texts(page, "node")).toEqual(["Person\n(2,000)", "Shop\n(1,000)"]);
  await page.mouse.click(...(await spotOf(page, "Shop\n(1,000)")));
  expect((await column(page, "nodes")).slice(0, 3)).toEqual(["n0", "n3", "n6"]);
  await button(page.locator("#nodes"), "n0").click();
  await soon(() => texts(page, "node")).toEqual(["n0", "n1", "n2"]);
  await page.mouse.click(...(await spotOf(page, "n1")));
  await soon(() => texts(page, "node")).toEqual(["n0", "n1", "n2", "n3", "n4"]);
  await button(page, "Back to the summary").click();
  await soon(() => texts(page, "node")).toHaveLength(2);
});

test("diff -o shows both versions and what changed between them", async () => {
  const after = edit(town, (draft) => {
    draft.removeNode(uuid(5));
    draft.updateNode(uuid(1), { properties: { city: "Perth" } });
    draft.addNode(node("Person", "Di", 800, 0));
  }).unwrap();
  const page = await open(
    written(["diff", "old.arrows", "new.arrows"], {
      "old.arrows": toArrows(town),
      "new.arrows": toArrows(after),
    }),
  );
  expect(await texts(page, "node")).toEqual(["+ Di", "Bo", "Cy", "Rex", "~ José", "− Kiosk"]);
  expect(await page.innerText("#changes")).toMatch(/José.*Hobart.*Perth/);
  await expectAccessible(page);
  for (const [version, has, lacks] of [
    ["Before", "Kiosk", "Di"],
    ["After", "Di", "Kiosk"],
  ]) {
    await button(page, version).click();
    const names = (await texts(page, "node")).join();
    expect([names.includes(has), names.includes(lacks)]).toEqual([true, false]);
  }
});

test("a page without a title is called after its file", async () => {
  const page = await open(written(["convert", "our town.arrows"], { "our town.arrows": toArrows(town) }));
  expect([await page.title(), await page.innerText("h1")]).toEqual(["our town", "our town"]);
});
