import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { fromArrows, toArrows } from "../../src/index.js";
import * as app from "../support/arrows-app.js";
import { artefact, BIN, folderWith } from "../support/cli.js";
import { graph } from "../support/graphs.js";
import { json, PATH, repository } from "../support/repository.js";

const drawing = app.edited({ nodes: [], relationships: [] }, (canvas) => {
  const [ada, bo] = ["Ada", "Bo", "Rex"].map((name) =>
    app.addNode(canvas, name, { properties: { age: "3" } }),
  );
  app.addLink(canvas, ada, "KNOWS", bo);
});

const addFriend = (name) => (canvas) =>
  app.addLink(canvas, canvas.nodes[0], "KNOWS", app.addNode(canvas, name));

describe.each(["unstamped", "stamped", "stamped after each edit", "stamped by them"])(
  "a drawing that is %s",
  (kind) => {
    function diverged(ours, theirs) {
      const repo = repository({ [PATH]: json(drawing) });
      const stamp = (...kinds) => kinds.includes(kind) && repo.run("stamp", PATH, "--caption-as", "name");
      stamp("stamped", "stamped after each edit");
      repo.diverge(
        () => [repo.inApp(ours), stamp("stamped after each edit")],
        () => [repo.inApp(theirs), stamp("stamped after each edit", "stamped by them")],
      );
      return repo;
    }

    test.each(["merge", "rebase"])("git %s keeps both new n3, a rename and a deletion", (verb) => {
      const repo = diverged(
        (canvas) => [addFriend("Cy")(canvas), app.deleteNode(canvas, canvas.nodes[2])],
        (canvas) => [addFriend("Di")(canvas), Object.assign(canvas.nodes[1], { caption: "Bob" })],
      );
      expect(repo.git(verb, "theirs")).toMatchObject({ status: 0 });
      const { nodes, relationships } = fromArrows(repo.text()).unwrap().graph;
      expect(repo.captions().sort()).toEqual(["Ada", "Bob", "Cy", "Di"]);
      expect(relationships.map(({ toId }) => nodes.findIndex(({ id }) => id === toId)).sort()).toEqual([
        1, 2, 3,
      ]);
      expect(repo.text().includes("uuid")).toBe(kind !== "unstamped");
    });

    test("a conflict is listed by name, and leaves a valid drawing with our value and the disputed node", () => {
      const age = (value) => (canvas) => Object.assign(canvas.nodes[0].properties, { age: value });
      const repo = diverged(
        (canvas) => [age("4")(canvas), app.deleteNode(canvas, canvas.nodes[1])],
        (canvas) => [age("5")(canvas), canvas.nodes[1].labels.push("Dog")],
      );
      const { status, stderr } = repo.git("merge", "theirs");
      expect([status, repo.git("status", "--short").stdout.slice(0, 2)]).toEqual([1, "UU"]);
      expect(stderr).toContain('"age" of "Ada" was "3", and is "4" in ours and "5" in theirs');
      expect(stderr).toContain('"Bo" is in the base, but ours deleted it and theirs changed it');
      const { nodes, relationships } = fromArrows(repo.text()).unwrap().graph;
      expect([nodes[0].properties.age, repo.captions(), relationships.length]).toEqual([
        "4",
        ["Ada", "Rex", "Bo"],
        1,
      ]);
    });

    test.skipIf(kind === "stamped by them")("the merged file differs from ours only where it must", () => {
      const repo = diverged(addFriend("Cy"), ({ nodes }) => Object.assign(nodes[1], { caption: "Bob" }));
      const ours = repo.text();
      repo.git("merge", "theirs");
      expect(repo.text()).toBe(ours.replace('"Bo"', '"Bob"'));
    });

    test("git diff shows knowledge, and no move", () => {
      const repo = diverged(addFriend("Cy"), ({ nodes }) => Object.assign(nodes[1].position, { x: 5 }));
      const changed = (...range) => repo.git("diff", ...range).stdout.match(/^[-+](?![-+]{2}).*/gm);
      expect(changed("main~", "main")).toEqual(["+  -KNOWS-> Cy", "+Cy"]);
      if (kind !== "stamped by them") expect(changed("main~", "theirs")).toBeNull();
    });
  },
);

test("a file that both sides added has the nodes of both, and those that are alike once", () => {
  const repo = repository({ "our drawings/keep.txt": "" });
  const add = (name) => () => repo.write(json(app.edited(drawing, addFriend(name))));
  repo.diverge(add("Cy"), add("Di"));
  expect(repo.git("merge", "theirs").status).toBe(0);
  expect([repo.captions(), JSON.parse(repo.text()).relationships.length]).toEqual([
    ["Ada", "Bo", "Rex", "Cy", "Di"],
    3,
  ]);
});

