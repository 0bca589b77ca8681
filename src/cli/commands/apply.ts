import { type Command, Option } from "commander";
import type { ApplyFlags } from "../database/apply-files.js";
import { withDatabaseFlag, withTimeoutFlag } from "../database/connect.js";
import { sourcesOf } from "../files/input.js";
import { examples, list, withFlags } from "../flags.js";

export function addApply(program: Command): void {
  const command = program
    .command("apply")
    .description("make Neo4j or DozerDB match graphs, keeping what others changed there");
  withFlags(withTimeoutFlag(withDatabaseFlag(command)), "reading")
    .argument("<files...>", "graphs in any format; an Arrows file is stamped first")
    .option(
      "--as <name>",
      "what the database remembers it by (default: the file's name, without its extension)",
    )
    .option("--dry-run", "show the plan, and change nothing")
    .option("--check", "a dry run that exits 1 if there is anything to do, or any drift")
    .option("-y, --yes", "do not ask before deleting, or replacing what someone else wrote")
    .option("--prune", "delete nodes that have left the graph, although the database has added to them")
    .option(
      "--ignore <keys>",
      'leave these keys to the database, from now on; "" takes them all back',
      (text, earlier?: string[]) => (text === "" ? [] : list(text, earlier)),
    )
    .addOption(
      new Option("--on-drift <rule>", "keep or undo what was changed in the database").choices([
        "keep",
        "overwrite",
      ]),
    )
    .option(
      "--match-on <keys>",
      "bind new nodes to stored ones with a label and these properties in common",
      list,
    )
    .option("--force", "go on although the name has another graph, or this graph another name")
    .addHelpText(
      "after",
      examples(
        "artefact apply team.json --dry-run",
        "artefact apply team.json plan.mmd --yes",
        "artefact apply team.json --ignore embedding,lastSeen",
        "artefact apply people.csv knows.csv --as people",
        "artefact apply ada.json --match-on name",
      ),
    )
    .action(async (files: string[], flags: ApplyFlags) => {
      const sources = await sourcesOf(files);
      if (flags.as === undefined && sources.some(({ paths }) => paths.length > 1))
        command.error("error: the tables form one graph; name it with --as");
      if (flags.as !== undefined && sources.length > 1)
        command.error("error: --as names one graph; apply each file by itself");
      if (flags.as === undefined && files.includes("-")) command.error("error: stdin has no name; add --as");
      await (await import("../database/apply-files.js")).applyFiles(sources, flags);
    });
}
