import { notebook, toHtml } from "artefact-graph/html";
import { expect, test } from "vitest";
import { graph } from "../support/graphs.js";

const themeOf = (html) => /<html lang="en" data-theme="(\w+)"/.exec(html)[1];

test("the theme comes from the option, else from the artefact's style", () => {
  const sand = graph([1], [], { style: "sand_talk" });
  expect(
    [toHtml(sand), toHtml(sand, { theme: "arrows_default" }), toHtml({ ...sand, style: "other" })].map(
      themeOf,
    ),
  ).toEqual(["sand_talk", "arrows_default", "arrows_default"]);
  expect(() => toHtml(sand, { theme: "neon" })).toThrow(/^theme: expected one of/);
});

test("the page carries the drawing library's licence", () => {
  expect(toHtml(graph([1]))).toMatch(/cytoscape \d.*The Cytoscape Consortium.*Permission is hereby granted/s);
});

test("a notebook gets a sandboxed frame, and plain text", () => {
  const shown = notebook(graph([1, 2], [[1, "T", 2]], { title: "Pair" }))[Symbol.for("Jupyter.display")]();
  expect(shown["text/plain"]).toBe("Pair: 2 nodes and 1 relationship");
  expect(/ sandbox="([^"]*)"/.exec(shown["text/html"])[1]).not.toContain("same-origin");
});

test("a notebook that takes the frame out still says what the graph holds", () => {
  const made = graph({ 1: { properties: { name: "<Ada>" } } }, [[1, "KNOWS", 1]]);
  const shown = notebook(made)
    [Symbol.for("Jupyter.display")]()
    ["text/html"].replace(/<iframe.*<\/iframe>/s, "");
  expect(shown).toBe(
    "<p>Untitled artefact: 1 node and 1 relationship. &#60;Ada&#62; KNOWS &#60;Ada&#62;.</p>",
  );
});

test("the offline page is under 1.5 MB, and does not carry the editor", () => {
  const html = toHtml(graph([1]));
  expect(Buffer.byteLength(html)).toBeLessThan(1_500_000);
  expect(["Path to", "Add node", "name-prompt"].filter((words) => html.includes(words))).toEqual(["Path to"]);
});
