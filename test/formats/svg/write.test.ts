import fc from "fast-check";
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { toSvg } from "../../../src/formats/svg/index.js";
import { artefacts } from "../../support/arbitraries.js";
import { graph } from "../../support/graphs.js";

const { DOMParser } = new JSDOM("").window;
const parse = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml");
const boxesIn = (svg, kind = "node") =>
  [...parse(svg).querySelectorAll(`.${kind} rect`)].map((rect) =>
    Object.fromEntries(["x", "y", "width", "height"].map((key) => [key, Number(rect.getAttribute(key))])),
  );
const overlaps = (boxes) =>
  boxes.flatMap((a, i) =>
    boxes
      .slice(0, i)
      .filter(
        (b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height,
      ),
  );

test("any artefact gives well-formed SVG of plain shapes and text, the same each time", () => {
  fc.assert(
    fc.property(artefacts({ typed: true }), (made) => {
      const svg = toSvg(made, { properties: "all" });
      const all = [...parse(svg).querySelectorAll("*")];
      expect(
        all.map(({ tagName }) => tagName).filter((tag) => !/^(?:svg|title|desc|g|rect|path|text)$/.test(tag)),
      ).toEqual([]);
      expect(all.flatMap(({ attributes }) => [...attributes].map(({ value }) => value)).join()).not.toMatch(
        /NaN|Infinity|undefined/,
      );
      expect([boxesIn(svg).length, parse(svg).querySelectorAll(".relationship").length]).toEqual([
        made.graph.nodes.length,
        made.graph.relationships.length,
      ]);
      expect(toSvg(structuredClone(made), { properties: "all" })).toBe(svg);
    }),
    { numRuns: 80 },
  );
});

test("a drawing keeps its arrangement, with a title, a description and the chosen properties", () => {
  const node = (name, x, y) => ({ properties: { name, age: 1, secret: 2 }, position: { x, y } });
  const svg = toSvg(
    graph({ 1: node("Ada", 900, 0), 2: node("Bo", 0, 450) }, [[1, "KNOWS", 2]], { title: "A & B" }),
    { properties: ["age"] },
  );
  const [ada, bo] = boxesIn(svg).map(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 }));
  expect((ada.x - bo.x) / (bo.y - ada.y)).toBeCloseTo(2, 1);
  expect([...parse(svg).querySelectorAll("title, desc, text")].map(({ textContent }) => textContent)).toEqual(
    ["A & B", "Ada KNOWS Bo.", "KNOWS", "Ada", "age: 1", "Bo", "age: 1"],
  );
});

test.each([
  ["in layers", 12, 1],
  ["by forces", 120, 3],
  ["in linear time", 1100, 1],
])("unplaced nodes are laid out %s, and none covers another", (_, size, each) => {
  const numbers = [...Array(size).keys()];
  const links = numbers.flatMap((n) =>
    [...Array(each).keys()].map((k) => [n, "T", (n * 7 + k * 31 + 1) % size]),
  );
  expect(
    overlaps(
      boxesIn(
        toSvg(
          graph(Object.fromEntries(numbers.map((n) => [n, { properties: { name: `Node ${n}` } }])), links),
        ),
      ),
    ),
  ).toEqual([]);
});

test.each([true, false])(
  "loops and parallel relationships each have their own line and text (placed: %s)",
  (isPlaced) => {
    const nodes = Object.fromEntries(
      [1, 2].map((n) => [n, { position: isPlaced ? { x: n * 300, y: 0 } : null }]),
    );
    const svg = toSvg(
      graph(nodes, [
        [1, "KNOWS", 1],
        [1, "MANAGES", 1],
        [1, "LIKES", 2],
        [1, "LIKES", 2],
        [2, "LIKES", 1],
      ]),
    );
    expect(new Set(svg.match(/<path d="M[^"]*Q[^"]*"/g)).size).toBe(5);
    expect(overlaps([...boxesIn(svg), ...boxesIn(svg, "type")])).toEqual([]);
  },
);

test.each([
  "A name of many words that goes on for far too long",
  "日本語のとても長い名前はスペースがなくても折り返されます。",
])("%s is wrapped, and none of it is lost", (name) => {
  const lines = [...parse(toSvg(graph({ 1: { properties: { name } } }))).querySelectorAll("text")].map(
    ({ textContent }) => textContent,
  );
  expect([lines.length > 1, lines.join("")]).toEqual([true, name]);
});
