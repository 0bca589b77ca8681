import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { removeNodes, toArrows, updateNode } from "../../src/index.js";
import * as app from "../support/arrows-app.js";
import { artefact, BIN, folderWith } from "../support/cli.js";
import { graph } from "../support/graphs.js";
import { commandEnv as env, freshLabel, freshName, freshWorld, run } from "../support/neo4j.js";
import { blocksOf } from "../support/pages.js";
import { asking, DONE, withoutCy, workplace } from "../support/workplace.js";

/** A drawing of Ada and Bo that has been applied once. */
function project() {
  const [name, label] = [freshName(), freshLabel()];
  const drawing = app.edited({ nodes: [], relationships: [] }, (canvas) => {
    const [ada, bo] = ["Ada", "Bo"].map((caption) =>
      app.addNode(canvas, caption, { labels: [label], properties: { age: "36" } }),
    );
    app.addLink(canvas, ada, "KNOWS", bo);
  });
  const file = `${name}.json`;
  const cwd = folderWith({ [file]: JSON.stringify(drawing, null, 2) });
  const here = {
    name,
    label,
    file,
    cwd,
    text: () => readFileSync(join(cwd, file), "utf8"),
    run: (...args) => artefact(args, { cwd, env }),
    inApp: (change) =>
      writeFileSync(join(cwd, file), JSON.stringify(app.edited(here.text(), change), null, 2)),
    people: async () =>
      (await run(`MATCH (n:${label}) RETURN n.name + ' ' + n.age AS who ORDER BY who`)).flat(),
    /** Runs the command on a terminal, and types what `answer` gives once it asks. */
    async onTerminal(args, answer) {
      const line = [process.execPath, BIN, ...args].map((word) => `'${word}'`).join(" ");
      const child = spawn("script", ["-qec", line, "/dev/null"], { cwd, env: { ...process.env, ...env } });
      let shown = "";
      child.stdout.on("data", async (chunk) => {
        const hadAsked = shown.includes("[y/N]");
        shown += chunk;
        if (!hadAsked && shown.includes("[y/N]")) child.stdin.write(`${await answer()}\r`);
      });
      const [status] = await once(child, "close");
      return { status, shown };
    },
  };
  const unstamped = here.text();
  expect([here.run("apply", file, "--dry-run", "--caption-as", "name").stdout, here.text()]).toEqual([
    expect.stringMatching(/2 nodes added.*\nNothing was applied \(--dry-run\)\.\n$/),
    unstamped,
  ]);
  expect(here.run("apply", file, "--caption-as", "name")).toMatchObject({ status: 0, stderr: "" });
  return here;
}

const deleteBo = (canvas) => app.deleteNode(canvas, app.nodeCalled(canvas, "Bo"));

