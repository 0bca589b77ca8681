import type { Command } from "commander";
import { examples } from "../flags.js";
import { at, reportFailure } from "../terminal/report.js";

export function addFmt(program: Command): void {
  program
    .command("fmt")
    .description(
      "stamp drawings, undo what arrows.app did by itself, and lay them out so that git merges them safely",
    )
    .argument("<files...>", "Arrows files")
    .option("--check", "write nothing; exit 1 if a file would change")
    .addHelpText("after", examples("artefact fmt team.arrows", "artefact fmt drawings/*.arrows --check"))
    .action(async (files: string[], { check = false }: { check?: boolean }, command: Command) => {
      if (files.includes("-")) command.error("error: fmt works on files, not on stdin");
      const { formatDrawing } = await import("../work/format-drawing.js");
      for (const file of files) await at(file, () => formatDrawing(file, check)).catch(reportFailure);
    });
}
