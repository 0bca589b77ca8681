import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseWithMermaid } from "../../../scripts/mermaid-parser.mjs";
import { fromArrows, InvalidError, toMermaid } from "../../../src/index.js";
import { artefacts } from "../../support/arbitraries.js";
import {
  AWKWARD,
  corpus,
  corpusArtefacts,
  everywhere,
  graph,
  make,
  TRICKY,
  withWarnings,
} from "../../support/graphs.js";

const team = graph(
  {
    1: { labels: ["Person"], properties: { name: "Ada", age: 36, site: "North" } },
    2: { labels: ["Dog"], properties: { name: "Bo" } },
    3: {},
  },
  [[1, "KNOWS", 2, { since: 2019 }]],
);

test.each(corpus("elixir").filter((folder) => folder.endsWith("us_two")))(
  "%s gives its expected Mermaid",
  (folder) => {
    expect(`${toMermaid(fromArrows(readFileSync(`${folder}/arrows.json`)).unwrap())}\n`).toBe(
      readFileSync(`${folder}/mermaid.mmd`, "utf8"),
    );
  },
);

test("the plain form", () => {
  expect(toMermaid(make({}))).toBe("graph LR");
  expect(
    toMermaid({ ...team, title: "Team", description: "One\nTwo" }, { direction: "TB" }).split("\n"),
  ).toEqual([
    "---",
    "title: Team",
    "---",
    "graph TB",
    "  accTitle: Team",
    "  accDescr {",
    "    One",
    "    Two",
    "  }",
    '  n0(("Ada<br/>Person"))',
    '  n1(("Bo<br/>Dog"))',
    '  n2(("n2"))',
    "  n0 -->|KNOWS| n1",
  ]);
});

test.each([
  [
    { properties: ["age", "since", "toString"] },
    ['n0(("Ada<br/>Person<br>age: 36"))', '-->|"KNOWS<br>since: 2019"|'],
  ],
  [{ properties: "all" }, ['"Ada<br/>Person<br>age: 36<br>site: North"']],
  [{ shape: "hexagon" }, ['n2{{"n2"}}']],
  [{ groupBy: "site" }, ['  subgraph group0["North"]\n    n0(("Ada<br/>Person"))\n  end\n  n1']],
  [{ colours: "auto" }, ["class n0 colour0", "class n1 colour1"]],
  [
    { colours: { Dog: "#003", Person: "lilac" } },
    ["fill:#000033,stroke:#28283f,color:#ffffff", "fill:#d7bff0,stroke:#897e94,color:#000000"],
  ],
  [{ describe: true }, ["accDescr: Ada KNOWS Bo. n2.\n"]],
])("the option %j", (options, parts) => {
  for (const part of parts) expect(toMermaid(team, options)).toContain(part);
});

test.each([{ direction: "UP" }, { shape: "blob" }, { colours: { A: "red;click" } }, { properties: "age" }])(
  "%j throws",
  (options) => {
    expect(() => toMermaid(team, options)).toThrow(InvalidError);
  },
);

test("past Mermaid's limits there is a warning, and a made description stays short", () => {
  const edges = (length) =>
    graph(
      [1],
      Array.from({ length }, () => [1, "T", 1]),
    );
  expect(withWarnings((options) => toMermaid(edges(500), options)).codes).toEqual([]);
  const { value, warnings } = withWarnings((options) =>
    toMermaid(edges(501), { ...options, describe: true }),
  );
  expect(warnings).toEqual([
    { code: "large_diagram", message: expect.stringMatching(/neighbourhood.*--around/) },
  ]);
  expect(/accDescr: (.{900,1000})\n/.exec(value)[1]).toMatch(/And \d+ more\.$/);
  expect(
    withWarnings((options) => toMermaid({ ...team, description: "x".repeat(50_000) }, options)).codes,
  ).toEqual(["large_diagram"]);
});

describe("Mermaid's own parser", () => {
  async function expectParsed(made) {
    for (const options of [
      {},
      { properties: "all", groupBy: "name", colours: "auto", describe: true, lossless: true },
    ]) {
      const text = toMermaid(made, options);
      const { vertices, edges } = await parseWithMermaid(text);
      expect([vertices.length, edges.length], text).toEqual([
        made.graph.nodes.length,
        made.graph.relationships.length,
      ]);
      expect(text).not.toMatch(/`|<!--/);
    }
  }

  test.each([...AWKWARD, ...TRICKY])("accepts %j in every slot", (text) => expectParsed(everywhere(text)));

  test("accepts the corpus", async () => {
    for (const made of [team, ...corpusArtefacts()]) await expectParsed(made);
  });

  test("accepts any artefact", () => fc.assert(fc.asyncProperty(artefacts(), expectParsed), { numRuns: 60 }));
});
