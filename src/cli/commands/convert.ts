import type { Command } from "commander";
import { sourcesOf } from "../files/input.js";
import { emit, type OutputFlags, withOutputFlags } from "../files/output.js";
import { examples, type SourceFlags, withFlags } from "../flags.js";
import { READABLE } from "../formats.js";
import { assemble } from "../work/assemble.js";

export function addConvert(program: Command): void {
  const command = program.command("convert").description("write a graph in another format");
  withFlags(withOutputFlags(command), "reading", "details", "cutting")
    .argument("<file...>", `${READABLE}; - for stdin. Several tables form one graph`)
    .addHelpText(
      "after",
      examples(
        "artefact convert drawing.json --to mermaid --colours auto",
        "artefact convert drawing.json --caption-as name -o graph.cypher",
        "artefact convert graph.json --to drawing -o edit-me.json",
        "artefact convert people.csv knows.csv --to drawing -o people.json",
        "terraform graph | artefact convert - --to mermaid --tidy",
        "artefact convert sketch.mmd --to arrows-link",
        "artefact convert big.json --around Ada --depth 2 -o ada.mmd",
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
