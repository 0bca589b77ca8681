import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { artefact, folderWith } from "../support/cli.js";
import { fixture } from "../support/graphs.js";

const TEAM =
  "CREATE (a:Person {name: 'Ada', team: 'x'})-[:KNOWS]->(b:Person {name: 'Bo', team: 'y'})-[:KNOWS]->(:Person {name: 'Cy', team: 'y'})";
const marked = (words) => `<!-- artefact: ${words} -->\n<!-- /artefact -->\n`;
const chain = (direction) =>
  `graph ${direction}\n${Array.from({ length: 20 }, (_, i) => `s${i}[Step number ${i}]`).join(" --> ")}`;

function inFolder(files = {}) {
  const cwd = folderWith({ "team.cypher": TEAM, ...files });
  return {
    run: (line) => artefact(line.split(" "), { cwd }),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
  };
}

test("each flag changes the picture", () => {
  const { run } = inFolder();
  const flags = [
    "--direction RL",
    "--direction BT",
    "--layout network",
    "--group-by team",
    "--colours Person=red",
    "--shape hexagon",
    "--theme light",
    "--theme dark",
    "--properties team",
  ];
  const pictures = ["", ...flags].map((each) => run(`convert team.cypher --to svg ${each}`.trim()).stdout);
  expect(pictures.filter((svg) => !svg.startsWith("<svg"))).toEqual([]);
  expect(new Set(pictures).size).toBe(flags.length + 1);
}, 60_000);

test.each([
  ["--to mermaid --theme dark", "--theme is for SVG"],
  ["--to cypher --layout layers", "--layout is for SVG"],
  ["--to svg --lossless", "cannot be read back"],
  ["--to svg --layout network --direction LR", "--direction: needs layers"],
])("%s is refused", (flags, message) => {
  const { status, stdout, stderr } = inFolder().run(`convert team.cypher ${flags}`);
  expect(stderr).toContain(message);
  expect([status > 0, stdout]).toEqual([true, ""]);
});

test("a drawing is laid out in the direction that is asked for", () => {
  const { stdout } = inFolder().run("convert team.cypher --to drawing --direction BT");
  const places = Object.fromEntries(JSON.parse(stdout).nodes.map((node) => [node.caption, node.position]));
  expect(places.Ada.y).toBeGreaterThan(places.Bo.y);
  expect(places.Bo.y).toBeGreaterThan(places.Cy.y);
});

test("the picture of a diff tells its three kinds apart without colour", () => {
  const { run, read } = inFolder({ "new.cypher": TEAM.replace("Cy", "Di").replace("'x'", "'z'") });
  expect(run("diff team.cypher new.cypher --match-on name -o d.svg").status).toBe(1);
  const nodes = read("d.svg").match(/<g class="node".*/g);
  const outlines = ["+ Di", "- Cy", "~ Ada", "Bo"].map((name) =>
    nodes.find((node) => node.includes(`>${name}`)).match(/stroke-(?:width|dasharray)="[^"]*"/g),
  );
  expect(new Set(outlines.map(String)).size).toBe(4);
});

test("the picture of a diff names nodes as other pictures do", () => {
  const script = (id) => `CREATE (:Service {id: 'auth'})-[:CALLS]->(:Service {id: '${id}'})`;
  const { run } = inFolder({ "a.cypher": script("billing"), "b.cypher": script("mail") });
  const { stdout } = run("diff a.cypher b.cypher --match-on id --to svg");
  for (const name of [">auth<", ">- billing<", ">+ mail<"]) expect(stdout).toContain(name);
});

const released = (changes = {}) =>
  inFolder({
    ...Object.fromEntries(
      ["page.md", "chart.mmd", "chart.svg"].map((name) => [name, fixture(`release-0.2.0/docs/${name}`)]),
    ),
    ...changes,
  });

test("docs --check accepts the picture that 0.2.0 drew, and docs draws it anew", () => {
  const { run, read } = released();
  expect(run("docs page.md --check").status).toBe(0);
  expect(run("docs page.md").stdout).toContain("1 diagram redrawn");
  expect(read("chart.svg")).toContain('class="frame"');
  expect(run("docs page.md --check").status).toBe(0);
});

test.each([
  ["chart.mmd", "Flour", "Rye"],
  ["page.md", "svg=", "direction=RL svg="],
])("the old picture is stale after a change to %s", (name, from, to) => {
  const { run } = released({ [name]: `${fixture(`release-0.2.0/docs/${name}`)}`.replace(from, to) });
  expect(run("docs page.md --check").status).toBe(1);
});

test("a marker takes a theme for SVG, and refuses it for Mermaid", () => {
  const { run, read } = inFolder({
    "a.md": marked("team.cypher svg=a.svg theme=dark"),
    "b.md": marked("team.cypher theme=dark"),
  });
  expect(run("docs a.md b.md").stderr).toMatch(/b\.md:1: --theme is for SVG/);
  expect(read("a.svg")).toContain("#0d1117");
});

test.each([
  ["LR", "tidy", true],
  ["LR", "svg=a.svg", true],
  ["TB", "tidy", false],
  ["TB", "svg=a.svg", false],
])("a long %s chain with %s is warned of: %s", (direction, words, isWarned) => {
  const { run } = inFolder({ "a.mmd": chain(direction), "a.md": marked(`a.mmd ${words}`) });
  const { status, stderr } = run("docs a.md");
  expect([status, /a\.md:1: .*pixels high.*--around/.test(stderr)]).toEqual([0, isWarned]);
});

