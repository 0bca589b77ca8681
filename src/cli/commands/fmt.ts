import type { Command } from "commander";
import { examples, refuseStdin } from "../flags.js";
import { at, reportFailure } from "../terminal/report.js";

/** Adds `artefact fmt`. */
export function addFmt(program: Command): void {
  program
    .command("fmt")
    .summary("prepare drawings for a commit")
    .description(
      "Prepare drawings for a commit, in place. This gives each node a lasting uuid, undoes what arrows.app changed by itself, and writes one line for each node and relationship, which git merges safely.",
    )
    .argument("<files...>", "drawings, such as team.arrows")
    .option("--check", "write nothing; exit 1 if a file would change")
    .addHelpText("after", examples("artefact fmt team.arrows", "artefact fmt drawings/*.arrows --check"))
    .action(async (files: string[], { check = false }: { check?: boolean }, command: Command) => {
      refuseStdin(command);
      const { formatDrawing } = await import("../work/format-drawing.js");
      for (const file of files) await at(file, () => formatDrawing(file, check)).catch(reportFailure);
    });
}
