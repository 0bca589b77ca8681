import type { Command } from "commander";
import { graphSize } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import { sourcesOf } from "../files/input.js";
import { examples, type ReadFlags, withFlags } from "../flags.js";
import { divergedNodesInWords } from "../terminal/diverged-nodes.js";
import { mixedKindsInWords } from "../terminal/mixed-kinds.js";
import { at, print, reportFailure, say } from "../terminal/report.js";

export function addValidate(program: Command): void {
  withFlags(program.command("validate"), "reading")
    .description(
      "check that files hold valid graphs, and warn of mixed kinds of value and of nodes that the files disagree on",
    )
    .argument("<files...>", "graphs in any format; - for stdin")
    .addHelpText("after", examples("artefact validate drawings/*.json"))
    .action(async (files: string[], flags: ReadFlags) => {
      const valid: [string, Artefact][] = [];
      for (const { name, read } of await sourcesOf(files)) {
        await at(name, () => read(flags)).then((artefact) => {
          valid.push([name, artefact]);
          const { nodes, relationships } = artefact.graph;
          for (const line of mixedKindsInWords(artefact)) say("warning", `${name}: ${line}`);
          print(`${name}: valid, ${graphSize(nodes.length, relationships.length)}`);
        }, reportFailure);
      }
      for (const line of divergedNodesInWords(valid)) say("warning", line);
    });
}
