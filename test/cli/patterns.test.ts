import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fromCypher, toArrows } from "../../src/index.js";
import { artefact, folderWith } from "../support/cli.js";
import { blocksOf, runPage } from "../support/pages.js";

const drawing = (script) => toArrows(fromCypher(script).unwrap());
const schema = (
  labels,
) => `const any = { "~standard": { version: 1, vendor: "test", validate: (value) => ({ value }) } };
export default { nodes: { ${labels.map((label) => `${label}: any`)} }, closed: true,
  relationships: { OWNS: {}, CALLS: {}, USES: {} } };`;
const LABELS = ["Team", "Frontend", "Service", "Database"];
const FILES = {
  "arch.arrows": drawing(`CREATE (:Team {name: 'Payments'})-[:OWNS]->(b:Service {name: 'Billing'}),
    (b)-[:CALLS]->(:Service {name: 'Ledger'})-[:USES]->(d:Database {name: 'Accounts', pii: true}),
    (:Frontend {name: 'Web'})-[:USES]->(d)`),
  "teams.arrows": drawing("CREATE (:Teams {name: 'All'})"),
  "sketch.arrows": JSON.stringify({
    nodes: [{ id: "n0", caption: "Accounts", labels: ["Database"], properties: { pii: "true" } }],
    relationships: [],
  }),
  "clique.cypher": `UNWIND range(1, 14) AS i CREATE ({name: '${"n".repeat(20_000)}' + toString(i)});
    MATCH (a), (b) CREATE (a)-[:R]->(b)`,
  "all.mjs": schema([...LABELS, "Services"]),
  "few.mjs": schema(LABELS.slice(1)),
};
const run = (...args) => artefact(args, { cwd: folderWith(FILES) });
const VALID = "arch.arrows: valid, 5 nodes and 4 relationships\n";

