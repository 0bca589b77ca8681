import { expect, test } from "vitest";
import * as app from "../support/arrows-app.js";
import { artefact } from "../support/cli.js";
import { fixture } from "../support/graphs.js";
import { env, repository } from "../support/repository.js";

const [OLD, NEW] = ["old/things.csv old/links.csv", "things.csv links.csv"];

function project(more = {}) {
  const names = `arch.json ${OLD} ${NEW}`.split(" ");
  const files = Object.fromEntries(names.map((name) => [name, fixture(`drawings/next-month/${name}`)]));
  const repo = repository({ ...files, ...more }, (cwd) => artefact(["git-setup"], { cwd, env }));
  return {
    ...repo,
    run: (line, input) => artefact(line.split(" "), { cwd: repo.cwd, env, input }),
    draw(change) {
      const canvas = app.imported(repo.text("a.arrows"));
      change(canvas);
      repo.write(app.exported(canvas), "a.arrows");
    },
  };
}

const headings = (stdout) =>
  stdout
    .split("\n")
    .filter((line) => /^ {2}[-+~]|→/.test(line))
    .map((line) => line.trim());

test.each([true, false])(
  "next month's tables keep what was drawn, and make just the real changes (fmt: %s)",
  (isFormatted) => {
    const { run, draw, text, read, commit } = project();
    expect(run(`import ${OLD} --into a.arrows`).status).toBe(0);
    commit();
    draw((canvas) => {
      app.nodeCalled(canvas, "billing").caption = "invoicing";
      app.deleteNode(canvas, app.nodeCalled(canvas, "reviews"));
    });
    if (isFormatted) run("fmt a.arrows");
    const [before, drawn] = [text("a.arrows"), read("a.arrows")];

    const asked = run(`import ${NEW} --into a.arrows`);
    expect([asked.status, asked.stderr, text("a.arrows")]).toEqual([
      1,
      expect.stringContaining("--yes"),
      before,
    ]);
    expect(headings(run(`import ${NEW} --into a.arrows --yes`).stdout).sort()).toEqual([
      "+ Storefront -OWNS-> loyalty",
      "+ loyalty (Service)",
      "- Payments -OWNS-> refunds",
      "- refunds (Service)",
      "- refunds -CALLS-> ledger",
      "- returns -CALLS-> refunds",
      "Tier: 3 → 1",
      "~ ledger (Service)",
    ]);
    const places = ({ graph }) =>
      graph.nodes
        .filter(({ properties }) => !/refunds|loyalty/.test(properties.name))
        .map(({ uuid, position }) => [uuid, position]);
    expect(places(read("a.arrows"))).toEqual(places(drawn));
    expect(run("fmt --check a.arrows").status).toBe(isFormatted ? 0 : 1);

    const after = text("a.arrows");
    expect(run("import links.csv things.csv --as things --into a.arrows").stdout).toContain("is up to date");
    expect(text("a.arrows")).toBe(after);
  },
);

test("a drawing that remembers no source shows what would be added, and asks", () => {
  const { run, text, read } = project();
  const [before, old] = [text("arch.json"), read("arch.json")];
  const conflicting = run(`import ${NEW} --into arch.json`);
  expect(conflicting).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /"Tier" of "ledger" is 3 in the drawing and 1 in the source.*--on-conflict theirs/s,
    ),
  });
  expect(headings(conflicting.stdout)).toContain("+ billing (Service)");
  expect(run(`import ${NEW} --into arch.json --on-conflict ours`).stderr).toContain("--yes");
  expect(run(`import ${NEW} --into arch.json --on-conflict ours --dry-run`).status).toBe(0);
  expect(text("arch.json")).toBe(before);

  expect(run(`import ${NEW} --into arch.json --on-conflict ours --yes`).status).toBe(0);
  expect(read("arch.json")).toMatchObject({ uuid: old.uuid, title: old.title });
  expect(read("arch.json").graph.nodes.slice(0, old.graph.nodes.length)).toEqual(old.graph.nodes);
});