test.each([
  ["convert team.cypher --to dot", "--direction TB"],
  ["convert team.cypher --to dot", "--tidy"],
  ["convert team.cypher", "--group-by team"],
  ["convert team.cypher --to drawing", "--shape hexagon"],
  ["convert team.cypher --to cypher", "--colours auto"],
  ["convert team.cypher --to graphml", "--lossless"],
  ["query team.cypher --reach Ada", "--direction TB"],
  ["diff team.cypher team.cypher", "--direction TB"],
])("%s warns of %s, and gives what it would without it", (command, flag) => {
  const { run } = inFolder();
  const { stderr, ...result } = run(`${command} ${flag}`);
  expect(stderr).toMatch(new RegExp(`^warning: ${flag.split(" ")[0]} is for Mermaid.*\n$`));
  expect(run(command)).toEqual({ ...result, status: 0, stderr: "" });
});

test.each([
  "convert team.cypher --to mermaid --tidy --direction TB --shape hexagon --group-by team --lossless",
  "convert team.cypher --to drawing --direction TB",
  "convert team.cypher --to dot --summary",
  "convert bare.cypher --to mermaid --summary",
  "query team.cypher --reach Bo --direction in",
])("%s gives no warning", (command) => {
  const { run } = inFolder({ "bare.cypher": "CREATE (:A)-[:TO]->(:B)" });
  expect(run(command)).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["diff team.cypher team.cypher -o d.png", "cannot draw a .png picture, so the file will hold plain text"],
  [
    "convert team.cypher --to svg -o d.PDF",
    'cannot draw a .PDF picture, so the file will hold the format "svg"',
  ],
])("%s says that the file is no such picture", (command, message) => {
  expect(inFolder().run(command)).toMatchObject({ status: 0, stderr: expect.stringContaining(message) });
});

test.each([
  ...["dot", "json", "arrows", "CSV", "tsv", "xlsx", "cypher", "graphml", "jsonl", "gexf"].map(
    (extension) => `diff team.cypher team.cypher -o d.${extension}`,
  ),
  "diff team.cypher team.cypher --to mermaid -o d.svg",
  "convert team.cypher --to dot -o d.json",
  "convert team.cypher --to xlsx -o d.csv",
  "view team.cypher --no-open -o d.svg",
  "merge team.cypher team.cypher team.cypher -o d.png",
])("%s warns that the file is not what its name promises", (command) => {
  const { status, stderr } = inFolder().run(command);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: .*d\.\w+: .*holds? .*\n$/)]);
});

test.each([
  "diff team.cypher team.cypher -o d.txt",
  "diff team.cypher team.cypher -o d",
  "diff team.cypher team.cypher --to text -o d.md",
  "convert team.cypher --to drawing -o d.ARROWS",
  "convert team.cypher --to node-link -o d.json",
  "convert team.cypher --to graphology -o d.json",
  "convert team.cypher --to cypher-create -o d.cql",
  "convert team.cypher --to neo4j-csv -o d.csv",
  "convert team.cypher --to graphml -o d.xml",
])("%s has a name that suits what is written", (command) => {
  expect(inFolder().run(command)).toMatchObject({ status: 0, stderr: "" });
});

test("a merge refuses to write its two tables to one file", () => {
  expect(inFolder().run("merge team.cypher team.cypher team.cypher -o d.tsv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("CSV is two tables"),
  });
});

test("a diff in words or in Mermaid shows no made-up id", () => {
  const script = (id, more) => `CREATE (a:Service {id: 'auth'})-[:CALLS]->(:Service {id: '${id}'})${more}`;
  const { run } = inFolder({
    "a.cypher": script("billing", ""),
    "b.cypher": script("mail", ", (a)-[:USES]->(:Cache)-[:ON]->()"),
  });
  const [words, diagram] = ["text", "mermaid"].map(
    (format) => run(`diff a.cypher b.cypher --match-on id --to ${format}`).stdout,
  );
  expect(words.match(/(?<=^ {2})[-+].*/gm)).toEqual([
    "+ mail (Service)",
    "+ (Cache)",
    "+ (no name)",
    "- billing (Service)",
    "+ auth -CALLS-> mail",
    "+ auth -USES-> (Cache)",
    "+ (Cache) -ON-> (no name)",
    "- auth -CALLS-> billing",
  ]);
  expect(diagram.match(/(?<=n\d\(")[^"<]*/g)).toEqual([
    "#43; mail",
    "#43; Cache",
    "#43; (no name)",
    "#45; billing",
    "auth",
  ]);
});

test.each([
  ["graph BT; a --> b", [], "y"],
  ["graph RL; a --> b", [], "x"],
  ["digraph { rankdir=BT; a -> b }", [], "y"],
  ["graph BT; a --> b", ["--direction", "RL"], "x"],
])("the drawing of %j with %j runs backwards along %s, and gains no style", (input, flags, axis) => {
  const { stdout } = artefact(["convert", "-", "--to", "drawing", ...flags], { input });
  const [a, b] = JSON.parse(stdout).nodes.map(({ position }) => position);
  expect(a[axis] - b[axis]).toBeGreaterThan(100);
  expect(stdout).not.toContain("mermaid-");
});

test("a diff tells a changed node from the unchanged ones with its labels", () => {
  const script = "CREATE (:Reading {day: 1}), (:Reading {day: 2})";
  const { run } = inFolder({ "a.cypher": script, "b.cypher": `${script}, (:Reading {day: 3})` });
  expect(run("diff a.cypher b.cypher --match-on day").stdout).toContain("+ day: 3 (Reading)");
});
