import type { Command } from "commander";
import { emit, type OutputFlags, withOutputFlags } from "../files/output.js";
import { withFlags } from "../flag-groups.js";
import { examples, type SourceFlags } from "../flags.js";
import { assemble } from "../work/assemble.js";

/** Adds `artefact combine`. */
export function addCombine(program: Command): void {
  joiningCommand(withFlags(withOutputFlags(program.command("combine")), "matching", "joining"), "combine")
    .summary("join graphs on the nodes that they share")
    .description(
      "Join graphs on the nodes that they share. Nodes are shared if they have the same uuid, or agree in the properties that --match-on names.",
    )
    .addHelpText(
      "after",
      examples(
        "artefact combine team.arrows projects.arrows -o all.arrows",
        "artefact combine team.arrows sketch.mmd --match-on name --to mermaid",
      ),
    );
}

/** Adds `artefact compose`. */
export function addCompose(program: Command): void {
  joiningCommand(withOutputFlags(program.command("compose")), "compose")
    .summary("put graphs that share no node side by side")
    .description("Put graphs side by side in one graph. It refuses graphs that share a node.")
    .addHelpText(
      "after",
      examples('artefact compose north.arrows south.arrows --title "Both sites" -o sites.arrows'),
    );
}

function joiningCommand(command: Command, name: "combine" | "compose"): Command {
  return withFlags(command, "placing", "cutting", "details", "reading")
    .argument("<files...>", "graphs in any format; - for stdin")
    .action(async (files: string[], flags: SourceFlags & OutputFlags) => {
      await emit(await assemble(files, flags, name), flags, files);
    });
}
