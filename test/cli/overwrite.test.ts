import { linkSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isEarlierOutput } from "../../src/cli/formats.js";
import { toArrows, toCypherCreate, toCypherMerge, toMermaid } from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import { artefact, folderWith } from "../support/cli.js";
import { fixture, graph } from "../support/graphs.js";

const FILES = {
  "g.json": fixture("people.json"),
  "h.json": fixture("projects.json"),
  "drawn.json": fixture("arrows/captions.json"),
  "stamped.json": toArrows(graph([1])),
  "whole.mmd": toMermaid(graph([1]), { lossless: true }),
  "f.mmd": "graph LR\n  %% the plan\n  a[Ada] --> b{Bo}\n",
  "README.md": '# Notes\n\n```mermaid\ngraph LR\n  n0(("Ada"))\n```\n',
  "package.json": '{ "name": "mine" }',
  "seed.cypher": "CREATE (:Person {name: 'Ada'})\n",
  "noted.cypher": `${toCypherMerge(graph([1]))}\n// run on Fridays\n`,
  "index.html": "<!doctype html><p>Mine</p>",
  "photo.json": Buffer.from([0, 0, 0, 0, 1]),
};

test.each([
  ["convert g.json -o README.md", /its text would be lost\. "artefact docs"/],
  ["convert g.json -o package.json", /not earlier output/],
  ["convert g.json -o photo.json", /not earlier output/],
  ["convert g.json -o drawn.json", /holds a drawing that is not earlier output of this command/],
  ["convert g.json -o seed.cypher", /not earlier output/],
  ["convert g.json -o noted.cypher", /not earlier output/],
  ["convert g.json -o f.mmd", /not earlier output/],
  ["convert g.json --to mermaid -o g.json", /Arrows drawing, which would be lost/],
  ["convert g.json --to cypher -o stamped.json", /Arrows drawing, which would be lost/],
  ["convert g.json --around Ada --depth 0 -o g.json", /the rest of it would be lost/],
  ["convert f.mmd -o f.mmd", /comments, shapes, subgraphs/],
  ["convert whole.mmd -o whole.mmd", /is the source/],
  ["combine g.json h.json -o README.md", /artefact docs/],
  ["compose g.json drawn.json -o package.json", /not earlier output/],
  ["diff g.json h.json -o README.md", /artefact docs/],
  ["view g.json --no-open -o index.html", /not earlier output/],
])("%s is refused, and done with --force", (line, loss) => {
  const cwd = folderWith(FILES);
  const args = line.split(" ");
  const isUntouched = () => readFileSync(join(cwd, args.at(-1))).equals(Buffer.from(FILES[args.at(-1)]));
  const { status, stderr } = artefact(args, { cwd });
  expect([status, isUntouched()]).toEqual([1, true]);
  expect(stderr).toMatch(loss);
  expect(stderr).toMatch(/another name, or add --force/);
  artefact([...args, "--force"], { cwd });
  expect(isUntouched()).toBe(false);
});

test("a source is known under another name", () => {
  const cwd = folderWith(FILES);
  linkSync(join(cwd, "whole.mmd"), join(cwd, "alias.mmd"));
  expect(artefact(["convert", "whole.mmd", "-o", "./alias.mmd"], { cwd }).status).toBe(1);
});

test.each([
  "convert -o out.json",
  "convert --to drawing -o out.json",
  "convert --to arrows-link -o out.txt",
  "convert --colours auto -o out.md",
  "convert -o out.cypher",
  "view --no-open -o out.html",
  "diff stamped.json -o out.txt",
  "diff stamped.json -o out.mmd",
])("earlier output of %s is replaced, also after git changed its line ends", (line) => {
  const cwd = folderWith(FILES);
  const path = join(cwd, line.split(" ").at(-1));
  artefact([...line.split(" "), "g.json"], { cwd });
  const first = readFileSync(path, "utf8").replaceAll("\n", "\r\n");
  writeFileSync(path, first);
  expect(artefact([...line.split(" "), "h.json"], { cwd }).stderr).not.toContain("error");
  expect(readFileSync(path, "utf8")).not.toBe(first);
});

test.each(["arrows", "drawing"])(
  "output in the %s form is no longer replaced once a change is merged into it",
  (to) => {
    const cwd = folderWith(FILES);
    const run = (line) => artefact(line.split(" "), { cwd });
    const generate = `convert g.json --to ${to} -o out.json`;
    run(generate);
    run(`convert out.json --to ${to} -o base.json`);
    expect([run("stamp out.json").status, run(generate).status]).toEqual([0, 0]);
    writeFileSync(
      join(cwd, "theirs.json"),
      readFileSync(join(cwd, "base.json"), "utf8").replace('"Ada"', '"Ava"'),
    );
    for (let round = 0; round < 2; round++) {
      expect(run("merge base.json out.json theirs.json -o out.json").status).toBe(0);
      expect(run(generate).stderr).toContain("holds a drawing that is not earlier output of this command");
    }
    expect(run("convert out.json").stdout).toContain('"Ava"');
    expect(run("convert out.json").stdout).not.toContain("edited");
  },
);

test("whatever a writer makes is known as earlier output", async () => {
  const options = { properties: "all", colours: "auto", groupBy: "name", describe: true, lossless: true };
  const writers = [toArrows, toCypherCreate, toCypherMerge, toMermaid, (made) => toMermaid(made, options)];
  await fc.assert(
    fc.asyncProperty(artefacts({ typed: true }), async (made) => {
      for (const write of writers) expect(await isEarlierOutput(`${write(made)}\n`), write(made)).toBe(true);
    }),
  );
});

test("a long integer keeps its digits when stamped in place, and node-link JSON does not pass for a drawing", () => {
  const cwd = folderWith({
    "f.json": fixture("cases/bigint.json"),
    "n.json": fixture("cases/node-link.json"),
  });
  expect(artefact(["convert", "f.json", "-o", "f.json"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(artefact(["convert", "f.json", "--to", "cypher"], { cwd }).stdout).toContain(
    "{id: 9007199254740993}",
  );
  expect(artefact(["validate", "n.json"], { cwd }).stdout).toContain("2 nodes and 1 relationship");
  expect(artefact(["stamp", "n.json"], { cwd }).status).toBe(1);
});
