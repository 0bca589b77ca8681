import type { Command } from "commander";
import { graphSize } from "../../model/results/messages.js";
import { displayName } from "../files.js";
import { examples, type ReadFlags, withFlags } from "../flags.js";
import { load } from "../input.js";
import { print, reportFailure } from "../report.js";

export function addValidate(program: Command): void {
  withFlags(program.command("validate"), "reading")
    .description("check that files hold valid graphs")
    .argument("<files...>", "graphs in any format; - for stdin")
    .addHelpText("after", examples("artefact validate drawings/*.json"))
    .action(async (files: string[], flags: ReadFlags) => {
      for (const file of files) {
        await load(file, flags).then(({ graph: { nodes, relationships } }) => {
          print(`${displayName(file)}: valid, ${graphSize(nodes.length, relationships.length)}`);
        }, reportFailure);
      }
    });
}
