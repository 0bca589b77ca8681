import type { Command } from "commander";
import { graphSize } from "../../model/results/messages.js";
import { sourcesOf } from "../files/input.js";
import { examples, type ReadFlags, withFlags } from "../flags.js";
import { mixedKindsInWords } from "../terminal/mixed-kinds.js";
import { at, print, reportFailure, say } from "../terminal/report.js";

export function addValidate(program: Command): void {
  withFlags(program.command("validate"), "reading")
    .description("check that files hold valid graphs, and warn of keys whose values are of mixed kinds")
    .argument("<files...>", "graphs in any format; - for stdin")
    .addHelpText("after", examples("artefact validate drawings/*.json"))
    .action(async (files: string[], flags: ReadFlags) => {
      for (const { name, read } of await sourcesOf(files)) {
        await at(name, () => read(flags)).then((artefact) => {
          const { nodes, relationships } = artefact.graph;
          for (const line of mixedKindsInWords(artefact)) say("warning", `${name}: ${line}`);
          print(`${name}: valid, ${graphSize(nodes.length, relationships.length)}`);
        }, reportFailure);
      }
    });
}
