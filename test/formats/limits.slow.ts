import { expect, test } from "vitest";
import { fromDot } from "../../src/formats/dot/index.js";
import { ParsedGraph } from "../../src/formats/foreign/parsed-graph.js";
import { fromGraphml } from "../../src/formats/graphml/index.js";
import { jsonIn } from "../../src/formats/json.js";
import { isNodeLink } from "../../src/formats/node-link/recognise.js";
import { readWellFormed, withLineFeeds } from "../../src/formats/text.js";
import { fromArrows, fromCypher, fromMermaid, fromNodeLink, LIMITS } from "../../src/index.js";
import { ValuesBuilder } from "../../src/model/values/values.js";

// Files that reach the other limits take too long to make here. bench/limits.mjs has them.

const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
const late = (depth) =>
  `{"text":"${"x".repeat(200_000)}",\n"nodes":[{"id":"a","a":${nested(depth)}}],"links":[{"source":"a","target":"a"}]}`;

test.each([100, 100_000, 2_000_000])(
  "JSON nested %i deep after other text is refused with its line",
  (depth) => {
    for (const read of [fromArrows, fromNodeLink])
      expect(read(late(depth)).error).toMatchObject({
        line: 2,
        message: expect.stringMatching(/limit of 64 levels/),
      });
  },
);

test("JSON that is too deep to parse is no JSON to what only looks at it", () => {
  expect(jsonIn(late(2_000_000))).toBeUndefined();
  expect(isNodeLink(late(2_000_000))).toBe(false);
  const comment = `graph LR\n%% artefact: {"format":2,"metadata":${nested(2_000_000)}}`;
  expect(fromMermaid(comment).error.message).toMatch(/comment is damaged/);
});

test("brackets within a string are no nesting", () => {
  const text = "[".repeat(2_000_000);
  expect(jsonIn(JSON.stringify([text]))).toEqual([text]);
});

const names = (length) => Array.from({ length }, (_, i) => `a${i}`).join();

test.each([
  [
    "Arrows",
    () => fromArrows({ nodes: new Array(LIMITS.storedItems + 1) }),
    /3,000,000 nodes and relationships/,
  ],
  [
    "node-link",
    () => fromNodeLink({ nodes: new Array(LIMITS.items), links: [{}] }),
    /2,000,000 nodes and relationships/,
  ],
  [
    "JSON lists",
    () => fromArrows(`[${"[],".repeat(LIMITS.jsonContainers)}0]`),
    /10,000,000 objects and lists/,
  ],
  ["Mermaid classes", () => fromMermaid(`graph LR\nclass ${names(3000)} ${names(3000)}`), /8,000,000 values/],
  [
    "DOT attributes",
    () => fromDot(`graph { ${"a,".repeat(3000)}a [${names(3000).replaceAll(",", "=1,")}=1] }`),
    /8,000,000 values/,
  ],
  [
    "Cypher lists",
    () => fromCypher(`${" ".repeat(1e6)}WITH range(1, 100000) AS a UNWIND range(1, 90) AS i CREATE ({a: a})`),
    /8,000,000 values/,
  ],
  [
    "one GraphML node",
    () =>
      fromGraphml(
        `<graphml><graph><node>${"<a/>".repeat(LIMITS.graphmlElementTags)}</node></graph></graphml>`,
      ),
    /2,000,000 tags/,
  ],
])("too much in %s is refused, with the limit", (_, read, message) => {
  expect(read().error.message).toMatch(message);
});

test("what any reader finds is counted", () => {
  const found = new ParsedGraph();
  found.add("a").values.set("list", new Array(LIMITS.values));
  expect(() => found.add("b")).toThrow(/8,000,000 values/);
});

test("a long default counts each time that it is used", () => {
  const text = `graph { node [a="${"x".repeat(1e6)}"] ${names(3000)} }`;
  expect(fromDot(text).error.message).toMatch(/8,000,000 values/);
});

test("a CRLF is one line end wherever it falls in a long text", () => {
  for (const start of ["", "a"])
    expect(withLineFeeds(start + "\r\n".repeat(600_000)) === start + "\n".repeat(600_000)).toBe(true);
});

test("a format's own limit on size is named", () => {
  expect(() => readWellFormed("x".repeat(LIMITS.textSize.csv + 1), "csv")).toThrow(/128 MiB for its format/);
});

test("a repeated key takes the first free number, also after one is removed", () => {
  const values = new ValuesBuilder().set("a3", "own");
  for (const value of [1, 2, 4]) values.setUnderFreeKey("a", value);
  values.set("a2", undefined).setUnderFreeKey("a", 5);
  expect(values.build().properties).toEqual({ a: 1, a2: 5, a3: "own", a4: 4 });
});
