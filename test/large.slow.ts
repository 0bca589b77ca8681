import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { graph, uuid } from "./support/graphs.js";

// Large enough to overflow the stack if anything recursed or spread arguments over nodes.
const SIZE = 150_000;
const numbers = [...Array(SIZE).keys()];

test.each([
  [
    "path",
    () =>
      graph(
        [...numbers, SIZE],
        numbers.map((n) => [n, "T", n + 1]),
      ),
  ],
  [
    "bundle of parallel relationships",
    () =>
      graph(
        [0, 1],
        numbers.map((n) => [0, "T", 1, { n }]),
      ),
  ],
])("a long %s goes through the operations and formats", (_, build) => {
  const made = build();
  const both = library
    .combine(made, library.fromArrows(library.toArrows(made), { uuid: uuid(1e9) }).unwrap())
    .unwrap();
  expect(library.neighbourhood(both, uuid(0), { depth: Infinity }).unwrap().graph.relationships.length).toBe(
    SIZE,
  );
  expect(library.diff(made, both).relationships).toEqual({ added: [], removed: [], changed: [] });
  expect(library.toCypherMerge(both).length).toBeGreaterThan(SIZE);
  expect(library.fromMermaid(library.toMermaid(both)).unwrap().graph.relationships.length).toBe(SIZE);
});
