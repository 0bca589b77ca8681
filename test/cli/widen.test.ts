import { expect, test } from "vitest";
import { widened } from "../../src/cli/edit/widen.js";

const corners = (x, y) => [
  { x: 0, y: 0 },
  { x, y },
];

test.each([
  ["a square is stretched to the picture's shape", corners(500, 500), corners(800, 500)],
  ["a tall layout is stretched to twice its width at most", corners(100, 900), corners(200, 900)],
  ["a wide layout stays as it is", corners(900, 100), corners(900, 100)],
  ["a column stays as it is", corners(0, 900), corners(0, 900)],
  ["an empty drawing stays empty", [], []],
])("%s", (_, given, expected) => {
  expect(widened(given)).toEqual(expected);
});
