import type { Command } from "commander";
import { examples } from "../flags.js";

export function addDocs(program: Command): void {
  program
    .command("docs")
    .description("redraw the marked diagrams in Markdown and MDX")
    .argument("<files...>", "pages, or folders of them")
    .option("--check", "write nothing; exit 1 if a diagram is out of date")
    .addHelpText(
      "after",
      `\nMark a diagram with its sources, relative to the page, and any flags of "artefact combine":
  <!-- artefact: ./model.json tidy direction=TB -->
  <!-- /artefact -->
In MDX, write {/* artefact: … */} and {/* /artefact */}. Add svg=model.svg for a picture in a file of its own.
${examples("artefact docs README.md docs", "artefact docs . --check")}`,
    )
    .action(async (files: string[], { check = false }: { check?: boolean }, command: Command) => {
      if (files.includes("-")) command.error("error: docs works on files, not on stdin");
      await (await import("../work/pages.js")).refreshPages(files, check);
    });
}
