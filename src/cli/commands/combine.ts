import type { Command } from "commander";
import { emit, type OutputFlags, withOutputFlags } from "../files/output.js";
import { examples, type SourceFlags, withFlags } from "../flags.js";
import { assemble } from "../work/assemble.js";

export function addCombine(program: Command): void {
  withFlags(joiningCommand(program, "combine"), "matching", "joining")
    .description("merge graphs on the nodes that they share")
    .addHelpText(
      "after",
      examples(
        "artefact combine team.json projects.json -o all.json",
        "artefact combine team.json sketch.mmd --match-on name --to mermaid",
      ),
    );
}

export function addCompose(program: Command): void {
  joiningCommand(program, "compose")
    .description("put graphs that share no node side by side")
    .addHelpText(
      "after",
      examples('artefact compose north.json south.json --title "Both sites" -o sites.json'),
    );
}

function joiningCommand(program: Command, name: "combine" | "compose"): Command {
  return withFlags(withOutputFlags(program.command(name)), "reading", "details", "placing", "cutting")
    .argument("<files...>", "graphs in any format; - for stdin")
    .action(async (files: string[], flags: SourceFlags & OutputFlags) => {
      await emit(await assemble(files, flags, name), flags, files);
    });
}