test.each([
  ["broken.csv --as things", /never closed/],
  ["empty.csv --as things", /is empty.*--force/],
  ["other.csv --as things", /nothing in common.*--as.*--force/],
  ["links.csv things.csv", /add --as things\..*add --as links\./],
  ["old/things.csv --match-on nmae", /no node of the source has "nmae"/],
  ["a.arrows", /is the source as well/],
])("importing %s leaves the drawing untouched", (words, message) => {
  const { run, text } = project({
    "broken.csv": 'name\n"a',
    "empty.csv": "name\n",
    "other.csv": "name\nzed\n",
  });
  run(`import ${OLD} --into a.arrows`);
  const before = text("a.arrows");
  expect(run(`import ${words} --into a.arrows --yes`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(text("a.arrows")).toBe(before);
});

test.each([
  "mermaid --lossless",
  "mermaid --tidy",
  "cypher",
  "graphml",
  "dot",
  "node-link",
  "arrows",
  "drawing",
])("a source in %s comes from stdin", (format) => {
  const { run } = project();
  const bring = (script) =>
    run(
      "import - --as s --into a.arrows --yes",
      run(`convert - --namespace s --to ${format}`, script).stdout,
    );
  expect(bring("graph LR; a --> b").status).toBe(0);
  expect(headings(bring("graph LR; a --> c").stdout)).toEqual([
    "+ c",
    "- b",
    "+ a -related-> c",
    "- a -related-> b",
  ]);
});

test("the memory comes back from git when the nodes that carried it are deleted, and goes with a fresh copy", () => {
  const { run, draw, commit } = project();
  run(`import ${OLD} --into a.arrows`);
  commit();
  draw((canvas) => {
    for (const node of canvas.nodes.filter(({ style }) => style.artefact?.details))
      app.deleteNode(canvas, node);
  });
  expect(run(`import ${OLD} --into a.arrows`).stdout).toContain("is up to date");
  run("fmt a.arrows");
  draw((canvas) => {
    app.nodeCalled(canvas, "ledger").caption = "books";
  });
  run("stamp --fresh a.arrows");
  expect(headings(run(`import ${NEW} --into a.arrows --dry-run --on-conflict ours`).stdout)).toContain(
    "~ books (Service)",
  );
});

test("neither git's diff, nor a cut, nor the viewer's page shows the memory", () => {
  const { run, git, commit } = project();
  run(`import ${OLD} --into a.arrows`);
  commit();
  run(`import ${NEW} --into a.arrows --yes`);
  expect(git("diff").stdout).toMatch(/^\+# imported things: version \w{8}$/m);
  expect(run("convert a.arrows --label Team").stdout).not.toContain("ledger");
  expect(run("convert a.arrows --to html").stdout).not.toContain('"artefact.import.things"');
});

test("-o refuses to give a drawing's nodes other uuids, and points to import", () => {
  const { run, text } = project();
  const before = text("arch.json");
  const advice = `"artefact import ${NEW} --into `;
  const combining = `combine arch.json ${NEW} --match-on name --to drawing -o arch.json`;
  expect(run(combining)).toMatchObject({ status: 1, stderr: expect.stringContaining(advice) });
  expect(text("arch.json")).toBe(before);
  expect(run(`${combining} --keep-uuid left`).status).toBe(0);

  expect(run(`convert ${OLD} --to drawing -o made.json`).status).toBe(0);
  expect(run(`convert ${NEW} --to drawing -o made.json`).stderr).toContain(advice);
  expect([OLD, NEW].map((tables) => run(`convert ${tables} -o data.json`).status)).toEqual([0, 0]);
});

test("validate warns where one uuid has different values in two files", () => {
  const { run } = project({
    "b.json": String(fixture("drawings/next-month/arch.json")).replace(
      '"caption": "ledger"',
      '"caption": "books"',
    ),
  });
  expect(run("validate arch.json b.json")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(
      /^warning: "name" of "ledger" is "ledger" in arch.json, and "books" in b.json [^\n]*\n$/m,
    ),
  });
});

test("it asks before it removes values, as it would for a forgotten table", () => {
  const { run } = project({ "s.csv": "name,tier\na,1\nb,2\n", "l.csv": "from,to\na,b\n" });
  run("import s.csv l.csv --into a.arrows");
  expect(run("import l.csv --as s --into a.arrows")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--yes"),
  });
});
