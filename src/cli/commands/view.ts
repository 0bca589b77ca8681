import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { emit, forceOption } from "../files/output.js";
import { layoutOption, withFlags } from "../flag-groups.js";
import { examples, type PictureFlags, type SourceFlags } from "../flags.js";
import { openInBrowser } from "../terminal/open-browser.js";
import { print } from "../terminal/report.js";
import { assemble } from "../work/assemble.js";

/** Adds `artefact view`. */
export function addView(program: Command): void {
  const command = program
    .command("view")
    .summary("explore graphs in the browser, without changing them")
    .description(
      "Write a page on which you can search and explore graphs, and open it in the browser. The files are not changed.",
    )
    .argument(
      "<files...>",
      "graphs in any format; several are combined, or set side by side if they share nothing",
    )
    .option("-o, --output <file>", "where to keep the page (default: a temporary folder)")
    .addOption(forceOption())
    .addOption(layoutOption())
    .option("--no-open", "print the page's path, and do not open it");
  withFlags(command, "cutting", "matching", "joining", "placing", "details", "reading")
    .addHelpText(
      "after",
      examples(
        "artefact view team.arrows",
        "artefact view team.arrows plan.mmd --match-on name --style sand_talk",
      ),
    )
    .action(
      async (
        files: string[],
        flags: SourceFlags & PictureFlags & { output?: string; force?: boolean; open: boolean },
      ) => {
        const artefact = await assemble(files, flags, "either");
        const output = resolve(flags.output ?? join(mkdtempSync(join(tmpdir(), "artefact-")), "view.html"));
        await emit(artefact, { to: "html", output, force: flags.force, layout: flags.layout }, files);
        print(output);
        if (flags.open) openInBrowser(output);
      },
    );
}
