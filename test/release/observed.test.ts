import { join } from "node:path";
import { expect, test } from "vitest";
import { exportsOf, flagsOf, outputsOf } from "../../scripts/observe-release.mjs";
import { fixture } from "../support/graphs.js";

// Recorded from a build of the released commit, and never regenerated.
const released = JSON.parse(fixture("release-0.1.0/observed.json"));
const { ARTEFACT_CORPUS } = process.env;
const missing = (wanted, found) => wanted.filter((item) => !found.includes(item));

test("every export of 0.1.0 is still there", () => {
  expect(missing(released.exports, exportsOf("."))).toEqual([]);
});

test("every command, flag and choice of 0.1.0 is still there", () => {
  expect(missing(released.flags, flagsOf("."))).toEqual([]);
});

test.each(Object.entries(released.fixtures))(
  "%s gives the uuids and bytes of 0.1.0",
  async (name, outputs) => {
    expect(await outputsOf(".", join("fixtures", name))).toEqual(outputs);
  },
);

test.each(ARTEFACT_CORPUS ? Object.entries(released.corpus) : [])(
  "the public file %s gives the uuids and bytes of 0.1.0",
  async (name, outputs) => {
    expect(await outputsOf(".", join(ARTEFACT_CORPUS, name))).toEqual(outputs);
  },
);
