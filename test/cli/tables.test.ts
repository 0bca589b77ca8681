import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeXlsx } from "hucre/xlsx";
import { expect, test } from "vitest";
import { artefact, BIN, folderWith } from "../support/cli.js";
import { fixture } from "../support/graphs.js";

const LOANS = fixture("tables/columns-by-number.csv");
const PEOPLE = "id,name\n1,Ada\n2,Bo\n";
const KNOWS = "from,to,type\n1,2,KNOWS\n";

function project(files) {
  const cwd = folderWith(files);
  const shell = (line) =>
    spawnSync("sh", ["-c", `artefact() { "${process.execPath}" "${BIN}" "$@"; }; ${line}`], {
      cwd,
      encoding: "utf8",
    });
  return { cwd, shell, run: (line) => artefact(line.split(" "), { cwd }) };
}

const workbook = (sheets) =>
  writeXlsx({ sheets: Object.entries(sheets).map(([name, rows]) => ({ name, rows })) });

test.each([
  ["an unknown header", { "it's here.csv": LOANS }, "4 nodes and 2 relationships"],
  [
    "two unclear tables",
    { "a.csv": LOANS, "b.csv": "buyer;seller\nEve;Fay\n" },
    "6 nodes and 3 relationships",
  ],
  ["a missing end", { "a.csv": "from,to\na,b\nc,\n" }, "2 nodes and 1 relationship"],
  [
    "a repeated key",
    { "a.csv": "id,title\n1,A\n2,B\n3,A\n", "b.csv": "from,to\nA,B\n" },
    "2 nodes and 1 relationship",
  ],
])("the refusal of %s ends with a command that works", (_, files, size) => {
  const { shell } = project(files);
  const { status, stderr } = shell("artefact validate *.csv");
  expect(status).toBe(1);
  expect(shell(/run: (artefact .*)\n$/.exec(stderr)[1])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(size),
  });
});

test("in a docs marker, a refusal says what to add to the marker", () => {
  const page = (flags) => `<!-- artefact: a.csv ${flags} -->\n<!-- /artefact -->\n`;
  const { cwd, run } = project({ "a.csv": LOANS, "p.md": page("") });
  writeFileSync(join(cwd, "p.md"), page(/add to the marker: (.*)/.exec(run("docs p.md").stderr)[1]));
  expect(run("docs p.md").status).toBe(0);
});

test.each(["u-v.csv", "entity.nodes.csv entity.edges.csv", "matrix-named.csv"])(
  "--explain gives the layout of %s, and flags that pin it",
  (names) => {
    const { shell } = project(
      Object.fromEntries(names.split(" ").map((name) => [name, fixture(`tables/${name}`)])),
    );
    const { stdout, stderr } = shell(`artefact convert ${names} --explain`);
    expect(stderr).toMatch(/layout: {3}1 ".*": the (?:start|node's id)/);
    expect(shell(`artefact convert ${names} ${/add: (.*)/.exec(stderr)[1]}`)).toMatchObject({
      stdout,
      stderr: "",
    });
  },
);

test("a workbook is read wherever tables are, also beside CSV", async () => {
  const { run } = project({
    "people.xlsx": await workbook({
      People: [
        ["id", "name"],
        [1, "Ada"],
        [2, "Bo"],
      ],
      Notes: [["Made in May."]],
    }),
    "knows.csv": KNOWS,
    "p.md": "<!-- artefact: people.xlsx knows.csv tidy -->\n<!-- /artefact -->\n",
  });
  expect(run("validate people.xlsx knows.csv")).toMatchObject({
    stdout: expect.stringContaining("2 nodes and 1 relationship"),
    stderr: expect.stringContaining(
      "passed over; to read one, name its columns (--table): people.xlsx/Notes",
    ),
  });
  expect(run("validate people.xlsx --table Notes:skip").stderr).toBe("");
  expect(run("query people.xlsx knows.csv --path Ada Bo").status).toBe(0);
  expect(run("docs p.md").status).toBe(0);
});

test("workbooks that each hold a whole graph stay apart", () => {
  const { run } = project({ "people.csv": PEOPLE, "knows.csv": KNOWS, "other.csv": "from,to\nCy,Di\n" });
  run("convert people.csv knows.csv -o a.xlsx");
  run("convert other.csv -o b.xlsx");
  expect(run("compose a.xlsx b.xlsx --to mermaid --tidy").stdout).toMatch(
    /ada -->\|KNOWS\| bo[\s\S]*cy --> di/,
  );
  expect(run("diff a.xlsx a.xlsx").status).toBe(0);
});

test("-o replaces a workbook that it wrote, and not one that a person saved", async () => {
  const mine = await workbook({
    Edges: [
      ["from", "to"],
      ["a", "b"],
    ],
  });
  const { cwd, run } = project({ "people.csv": PEOPLE, "knows.csv": KNOWS, "mine.xlsx": mine });
  expect(run("convert people.csv knows.csv -o out.xlsx").status).toBe(0);
  expect(run("convert people.csv -o out.xlsx").status).toBe(0);
  for (const line of [
    "convert people.csv -o mine.xlsx",
    "convert mine.xlsx -o mine.xlsx",
    "convert people.csv --to mermaid -o mine.xlsx",
  ])
    expect(run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining("--force") });
  expect(readFileSync(join(cwd, "mine.xlsx"))).toEqual(Buffer.from(mine));
});
