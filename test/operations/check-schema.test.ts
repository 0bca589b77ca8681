import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { checkSchema } from "../../src/index.js";
import { graph } from "../support/graphs.js";

const sample = graph(
  {
    1: { labels: ["Person"], properties: { name: "Ada", age: "old" } },
    2: { labels: ["constructor"], properties: { name: "Rex" } },
    3: {},
  },
  [
    [1, "KNOWS", 2, { since: "then" }],
    [1, "OWNS", 2],
  ],
);
const violations = (schema) =>
  checkSchema(sample, schema).error.details.violations.map(({ name, path }) => [name, ...path]);

test.each([
  ["zod", z],
  ["Valibot", v],
])("with %s, every violation is listed by name", (_, { object, number }) => {
  const KNOWS = { between: [["Person", "Person"]], properties: object({ since: number() }) };
  expect(violations({ nodes: { Person: object({ age: number() }) }, relationships: { KNOWS } })).toEqual([
    ["Ada", "age"],
    ["Ada -KNOWS-> Rex"],
    ["Ada -KNOWS-> Rex", "since"],
  ]);
});

test("only a closed schema refuses what it does not list", () => {
  const schema = { nodes: { Person: z.object({}) }, relationships: { KNOWS: {} } };
  expect(checkSchema(sample, schema).unwrap()).toBe(sample);
  expect(violations({ ...schema, closed: true })).toEqual([["Rex"], ["n2"], ["Ada -OWNS-> Rex"]]);
});

test.each([
  [{ nodes: { Person: { name: "string" } } }, /^nodes\.Person: expected a Standard Schema/],
  [{ nodes: { Person: z.object({}).refine(async () => true) } }, /asynchronous/],
  [
    { relationships: { KNOWS: { between: ["Person", "Person"] } } },
    /^relationships\.KNOWS\.between\[0\]: expected a pair/,
  ],
])("a schema that cannot be used is invalid (%#)", (schema, message) => {
  expect(checkSchema(sample, schema).error.message).toMatch(message);
});
