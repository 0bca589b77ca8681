import { type Command, Option } from "commander";
import { examples, refuseStdin } from "../flags.js";

interface DocsFlags {
  readonly check?: boolean;
  readonly watch?: boolean;
}

/** Adds `artefact docs`. */
export function addDocs(program: Command): void {
  program
    .command("docs")
    .summary("keep the diagrams in Markdown pages up to date")
    .description(
      "Redraw each marked diagram in Markdown and MDX pages, from the files that its marker names.",
    )
    .argument("<files...>", "pages, or folders of them")
    .option("--check", "write nothing; exit 1 if a diagram is out of date")
    .addOption(
      new Option("--watch", "keep running, and redraw when a page or a source changes").conflicts("check"),
    )
    .addHelpText(
      "after",
      `\nMark a diagram with its sources, relative to the page, and any flags of "artefact combine":
  <!-- artefact: ./model.arrows tidy direction=TB -->
  <!-- /artefact -->
In MDX, write {/* artefact: … */} and {/* /artefact */}. Add svg=model.svg for a picture in a file of its own.
${examples("artefact docs README.md docs", "artefact docs . --check", "artefact docs docs --watch")}`,
    )
    .action(async (files: string[], { check = false, watch }: DocsFlags, command: Command) => {
      refuseStdin(command);
      if (watch) await (await import("../work/watch.js")).watchPages(files);
      else await (await import("../work/pages.js")).refreshPages(files, check);
    });
}
