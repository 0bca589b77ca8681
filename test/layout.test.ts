import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

// From the top down. Folders on one line, and the formats, do not import each other.
const LAYERS = [["cli"], ["markdown", "html", "neo4j"], ["formats"], ["operations"], ["drawing"], ["model"]];

const sources = readdirSync("src", { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => /\.tsx?$/.test(name) && name !== "index.ts");

function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(`src/${file}`, "utf8"))
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName }) => sourceOf(posix.join(posix.dirname(file), fileName)));
}

/** An import says `.js`, whether its source is a `.ts` or a `.tsx` file. */
function sourceOf(imported) {
  const plain = imported.replace(/js$/, "ts");
  return sources.includes(`${plain}x`) ? `${plain}x` : plain;
}

function isAllowed(from, to) {
  const [source, target] = [from, to].map((file) => {
    const folders = file.split("/").slice(0, -1);
    const isFormat =
      folders[0] === "formats" && folders.length > 1 && !["foreign", "tables"].includes(folders[1]);
    const layer = LAYERS.findIndex((names) => names.includes(folders[0]));
    // Files directly in formats/, and in its folders foreign and tables, serve several formats, so they lie just below them.
    return { part: folders.slice(0, isFormat ? 2 : 1).join("/"), depth: isFormat ? layer - 0.5 : layer };
  });
  return source.depth >= 0 && (source.part === target.part || source.depth < target.depth);
}

test.each([
  ["model/a.ts", "drawing/b.ts"],
  ["formats/arrows/a.ts", "formats/mermaid/read/b.ts"],
  ["formats/text.ts", "formats/arrows/b.ts"],
  ["formats/foreign/a.ts", "formats/csv/b.ts"],
  ["html/a.ts", "neo4j/b.ts"],
  ["cli/a.ts", "index.ts"],
  ["unlisted/a.ts", "model/b.ts"],
])("%s may not import %s", (from, to) => {
  expect(isAllowed(from, to)).toBe(false);
});

test("the checks follow imports from and to .tsx sources", () => {
  const imported = sources.filter((file) => file.endsWith(".tsx")).flatMap(importsOf);
  expect(imported).toContainEqual(expect.stringMatching(/\.tsx$/));
  expect(imported.filter((file) => !sources.includes(file))).toEqual([]);
});

test("imports point down the layout", () => {
  const all = sources.flatMap((file) => importsOf(file).map((target) => [file, target]));
  expect(all.length).toBeGreaterThan(sources.length);
  expect(all.filter(([from, to]) => !isAllowed(from, to))).toEqual([]);
});

test("no file imports itself by way of others, not even for a type", () => {
  const imports = new Map(sources.map((file) => [file, importsOf(file)]));
  const isInCycle = (file) => {
    const reached = new Set(imports.get(file));
    for (const each of reached) for (const target of imports.get(each) ?? []) reached.add(target);
    return reached.has(file);
  };
  expect(sources.filter(isInCycle)).toEqual([]);
});

test("the Arrows reader does not need the writer", () => {
  const reached = new Set([sources.find((file) => /^formats\/arrows\/.*\bread\.ts$/.test(file))]);
  for (const file of reached) for (const target of importsOf(file)) reached.add(target);
  expect([...reached].filter((file) => /^formats\/arrows\/write\b/.test(file))).toEqual([]);
});
