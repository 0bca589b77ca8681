import { expect, test } from "vitest";
import { libraryAt } from "../scripts/built-library.mjs";
import { once } from "../src/model/collections.js";
import { examples, runExamples } from "./support/doc-comments.js";

const local = examples.filter(({ needsServer }) => !needsServer);
const results = once(() => runExamples(local));

test.each(local.map((example, i) => ({ ...example, i })))(
  "the example at $place prints what it says",
  ({ printed, i }) => {
    expect(printed).not.toEqual([]);
    expect(results()[i]).toEqual(printed);
  },
);

test("every exported function is used in an example", async () => {
  const library = await libraryAt(".", ["index", "csv", "dot", "graphml", "html", "neo4j", "svg", "xlsx"]);
  const functions = Object.keys(library).filter((name) => /^[a-z]/.test(name));
  expect(functions.filter((name) => !examples.some(({ code }) => code.includes(`${name}(`)))).toEqual([]);
});
