import type { Command } from "commander";
import { fromArrows } from "../../formats/arrows/read/read.js";
import { readBytes, writeAtomically } from "../files/files.js";
import { at, print, reportFailure } from "../terminal/report.js";

// git runs these once `git-setup` has named them. Their arguments are stored in users' repositories.

export function addGitMerge(program: Command): void {
  program
    .command("git-merge", { hidden: true })
    .arguments("<base> <ours> <theirs> <marker-size> <path>")
    .action((base: string, ours: string, theirs: string, markerSize: string, path: string) =>
      mergeForGit([base, ours, theirs], markerSize, path),
    );
}

export function addGitShow(program: Command): void {
  program
    .command("git-show", { hidden: true })
    .argument("<file>")
    .action(async (path: string) => {
      const bytes = await at(path, () => readBytes(path));
      const read = fromArrows(bytes);
      if (read.ok) print((await import("../terminal/knowledge-lines.js")).knowledgeLines(read.value));
      else process.stdout.write(bytes);
    });
}

/** git takes the result from our file, and any exit code but 0 as a conflict. */
async function mergeForGit(
  [base, ours, theirs]: readonly string[],
  markerSize: string,
  path: string,
): Promise<void> {
  const version = async (file: string, side: string) => ({
    name: `${path} (${side})`,
    path: "drawing.json",
    bytes: await readBytes(file),
  });
  const versions = [
    await version(base, "base"),
    await version(ours, "ours"),
    await version(theirs, "theirs"),
  ] as const;
  if (!versions.some(({ bytes }) => fromArrows(bytes).ok)) {
    const { git } = await import("../work/git.js");
    const labels = ["ours", "base", "theirs"].flatMap((label) => ["-L", label]);
    const { status } = git(["merge-file", `--marker-size=${markerSize}`, ...labels, ours, base, theirs], 127);
    process.exitCode = Math.min(status, 1);
    return;
  }
  const { mergeFiles, reportConflicts } = await import("../work/merge-files.js");
  const { bytes, conflicts } = await mergeFiles(versions, "keep").catch((error: unknown) => {
    reportFailure(error);
    throw new Error(
      `${path}: nothing was merged, and the file is as ours had it. Mend the broken side, and merge again.`,
    );
  });
  writeAtomically(ours, bytes as Uint8Array);
  reportConflicts(conflicts, "keep", path, 'Edit it where theirs should stand, then "git add" it.');
}
