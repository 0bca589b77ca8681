import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromArrows, mergeVersions, toArrows } from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import * as app from "../support/arrows-app.js";
import { artefact, ENCODINGS, folderWith } from "../support/cli.js";
import { AWKWARD, corpus, everywhere, fixture, graph, knowledge } from "../support/graphs.js";
import { json, PATH, repository } from "../support/repository.js";
import { format, stamp } from "../support/two-people.js";

const exported = (name) => fixture(`drawings/${name}.json`).toString();
const read = (text) => fromArrows(text).unwrap();
const named = ({ graph }, name) => graph.nodes.find(({ properties }) => properties.name === name);
const detailsOf = ({ uuid, title, description, baseLabel, style, metadata }) => ({
  uuid,
  title,
  description,
  baseLabel,
  style,
  metadata,
});
const ARCH = format(exported("arch"));

/** A repository, with no drivers, in which a text is committed. */
function committed(text) {
  const repo = repository({ [PATH]: text }, () => ({ status: 0 }));
  repo.commit();
  return Object.assign(repo, {
    fmt: (next, ...flags) => [repo.write(next), repo.run("fmt", PATH, ...flags)][1],
  });
}

describe("the normal form", () => {
  const any = artefacts({ placed: true, typed: true });

  test.each(["data", "drawing"])(
    "of any file in the %s form says all that it said, and stays as it is",
    (form) => {
      fc.assert(
        fc.property(any, (made) => {
          const normal = format(toArrows(made, { form }));
          const looks = ({ graph }) =>
            graph.nodes
              .map(({ uuid, position, appearance }) => ({ uuid, position, appearance }))
              .sort((a, b) => (a.uuid < b.uuid ? -1 : 1));
          expect([knowledge(read(normal)), detailsOf(read(normal)), looks(read(normal))]).toEqual([
            knowledge(made),
            detailsOf(made),
            looks(made),
          ]);
          expect([format(normal), format(normal, normal)]).toEqual([normal, normal]);
        }),
      );
    },
  );

  test.each([
    ["Import", (text) => app.exported(app.imported(app.imported(text)))],
    ["a link", (text) => app.exported(app.saved(text))],
  ])("comes back byte for byte through %s", (_, round) => {
    fc.assert(
      fc.property(any, (made) => {
        fc.pre(made.graph.nodes.length > 0);
        const normal = format(toArrows(app.onCanvas(made), { form: "drawing" }));
        expect(format(round(normal), normal)).toBe(normal);
      }),
    );
  });

  test("comes back from the VS Code extension, which sorts keys", () => {
    expect(format(app.savedByExtension(ARCH), ARCH)).toBe(ARCH);
  });

  test.each(AWKWARD)("holds %j on one line", (text) => {
    const made = everywhere(text);
    const normal = format(toArrows(made));
    expect([knowledge(read(normal)), read(normal).title]).toEqual([knowledge(made), text]);
    expect(normal.split("\n").filter((line) => line.startsWith('    {"id":'))).toHaveLength(3);
  });

  test.each(corpus("arrows"))("of the public file %s says all that it said", (path) => {
    const text = readFileSync(path, "utf8");
    const [first] = read(text).graph.nodes;
    const isBlank = !first.appearance && first.labels.length + Object.keys(first.properties).length === 0;
    const withoutBlankNode = knowledge(read(text)).filter((line) => !isBlank || !line.includes(first.uuid));
    expect(knowledge(read(format(text)))).toEqual(withoutBlankNode);
  });

  test("has the ids and layout that users have committed", () => {
    expect(format(fixture("format-2/drawing.json").toString())).toBe(
      fixture("normal-form/drawing.arrows").toString(),
    );
  });

  test("gives parallel relationships ids that outlast the deletion of one", () => {
    const normal = format(
      toArrows(
        graph(
          [1, 2],
          [1, 2, 2, 3].map((n) => [1, "T", 2, { n }]),
        ),
      ),
    );
    const ids = (text) => JSON.parse(text).relationships.map(({ id }) => id);
    const without = app.imported(app.edited(normal, ({ relationships }) => relationships.shift()));
    expect([new Set(ids(normal)).size, ids(format(app.exported(without), normal))]).toEqual([
      4,
      ids(normal).slice(1),
    ]);
  });

  test.each([
    ["convert", "f.arrows", "--title", "New", "-o", "f.arrows"],
    ["convert", "f.arrows", "--title", "New", "--to", "drawing", "-o", "f.arrows"],
    ["combine", "f.arrows", "more.mmd", "--match-on", "name", "--keep-uuid", "left", "-o", "f.arrows"],
    ["stamp", "f.arrows", "--fresh"],
    ["merge", "base.arrows", "f.arrows", "export.json", "-o", "f.arrows"],
    ["merge", "base.arrows", "export.json", "f.arrows", "-o", "f.arrows"],
  ])("is kept by artefact %s %s %s %s", (...command) => {
    const files = {
      "f.arrows": ARCH,
      "base.arrows": ARCH,
      "export.json": exported("kinds/new-value"),
      "more.mmd": "graph LR; redis --> new",
    };
    const cwd = folderWith(files);
    expect(artefact(command, { cwd }).status).toBe(0);
    const text = readFileSync(join(cwd, "f.arrows"), "utf8");
    expect([text === ARCH, format(text)]).toEqual([false, text]);
    if (command[0] === "merge")
      expect([named(read(text), "tax").properties.Tier, named(read(text), "redis").position]).toEqual([
        2,
        named(read(ARCH), "redis").position,
      ]);
  });
});

