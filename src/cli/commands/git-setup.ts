import type { Command } from "commander";
import { examples } from "../flags.js";
import { print } from "../terminal/report.js";

/** Adds `artefact git-setup`. */
export function addGitSetup(program: Command): void {
  program
    .command("git-setup")
    .summary("make git merge and diff drawings as graphs")
    .description("Make git merge and diff drawings as graphs in this repository. Run it once in each clone.")
    .argument(
      "[patterns...]",
      "which files are drawings, written as in .gitattributes (default: those that it names already, or *.arrows)",
    )
    .addHelpText("after", examples("artefact git-setup", "artefact git-setup 'drawings/*.json'"))
    .action(async (patterns: string[]) => {
      const { git } = await import("../git/git.js");
      const { addPatterns, namesDrawings, unusedPatterns } = await import("../git/attributes.js");
      const [top, prefix] = ["--show-toplevel", "--show-prefix"].map(
        (what) => git(["rev-parse", what]).output,
      );
      const isFirstTime = patterns.length === 0 && !namesDrawings(top);
      const added = isFirstTime ? addPatterns(top, "", ["*.arrows"]) : addPatterns(top, prefix, patterns);
      (await import("../git/settings.js")).configureGit();
      print([
        ...added.map((line) => `.gitattributes: added ${line}`),
        ...unusedPatterns(top, prefix, patterns).map(
          (pattern) => `No file matches ${pattern} yet. If that is a slip, delete its line.`,
        ),
        `git now merges and diffs the files that .gitattributes names as graphs.${added.length > 0 ? " Commit .gitattributes." : ""}`,
        'git does not share its settings, so run "artefact git-setup" once in each other clone.',
      ]);
    });
}
