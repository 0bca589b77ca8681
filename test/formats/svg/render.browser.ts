import { readFileSync } from "node:fs";
import { toSvg } from "artefact-graph/svg";
import { afterAll, expect, test } from "vitest";
import { launchChromium } from "../../../scripts/chromium.mjs";
import { fromMermaid } from "../../../src/index.js";
import { AWKWARD, corpus, corpusArtefacts, everywhere, TRICKY } from "../../support/graphs.js";

const browser = await launchChromium();
afterAll(() => browser.close());
const page = await browser.newPage();

/** Runs in the page: the text that leaves its box, and whatever leaves the picture. */
function strays(svg) {
  document.body.innerHTML = svg;
  const isInside = (inner, outer) => {
    const [a, b] = [inner, outer].map((element) => element.getBoundingClientRect());
    return (
      a.width === 0 || (a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom)
    );
  };
  const picture = document.querySelector("svg");
  return [
    ...[...picture.querySelectorAll("text")].filter(
      (text) => !isInside(text, text.parentNode.querySelector("rect")),
    ),
    ...[...picture.querySelectorAll("g")].filter((group) => !isInside(group, picture)),
  ].map(({ outerHTML }) => outerHTML);
}

const WIDE = [
  "W".repeat(300),
  "iiii ".repeat(40),
  "日本語のとても長い名前".repeat(6),
  "ЩЮЖФЫ шщюж",
  "مرحبا بالعالم",
  "นี่คือภาษาไทย",
  "🇦🇺🎉🎉🎉",
];

test.each([...AWKWARD, ...TRICKY, ...WIDE])("%j stays inside its node", async (text) => {
  expect(await page.evaluate(strays, toSvg(everywhere(text), { properties: "all" }))).toEqual([]);
});

test("nothing of the corpus is clipped or leaves its node", async () => {
  const sketches = corpus("mermaid").map((file) => fromMermaid(readFileSync(file)).unwrap());
  for (const made of [...corpusArtefacts(), ...sketches]) {
    for (const properties of [false, true])
      expect(await page.evaluate(strays, toSvg(made, { properties }))).toEqual([]);
  }
});

test("a box that is too small is noticed", async () => {
  expect(
    await page.evaluate(strays, toSvg(everywhere("Ada")).replaceAll('font-size="15"', 'font-size="60"')),
  ).not.toEqual([]);
});
