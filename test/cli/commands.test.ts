import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseWithMermaid } from "../../scripts/mermaid-parser.mjs";
import {
  fromArrows,
  toArrows,
  toArrowsLink,
  toCypherCreate,
  toCypherMerge,
  toMermaid,
} from "../../src/index.js";
import { artefact, BIN, ENCODINGS, folderWith } from "../support/cli.js";
import { fixture, graph } from "../support/graphs.js";

const PEOPLE = "fixtures/people.json";
const GARDEN = ["people.json", "plots.json", "plants.mmd"].map((name) => `fixtures/garden/${name}`);
const people = fromArrows(fixture("people.json")).unwrap();
const names = ({ stdout }) =>
  fromArrows(stdout)
    .unwrap()
    .graph.nodes.map((node) => node.properties.name);

describe("convert", () => {
  test.each([
    [[], toArrows],
    [["--to", "arrows-link"], toArrowsLink],
    [["--to", "mermaid"], toMermaid],
    [["--to", "cypher"], toCypherMerge],
    [["--to", "cypher-create"], toCypherCreate],
  ])("%j writes data to stdout", (flags, write) => {
    expect(artefact(["convert", "-", ...flags], { input: fixture("people.json") })).toEqual({
      status: 0,
      stdout: `${write(people)}\n`,
      stderr: "",
    });
  });

  test.each([
    ["a.cypher", "MERGE"],
    ["a.mmd", "---"],
    ["a.md", "```mermaid"],
    ["a.html", "<!doctype"],
    ["a.JSON", "{"],
  ])("-o %s picks the format", (name, start) => {
    const folder = folderWith();
    expect(artefact(["convert", PEOPLE, "-o", join(folder, name)]).stdout).toBe("");
    expect(readFileSync(join(folder, name), "utf8").slice(0, start.length)).toBe(start);
    expect(readdirSync(folder)).toEqual([name]);
  });

  test("flags mirror the options", () => {
    const flags =
      "--to mermaid --title T --description D --base-label B --direction TB --shape rounded --colours Person=#ffcc00 --group-by name --properties since --lossless";
    const options = {
      direction: "TB",
      shape: "rounded",
      colours: { Person: "#ffcc00" },
      groupBy: "name",
      properties: ["since"],
      lossless: true,
    };
    const expected = toMermaid({ ...people, title: "T", description: "D", baseLabel: "B" }, options);
    expect(artefact(["convert", PEOPLE, ...flags.split(" ")]).stdout).toBe(`${expected}\n`);
  });

  test("a drawing is stamped in place, through a link, keeping its mode", () => {
    const cwd = folderWith({ "real.json": fixture("arrows/captions.json") });
    symlinkSync("real.json", join(cwd, "f.json"));
    chmodSync(join(cwd, "real.json"), 0o640);
    const stamp = () =>
      artefact(["convert", "f.json", "-o", "f.json"], { cwd }) &&
      readFileSync(join(cwd, "real.json"), "utf8");
    const stamped = stamp();
    expect(JSON.parse(stamped)).toMatchObject(JSON.parse(fixture("arrows/captions.json")));
    expect(JSON.parse(stamped).nodes[0].properties.uuid).toBe(
      fromArrows(fixture("arrows/captions.json")).value.graph.nodes[0].uuid,
    );
    expect(stamp()).toBe(stamped);
    expect([
      lstatSync(join(cwd, "f.json")).isSymbolicLink(),
      statSync(join(cwd, "f.json")).mode & 0o777,
    ]).toEqual([true, 0o640]);
  });

  test("Mermaid is read from a file, from Markdown and from stdin", () => {
    const markdown =
      "# Notes\n\n```mermaid\npie\n```\n\n- item\n\n  ```mermaid\n  graph LR\n    a[Zoë] --> b\n  ```\n";
    const cwd = folderWith({
      "notes.md": ENCODINGS["UTF-16LE"](markdown),
      "bad.md": markdown.replace("-->", "->"),
      "two.md": markdown.repeat(2),
    });
    expect(names(artefact(["convert", "notes.md"], { cwd }))).toEqual(["Zoë", "b"]);
    expect(names(artefact(["convert", "-"], { input: markdown }))).toEqual(["Zoë", "b"]);
    expect(names(artefact(["convert", "-"], { input: "graph LR; a" }))).toEqual(["a"]);
    expect(artefact(["convert", "bad.md"], { cwd }).stderr).toMatch(/^error: bad\.md: line 11, /);
    expect(artefact(["convert", "two.md"], { cwd }).stderr).toMatch(/second of 2 flowcharts/);
  });

  test("warnings go to stderr, name the file, and speak of flags", () => {
    expect(artefact(["convert", "fixtures/arrows/captions.json", "--to", "cypher"])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: fixtures\/arrows\/captions\.json: .*--caption-as name/),
    });
  });

  test("a closed pipe is quiet", () => {
    const cwd = folderWith({ "big.json": toArrows(graph([...Array(5000).keys()])) });
    const script = '"$0" "$1" convert big.json | head -c 1';
    expect(spawnSync("sh", ["-c", script, process.execPath, BIN], { cwd, encoding: "utf8" })).toMatchObject({
      stdout: "{",
      stderr: "",
    });
  });
});

