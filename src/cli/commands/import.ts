import { type Command, Option } from "commander";
import { sourcesOf } from "../files/input.js";
import { withFlags } from "../flag-groups.js";
import { examples, list } from "../flags.js";
import type { ImportFlags } from "../work/import-source.js";

/** Adds `artefact import`. */
export function addImport(program: Command): void {
  const command = program
    .command("import")
    .summary("bring a spreadsheet or other source into a drawing")
    .description(
      "Bring the latest version of a source, such as a spreadsheet, into a drawing. The drawing follows the source's changes, and keeps what people have drawn.",
    )
    .argument("<files...>", "one graph in any format, or the tables that form one; - for stdin")
    .requiredOption("--into <drawing>", "the drawing to change; it is created if it is missing")
    .option(
      "--as <name>",
      "the name under which the drawing remembers this source (default: the first file's name)",
    )
    .option("--dry-run", "show the changes, and write nothing")
    .option("-y, --yes", "do not ask before deleting, or before a first import")
    .option(
      "--match-on <keys>",
      "match new nodes to drawn ones by these properties (default: the name)",
      list,
    )
    .addOption(
      new Option(
        "--on-conflict <side>",
        "who wins where both have changed: ours is the drawing, theirs the source",
      ).choices(["ours", "theirs"]),
    )
    .option("--force", "go on although the source is empty, or is unlike the last one of its name");
  withFlags(command, "reading")
    .addHelpText(
      "after",
      examples(
        "artefact import things.csv links.csv --into arch.arrows",
        "artefact import services-march.xlsx --into arch.arrows --as services --dry-run",
        "node inventory.mjs | artefact import - --into arch.arrows --as inventory --yes",
      ),
    )
    .action(async (files: string[], flags: ImportFlags) => {
      if (flags.as === undefined && files[0] === "-") command.error("error: stdin has no name; add --as");
      if (flags.as === "") command.error("error: --as needs a name");
      if (flags.into === "-") command.error("error: --into needs a file");
      const sources = await sourcesOf(files);
      if (sources.length > 1)
        command.error("error: only tables form one source; import each of these by itself");
      await (await import("../work/import-source.js")).importSource(sources[0], flags);
    });
}
