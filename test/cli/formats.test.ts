import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatOfFile } from "../../src/cli/formats.js";
import { readText } from "../../src/formats/text.js";
import { artefact, folderWith } from "../support/cli.js";
import { samples } from "../support/formats.js";
import { fixture } from "../support/graphs.js";

const project = (more = {}) => {
  const cwd = folderWith({
    "people.csv": "id,name\n1,Ada\n2,Bo\n",
    "knows.csv": "from,to,type\n1,2,KNOWS\n",
    "g.json": fixture("format-2/arrows.json"),
    ...more,
  });
  return {
    cwd,
    run: (line, input) => artefact(line.split(" "), { cwd, input }),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
  };
};

test.each([
  ["digraph { a -> b }", "dot"],
  ["// x\ngraph G\n{ a -- b }", "dot"],
  ["graph TD\n a{x} --> b", "mermaid"],
  ["sequenceDiagram\n a->>b: hi, there\n b->>a: hi, you", "mermaid"],
  ["// seed\ncreate (a)", "cypher"],
  ["from,to\na,b", "csv"],
  ["match;team\n1;2", "csv"],
  ['<?xml version="1.0"?>\n<graphml></graphml>', "graphml"],
  ['{"nodes":[{"id":1}],"links":[{"source":1,"target":1}]}', "node-link"],
  ['{"nodes":[],"relationships":[],"links":[{}]}', "arrows"],
])("%j is recognised as %s", (text, name) => {
  expect(formatOfFile("-", text).name).toBe(name);
});

for (const { name, format, paths } of samples()) {
  test(`${name} is recognised by its content`, () => {
    for (const path of paths) expect(formatOfFile("-", readText(readFileSync(path))).name).toBe(format);
  });
}

test("stdin in another tool's format becomes a diagram", () => {
  expect(project().run("convert - --to mermaid --tidy", 'digraph { "web" -> "db" }')).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("web --> db"),
  });
});

test("the tables of one command are one graph, also in a docs marker", () => {
  const { run, read } = project({
    "p.md": "<!-- artefact: people.csv knows.csv tidy -->\n<!-- /artefact -->\n",
  });
  expect(run("validate knows.csv g.json people.csv").stdout).toMatch(
    /^knows.csv, people.csv: valid, 2 nodes and 1 relationship\ng.json: valid/,
  );
  expect(run("query people.csv knows.csv --path Ada Bo").status).toBe(0);
  expect(run("docs p.md").status).toBe(0);
  expect(read("p.md")).toContain("ada -->|KNOWS| bo");
  expect(run("convert people.csv typo.csv").stderr).toMatch(/typo.csv: no such file/);
  expect(run("convert people.csv g.json").status).toBe(2);
  expect(run("apply people.csv knows.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--as"),
  });
});

test.each(["out.graphml", "out.dot", "out.json --to node-link", "out.json --to graphology"])(
  "-o %s replaces earlier output, and not a person's work",
  (target) => {
    const { cwd, run, read } = project();
    const [name] = target.split(" ");
    expect(run(`convert people.csv knows.csv -o ${target}`).status).toBe(0);
    expect(run(`convert g.json -o ${target}`).status).toBe(0);
    expect(run(`diff g.json ${name}`).status).toBe(0);
    expect(run(`convert ${name} -o ${name} --to arrows`).status).toBe(1);
    writeFileSync(join(cwd, name), ` ${read(name)}`);
    expect(run(`convert people.csv -o ${target}`).status).toBe(1);
  },
);

test("-o g.csv writes two tables, or neither", () => {
  const { run, read } = project({ "mine.relationships.csv": "source,target\na,b\n" });
  expect(run("convert g.json -o out.csv").status).toBe(0);
  expect(run("convert people.csv knows.csv -o out.csv").status).toBe(0);
  expect(read("out.relationships.csv")).toBe("\ufefffrom,to,type\nn0,n1,KNOWS\n");
  expect(run("convert g.json -o mine.csv")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect(() => read("mine.nodes.csv")).toThrow();
  expect(run("convert g.json --to csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("-o name.csv"),
  });
});

test("-o replaces the GraphML that release 0.2.0 wrote", () => {
  const old = String(fixture("other-tools/own-x-0.2.0.graphml"));
  const { run } = project({
    "old.graphml": old,
    "mine.graphml": old.replace("</graph>", "<!-- mine --></graph>"),
  });
  expect(["old", "mine"].map((name) => run(`convert g.json -o ${name}.graphml`).status)).toEqual([0, 1]);
});

test("--encoding reads files that declare none, alone or together", () => {
  const inLatin2 = (text) => Buffer.from(text.replace("Łódź", "\xa3\xf3d\xbc"), "latin1");
  const { run } = project({
    "a.csv": inLatin2("id,name\n1,Łódź\n2,Bo\n"),
    "a.dot": inLatin2('digraph { "Łódź" }'),
  });
  for (const files of ["a.csv", "a.csv knows.csv", "a.dot"])
    expect(run(`convert ${files} --encoding iso-8859-2`)).toMatchObject({
      stderr: "",
      stdout: expect.stringContaining("Łódź"),
    });
});

test.each([
  ["other.gexf", 1, /is GEXF, which cannot be read.*networkx/],
  ["other.gml", 1, /is GML, which/],
  ["other.ttl", 1, /is Turtle, which/],
  ["cytoscape.cyjs", 0, /2 nodes and 1 relationship/],
  ["apoc-lines.json", 0, /2 nodes/],
  ["nan.json", 0, /2 nodes and 1 relationship/],
])("%s is told from the other formats", (name, status, words) => {
  const result = project({ [name]: fixture(`other-tools/${name}`) }).run(`validate ${name}`);
  expect([result.status, result.stdout + result.stderr]).toEqual([status, expect.stringMatching(words)]);
});
