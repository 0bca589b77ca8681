import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mergeFiles } from "../../src/cli/work/merge-files.js";
import { fromArrows } from "../../src/index.js";
import * as app from "../support/arrows-app.js";
import { folderWith } from "../support/cli.js";
import * as people from "../support/two-people.js";

const SEED = Number(process.env.TEST_SEED ?? 20260101);
const RUNS = Number(process.env.TEST_RUNS ?? 300);
const emptyCanvas = () => app.saved({ nodes: [], relationships: [] });
const isDrawn = ({ style }) => style.truth !== undefined;
/** A file may keep the app's blank nodes, so long as they are not read as nodes. */
function asRead(text) {
  const drawing = JSON.parse(text);
  const ids = new Set(
    fromArrows(text)
      .unwrap()
      .graph.nodes.map(({ id }) => id),
  );
  return { ...drawing, nodes: drawing.nodes.filter(({ id }) => ids.has(id)) };
}

/** A committed drawing, some or all of whose nodes no one has stamped, and the tab that it was last exported from. */
function history(random) {
  const size = 2 + random.below(8);
  const first = app.exported(people.drawNodes(random, emptyCanvas(), 0, size));
  const stamped = random.chance(0.8) ? people.stamp(first) : first;
  const tab = people.drawNodes(
    random,
    random.chance(0.5) ? app.imported(stamped) : app.saved(stamped),
    size,
    1 + random.below(5),
  );
  const text = app.exported(tab);
  return {
    tab,
    base: random.pick([text, text, text, people.stamp(text), people.format(people.stamp(text))]),
  };
}

/** Someone edits by Import, by a link or in the open tab, and mostly forgets to stamp or format. */
function session(random, { tab, base }, edits) {
  const canvas = random.pick([
    () => app.imported(base),
    () => app.imported(base),
    () => app.saved(base),
    () => app.saved(tab),
  ])();
  const text = app.exported(people.withEdits(canvas, edits));
  return random.pick([() => text, () => text, () => people.stamp(text), () => people.format(text, base)])();
}

async function mergesOf(runs, fits) {
  const outcomes = [];
  for (let run = 0; run < runs; run++) {
    const random = people.randomness(SEED + run);
    const past = history(random);
    const start = app.saved(past.base);
    const ours = people.randomEdits(random, start, 1000, 1 + random.below(3));
    const theirs = people.randomEdits(random, start, 2000, 1 + random.below(3), (edit) => fits(edit, ours));
    const texts = [past.base, session(random, past, ours), session(random, past, theirs)];
    const versions = texts.map((text) => ({ name: "f", path: "f.json", bytes: Buffer.from(text) }));
    const { bytes, conflicts } = await mergeFiles(versions, "keep");
    const clashes = ours.some((a) => theirs.some((b) => people.clash(a, b)));
    outcomes.push({
      run,
      texts,
      clashes,
      conflicts,
      merged: Buffer.from(bytes).toString(),
      start,
      edits: [...ours, ...theirs],
    });
  }
  return outcomes;
}

function expectRight({ run, texts, merged, start, edits }) {
  const [result, expected] = [asRead(merged), people.expectedOf(start, edits)];
  // A blank node that someone has stamped is a node.
  const drawn = ({ nodes, relationships }) => ({ nodes: nodes.filter(isDrawn), relationships });
  expect(people.truthOf(drawn(result)), `run ${run}`).toEqual(people.truthOf(drawn(expected)));
  const stampedBlanks = texts
    .flatMap((text) => JSON.parse(text).nodes)
    .filter((node) => !isDrawn(node) && node.style.artefact);
  if (stampedBlanks.length === 0) expect(result.nodes.every(isDrawn), `run ${run}`).toBe(true);

  // No uuid passes to another node, and one that a side wrote down stays with a node that still has its name.
  const written = texts.map((text) => people.uuidsOf(JSON.parse(text)));
  const now = people.uuidsOf(result);
  for (const { style, caption } of result.nodes.filter(isDrawn)) {
    const own = written.flatMap((uuids) => uuids.get(style.truth) ?? []);
    const others = written.flatMap((uuids) =>
      [...uuids].flatMap(([number, uuid]) => (number === style.truth ? [] : uuid)),
    );
    expect(others, `run ${run}`).not.toContain(now.get(style.truth));
    if (caption.startsWith("Name") && written.slice(1).some((uuids) => uuids.has(style.truth)))
      expect(own, `run ${run}`).toContain(now.get(style.truth));
  }
}

test("where two people make independent edits and forget to stamp, no merge is wrong, and few conflict", async () => {
  const outcomes = await mergesOf(RUNS, (edit, others) =>
    others.every((other) => people.areIndependent(edit, other)),
  );
  const clean = outcomes.filter(({ conflicts }) => conflicts.length === 0);
  for (const outcome of clean) expectRight(outcome);
  expect(clean.length / RUNS).toBeGreaterThanOrEqual(0.95);
});

test("where their edits cannot both stand, the merge says so", async () => {
  const outcomes = await mergesOf(RUNS, (edit, others) =>
    others.some((other) => !people.areIndependent(edit, other)),
  );
  const clean = outcomes.filter(({ conflicts }) => conflicts.length === 0);
  expect(outcomes.filter(({ clashes }) => clashes).length).toBeGreaterThan(RUNS / 2);
  expect(clean.filter(({ clashes }) => clashes).map(({ run }) => run)).toEqual([]);
  for (const outcome of clean.filter(({ edits }) => edits.filter(({ isLook }) => isLook).length < 2))
    expectRight(outcome);
});

test("git's own merge of 40 nodes in normal form is never wrong, and mostly clean", () => {
  const cwd = folderWith();
  const runs = RUNS / 3;
  let clean = 0;
  for (let run = 0; run < runs; run++) {
    const random = people.randomness(SEED + run);
    const base = people.format(people.stamp(app.exported(people.drawNodes(random, emptyCanvas(), 0, 40))));
    const start = app.saved(base);
    const ours = people.randomEdits(random, start, 1000, 1 + random.below(3));
    const theirs = people.randomEdits(random, start, 2000, 1 + random.below(3));
    const side = (edits) => people.format(app.exported(people.withEdits(app.imported(base), edits)), base);
    for (const [name, text] of Object.entries({ ours: side(ours), base, theirs: side(theirs) }))
      writeFileSync(join(cwd, name), text);
    const { status, stdout } = spawnSync("git", ["merge-file", "-p", "ours", "base", "theirs"], {
      cwd,
      encoding: "utf8",
    });
    if (status !== 0) continue;
    if (ours.some((a) => theirs.some((b) => people.clash(a, b)))) {
      // One deleted a node that the other drew a relationship to. git cannot see that, but every command does.
      expect(fromArrows(stdout).error?.message, `run ${run}`).toMatch(
        /which is no node's id\. It is on line \d+/,
      );
      continue;
    }
    expect(people.truthOf(asRead(stdout)), `run ${run}`).toEqual(
      people.truthOf(people.expectedOf(start, [...ours, ...theirs])),
    );
    clean++;
  }
  expect(clean / runs).toBeGreaterThanOrEqual(0.85);
});
