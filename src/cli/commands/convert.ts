import type { Command } from "commander";
import { assemble } from "../assemble.js";
import { examples, type SourceFlags, withFlags } from "../flags.js";
import { READABLE } from "../formats.js";
import { emit, type OutputFlags, withOutputFlags } from "../output.js";

export function addConvert(program: Command): void {
  const command = program.command("convert").description("write a graph in another format");
  withFlags(withOutputFlags(command), "reading", "details", "cutting")
    .argument("<file>", `${READABLE}; - for stdin`)
    .addHelpText(
      "after",
      examples(
        "artefact convert drawing.json --to mermaid --colours auto",
        "artefact convert drawing.json --caption-as name -o graph.cypher",
        "artefact convert graph.json --to drawing -o edit-me.json",
        "artefact convert sketch.mmd --to arrows-link",
        "artefact convert big.json --around Ada --depth 2 -o ada.mmd",
      ),
    )
    .action(async (file: string, flags: SourceFlags & OutputFlags) => {
      await emit(await assemble([file], flags, "combine"), flags, [file]);
    });
}