describe("combine and compose", () => {
  const combined = (...flags) =>
    artefact(["combine", ...GARDEN, "--match-on", "name", "--caption-as", "name", ...flags]);

  test("files in both formats are matched by name, the same way each time", () => {
    expect(names(combined())).toEqual([
      "Ada",
      "Bo",
      "Cy",
      "North bed",
      "Orchard",
      "Beans",
      "Maize",
      "Quince",
    ]);
    expect(combined().stdout).toBe(combined().stdout);
    expect(names(artefact(["compose", ...GARDEN]))).toHaveLength(12);
  });

  test("the result can be cut down", () => {
    expect(names(combined("--label", "Plot", "--label", "Person"))).toHaveLength(5);
    expect(names(combined("--around", "Quince", "--depth", "2"))).toEqual(["Ada", "Cy", "Orchard", "Quince"]);
  });
});

describe("diff", () => {
  const files = () => ({
    cwd: folderWith({
      "old.mmd": "graph LR\n a[Ada] -->|KNOWS| b[Bo]; a -->|OWNS| r[Rex]",
      "new.mmd": 'graph LR\n a(("Ada<br/>Lead")) -->|KNOWS| b[Bo] -->|MET| c[Cy]',
    }),
  });

  test("a difference is told in words, and exits 1", () => {
    expect(artefact(["diff", "old.mmd", "new.mmd", "--match-on", "name"], files())).toEqual({
      status: 1,
      stderr: "",
      stdout: `Nodes
  + Cy
  - Rex
  ~ Ada (Lead)
      labels: [] → ["Lead"]
Relationships
  + Bo -MET-> Cy
  - Ada -OWNS-> Rex
1 node added, 1 removed, 1 changed; 1 relationship added, 1 removed.
`,
    });
  });

  test("the diagram marks changes by sign and line, as well as by colour", async () => {
    const { stdout } = artefact(
      ["diff", "old.mmd", "new.mmd", "--namespace", "x", "--to", "mermaid"],
      files(),
    );
    expect(names(artefact(["convert", "-"], { input: stdout })).map((name) => name.split("\n")[0])).toEqual([
      "+ Cy",
      "- Rex",
      "~ Ada",
      "Bo",
    ]);
    expect((await parseWithMermaid(stdout)).edges.map(({ stroke }) => stroke)).toEqual(["thick", "dotted"]);
  });

  test.each([
    ["d.md", "```mermaid"],
    ["d.MMD", "graph LR"],
    ["d.json", "Nodes"],
  ])("-o %s picks the form", (name, start) => {
    const { cwd } = files();
    artefact(["diff", "old.mmd", "new.mmd", "-o", name], { cwd });
    expect(readFileSync(join(cwd, name), "utf8").split("\n")[0]).toBe(start);
  });

  test("no difference exits 0, and trouble 2", () => {
    expect(artefact(["diff", PEOPLE, PEOPLE])).toMatchObject({ status: 0, stdout: "No differences.\n" });
    expect(artefact(["diff", PEOPLE, "absent.json"]).status).toBe(2);
  });
});

test("validate goes on past a bad file", () => {
  expect(artefact(["validate", "fixtures/arrows/broken.json", PEOPLE])).toEqual({
    status: 1,
    stdout: `${PEOPLE}: valid, 2 nodes and 1 relationship\n`,
    stderr:
      'error: fixtures/arrows/broken.json: line 4, column 3: broken JSON: expected a value, found "]"\n',
  });
});

