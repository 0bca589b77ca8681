import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inEditor } from "./support/compiler.js";
import { blocksOf } from "./support/pages.js";

const PROGRAMS = [
  ["a mistyped node key does not compile, and tags narrow details", "test/types.check.ts"],
  ["a strictly typed program for 0.1.0 still compiles", "test/release/program-0.1.0.check.ts"],
  ["a strictly typed program for 0.2.0 still compiles", "test/release/program-0.2.0.check.ts"],
  ["a strictly typed program for 0.3.0 still compiles", "test/release/program-0.3.0.check.ts"],
  ["without defineSchema, the functions keep their types", "test/types/plain.check.ts"],
  ["a schema and its graph can be exported", "test/types/organisation.ts"],
  ["a schema types look-ups, cuts and edits", "test/types/typed.check.ts"],
  ["the catalogue compiles as strict TypeScript", "examples/catalogue.ts"],
  ["the architecture example compiles as strict TypeScript", "examples/architecture.ts"],
];
const MISTAKES = "test/types/mistakes.check.ts";
const TYPED = "test/types/typed.check.ts";
const PAGE = "test/types/schemas-page.ts";
const DIRECTIVE = "@ts-expect-error:";

const read = (file) => readFileSync(file, "utf8");

// One project, because reading the library's declarations and zod's takes most of the time.
const editor = inEditor({
  ...Object.fromEntries(PROGRAMS.map(([, file]) => [file, read(file)])),
  [MISTAKES]: read(MISTAKES).replaceAll(DIRECTIVE, ""),
  [PAGE]: blocksOf("docs/schemas.md", "js").join("\n"),
});

test.each([...PROGRAMS, ["the code in docs/schemas.md is also strict TypeScript", PAGE]])("%s", (_, file) => {
  expect(editor.errors(file)).toEqual([]);
});

test("each mistake is one error on its own line, whose message says what is wrong", () => {
  const wanted = read(MISTAKES)
    .split("\n")
    .flatMap((text, i) =>
      text.includes(DIRECTIVE) ? { line: i + 2, parts: text.split(DIRECTIVE)[1].trim().split(" … ") } : [],
    );
  const errors = editor.errors(MISTAKES);
  expect(errors.map(({ line }) => line)).toEqual(wanted.map(({ line }) => line));
  for (const [i, { line, parts }] of wanted.entries()) {
    for (const part of parts) expect(errors[i].message, `line ${line}`).toContain(part);
  }
});

test("a hover shows plain properties, and nothing of their validator", () => {
  expect(editor.hover(TYPED, "ada]")).toMatch(
    /^const ada: graphs\.TypedNode<"Person", \{ readonly name: string; readonly age\?: number \| undefined; \}, ("\w+"( \| )?){4}>$/,
  );
  expect(editor.hover(TYPED, "knows]")).toBe(
    'const knows: graphs.TypedRelationship<"KNOWS", { readonly since: number; }>',
  );
  expect(editor.hover(TYPED, "loose =")).toMatch(
    /^const loose: graphs\.TypedArtefact<graphs\.DefinedSchema<\{ Person: \{ readonly name: string;/,
  );
});
