import type { Command } from "commander";

// git runs these once `git-setup` has named them. Their arguments are stored in users' repositories.

/** Adds `artefact git-merge`. */
export function addGitMerge(program: Command): void {
  program
    .command("git-merge", { hidden: true })
    .arguments("<base> <ours> <theirs> <marker-size> <path>")
    .action(async (base: string, ours: string, theirs: string, markerSize: string, path: string) =>
      (await import("../git/merge-driver.js")).mergeForGit([base, ours, theirs], Number(markerSize), path),
    );
}

/** Adds `artefact git-show`. */
export function addGitShow(program: Command): void {
  program
    .command("git-show", { hidden: true })
    .argument("<file>")
    .action(async (path: string) => (await import("../git/diff-driver.js")).showForGit(path));
}

/** Adds `artefact git-diff`. */
export function addGitDiff(program: Command): void {
  program
    .command("git-diff", { hidden: true })
    .argument("<arguments...>")
    .action(async (given: string[]) => (await import("../git/diff-driver.js")).diffForGit(given));
}