test("a drawing and the database follow each other", async () => {
  const here = project();
  const { file, label, name } = here;
  await run(`MATCH (n:${label} {name: 'Ada'}) SET n.age = '40', n.born = date('1815-12-10')`);
  here.inApp((canvas) => [
    deleteBo(canvas),
    app.addNode(canvas, "Cy", { labels: [label], properties: { age: "1" } }),
  ]);
  expect(here.run("apply", file)).toMatchObject({ status: 1, stderr: expect.stringContaining("add --yes") });
  expect(await here.people()).toEqual(["Ada 40", "Bo 36"]);
  expect(here.run("apply", file, "--yes").stdout).toBe(`${name}:
Changed in the database, and left as it is
  ! "age" of "Ada" was applied as "36", and is "40" in the database
Nodes
  + Cy (${label})
      age: "1"
  - Bo (${label})
Relationships
  - Ada -KNOWS-> Bo
1 node added, 1 removed; 1 relationship removed.
Applied.
"artefact pull --into ${file}" brings the database's changes into the file.
`);
  expect(await here.people()).toEqual(["Ada 40", "Cy 1"]);

  expect(here.run("pull", "--into", file).stdout).toContain('born: (none) → date("1815-12-10")');
  expect(JSON.parse(here.text()).nodes[0]).toMatchObject({
    caption: "Ada",
    properties: { age: "40", born: "1815-12-10" },
  });
  expect(here.run("apply", file).stdout).toBe(`${name}:\nNo differences.\n`);
  expect(here.run("pull", "--into", file).stdout).toBe(`${file}: is up to date\n`);
  expect(here.run("pull", "--into", file, "--summary", "--title", "New")).toMatchObject({
    stdout: `${file}: is up to date\n`,
    stderr: expect.stringMatching(
      /^warning: --summary does not apply.*\nwarning: --title does not apply.*\n$/,
    ),
  });
  expect(here.run("pull", "--into", file, "other", "--as", name, "--shape", "circle").stderr).toMatch(
    /^warning: --shape does not apply with --into.*\nwarning: the name "other" is not used.*\n$/,
  );
  expect(here.run("pull", "--to", "svg").stderr).toMatch(/^warning: --to does not apply to the list.*\n$/);
  expect(here.run("pull").stdout).toContain(`  ${name}: 2 nodes and 0 relationships\n`);

  here.inApp(({ nodes }) => Object.assign(nodes[0].properties, { age: "41" }));
  await run(`MATCH (n:${label} {name: 'Ada'}) SET n.age = '42'`);
  expect(here.run("apply", file)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--on-drift keep"),
  });
  expect(here.run("pull", "--into", file).stdout).toBe(`${file}: is unchanged\n`);
  expect(here.run("apply", file, "--on-drift", "overwrite").status).toBe(0);
  expect(await here.people()).toEqual(["Ada 41", "Cy 1"]);
  for (const command of ["pull", "remove"])
    expect(here.run(command, file).stderr).toContain(
      `is a file. What was applied from it has the name "${name}"`,
    );
  expect(artefact(["pull"], { env: { ...env, NEO4J_PASSWORD: "" } }).stderr).toContain(
    "NEO4J_PASSWORD is not set",
  );
  expect([
    here.run("remove", name).status,
    here.run("remove", name, "--yes").status,
    await here.people(),
  ]).toEqual([1, 0, []]);
});

test.each([
  ["apply", "y", 0, ["Ada 36"]],
  ["apply", "n", 1, ["Ada 36", "Bo 36"]],
  ["remove", "yes", 0, []],
  ["remove", "", 1, ["Ada 36", "Bo 36"]],
])("on a terminal, %s shows what it would delete, and is answered %j", async (verb, answer, exit, people) => {
  const here = project();
  here.inApp(deleteBo);
  const { status, shown } = await here.onTerminal(
    [verb, verb === "apply" ? here.file : here.name],
    () => answer,
  );
  expect(shown).toMatch(/- Bo .*\[y\/N\]/s);
  expect([status, await here.people()]).toEqual([exit, people]);
});

test.each([
  ["y", 0, "Ada 1"],
  ["n", 1, "Ada 36"],
])(
  "changing a value that another artefact holds is asked about, and answered %j",
  async (answer, exit, ada) => {
    const here = project();
    const other = `${freshName()}.json`;
    writeFileSync(
      join(here.cwd, other),
      toArrows(freshWorld()(graph({ 1: { labels: [here.label], properties: { name: "Ada", age: "1" } } }))),
    );
    const { status, shown } = await here.onTerminal(["apply", other, "--match-on", "name"], () => answer);
    expect(shown).toContain('Another artefact also holds "age" of "Ada"');
    expect([status, (await here.people())[0]]).toEqual([exit, ada]);
  },
);

test.each([
  ["y", /DozerDB or Enterprise|is gone/],
  ["n", /nothing was dropped/],
])("db drop goes on only after yes (%s)", async (answer, outcome) => {
  expect((await project().onTerminal(["db", "drop", freshName()], () => answer)).shown).toMatch(outcome);
});

