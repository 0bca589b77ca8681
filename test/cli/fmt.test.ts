import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mergeVersions } from "../../src/index.js";
import * as app from "../support/arrows-app.js";
import { artefact, ENCODINGS, folderWith } from "../support/cli.js";
import { ARCH, committed, detailsOf, exported, named, read } from "../support/formatting.js";
import { knowledge } from "../support/graphs.js";
import { json, PATH, repository } from "../support/repository.js";
import { format, stamp } from "../support/two-people.js";

test("--check reports and writes nothing, and a formatted file is not earlier output of this command for -o to replace", () => {
  const cwd = folderWith({ "a.arrows": exported("arch"), "b.arrows": ARCH, "g.mmd": "graph LR; a" });
  const run = (...args) => artefact(args, { cwd });
  expect(run("fmt", "a.arrows", "b.arrows", "--check")).toEqual({
    status: 1,
    stdout: "b.arrows: is in normal form\n",
    stderr: 'error: a.arrows: is not in normal form; run "artefact fmt a.arrows"\n',
  });
  expect([run("fmt", "a.arrows").stdout, readFileSync(join(cwd, "a.arrows"), "utf8")]).toEqual([
    "a.arrows: formatted\n",
    ARCH,
  ]);
  expect(run("convert", "g.mmd", "-o", "a.arrows").stderr).toContain("not earlier output");
});

test("an ordinary file gives the same as a clean one, and a checkout with CRLF passes", () => {
  const text = exported("blank-nodes/round3").replace("redis", "rédis");
  const files = Object.entries(ENCODINGS).map(([, save], i) => [`${i}.json`, save(text)]);
  const cwd = folderWith({ ...Object.fromEntries(files), "crlf/a.arrows": ENCODINGS.CRLF(ARCH) });
  expect(artefact(["fmt", ...files.map(([name]) => name)], { cwd }).status).toBe(0);
  for (const [name] of files) expect(readFileSync(join(cwd, name), "utf8")).toBe(format(text));
  expect(artefact(["fmt", "crlf/a.arrows", "--check"], { cwd }).status).toBe(0);
});

