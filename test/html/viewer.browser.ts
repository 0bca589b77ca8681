import { notebook, toHtml } from "artefact-graph/html";
import { toSvg } from "artefact-graph/svg";
import { expect, test } from "vitest";
import { toArrows, toArrowsLink, toCypherCreate, toCypherMerge, toMermaid } from "../../src/index.js";
import {
  downloaded,
  drag,
  drawn,
  expectAccessible,
  expectStrictPolicy,
  open,
  spotOf,
  texts,
} from "../support/browser.js";
import { AWKWARD, everywhere, graph, make } from "../support/graphs.js";

const person = (name, x, y, more) => ({
  labels: ["Person"],
  properties: { name },
  position: { x, y },
  ...more,
});
const team = graph(
  {
    1: person("Ada", 0, 0),
    2: person("Bo", 400, 0, { appearance: { style: { "node-color": "#ff0000" } } }),
    3: person("Rex", 400, 300, { labels: ["Dog"] }),
  },
  [
    [1, "KNOWS", 2],
    [1, "KNOWS", 2, { since: 1 }],
    [2, "WALKS", 3],
    [3, "CHASES", 3],
    [3, "CHASES", 3],
  ],
  { title: "Team", description: "One\nTwo" },
);

const positions = (page) => drawn(page, (cy) => cy.nodes().map((node) => node.position()));

test("it draws the graph where it was drawn, coloured, with loops and parallels apart", async () => {
  const page = await open(toHtml(team));
  expect(await page.innerText("header")).toMatch(/^Team\n+One\nTwo$/);
  expect(await page.locator("#legend bdi").allInnerTexts()).toEqual([
    "Person",
    "Dog",
    "KNOWS",
    "CHASES",
    "WALKS",
  ]);
  expect(await positions(page)).toEqual([
    { x: 0, y: 0 },
    { x: 200, y: 0 },
    { x: 200, y: 150 },
  ]);
  expect(await drawn(page, (cy) => cy.nodes().map((node) => node.data("fill")))).toEqual([
    "#fbe88a",
    "#ff0000",
    "#d9bfa5",
  ]);
  expect(
    new Set(await drawn(page, (cy) => cy.edges().map((edge) => JSON.stringify(edge.midpoint())))).size,
  ).toBe(5);
  await page.click("#about > summary");
  expect(await page.innerText("#history")).toContain("struct");
});

test("selecting in the graph shows the row, and the reverse", async () => {
  const page = await open(toHtml(team));
  await page.mouse.click(...(await spotOf(page, "Bo")));
  expect(await page.locator("tr[aria-current] button").allInnerTexts()).toEqual(["Bo"]);
  await page.locator("#relationships").getByRole("button", { name: "WALKS" }).press("Enter");
  expect(await texts(page, ":selected")).toEqual(["WALKS"]);
  expect(await page.locator("tr[aria-current] button").allInnerTexts()).toEqual(["WALKS"]);
});

test("the tables show each value's type", async () => {
  const values = { properties: { price: 5, sold: "2024-03-01" }, types: { price: "float", sold: "date" } };
  const page = await open(toHtml(graph({ 1: values })));
  expect(await page.locator("#nodes td").last().textContent()).toBe("price: 5.0\nsold: 2024-03-01 (date)");
});

test("names and colours follow the pictures' rules, no word is broken, and the SVG is offered", async () => {
  const made = graph(
    {
      1: { labels: ["Book"], properties: { title: "Dune", publisher: "Extraordinarily" } },
      2: { labels: ["Shelf"] },
    },
    [[1, "INTERNATIONALISED_BY", 2, { circumstances: "Incomprehensible" }]],
  );
  const page = await open(toHtml(made), { viewport: { width: 900, height: 700 } });
  const nodes = await drawn(page, (cy) => cy.nodes().map((node) => [node.data("text"), node.data("fill")]));
  expect(nodes.map(([text]) => text)).toEqual(["Dune", "Shelf"]);
  for (const [, fill] of nodes) expect(toMermaid(made, { tidy: true })).toContain(`fill:${fill}`);
  const broken = await page.evaluate(() => {
    const walker = document.createTreeWalker(document.querySelector("#inspector"), NodeFilter.SHOW_TEXT);
    const words = [];
    while (walker.nextNode()) {
      for (const { 0: word, index } of walker.currentNode.data.matchAll(/\w{8,}/g)) {
        const range = new Range();
        range.setStart(walker.currentNode, index);
        range.setEnd(walker.currentNode, index + word.length);
        if (range.getClientRects().length > 1 && !walker.currentNode.parentElement.closest("#about"))
          words.push(word);
      }
    }
    return words;
  });
  expect(broken).toEqual([]);
  await page.click("#export > summary");
  await page.selectOption("#format", "svg");
  expect(await page.inputValue("#exported")).toBe(toSvg(made));
});