test.each([
  ["y", 0, false],
  ["n", 1, true],
])(
  "on a terminal, pull --into deletes from the drawing only after yes (%s)",
  async (answer, exit, isKept) => {
    const here = project();
    await run(`MATCH (n:${here.label} {name: 'Bo'}) DETACH DELETE n`);
    const { status } = await here.onTerminal(["pull", "--into", here.file], () => answer);
    expect([status, here.text().includes('"Bo"')]).toEqual([exit, isKept]);
  },
);

test("pull --into does not overwrite a save that arrives while it is asking", async () => {
  const here = project();
  await run(`MATCH (n:${here.label} {name: 'Bo'}) DETACH DELETE n`);
  const { status } = await here.onTerminal(["pull", "--into", here.file], () => {
    here.inApp((canvas) => app.addNode(canvas, "Gus"));
    return "y";
  });
  expect([status, here.text().includes('"Gus"')]).toEqual([1, true]);
});

test.each(["apply", "remove"])(
  "a change that arrives while %s is asking is not overwritten",
  async (verb) => {
    const here = project();
    here.inApp(deleteBo);
    const args = verb === "apply" ? [verb, here.file, "--on-drift", "overwrite"] : [verb, here.name];
    const { status, shown } = await here.onTerminal(args, () =>
      run(`MATCH (n:${here.label} {name: 'Ada'}) SET n.age = '99'`).then(() => "y"),
    );
    expect([status, await here.people()]).toEqual([1, ["Ada 99", "Bo 36"]]);
    expect(shown).toContain("changed after the plan was made");
  },
);

test("each edit of a flowchart changes only what it says, where push warns that it would not", async () => {
  const [name, label] = [freshName(), freshLabel()];
  const cwd = folderWith();
  const apply = (links, ...args) => {
    writeFileSync(join(cwd, `${name}.mmd`), `graph LR\n${links.replace(/\w/g, `$&[${label} · $&]`)}`);
    return artefact([...args, `${name}.mmd`], { cwd, env });
  };
  apply("a --> b", "apply");
  expect(apply("c --> a --> b", "apply").stdout).toContain("1 node added; 1 relationship added.");
  expect(apply("c --> a", "apply", "--yes").stdout).toContain("1 node removed; 1 relationship removed.");
  expect(apply("a", "push", "--dry-run")).toMatchObject({
    stdout: expect.stringContaining("would write"),
    stderr: expect.stringContaining("will not outlast"),
  });
  expect(apply("a", "pull", "--into").stderr).toContain("not changed in place");
  expect(await run(`MATCH (n:${label}) RETURN n.name ORDER BY n.name`)).toEqual([["a"], ["c"]]);
});

test("a copy of a stamped file is refused beside the original, and push says what it deletes", async () => {
  const here = project();
  writeFileSync(join(here.cwd, "copy.json"), JSON.stringify(app.edited(here.text(), deleteBo)));
  for (const args of [
    ["push", here.file, "copy.json"],
    ["apply", here.file, "copy.json"],
    ["apply", "copy.json"],
  ]) {
    expect(here.run(...args)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("artefact stamp --fresh"),
    });
  }
  expect(here.run("push", "copy.json", "--dry-run").stdout).toMatch(
    /- Bo .*1 node removed; 1 relationship removed\./s,
  );
  expect(await here.people()).toEqual(["Ada 36", "Bo 36"]);
});

test("NEO4J_DATABASE names the database, unless --database does", () => {
  const pull = (...flags) =>
    artefact(["pull", ...flags], { env: { ...env, NEO4J_DATABASE: "no-such-database" } });
  expect([pull().stderr, pull("--database", "neo4j").status]).toEqual([
    expect.stringContaining('"no-such-database" does not exist'),
    0,
  ]);
});

