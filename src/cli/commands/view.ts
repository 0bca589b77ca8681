import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { emit, forceOption } from "../files/output.js";
import { examples, type PictureFlags, type SourceFlags, withFlags } from "../flags.js";
import { openInBrowser } from "../terminal/open-browser.js";
import { print } from "../terminal/report.js";
import { assemble } from "../work/assemble.js";

export function addView(program: Command): void {
  withFlags(program.command("view"), "reading", "details", "matching", "joining", "placing", "cutting")
    .description("explore graphs in the browser")
    .argument("<files...>", "several are combined, or set side by side if they share nothing")
    .option("-o, --output <file>", "where to keep the page (default: a temporary folder)")
    .addOption(forceOption())
    .addOption(
      new Option("--layout <layout>", "for a graph without positions (default: auto)").choices([
        "auto",
        "layers",
        "network",
      ]),
    )
    .option("--no-open", "only print the page's path")
    .addHelpText(
      "after",
      examples(
        "artefact view drawing.json",
        "artefact view team.json plan.mmd --match-on name --style sand_talk",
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