describe("--pattern", () => {
  test.each([
    ["(s:Service)-[:USES*]->(d) WHERE d.pii", "s      | d\nLedger | Accounts\n1 match.\n"],
    [
      "p = (:Team)-[r]->()",
      "p                        | r\nPayments -OWNS-> Billing | Payments -OWNS-> Billing\n1 match.\n",
    ],
    ["(:Database)<--()", "Accounts <-USES- Ledger\nAccounts <-USES- Web\n2 matches.\n"],
    ["(t:Team)<--()", "No matches.\n"],
  ])("query prints the rows of %s", (pattern, stdout) => {
    expect(run("query", "arch.arrows", "--pattern", pattern)).toEqual({ status: 0, stdout, stderr: "" });
  });

  test.each(["convert", "query"])("%s draws what the matches pass through", (command) => {
    const { stdout } = run(command, "arch.arrows", "--pattern", "(:Team)-[*2]->()", "--to", "mermaid");
    expect(stdout.match(/Payments|Billing|Ledger|Accounts|Web/g)).toEqual(["Payments", "Billing", "Ledger"]);
  });

  test("it cuts before --label does, and gives the same bytes each time", () => {
    const args = [
      "compose",
      "arch.arrows",
      "teams.arrows",
      "--pattern",
      "(:Team)-->()",
      "--label",
      "Service",
    ];
    const { stdout } = run(...args);
    expect(JSON.parse(stdout).nodes.map(({ properties }) => properties.name)).toEqual(["Billing"]);
    expect(run(...args).stdout).toBe(stdout);
  });

  test.each([
    [["query", "--pattern", "(a)-[:R->(b)"], 1, /--pattern, column 8, at "->\(b\)": expected "]"/],
    [["query", "--pattern", "(:Taem)"], 0, /^warning: arch\.arrows: .*"Taem"\. The nearest is "Team"/],
    [["query", "--pattern", "(a)", "--direction", "in"], 2, /arrows say which way/],
    [["query", "--pattern", "(a)", "--cycles"], 2, /cannot be used with/],
    [["convert", "--pattern", "(a)", "--pattern", "(b)"], 2, /Give one pattern/],
    [["convert", "--pattern", "(:Team)<--()"], 0, /nothing matches the pattern/],
    [["convert", "--pattern", "(:Team)", "--around", "Web"], 1, /"Web", which --pattern leaves out/],
    [["convert", "--pattern", "(:Team)", "-o", "arch.arrows"], 1, /would be lost/],
  ])("%j exits %i, and says why", ([command, ...flags], status, message) => {
    expect(run(command, "arch.arrows", ...flags)).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });

  test("query lists every match of a pattern that has no variables", () => {
    const lines = run("query", "arch.arrows", "--pattern", "(), (), (), (), ()").stdout.split("\n");
    expect(lines).toHaveLength(5 ** 5 + 2);
    expect(lines.at(-2)).toBe("3,125 matches.");
  });

  test.each([
    ["query", "--pattern", "(a), (b), (c), (d), (e)"],
    ["query", "--pattern", "p = ()-[*4]->()"],
    ["validate", "--forbid", "()-[*]-()"],
  ])("%s %s %s is refused in a small heap, however long the names are", (command, ...flags) => {
    const options = { cwd: folderWith(FILES), env: { NODE_OPTIONS: "--max-old-space-size=512" } };
    expect(artefact([command, "clique.cypher", ...flags], options)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: .* more than the limit of/),
    });
  });

  const page = (pattern) => {
    const cwd = folderWith({
      ...FILES,
      "page.md": `<!-- artefact: arch.arrows tidy pattern="${pattern}" -->\n<!-- /artefact -->\n`,
    });
    return { ...artefact(["docs", "page.md"], { cwd }), text: readFileSync(join(cwd, "page.md"), "utf8") };
  };

  test("a marker draws the view of a pattern", () => {
    const { status, stderr, text } = page("(:Team {name: 'Payments'})-[:OWNS]->()-[:CALLS]->()");
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(text).toMatch(/```mermaid.*Billing.*Ledger/s);
    expect(text).not.toMatch(/Accounts|Web/);
  });

  test("a marker's warning says which marker it is about", () => {
    expect(page("(:Taem)")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: page\.md:1: .*The nearest is "Team"/),
    });
  });

  test.each([
    ["(:Team)-->()", /page\.md.*write -\[\]-> instead/],
    ["(:Team", /page\.md:1.*column 7: expected "\)"/],
  ])("a marker with %s is refused", (pattern, message) => {
    expect(page(pattern)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});

describe("validate", () => {
  const validate = (...flags) => run("validate", "arch.arrows", ...flags);

  test("--forbid lists the matches of each rule by name, and exits 1", () => {
    const rules = [
      "(:Frontend)-[:USES]->(:Database)",
      "(:Team)<--()",
      "(s:Service) WHERE NOT ()-[:OWNS]->(s)",
    ];
    expect(validate(...rules.flatMap((rule) => ["--forbid", rule]))).toEqual({
      status: 1,
      stdout: `arch.arrows: 1 match of the forbidden pattern ${rules[0]}
  Web -USES-> Accounts
arch.arrows: 1 match of the forbidden pattern ${rules[2]}
  Ledger
`,
      stderr: "",
    });
  });

  test("a rule with no match passes", () => {
    expect(validate("--forbid", "(:Database)-->()")).toEqual({ status: 0, stdout: VALID, stderr: "" });
  });

  test.each([
    ["(:Frontnd)-[:USES]->(:Database)", /^error: .*"Frontnd"\. The nearest is "Frontend"/],
    ["(:Frontend)-[:uses]->(:Database)", /^error: .*"uses"\. The nearest is "USES"/],
    ["(d) WHERE d.pi", /^error: .*"pi"\. The nearest is "pii"/],
    ["(:Frontend", /^error: --forbid, column 11: expected "\)"/],
  ])("the mistyped rule %s fails", (rule, message) => {
    expect(validate("--forbid", rule)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test.each([
    ["({name: 'Accounts'})", ["--caption-as", "name"]],
    ["({pii: true})", ["--infer-types"]],
  ])("the rule %s cannot pass a sketch for want of %j", (rule, flags) => {
    const args = ["validate", "sketch.arrows", "--forbid", rule];
    expect(run(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining(flags.join(" ")) });
    expect(run(...args, ...flags)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("1 match"),
      stderr: "",
    });
  });

  test("a rule against something that is nowhere, and is like nothing else, passes with a warning", () => {
    expect(validate("--forbid", "(:Deprecated)")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: .*No node has the label "Deprecated"/),
    });
  });

  test.each([
    [["--forbid", "(:Teams)-->()", "teams.arrows"]],
    [["--forbid", "(:Services)", "--schema", "all.mjs"]],
    [["--forbid", "(n) WHERE 'Services' IN labels(n) OR n['pi']"]],
  ])("with %j, a name that is nearly another is taken as meant", (flags) => {
    expect(validate(...flags)).toMatchObject({ status: 0, stderr: "" });
  });

  test("--schema names what breaks the schema, and exits 1", () => {
    expect(validate("--schema", "all.mjs")).toEqual({ status: 0, stdout: VALID, stderr: "" });
    expect(validate("--schema", "few.mjs")).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^error: arch\.arrows: .*Payments.*Team/),
    });
  });

  test("a schema that cannot be loaded passes no file", () => {
    expect(validate("--schema", "none.mjs")).toEqual({
      status: 1,
      stdout: "",
      stderr: "error: none.mjs: no such file or folder\n",
    });
  });
});

describe("docs/patterns.md", () => {
  test("its code runs", () => {
    expect(runPage("docs/patterns.md")).toEqual({
      status: 0,
      stderr: "",
      stdout: expect.stringMatching(
        /^(?:(?:Billing|Ledger) reaches Accounts\n){2}(?!.*Web).*Payments.*Ledger/s,
      ),
    });
  });

  test.each(blocksOf("docs/patterns.md", "console"))("command %# prints what the page shows", (block) => {
    const [, words, pattern, shown] = /^\$ artefact (.*?) '(.*?)'\n(.*)/s.exec(block);
    expect(run(...words.split(" "), pattern)).toMatchObject({ stdout: shown, stderr: "" });
  });
});
