import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toArrows } from "../../src/index.js";
import { artefacts } from "../support/arbitraries.js";
import * as app from "../support/arrows-app.js";
import { artefact, folderWith } from "../support/cli.js";
import { ARCH, detailsOf, exported, named, read } from "../support/formatting.js";
import { AWKWARD, corpus, everywhere, fixture, graph, knowledge } from "../support/graphs.js";
import { format } from "../support/two-people.js";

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