test("a broken side is named, and our file stays whole", () => {
  const repo = repository({ [PATH]: json(drawing) });
  repo.diverge(
    () => repo.inApp(addFriend("Cy")),
    () => repo.write(repo.text().slice(0, 200)),
  );
  const ours = repo.text();
  const { status, stderr } = repo.git("merge", "theirs");
  expect([status, repo.text()]).toEqual([1, ours]);
  expect(stderr).toMatch(
    /the 'team'\.json \(theirs\): line \d+, column \d+: broken JSON.*\n.*nothing was merged/,
  );
});

test.each([
  ["e", 0, /"a": 2.*"e": 3/s],
  ["a", 1, /<<<<<<< ours\n {2}"a": 2,\n=======\n {2}"a": 3,/],
])("a matching file that is no graph gets git's own merge and diff (%s)", (key, status, result) => {
  const settings = (more) => json({ a: 1, b: 1, c: 1, d: 1, e: 1, ...more });
  const repo = repository({ "package.json": settings() });
  repo.diverge(
    () => repo.write(settings({ a: 2 }), "package.json"),
    () => repo.write(settings({ [key]: 3 }), "package.json"),
  );
  expect(repo.git("diff", "main~", "main").stdout).toContain('-  "a": 1,\n+  "a": 2,');
  expect(repo.git("merge", "theirs").status).toBe(status);
  expect(repo.text("package.json")).toMatch(result);
});

test("it works where the package is only installed in the project, also after the project has moved", () => {
  const repo = repository({ [PATH]: json(drawing), ".gitignore": "node_modules" }, (cwd) => {
    cpSync(dirname(BIN), join(cwd, "node_modules/artefact-graph/dist/cli"), { recursive: true });
    mkdirSync(join(cwd, "node_modules/.bin"));
    symlinkSync("../artefact-graph/dist/cli/main.cjs", join(cwd, "node_modules/.bin/artefact"));
    return spawnSync(process.execPath, ["node_modules/.bin/artefact", "git-setup", "*.json"], { cwd });
  });
  renameSync(repo.cwd, `${repo.cwd} moved`);
  repo.cwd += " moved";
  repo.diverge(
    () => repo.inApp(addFriend("Cy")),
    () => repo.inApp(addFriend("Di")),
  );
  expect([repo.git("merge", "theirs").status, repo.captions().length]).toEqual([0, 5]);

  // Without the package, both edits stand between markers, and the merge can be run again once it is back.
  repo.git("reset", "--hard", "HEAD~");
  renameSync(join(repo.cwd, "node_modules"), join(repo.cwd, "../elsewhere"));
  expect(repo.git("diff", "main", "theirs").stdout).toContain('+      "caption": "Di"');
  expect(repo.git("show", "theirs").stdout).toContain('+      "caption": "Di"');
  expect(repo.git("merge", "theirs")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("git checkout --merge --"),
  });
  expect(repo.text()).toMatch(/<<<<<<< ours\n.*"Cy",\n=======\n.*"Di",\n>>>>>>> theirs/);
  renameSync(join(repo.cwd, "../elsewhere"), join(repo.cwd, "node_modules"));
  repo.git("checkout", "--merge", "--", PATH);
  expect(repo.captions()).toEqual(["Ada", "Bo", "Rex", "Cy", "Di"]);
});

test("a settings file that has an empty list of nodes gets git's own merge and diff", () => {
  const settings = (more) => json({ port: 1, nodes: [], a: 1, b: 1, workers: 1, ...more });
  const repo = repository({ "package.json": settings() });
  repo.diverge(
    () => repo.write(settings({ port: 2 }), "package.json"),
    () => repo.write(settings({ port: 3, workers: 4 }), "package.json"),
  );
  for (const shown of [repo.git("diff", "main~", "main"), repo.git("show")])
    expect(shown.stdout).toContain(
      '--- a/package.json\n+++ b/package.json\n@@ -1,5 +1,5 @@\n {\n-  "port": 1,\n+  "port": 2,',
    );
  expect(repo.git("merge", "theirs").status).toBe(1);
  expect(repo.text("package.json")).toMatch(/<<<<<<< ours.*"workers": 4/s);
});

test("git diff shows a rename and a new node's values after Import, and nothing that the app did by itself", () => {
  const repo = repository({ [PATH]: json(drawing) });
  repo.commit();
  const changed = (...command) => repo.git(...command).stdout.match(/^[-+](?![-+]{2}).*/gm);
  const canvas = app.imported(app.imported(drawing));
  repo.write(json(canvas));
  expect(changed("diff")).toBeNull();
  repo.run("fmt", PATH);
  expect(changed("diff")).toBeNull();
  repo.commit();
  expect(changed("show")).toBeNull();
  repo.git("reset", "--hard", "HEAD~");

  app.nodeCalled(canvas, "Ada").caption = "Zoe";
  app.addNode(canvas, "Cy", { properties: { role: "diver" } });
  repo.write(json(canvas));
  expect(changed("diff")).toEqual(["-Ada", "+Zoe", "+Cy", '+  role: "diver"']);
});

