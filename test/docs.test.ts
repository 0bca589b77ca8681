import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { model, schema } from "../examples/event-model.mjs";
import { checkSchema, updateNode } from "../src/index.js";
import { blocksOf, runPage } from "./support/pages.js";

const example = (name) => execFileSync(process.execPath, [`examples/${name}.mjs`], { encoding: "utf8" });
const typedExample = (name) =>
  execFileSync(process.execPath, ["--input-type=module"], {
    input: transformSync(readFileSync(`examples/${name}.ts`, "utf8"), { loader: "ts" }).code,
    encoding: "utf8",
  });

test.each([
  ["README.md", /^MERGE .*role: 'lead'.*KNOWS.*RUNS/s],
  ["docs/model.md", /by: 'pets\.mjs'/],
  ["docs/operations.md", /age: 4.*n0 -->\|WALKS\| n2/s],
  ["docs/schemas.md", /^CORE\n.*must be unique.*\nAda 500\n2020\n$/],
  ["docs/arrows.md", /"name": "Ada".*https:\/\/arrows\.app/s],
  ["docs/mermaid.md", /subgraph group0\["Kitchen"\]/],
  ["docs/cypher.md", /O\\'Brien.*36n/s],
  ["docs/merging.md", /^(?!.*Cy).*bo --> di/s],
  ["docs/pictures.md", /Person.*<svg .*Ada/s],
  ["docs/formats.md", /age="36".*"born":"1990-05-01"/s],
  ["docs/tables.md", /name: 'Ada', age: 36/],
  ["docs/import.md", /invoicing.*tier: 1.*loyalty/s],
  ["docs/viewer.md", /^$/],
])("the code in %s runs", (page, output) => {
  expect(blocksOf(page, "js")).not.toEqual([]);
  expect(runPage(page)).toEqual({ status: 0, stderr: "", stdout: expect.stringMatching(output) });
});

test("npm start prints a diagram and Cypher", () => {
  expect(example("combine")).toMatch(
    /^---\ntitle: Who runs what.*\n\nMERGE .*MERGE \(n0\)-\[:RUNS\]->\(n2\)\n$/s,
  );
});

test.each([
  ["fragments", 0],
  ["event-model", 1],
])("the docs show the example %s as it is, with what it draws", (name, i) => {
  expect(blocksOf("docs/examples.md", "mjs")[i]).toBe(readFileSync(`examples/${name}.mjs`, "utf8"));
  expect(example(name).split(/(?<=\n)\n/)[0]).toBe(blocksOf("docs/examples.md", "mermaid")[i]);
});

test("the event model's schema refuses a step out of order", () => {
  const wrong = updateNode(model, model.graph.nodes[0].uuid, { labels: ["Event"] }).unwrap();
  expect(checkSchema(wrong, schema).error.details.violations).toMatchObject([
    { name: "Checkout page -THEN-> Place order" },
  ]);
});

test("the catalogue answers its questions, and writes the same bytes on every run", () => {
  const [first, second] = [typedExample("catalogue"), typedExample("catalogue")];
  expect(first.split("\n\n")[0]).toBe(`An outage of Ledger reaches:
  tier 1: Checkout > Billing > Ledger (call Storefront)
  tier 1: Billing > Ledger (call Payments)
Cycles: 0`);
  expect(first).toContain('"types":{"launched":"datetime"}');
  expect(second).toBe(first);
});

test("the architecture example finds the breach of its rule, and draws one team's view", () => {
  const [report, diagram] = typedExample("architecture").split("\n\n");
  expect(report).toBe(`Shop reads Accounts: tell #storefront
Breaches once mended: 0
Billing is in tier 1
Ledger is in tier 2`);
  expect(diagram.match(/\w+(?=<br)/g)).toEqual(["Payments", "Billing", "Ledger", "Accounts"]);
});

test("the inventory example keeps what was drawn by hand through two imports", () => {
  expect(example("inventory")).toBe(`Storefront -OWNS-> checkout (tier 1)
checkout -CALLS-> ledger (tier 1)
checkout -CALLS-> loyalty (tier 2)
checkout has the note: Split this up
`);
});

test("every link between pages leads somewhere", () => {
  const pages = [
    "README.md",
    "MIGRATION.md",
    ...readdirSync("docs")
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const anchors = (page) =>
    readFileSync(page, "utf8")
      .match(/(?<=^#+ ).*/gm)
      .map((heading) => heading.toLowerCase().replaceAll(" ", "-"));
  const broken = pages.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(/\]\((?!https:)([\w./-]*)(?:#([\w-]+))?\)/g)].flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return existsSync(target) && (!anchor || anchors(target).includes(anchor)) ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
