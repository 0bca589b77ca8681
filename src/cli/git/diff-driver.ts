import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fromArrows } from "../../formats/arrows/read/read.js";
import { isCertainlyDrawing } from "../../formats/arrows/recognise.js";
import { visible } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import { jsonOf, readBytes } from "../files/files.js";
import { diffableLines } from "../terminal/diffable-lines.js";
import { at, print } from "../terminal/report.js";

const ABSENT = "/dev/null";

/** Prints one version as text for git to compare, which is how `git log` and `git show` work. */
export async function showForGit(path: string): Promise<void> {
  const bytes = await at(path, () => readBytes(path));
  const drawing = drawingIn(bytes);
  if (drawing) print(diffableLines(drawing));
  else process.stdout.write(bytes);
}

/** Prints the diff of two versions for `git diff`. With both at hand, a renamed node is seen to be the same. */
export async function diffForGit(args: readonly string[]): Promise<void> {
  // These are the arguments that git gives an external diff. For an unmerged file it gives only the first.
  const [path, oldFile, _oldHash, _oldMode, newFile, _newHash, _newMode, newPath = path] = args;
  if (oldFile === undefined) return print(`* Unmerged path ${path}`);
  const files = [oldFile, newFile];
  const contents = await Promise.all(files.map((file) => (file === ABSENT ? undefined : readBytes(file))));
  const [before, after] = contents.map((bytes) => bytes && drawingIn(bytes));
  const lines = [before && diffableLines(before), after && diffableLines(after, before)];
  const texts = lines.map((each, i) => each?.map((line) => `${visible(line)}\n`).join("") ?? contents[i]);
  printGitDiff([`a/${path}`, `b/${newPath}`], texts);
}

/** Lets git compare two contents under these names, so that it heads and colours the diff as it does any other. */
function printGitDiff(
  shownNames: readonly string[],
  contents: readonly (string | Uint8Array | undefined)[],
): void {
  const folder = mkdtempSync(join(tmpdir(), "artefact-diff-"));
  try {
    const names = shownNames.map((name, i) => {
      const content = contents[i];
      if (content === undefined) return ABSENT;
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
      return name;
    });
    const flags = ["--no-index", "--no-ext-diff", "--no-textconv", "--no-prefix"];
    const { GIT_DIR: _dir, GIT_WORK_TREE: _tree, ...env } = process.env;
    spawnSync("git", ["--no-pager", "diff", ...flags, "--", ...names], {
      cwd: folder,
      env,
      stdio: "inherit",
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function drawingIn(bytes: Uint8Array): Artefact | undefined {
  const read = isCertainlyDrawing(jsonOf(bytes)) ? fromArrows(bytes) : undefined;
  return read?.ok ? read.value : undefined;
}