describe.each([
  ["this release", undefined],
  ["0.2.0", `node '${BIN}' git-merge %O %A %B %L -- %P`],
])("where two branches have merged each other, in a repository that %s set up", (_, driver) => {
  const setAge = (age) => (canvas) => Object.assign(canvas.nodes[0].properties, { age });

  /** Each branch makes an edit, merges the other's, and keeps its own value in a conflict. */
  function crissCross(ours, theirs) {
    const repo = repository({ [PATH]: json(drawing) });
    repo.run("stamp", PATH);
    repo.diverge(
      () => repo.inApp(ours),
      () => repo.inApp(theirs),
    );
    repo.git("tag", "first");
    for (const [branch, other] of [
      ["main", "theirs"],
      ["theirs", "first"],
    ]) {
      repo.git("checkout", branch);
      repo.git("merge", "--no-commit", other);
      repo.commit();
    }
    repo.git("checkout", "main");
    if (driver) repo.git("config", "merge.artefact.driver", driver);
    return repo;
  }

  test("a conflict that they settled differently is a conflict again", () => {
    const repo = crissCross(setAge("4"), setAge("5"));
    const { status, stderr } = repo.git("merge", "theirs");
    expect([status, stderr.match(/conflict: .*/g)]).toEqual([
      1,
      [expect.stringContaining('is "4" in ours and "5" in theirs')],
    ]);
    expect(repo.git("config", "merge.artefact.driver").stdout).toMatch(/^if test -f/);
  });

  test("so is a node that one deleted and the other kept", () => {
    const repo = crissCross((canvas) => app.deleteNode(canvas, canvas.nodes[0]), setAge("5"));
    repo.inApp((canvas) => app.deleteNode(canvas, app.nodeCalled(canvas, "Ada")));
    repo.commit();
    expect(repo.git("merge", "theirs")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("ours deleted it"),
    });
  });

  test("an edit that both had, and one has since undone, stays undone", () => {
    const repo = crissCross(addFriend("Cy"), setAge("5"));
    repo.inApp((canvas) => [app.deleteNode(canvas, app.nodeCalled(canvas, "Cy")), setAge("3")(canvas)]);
    repo.commit();
    repo.git("checkout", "theirs");
    repo.inApp(addFriend("Di"));
    repo.commit();
    expect(repo.git("merge", "main").status).toBe(0);
    expect([repo.captions(), repo.read().graph.nodes[0].properties.age]).toEqual([
      ["Ada", "Bo", "Rex", "Di"],
      "3",
    ]);
  });
});

describe("artefact merge", () => {
  const aged = (age) =>
    toArrows({ ...graph({ 1: { properties: { name: "Ada", age } } }), uuid: graph([7]).graph.nodes[0].uuid });
  const files = () => ({
    cwd: folderWith({ "b.json": aged(1), "o.json": aged(2), "t.json": aged(3), "README.md": "Mine" }),
  });
  const merge = (options, ...flags) => artefact(["merge", "b.json", "o.json", "t.json", ...flags], options);

  test("a conflict exits 1 with our value, unless a side is chosen", () => {
    const options = files();
    expect(merge(options)).toMatchObject({
      status: 1,
      stdout: aged(2),
      stderr: expect.stringMatching(/was 1, and is 2 in ours and 3 in theirs\n.*--on-conflict/),
    });
    expect(merge(options, "--on-conflict", "theirs", "-o", "o.json").status).toBe(0);
    expect(readFileSync(join(options.cwd, "o.json"), "utf8").replace(',\n    "edited": true', "")).toBe(
      aged(3),
    );
    expect(merge(options, "-o", "README.md").stderr).toContain("--force");
  });

  test("flowcharts are merged by their own ids", () => {
    const cwd = folderWith({
      "b.mmd": "graph LR; a --> b",
      "o.mmd": "graph LR; c --> a --> b",
      "t.mmd": "graph LR; a --> b[Bo]",
    });
    const { stdout } = artefact(["merge", "b.mmd", "o.mmd", "t.mmd"], { cwd });
    expect(
      fromArrows(stdout)
        .unwrap()
        .graph.nodes.map(({ properties }) => properties.name),
    ).toEqual(["c", "a", "Bo"]);
  });

  test("combine sends two versions here, in the command's own words", () => {
    const { stderr } = artefact(["combine", "o.json", "t.json"], files());
    expect(stderr).toMatch(/"artefact merge".*"artefact stamp --fresh"/);
  });
});