test("a name goes on the side of its node that the relationships leave free", async () => {
  const page = await open(
    toHtml(graph({ 1: person("Above", 0, 0), 2: person("Below", 0, 200) }, [[1, "T", 2]])),
  );
  expect(await drawn(page, (cy) => cy.nodes().map((node) => node.style("text-valign")))).toEqual([
    "top",
    "bottom",
  ]);
});

test("it drags, pans, zooms and fits, by mouse and by keyboard", async () => {
  const page = await open(toHtml(team));
  const view = () => drawn(page, (cy) => [cy.zoom(), cy.pan().x]);
  const fitted = await view();
  for (const key of ["+", "ArrowLeft"]) {
    await page.locator("#canvas").press(key);
    expect(await view()).not.toEqual(fitted);
    await page.click("#fit");
    expect(await view()).toEqual(fitted);
  }
  const [x, y] = await spotOf(page, "Ada");
  await drag(page, [x, y], [x + 60, y + 60]);
  expect((await positions(page))[0].x).toBeGreaterThan(20);
});

test("each layout puts the nodes somewhere else, and apart", async () => {
  const page = await open(toHtml(team));
  const seen = new Set();
  for (const layout of ["force", "hierarchical", "radial", "drawn"]) {
    await page.selectOption("#layout", layout);
    await page.getByText("3 nodes and 5 relationships").waitFor();
    const [a, b, c] = await positions(page);
    for (const [p, q] of [
      [a, b],
      [b, c],
      [a, c],
    ])
      expect(Math.hypot(p.x - q.x, p.y - q.y)).toBeGreaterThan(100);
    seen.add(JSON.stringify([a, b, c]));
  }
  expect(seen.size).toBe(4);
});

test("every export is copied and downloaded as the library writes it", async () => {
  const page = await open(toHtml(team));
  const download = (selector) => downloaded(page, page.locator(selector));
  await page.click("#export > summary");
  for (const [format, write] of Object.entries({
    create: toCypherCreate,
    merge: toCypherMerge,
    arrows: toArrows,
    mermaid: toMermaid,
  })) {
    await page.selectOption("#format", format);
    await page.click("#copy");
    await page.getByText("Copied.").waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(write(team));
    expect((await download("#download")).toString()).toBe(write(team));
  }
  expect((await download("#png")).subarray(1, 4).toString()).toBe("PNG");
  expect(await page.getAttribute("#open-in-arrows", "href")).toBe(toArrowsLink(team));
});

test.each([...AWKWARD, "<!--<script>", '"@@artefact@@" $& @@title@@'])("%j stays text", async (text) => {
  const page = await open(toHtml(everywhere(text)));
  const shown = (selector) => page.locator(selector).allTextContents();
  expect(await shown("h1, #description")).toEqual([text, text]);
  expect(await shown("#nodes tbody tr:first-child td")).toEqual([
    text,
    text,
    `${text}: ${text}\nlist: ${text}, ${text}`,
  ]);
  await page.locator("#nodes tbody tr").first().click();
  expect(await shown("#selection h2, #selection .steps button")).toEqual([text, text, text]);
  expect(await drawn(page, (cy) => cy.elements().map((each) => each.data("text")))).toEqual([
    text,
    text,
    text,
  ]);
  expect(await page.locator("img, script").count()).toBe(2);
});

test("the content security policy stops any other script, and any request", async () => {
  await expectStrictPolicy(await open(toHtml(team)));
});

test.each([
  ["arrows_default", 1280],
  ["sand_talk", 1280],
  ["arrows_default", 360],
  ["sand_talk", 360],
])("%s at %i pixels fits, and axe finds nothing", async (theme, width) => {
  const page = await open(toHtml(team, { theme }), { viewport: { width, height: 720 } });
  for (const selector of ["#about > summary", "#export > summary", "#nodes tbody button"]) {
    await page.locator(selector).first().click();
    await expectAccessible(page);
  }
});

test("an empty artefact opens, and so does a notebook's frame", async () => {
  expect(await (await open(toHtml(make({})))).innerText("#status")).toBe("0 nodes and 0 relationships");
  const frame = (await open(notebook(team)[Symbol.for("Jupyter.display")]()["text/html"])).frames().at(-1);
  expect(await drawn(frame, (cy) => [cy.elements().length, origin])).toEqual([8, "null"]);
  await frame.click("#export > summary");
  await frame.click("#copy");
  await frame.getByText("Copied.").waitFor();
});