test("view prints the path of its page", () => {
  const page = join(folderWith(), "page.html");
  expect(artefact(["view", PEOPLE, GARDEN[2], "--no-open", "-o", page, "--style", "sand_talk"]).stdout).toBe(
    `${page}\n`,
  );
  expect(readFileSync(page, "utf8")).toMatch(/<html lang="en" data-theme="sand_talk">.*Quince/s);
});

test.each([
  [1, "convert absent.json", /absent\.json: no such file/],
  [1, "convert fixtures", /fixtures: is a folder/],
  [1, `convert ${PEOPLE} -o absent/x.json`, /absent\/x\.json: there is no folder absent; make it first/],
  [1, `convert ${PEOPLE} --around Nobody`, /no node has the name or uuid "Nobody"/],
  [1, `convert ${PEOPLE} --label Robot`, /no node has the label "Robot"/],
  [1, `combine ${PEOPLE} ${GARDEN[2]}`, /plants\.mmd: no node is shared with .*--match-on name/],
  [1, `compose ${PEOPLE} fixtures/projects.json`, /share nodes/],
  [2, "", /Usage/],
  [2, "frobnicate", /unknown command/],
  [2, `convert ${PEOPLE} --to pdf`, /Allowed choices/],
  [2, `convert ${PEOPLE} -o x.pdf`, /add --to/],
  [2, `convert ${PEOPLE} --depth 2`, /--depth needs --around/],
  [2, `convert ${PEOPLE} --colours Person=mauve`, /hex colour/],
  [2, "combine - -", /only be read once/],
  [2, "db drop notes", /add --yes/],
])("exit %i for: artefact %s", (status, line, message) => {
  const ran = artefact(line.split(" ").filter(Boolean));
  expect(ran).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(ran.stderr).not.toMatch(/\n\s+at /);
});

test("users' text cannot steer the terminal", () => {
  const cwd = folderWith({
    "a.mmd": "graph LR",
    "b.mmd": 'graph LR\n a["#27;[2J"]',
    "c.mmd": "graph LR\n a \u001b[2J",
  });
  for (const { stdout, stderr } of [
    artefact(["diff", "a.mmd", "b.mmd"], { cwd }),
    artefact(["validate", "c.mmd"], { cwd }),
  ]) {
    expect(stdout + stderr).toMatch(/\\u001b\[2J/i);
    expect(stdout + stderr).not.toContain("\u001b");
  }
});

test.each([
  "",
  "convert",
  "combine",
  "compose",
  "validate",
  "diff",
  "docs",
  "view",
  "push",
  "pull",
  "db",
  "stamp",
  "merge",
  "git-setup",
  "apply",
  "remove",
  "query",
  "edit",
  "import",
  "fmt",
])("artefact %s --help shows examples", (command) => {
  expect(artefact([command, "--help"].filter(Boolean))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Examples:\n {2}artefact /),
  });
});

test.each([
  "combine a.json b.json --match-on name --on-conflict error",
  "combine a.json a.json",
  "compose a.json a.json",
  "combine a.json base.json --match-on name",
  "combine a.json twins.json --match-on name",
  "convert big.json --to cypher",
  "convert big.json --to mermaid",
  "convert big.json --to arrows-link",
  "validate own.json",
])("the message of %s names no function or option of the library", (line) => {
  const ada = (age) => ({ properties: { name: "Ada", age } });
  const bytes = {
    properties: { raw: [1] },
    types: { raw: "bytes" },
    appearance: { caption: "x".repeat(2 ** 21) },
  };
  const cwd = folderWith({
    "a.json": toArrows(graph({ 1: ada(1) }, [], { baseLabel: "A" })),
    "b.json": toArrows(graph({ 2: ada(2) })),
    "base.json": toArrows(graph({ 2: ada(1) }, [], { baseLabel: "A" })),
    "twins.json": toArrows(graph({ 2: ada(1), 3: ada(1) })),
    "big.json": toArrows(graph({ 1: bytes }, Array(600).fill([1, "T", 1]))),
    "own.json": JSON.stringify({ ...graph({ 1: ada(1) }), uuid: "x" }).replace('"age":1', '"age":{}'),
  });
  const { stderr } = artefact(line.split(" "), { cwd });
  expect(stderr).not.toBe("");
  expect(stderr).not.toMatch(
    /\b(?:on|to|from|with|match|merge|allow|caption|base|uuid)[A-Z]|\w\(\)|Neo4j store/,
  );
});