test.each([
  ["settings.json", '{"nodes": [], "port": 80}', "may not be a drawing"],
  ["g.mmd", "graph LR; a", "is not an Arrows file"],
  ["broken.arrows", ARCH.slice(0, 500), "broken JSON"],
])("%s is refused, and stays as it is", (name, text, message) => {
  const cwd = folderWith({ [name]: text });
  expect(artefact(["fmt", name], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
  expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
});

test("three rounds of Import give the committed bytes, with the theme", () => {
  const dark = format(exported("layout-lost/theirs"));
  const repo = committed(dark);
  expect(
    repo
      .fmt(json(app.imported(app.imported(app.imported(dark)))))
      .stdout.split("\n")
      .slice(1, -1),
  ).toEqual([
    "  removed 3 blank nodes that the app left",
    "  moved the whole drawing back to where it was",
    "  gave back the drawing's style, which Import dropped",
  ]);
  expect(repo.text()).toBe(dark);
});

test("it gives back what was lost in exports that someone committed without it", () => {
  const dark = format(exported("layout-lost/theirs"));
  const repo = committed(dark);
  for (let round = 0; round < 2; round++) {
    repo.write(json(app.imported(repo.text())));
    repo.commit();
  }
  repo.fmt(repo.text());
  expect(repo.text()).toBe(dark);
});

test("the second export from an open tab gets the uuid and kinds of the first", () => {
  const repo = committed(ARCH);
  repo.fmt(exported("open-tab/tab1"));
  repo.commit();
  const first = named(repo.read(), "tax");
  expect(repo.fmt(exported("open-tab/tab2")).stdout).toContain(
    'gave back 1 uuid that the file had lost: "tax"',
  );
  expect([named(repo.read(), "tax"), first.properties.Tier]).toEqual([first, 2]);
});

test("so does a tab that was open before the drawing was first stamped", () => {
  const tab = app.newCanvas();
  app.addLink(tab, app.addNode(tab, "Ada"), "KNOWS", app.addNode(tab, "Bo"));
  const normal = format(stamp(json({ ...tab, title: "Team", nodes: tab.nodes.slice(1) })));
  expect(format(json(tab), normal)).toBe(normal);
});

test("a drawing whose details were deleted with their nodes gets them back", () => {
  const canvas = app.imported(ARCH);
  for (const node of canvas.nodes.filter(({ style }) => style.artefact?.details))
    app.deleteNode(canvas, node);
  const repo = committed(ARCH);
  expect(repo.fmt(json(canvas)).stderr).toBe("");
  expect(detailsOf(repo.read())).toEqual(detailsOf(read(ARCH)));
});

test("a duplicate in an open tab does not take the uuid of its original when that is deleted", () => {
  const repo = committed(ARCH);
  const tab = app.imported(ARCH);
  app.duplicate(tab, app.nodeCalled(tab, "redis"));
  Object.assign(tab.nodes.at(-1), { caption: "memcache", position: { x: 5000, y: 5000 } });
  repo.fmt(json(tab));
  repo.commit();
  const [first, { uuid }] = [repo.text(), named(repo.read(), "memcache")];
  app.deleteNode(tab, app.nodeCalled(tab, "redis"));
  expect(repo.fmt(json(tab)).stdout).toContain('it lacks 1 node of the last version in git: "redis"');
  expect(named(repo.read(), "memcache").uuid).toBe(uuid);
  const changed = app.edited(first, (canvas) => app.nodeCalled(canvas, "redis").labels.push("Cache"));
  const { error } = mergeVersions(read(first), read(json(tab)), read(json(changed)));
  expect(error.details.conflicts).toMatchObject([{ name: "redis", ours: "deleted" }]);
});

test.each([
  ["was only added", (repo) => repo.git("add", "-A"), PATH],
  [
    "has been moved",
    (repo) => [repo.commit(), renameSync(join(repo.cwd, PATH), join(repo.cwd, "new.arrows"))],
    "new.arrows",
  ],
  [
    "was renamed in a commit of an export",
    (repo) => [
      repo.commit(),
      repo.git("mv", PATH, "new.arrows"),
      repo.write(json(app.imported(repo.text("new.arrows"))), "new.arrows"),
      repo.commit(),
    ],
    "new.arrows",
  ],
])("the style comes back from a version that %s", (_, record, path) => {
  const repo = committed(ARCH);
  repo.fmt(exported("layout-lost/theirs"));
  const dark = repo.text();
  record(repo);
  repo.write(json(app.imported(repo.text(path))), path);
  expect([repo.run("fmt", path).stderr, repo.text(path)]).toEqual(["", dark]);
});

test("mending a conflict in the app keeps the style that came with the merge", () => {
  const repo = repository({ [PATH]: ARCH });
  const withTier = (text, tier) =>
    json(app.edited(text, (canvas) => app.editValue(app.nodeCalled(canvas, "redis"), "Tier", () => tier)));
  repo.diverge(
    () => repo.write(format(withTier(ARCH, "7"), ARCH)),
    () => repo.write(format(withTier(exported("layout-lost/theirs"), "8"), ARCH)),
  );
  expect(repo.git("merge", "theirs").status).toBe(1);
  repo.write(withTier(app.imported(repo.text()), "8"));
  repo.run("fmt", PATH);
  expect(repo.read().appearance.style["background-color"]).toBe("#2B2B2B");
});

test("the wrong download is warned of, and conflict markers are explained", () => {
  const repo = committed(ARCH);
  expect(repo.fmt(exported("stamps-lost/ours")).stderr).toContain(
    "is another drawing than the one that git has",
  );
  expect(repo.fmt("{\n<<<<<<< ours\n=======\n>>>>>>> theirs\n}").stderr).toContain("git checkout --merge");
});

test("a copy with fresh uuids keeps them", () => {
  const repo = committed(ARCH);
  repo.run("stamp", PATH, "--fresh");
  const fresh = repo.text();
  repo.fmt(json(app.imported(fresh)));
  expect([repo.read().uuid, knowledge(repo.read())]).toEqual([read(fresh).uuid, knowledge(read(fresh))]);
});

test.each([1, 2, 3])(
  "a new drawing with %i pasted nodes that hold another's details gets its own",
  (count) => {
    const arch = app.saved(ARCH);
    const canvas = app.imported(
      app.copied(arch, arch.nodes.filter(({ style }) => style.artefact.details).slice(0, count)),
    );
    const repo = committed(ARCH);
    repo.write(json(canvas), "pci.arrows");
    expect(repo.run("fmt", "pci.arrows").stdout).toContain(`that came with nodes from ${PATH}`);
    const pci = repo.read("pci.arrows");
    expect([pci.title, pci.uuid === read(ARCH).uuid, pci.graph.nodes.length]).toEqual([null, false, count]);
  },
);
