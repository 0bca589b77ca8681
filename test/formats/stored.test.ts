import { expect, test } from "vitest";
import { fromArrows, fromMermaid } from "../../src/index.js";
import { fixture } from "../support/graphs.js";

// These files stand for what users have stored. They are never regenerated; a new format gets a new folder.
test.each([
  ["arrows.json", fromArrows],
  ["lossless.mmd", fromMermaid],
])("%s in format 1 opens whole", (name, read) => {
  expect(read(fixture(`format-1/${name}`)).unwrap()).toEqual(JSON.parse(fixture("format-1/artefact.json")));
});
