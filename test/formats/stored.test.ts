import { expect, test } from "vitest";
import { fromArrows, fromMermaid } from "../../src/index.js";
import { fixture } from "../support/graphs.js";

// These files stand for what users have stored. They are never regenerated; a new format gets a new folder.
test.each([
  ["arrows.json", 1, fromArrows],
  ["lossless.mmd", 1, fromMermaid],
  ["arrows.json", 2, fromArrows],
  ["drawing.json", 2, fromArrows],
  ["lossless.mmd", 2, fromMermaid],
])("%s in format %i opens whole", (name, format, read) => {
  const stored = (file) => fixture(`format-${format}/${file}`);
  expect(read(stored(name)).unwrap()).toEqual(JSON.parse(stored("artefact.json")));
});
