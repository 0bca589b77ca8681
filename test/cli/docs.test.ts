import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fromArrows, toArrows } from "../../src/index.js";
import { artefact, ENCODINGS, folderWith } from "../support/cli.js";
import { everywhere, fixture } from "../support/graphs.js";

const SOURCES = {
  "docs/model.mmd": "graph LR\n a[Zoë] --> b",
  "people.json": fixture("people.json"),
  "my projects.json": fixture("projects.json"),
};
const DIAGRAM = '```mermaid\ngraph TB\n  n0(("Zoë"))\n  n1(("b"))\n  n0 --> n1\n```\n';
const marked = (inside = "", words = "./model.mmd direction=TB") =>
  `<!-- artefact: ${words} -->\n${inside}<!-- /artefact -->\n`;

function project(markdown, more = {}) {
  const cwd = folderWith({ ...SOURCES, ...more, "docs/page.md": markdown });
  return {
    cwd,
    run: (...flags) => artefact(["docs", "docs/page.md", ...flags], { cwd }),
    page: () => readFileSync(join(cwd, "docs/page.md")),
  };
}

test.each(Object.keys(ENCODINGS))("in a file with %s only the diagram changes, and only once", (name) => {
  const page = (diagram) => ENCODINGS[name](`# Café  \n\n${marked(`\nA caption.\n\n${diagram}\n`)}\ttail`);
  const { run, page: read } = project(page("~~~mermaid\nold\n~~~\n"));
  expect(run().stdout).toBe("docs/page.md: 1 diagram redrawn\n");
  expect(read()).toEqual(page(DIAGRAM));
  expect(run("--check")).toEqual({ status: 0, stdout: "docs/page.md: 1 diagram up to date\n", stderr: "" });
});

test("--check writes nothing, and names the stale blocks", () => {
  const markdown = `${marked(DIAGRAM)}\n${marked()}`;
  const { run, page } = project(markdown);
  expect(run("--check")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^error: docs\/page\.md:10: the diagram of \.\/model\.mmd is stale[^\n]*\n$/,
    ),
  });
  expect(page().toString()).toBe(markdown);
});

test("markers in code are left alone, and one in a list or quotation stays inside it", () => {
  const indent = (text, prefix) => text.replace(/^(?=.)/gm, prefix);
  const code = `\`\`\`\`md\n\`\`\`\n${marked()}\`\`\`\`\n\n${indent(marked(), "    ")}\nWrite \`<!-- artefact: x -->\`.\n\n`;
  const page = (inside) =>
    `${code}1. item\n\n${indent(marked(inside), "   ")}\n${indent(marked(inside), "> ")}`;
  const { run, page: read } = project(page(""));
  run();
  expect(read().toString()).toBe(page(`\n${DIAGRAM}\n`).replaceAll(/(?<=^> .*\n)\n(?=> )/gm, ">\n"));
  expect(run("--check").status).toBe(0);
});

test("several sources are combined, and every flag can be given", () => {
  const { run, page, cwd } = project(
    marked(
      "",
      '../people.json "../my projects.json" title="Who, what" around=Ada depth=1 groupBy=role --shape rounded colours lossless describe=false',
    ),
  );
  run();
  expect(page().toString()).toMatch(/title: Who, what.*subgraph group0\["lead"\].*classDef/s);
  expect(run("--check").status).toBe(0);
  expect(fromArrows(artefact(["convert", "docs/page.md"], { cwd }).stdout).value.graph.nodes).toHaveLength(3);
});

test("no text in a graph can end its fence or its block", () => {
  const hostile = everywhere("x\n```\n<!-- /artefact -->\n~~~\r```\u2028# heading");
  const { run, page, cwd } = project(marked("", "hostile.json lossless properties"), {
    "docs/hostile.json": toArrows(hostile),
  });
  run();
  expect(
    page()
      .toString()
      .match(/```|<!--/g),
  ).toEqual(["<!--", "```", "```", "<!--"]);
  expect(run("--check").status).toBe(0);
  expect(fromArrows(artefact(["convert", "docs/page.md"], { cwd }).stdout).unwrap()).toEqual(hostile);
});

test.each([
  [marked("", "absent.json"), /page\.md:4: absent\.json: no such file/],
  [marked("", "model.mmd output=x.json"), /page\.md:4: unknown option '--output'/],
  [marked("", "model.mmd direction=UP"), /page\.md:4: .*Allowed choices/],
  [marked("", "direction=TB"), /page\.md:4: the marker names no source/],
  ["<!-- artefact: model.mmd -->\n", /page\.md: line 4, column 1: this marker is never closed/],
  ["<!-- /artefact -->\n", /page\.md: line 4, column 1: this closing marker/],
])("a fault names its line, and the file stays untouched (%#)", (bad, message) => {
  const markdown = `${marked()}\n${bad}`;
  const { run, page } = project(markdown);
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(page().toString()).toBe(markdown);
});

test("a source outside the working directory is refused, also behind a link", () => {
  const outside = join(folderWith({ "secret.json": fixture("people.json") }), "secret.json");
  for (const source of [outside, "link.json"]) {
    const { run, cwd } = project(marked("", source));
    symlinkSync(outside, join(cwd, "docs/link.json"));
    expect(run()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("lies outside the working directory"),
    });
  }
});
