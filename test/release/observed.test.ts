import { join } from "node:path";
import { expect, test } from "vitest";
import { exportsOf, flagsOf, outputsOf } from "../../scripts/observe-release.mjs";
import { fromArrows } from "../../src/index.js";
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

// 0.1.0 rounded a long integer in this one. Its uuids stay.
const { "arrows/odd-values.json": corrected, ...unchanged } = released.fixtures;

test.each(Object.entries(unchanged))("%s gives the uuids and bytes of 0.1.0", async (name, outputs) => {
  expect(await outputsOf(".", join("fixtures", name))).toEqual(outputs);
});

test("a drawing whose long integer is now exact keeps the uuids of 0.1.0", async () => {
  const { uuid, Mermaid } = corrected;
  expect(await outputsOf(".", "fixtures/arrows/odd-values.json")).toMatchObject({ uuid, Mermaid });
  expect(fromArrows(fixture("arrows/odd-values.json")).unwrap().graph.nodes[0].uuid).toBe(
    "cefcb56d-769e-7007-b9f9-2d076aef5d2d",
  );
});

test.each(ARTEFACT_CORPUS ? Object.entries(released.corpus) : [])(
  "the public file %s gives the uuids and bytes of 0.1.0",
  async (name, outputs) => {
    expect(await outputsOf(".", join(ARTEFACT_CORPUS, name))).toEqual(outputs);
  },
);
