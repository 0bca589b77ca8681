import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { artefact, folderWith } from "../support/cli.js";
import { env, PATH, repository } from "../support/repository.js";

const FILES = ["v.json", "sub/t.json", "sub/deep/d.json", "a[1]/x.json", "a1/x.json"];
const untouched = () =>
  repository(Object.fromEntries(FILES.map((name) => [name, "{}"])), () => ({ status: 0 }));
const drawingsIn = (repo, files = FILES) =>
  files.filter((name) => repo.git("check-attr", "merge", name).stdout.includes("artefact"));

test("git-setup is safe to repeat, and takes patterns from the folder that it is run in", () => {
  const repo = repository({ [PATH]: "{}", ".gitattributes": "* text=auto" });
  const state = () => [repo.text(".gitattributes"), repo.text(".git/config")];
  const before = state();
  expect(repo.run("git-setup").status).toBe(0);
  expect(artefact(["git-setup", "/*.json"], { cwd: join(repo.cwd, "our drawings"), env }).status).toBe(0);
  expect(state()).toEqual(before);
  expect(before[0]).toBe(
    '* text=auto\n"our drawings/*.json" merge=artefact diff=artefact\npackage.json merge=artefact diff=artefact\n',
  );
  expect(artefact(["git-setup", "*.json"], { cwd: folderWith(), env }).stderr).toMatch(
    /^error: not a git repository/,
  );
});

test("with no pattern, a new repository gets *.arrows", () => {
  const repo = untouched();
  expect(artefact(["git-setup"], { cwd: join(repo.cwd, "sub"), env }).status).toBe(0);
  expect(repo.text(".gitattributes")).toBe("*.arrows merge=artefact diff=artefact\n");
});

test.each([
  ["", "<top>/sub/t.json", ["sub/t.json"]],
  ["sub", "<top>/v.json", ["v.json"]],
  ["sub", "../v.json", ["v.json"]],
  ["", "sub\\t.json", ["sub/t.json"]],
  ["", "sub\\*.json", ["sub/t.json"]],
  ["a[1]", "*.json", ["a[1]/x.json"]],
  ["a[1]", "x.json", ["a[1]/x.json"]],
  ["", "a[1]/x.json", ["a[1]/x.json"]],
  ["", "a[1]/*.json", ["a[1]/x.json"]],
  ["", "sub", ["sub/t.json", "sub/deep/d.json"]],
  ["sub", "./", ["sub/t.json", "sub/deep/d.json"]],
])("in the folder %j, the pattern %s names %j", (folder, pattern, named) => {
  const repo = untouched();
  const { stderr } = artefact(["git-setup", pattern.replace("<top>", repo.cwd)], {
    cwd: join(repo.cwd, folder),
    env,
  });
  expect([stderr, drawingsIn(repo)]).toEqual(["", named]);
});

test.each([
  ["../v.json", "lies outside this repository"],
  ["<top>/../v.json", "lies outside this repository"],
  ["*.{json,arrows}", "git has no braces"],
  ["!v.json", "git would not merge"],
])("the pattern %s is refused, and nothing is written", (pattern, message) => {
  const repo = untouched();
  expect(repo.run("git-setup", "*.arrows", pattern.replace("<top>", repo.cwd))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(join(repo.cwd, ".gitattributes"))).toBe(false);
});

test("a pattern that matches no file yet is pointed out", () => {
  expect(
    untouched()
      .run("git-setup", "*.json", "v.jsn")
      .stdout.match(/No file matches \S+/g),
  ).toEqual(["No file matches v.jsn"]);
});

test("a pattern that another .gitattributes overrides is refused", () => {
  const repo = untouched();
  repo.write("*.json merge=binary\n", "sub/.gitattributes");
  expect(repo.run("git-setup", "sub/t.json").stderr).toContain("git would not merge sub/t.json as a drawing");
});
