import { expect, test } from "vitest";
import { toArrows } from "../../src/index.js";
import * as app from "../support/arrows-app.js";
import { artefact, folderWith } from "../support/cli.js";
import { ARCH, committed, exported, named, read } from "../support/formatting.js";
import { graph } from "../support/graphs.js";
import { json } from "../support/repository.js";
import { format, stamp } from "../support/two-people.js";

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
