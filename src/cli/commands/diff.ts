import { type Command, Option } from "commander";
import { forceOption } from "../files/output.js";
import { Refusal } from "../files/overwrite.js";
import { directionOption, withFlags } from "../flag-groups.js";
import { examples } from "../flags.js";
import { Located, reportFailure } from "../terminal/report.js";
import { DIFF_FORMATS, type DiffFlags, diffFiles } from "../work/diff-files.js";

/** Adds `artefact diff`. */
export function addDiff(program: Command): void {
  const command = program
    .command("diff")
    .summary("show what changed between two versions of a graph")
    .description(
      "Show what changed between two versions of a graph. Exits 0 if they are the same, 1 if they differ, and 2 on an error.",
    )
    .argument("<old>", "the earlier version, in any format; - for stdin")
    .argument("<new>", "the later version")
    .addOption(
      new Option(
        "--to <format>",
        "words, a diagram, or a page that shows both versions (default: text)",
      ).choices(DIFF_FORMATS),
    )
    .option("-o, --output <file>", "write to a file; .mmd, .md and .svg give a diagram, and .html a page")
    .addOption(forceOption())
    .addOption(directionOption());
  withFlags(command, "pictures", "matching", "reading")
    .addHelpText(
      "after",
      examples(
        "artefact diff old.arrows new.arrows",
        "artefact diff old.arrows new.arrows -o changes.html",
        "git show main:model.mmd | artefact diff - model.mmd --match-on name --to mermaid",
      ),
    )
    .action((old: string, current: string, flags: DiffFlags) =>
      diffFiles([old, current], flags).catch((error: unknown) =>
        reportFailure(error, error instanceof Located && error.cause instanceof Refusal ? 1 : 2),
      ),
    );
}