test("tables are applied as one graph, edit after edit", async () => {
  const [name, label] = [freshName(), freshLabel()];
  const cwd = folderWith({ "knows.csv": "from,to,type\nAda,Bo,KNOWS\n" });
  const apply = (people) => {
    writeFileSync(
      join(cwd, "people.csv"),
      `name,age:int,labels\n${people.map((row) => `${row},${label}\n`).join("")}`,
    );
    return artefact(["apply", "people.csv", "knows.csv", "--as", name, "--yes"], { cwd, env });
  };
  expect(apply(["Ada,36", "Bo,29", "Cy,41"])).toMatchObject({ status: 0, stderr: "" });
  expect(apply(["Bo,30", "Ada,36"])).toMatchObject({ status: 0, stderr: "" });
  const stored = await run(`MATCH (n:${label}) RETURN n.name, n.age, COUNT { (n)-->() } ORDER BY n.name`);
  expect(stored).toEqual([
    ["Ada", 36n, 1n],
    ["Bo", 30n, 0n],
  ]);
});

test("--check exits 1 for changes and for drift, and changes nothing", async () => {
  const here = workplace();
  here.save(here.team());
  expect([here.apply("--check").status, await here.values("name")]).toEqual([1, []]);
  here.apply();
  expect(here.apply("--check")).toMatchObject(DONE);
  await here.set("Ada", "SET n.email = 'x'");
  expect(here.apply("--check").status).toBe(1);
  expect([here.apply("--ignore", "email"), here.apply("--check")]).toMatchObject([DONE, DONE]);
});

test("a node that the database has added to stays listed until --prune, which shows all that goes with it", async () => {
  const here = workplace();
  const made = here.team();
  here.save(made);
  here.apply();
  await here.set("Cy", `SET n.desk = 4 CREATE (:${here.label} {name: 'Ticket'})-[:ABOUT]->(n)`);
  here.save(withoutCy(made));
  here.apply("--yes");
  expect(here.apply("--check")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('until you add --prune\n  ! "Cy" was deleted here'),
  });
  expect(here.apply("--prune")).toMatchObject(
    asking(
      `  - Cy (${here.label})\n      desk: 4\n      email: "tbd"\nRelationships\n  - Ticket -ABOUT-> Cy\n`,
    ),
  );
  expect([here.apply("--prune", "--yes"), here.apply("--check")]).toMatchObject([DONE, DONE]);
  expect(await here.values("name")).toEqual(["Ada", "Bo", "Ticket"]);
});

test("a dry run of several files shows what the real run does, and leaves nothing", async () => {
  const here = workplace();
  const made = here.team();
  here.save(made);
  here.apply();
  const moved = `${freshName()}.json`;
  here.write(
    moved,
    toArrows(removeNodes(made, [made.graph.nodes[0].uuid], { uuid: here.team().uuid }).unwrap()),
  );
  here.save(withoutCy(made));
  const dry = here.run("apply", moved, here.file, "--dry-run");
  expect(dry.stdout).not.toContain("removed");
  expect(here.run("pull").stdout).not.toContain(moved.slice(0, -5));
  expect(here.run("apply", moved, here.file)).toEqual(dry);
  expect(await here.values("name")).toEqual(["Ada", "Bo", "Cy"]);
});

test("an edit beside drift prints what docs/apply.md shows", async () => {
  const here = workplace();
  const person = (name, role) => ({ labels: [here.label], properties: { name, role } });
  const made = freshWorld()(graph({ 0: person("Ada", "engineer"), 1: person("Bo", "designer") }));
  here.save(made);
  here.apply();
  await here.set("Bo", "SET n.role = 'manager'");
  const { uuid } = made.graph.nodes[0];
  here.save(updateNode(made, uuid, { properties: { role: "lead" } }, { uuid: made.uuid }).unwrap());
  const { stdout } = here.apply();
  expect(
    stdout.replace(here.file, "team.arrows").replace(here.name, "team").replace(here.label, "Person"),
  ).toBe(blocksOf("docs/apply.md", "text")[0]);
});
