import { type Command, Option } from "commander";
import type { ApplyFlags } from "../database/apply-files.js";
import { withDatabaseFlag, withTimeoutFlag } from "../database/connect.js";
import { sourcesOf } from "../files/input.js";
import { withFlags } from "../flag-groups.js";
import { examples, list } from "../flags.js";

/** Adds `artefact apply`. */
export function addApply(program: Command): void {
  const command = program
    .command("apply")
    .summary("make the database match a graph, edits and deletions too")
    .description(
      "Make Neo4j or DozerDB match graphs, and keep what others have changed there. The command asks before it deletes anything.",
    )
    .argument("<files...>", "graphs in any format; a drawing first gets lasting uuids, in place")
    .option(
      "--as <name>",
      "the name under which the database remembers the graph (default: the file's name, without its extension)",
    )
    .option("--dry-run", "show the plan, and change nothing")
    .option("--check", "change nothing; exit 1 if there is anything to do, or the database was changed")
    .option("-y, --yes", "do not ask before deleting, or replacing what someone else wrote")
    .option("--prune", "delete nodes that have left the graph, although the database has added to them")
    .option(
      "--ignore <keys>",
      'leave these properties to the database from now on; "" takes them all back',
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
      "match new nodes to stored ones that share a label, by these properties",
      list,
    )
    .option(
      "--force",
      "go on although the name belongs to another graph, or this graph is stored under another name",
    );
  withFlags(withTimeoutFlag(withDatabaseFlag(command)), "reading")
    .addHelpText(
      "after",
      examples(
        "artefact apply team.arrows --dry-run",
        "artefact apply team.arrows plan.mmd --yes",
        "artefact apply team.arrows --ignore embedding,lastSeen",
        "artefact apply people.csv knows.csv --as people",
        "artefact apply ada.arrows --match-on name",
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
