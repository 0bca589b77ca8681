import fc from "fast-check";
import { expect, test } from "vitest";
import { readArrows } from "../../../src/formats/arrows/read/read.js";
import { rewriteArrows } from "../../../src/formats/arrows/rewrite.js";
import { fromArrows, toArrows, updateNode } from "../../../src/index.js";
import { artefacts } from "../../support/arbitraries.js";
import { saved } from "../../support/arrows-app.js";

const open = (text) => ({ text, ...readArrows(text, {}) });
const any = artefacts({ placed: true, typed: true });
const FILES = {
  "the data form": (made) => toArrows(made),
  "the drawing form": (made) => toArrows(made, { form: "drawing" }),
  "a wrapped drawing that the app saved": (made) =>
    JSON.stringify({ graph: saved(toArrows(made, { form: "drawing" })) }, null, "\t"),
  "an artefact's own JSON": (made) => JSON.stringify(made),
};

test.each(Object.entries(FILES))(
  "%s can be made to hold any other artefact, and keeps its form",
  (_, write) => {
    fc.assert(
      fc.property(any, any, (first, second) => {
        fc.pre(first.graph.nodes.length > 0);
        const file = open(write(first));
        expect(rewriteArrows(file, file.artefact)).toBe(file.text);
        const back = open(rewriteArrows(file, second));
        const withoutHistory = (made) => ({ ...made, metadata: { ...made.metadata, provenance: undefined } });
        expect(withoutHistory(back.artefact)).toEqual(withoutHistory(second));
        expect(back.form.kind).toBe(file.form.kind);
      }),
    );
  },
);

test("only the characters of a change differ, whatever the file's layout", () => {
  const text = `{ "nodes": [\r\n\t{"id": "n0", "score": 1.0, "position": {"x": 1.50, "y": 2e2}, "labels": ["A", ""],\r\n\t "properties": {"a": 1, "b": {"c": 9007199254740993}, "c": 5.0}},\r\n\r\n\t{"id": 1, "properties": {"n": 9007199254740993}}\r\n] }\r\n`;
  const file = open(text);
  const [{ uuid }] = file.artefact.graph.nodes;
  const rewritten = rewriteArrows(
    file,
    updateNode(file.artefact, uuid, { properties: { a: 2, c: 5n } }).unwrap(),
  );
  expect(rewritten).toBe(text.replace('"a": 1', '"a": 2').replace("5.0", "5"));
  expect(fromArrows(rewritten).unwrap().graph.nodes[0].types).toBeUndefined();
});
