import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "@mdx-js/mdx";
import { check } from "prettier";
import { expect, test } from "vitest";
import { toArrows } from "../../src/index.js";
import { artefact, folderWith } from "../support/cli.js";
import { AWKWARD, fixture, graph } from "../support/graphs.js";

const marked = (inside = "", words = "g.mmd") => `<!-- artefact: ${words} -->\n${inside}<!-- /artefact -->\n`;
const inJsx = (text) => text.replaceAll("<!--", "{/*").replaceAll("-->\n", "*/}\n");
const indent = (text, prefix = "    ") => text.replace(/^(?=.)/gm, prefix);
const STALE = marked("```mermaid\ngraph LR\n  stale\n```\n");

function project(name, text, more = {}) {
  const cwd = folderWith({ "g.mmd": fixture("cases/g.mmd"), [name]: text, ...more });
  return {
    cwd,
    run: (...flags) => artefact(["docs", name, ...flags], { cwd }),
    read: (file = name) => readFileSync(join(cwd, file), "utf8"),
  };
}

test.each([
  ["an admonition", "p.md", fixture("cases/admonition.md").toString()],
  ["a nested, folded admonition", "p.md", `???+ note "A"\n${indent(`=== "Tab"\n\n${indent(STALE)}`)}`],
  ["an admonition in a list", "p.md", `1. Item\n\n${indent(`!!! tip\n\n${indent(STALE)}`)}`],
  ["a footnote", "p.md", `[^1]: Note\n\n${indent(STALE)}`],
  ["a fence with attributes", "p.md", marked("``` { .mermaid }\nstale\n```\n")],
  ["a colon fence", "p.md", fixture("cases/azure.md").toString()],
  ["a Docusaurus admonition", "p.md", `:::note\n${STALE}:::\n`],
  [
    "Docusaurus tabs",
    "p.mdx",
    `<Tabs>\n  <TabItem value="a">\n${indent(inJsx(STALE))}  </TabItem>\n</Tabs>\n`,
  ],
  ["GitLab's long quotation", "p.md", `>>>\n${STALE}>>>\n`],
  ["an Obsidian callout", "p.md", `> [!note]\n${indent(STALE, "> ")}`],
  ["an Obsidian admonition", "p.md", `\`\`\`\`ad-note\n${STALE}\`\`\`\`\n`],
])("a stale diagram in %s fails --check, and is replaced where it stands", (_, name, text) => {
  const { run, read } = project(name, text);
  expect([run("--check").status, run().status, run("--check").status]).toEqual([1, 0, 0]);
  const diagrams = (page) => page.match(/(?:```|:::) ?(?:\{ \.)?mermaid/g).map((fence) => fence[0]);
  expect([read().includes("stale"), diagrams(read())]).toEqual([false, diagrams(text)]);
  expect(read()).toContain(
    `\n${/^(.*?)(?:<!--|\{\/\*) \/artefact.*\n(?![\s\S]*\/artefact)/m.exec(text)[1]}  n0 -->|KNOWS| n1\n`,
  );
});

test("a diagram inside a wrapping fence of three backticks does not close it", () => {
  const { run, read } = project("p.md", `\`\`\`ad-note\n${marked()}\`\`\`\n`);
  expect([run().status, run("--check").status, read().match(/```|~~~/g)]).toEqual([
    0,
    0,
    ["```", "~~~", "~~~", "```"],
  ]);
});

test.each([
  ["p.md", `!!! note\n\n${indent(`Text\n\n${indent(STALE)}`)}`],
  ["p.md", `!!! note\n\n${indent(`\`\`\`\`md\n${STALE}\`\`\`\``)}\n`],
  ["p.md", `~~~\n::: mermaid\n:::\n${STALE}<!-- artifact: g.mmd -->\n~~~\n`],
  ["p.mdx", indent(`\`\`\`\`mdx\n${inJsx(STALE)}\`\`\`\`\n`)],
  ["p.md", "<!-- artifacts are uploaded by the build -->\n"],
])("markers in real code are left alone (%#)", (name, text) => {
  const { run, read } = project(name, text);
  expect([run().status, read()]).toEqual([0, text]);
});

test.each([
  "<!-- artifact: g.mmd -->",
  "<!-- Artefact: g.mmd -->",
  "<!-- artefact g.mmd -->",
  "<!-- artefact : g.mmd -->",
  "{/* /artifact */}",
])("%s fails --check, with its line", (line) => {
  expect(project("p.md", `# T\n\n${line}\n`).run("--check")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line 3.*nearly a marker/),
  });
});

const hostile = {
  "h.json": toArrows(
    graph({ 1: { properties: { name: AWKWARD.join(" ") } } }, [], { title: "{a} <b> *c* [d]\\ `e` _f_ & g" }),
  ),
};

test("what is written into MDX compiles", async () => {
  const { run, read } = project(
    "p.mdx",
    `${fixture("cases/jsx.mdx")}\n${inJsx(marked("", "h.json tidy") + marked("", "h.json svg=h.svg"))}`,
    hostile,
  );
  expect([run().status, run("--check").status]).toEqual([0, 0]);
  expect(String(await compile(read()))).toMatch(
    /language-mermaid.*language-mermaid.*alt: "｛a｝ ＜b＞ ＊c＊ ［d］/s,
  );
});

test.each(["g.mmd", "h.json tidy lossless", "g.mmd svg=g.svg", 'h.json "svg=a b/(c).svg"'])(
  "what %s writes passes Prettier's check",
  async (words) => {
    const block = marked("", words);
    const pages = {
      "p.md": `# T\n\n${block}\n${indent(block, "> ")}\n- tight\n${indent(block, "  ")}- next\n\nText.\n\n1. loose\n\n${indent(block, "   ")}`,
      "p.mdx": `# T\n\n${inJsx(block)}`,
    };
    for (const [name, text] of Object.entries(pages)) {
      const { run, read } = project(name, text, hostile);
      expect([run().status, run("--check").status]).toEqual([0, 0]);
      expect(await check(read(), { filepath: name }), read()).toBe(true);
    }
  },
);

test("svg= keeps a picture and its link current", () => {
  const { cwd, run, read } = project(
    "p.md",
    marked("```mermaid\nold\n```\n", "g.mmd svg=img/g.svg title=Team"),
  );
  expect([run("--check").status, existsSync(join(cwd, "img"))]).toEqual([1, false]);
  run();
  expect(read()).toBe(marked("\n![Team: Ada KNOWS Bo.](img/g.svg)\n\n", "g.mmd svg=img/g.svg title=Team"));
  writeFileSync(join(cwd, "g.mmd"), "graph LR; a[Person · Ada] -->|KNOWS| b[Bo]");
  expect([run("--check").status, run().status, run("--check").status]).toEqual([1, 0, 0]);
  expect(read("img/g.svg")).toContain(">Person<");
});

test.each([
  [marked("", "g.mmd svg=../g.svg"), /outside the working directory/],
  [marked("", "g.mmd svg=out/new/g.svg"), /outside the working directory/],
  [marked("", "g.mmd svg=logo.svg"), /not a picture that this command drew/],
  [marked("", "g.mmd svg=p.md"), /must end in \.svg/],
  [
    marked("", "g.mmd svg=g.svg") + marked("", "g.mmd svg=g.svg title=Other"),
    /a different picture at p\.md:1/,
  ],
])("a picture that would go astray or destroy something is refused (%#)", (text, message) => {
  const { cwd, run, read } = project("p.md", text, { "logo.svg": "<svg/>" });
  symlinkSync(folderWith(), join(cwd, "out"));
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect([read(), read("logo.svg")]).toEqual([text, "<svg/>"]);
});

test("a folder stands for its pages, but not those of dependencies", () => {
  const page = marked("", "../g.mmd");
  const { cwd } = project("a/p.md", page, {
    "a/plain.md": "Text",
    "b/q.mdx": inJsx(page),
    "node_modules/r.md": page,
    ".cache/s.md": page,
  });
  expect(artefact(["docs", "."], { cwd })).toEqual({
    status: 0,
    stderr: "",
    stdout: "a/p.md: 1 diagram redrawn\nb/q.mdx: 1 diagram redrawn\n",
  });
});
