import type { Command } from "commander";
import { sourcesOf } from "../files/input.js";
import { emit, type OutputFlags, withOutputFlags } from "../files/output.js";
import { withFlags } from "../flag-groups.js";
import { examples, type SourceFlags } from "../flags.js";
import { READABLE } from "../formats.js";
import { assemble } from "../work/assemble.js";

/** Adds `artefact convert`. */
export function addConvert(program: Command): void {
  const command = program
    .command("convert")
    .summary("write a graph as a picture, or in another format")
    .description("Write a graph as a picture, or in another format. It goes to stdout, unless you give -o.");
  withFlags(withOutputFlags(command), "cutting", "details", "reading")
    .argument("<file...>", `one graph, or the tables that form one; - for stdin. It may be ${READABLE}`)
    .addHelpText(
      "after",
      examples(
        "artefact convert team.arrows -o team.svg",
        "artefact convert team.arrows --to mermaid --tidy",
        "artefact convert team.arrows --caption-as name -o graph.cypher",
        "artefact convert graph.graphml --to drawing -o graph.arrows",
        "artefact convert people.csv knows.csv --to drawing -o people.arrows",
        "terraform graph | artefact convert - --to mermaid --tidy",
        "artefact convert sketch.mmd --to arrows-link",
        "artefact convert big.arrows --around Ada --depth 2 -o ada.mmd",
      ),
    )
    .action(async (files: string[], flags: SourceFlags & OutputFlags) => {
      const sources = await sourcesOf(files);
      if (sources.length > 1)
        command.error(
          'error: too many arguments; only tables form one graph. Put -o before the output, or join files with "artefact combine" or "artefact compose".',
        );
      await emit(await assemble(files, flags, "combine", sources), flags, files);
    });
}