describe("artefact fmt", () => {
  test("--check reports and writes nothing, and a formatted file is no earlier output for -o to replace", () => {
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
    expect(run("convert", "g.mmd", "-o", "a.arrows").stderr).toContain("no earlier output");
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
    ["g.mmd", "graph LR; a", "is no Arrows file"],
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

  test.each([1, 2, 3])("a new drawing with %i pasted carriers of another's details gets its own", (count) => {
    const arch = app.saved(ARCH);
    const canvas = app.imported(
      app.copied(arch, arch.nodes.filter(({ style }) => style.artefact.details).slice(0, count)),
    );
    const repo = committed(ARCH);
    repo.write(json(canvas), "pci.arrows");
    expect(repo.run("fmt", "pci.arrows").stdout).toContain(`that came with nodes from ${PATH}`);
    const pci = repo.read("pci.arrows");
    expect([pci.title, pci.uuid === read(ARCH).uuid, pci.graph.nodes.length]).toEqual([null, false, count]);
  });
});

describe("kinds", () => {
  const withNew = (properties, labels = ["Service"]) => {
    const canvas = app.edited(ARCH, (drawing) => app.addNode(drawing, "tax", { labels, properties }));
    const {
      properties: { name: _, ...values },
      types,
    } = named(read(format(json(canvas), ARCH)), "tax");
    return [values, types];
  };

  test("a new value gets the kind that its key has throughout its label or type, and fmt says so", () => {
    const repo = committed(ARCH);
    expect(repo.fmt(exported("kinds/new-value")).stdout).toContain(
      'made "Tier" an integer, as it is throughout Service: "tax"',
    );
    const tax = named(repo.read(), "tax");
    expect(tax).toMatchObject({
      properties: { Tier: 2, Since: "2026-12-01", Tags: ["core", "eu"], PII: false, Uptime: 99.5 },
      types: { Since: "date" },
    });
    expect(repo.read().graph.relationships.find(({ fromId }) => fromId === tax.id).properties).toEqual({
      Timeout: 300,
    });
    expect(named(repo.read(), "redis").properties.PII).toBe("true");
  });

  test.each([
    [{ Tier: "007" }],
    [{ Tier: "2.5" }],
    [{ Tier: " 2" }],
    [{ Uptime: "99.50" }],
    [{ PII: "TRUE" }],
    [{ Since: "soon" }],
    [{ Tags: "" }],
    [{ Language: "7" }],
    [{ Tier: "2" }, ["Team"]],
  ])("%j stays text in %j", (properties, labels) => {
    expect(withNew(properties, labels)).toEqual([properties, undefined]);
  });

  test("giving a kind is no edit in a merge, and two new nodes with one name are warned of", () => {
    const exports = (tier) =>
      json(
        app.edited(exported("open-tab/tab1"), (canvas) =>
          app.editValue(app.nodeCalled(canvas, "tax"), "Tier", () => tier),
        ),
      );
    const withEve = (text, x) =>
      format(
        json(app.edited(text, (canvas) => app.addNode(canvas, "Eve", { position: { x, y: -900 } }))),
        text,
      );
    const cwd = folderWith({
      "b.json": exports("2"),
      "o.json": withEve(format(exports("2"), ARCH), 0),
      "t.json": withEve(format(exports("3"), ARCH), 900),
    });
    const { status, stdout, stderr } = artefact(["merge", "b.json", "o.json", "t.json"], { cwd });
    expect([status, named(read(stdout), "tax").properties.Tier, stderr]).toEqual([
      0,
      3,
      expect.stringContaining('each side added a node called "Eve"'),
    ]);
  });

  test("a whole number among floats is a float", () => {
    expect(withNew({ Uptime: "99" })).toEqual([{ Uptime: 99 }, { Uptime: "float" }]);
  });

  test.each([
    ["its last commit", ARCH],
    ["no commit", undefined],
  ])("with %s, the dates of a renamed key stay dates", (_, earlier) => {
    expect(named(read(format(exported("kinds/renamed-key"), earlier)), "ledger").types).toEqual({
      since: "date",
      Uptime: "float",
    });
  });

  test("a stamp in between does not fix a new value as text", () => {
    expect(named(read(format(stamp(exported("kinds/new-value")), ARCH)), "tax").properties.Tier).toBe(2);
  });

  test("text that was written as text stays so, also when it is edited, and validate warns of it", () => {
    const node = (name, Tier) => ({
      labels: ["Service"],
      properties: { name, Tier, Share: Tier === 1 ? 1 : 0.5 },
    });
    const normal = format(
      toArrows(graph({ 1: node("a", 1), 2: node("b", 2), 3: node("c", "3") }), { form: "drawing" }),
    );
    const edited = app.edited(normal, (canvas) =>
      app.editValue(app.nodeCalled(canvas, "c"), "Tier", () => "4"),
    );
    const text = format(json(edited), normal);
    expect(named(read(text), "c").properties.Tier).toBe("4");
    expect(artefact(["validate", "f.arrows"], { cwd: folderWith({ "f.arrows": text }) })).toMatchObject({
      status: 0,
      stderr:
        'warning: f.arrows: "Tier" has mixed kinds in Service: it is text in "c", and otherwise an integer\n',
    });
  });
});
