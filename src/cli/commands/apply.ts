import { type Command, Option } from "commander";
import type { PlanOptions } from "../../neo4j/options.js";
import { sourcesOf } from "../files/input.js";
import type { ReadFlags } from "../flags.js";
import { examples, list, withFlags } from "../flags.js";
import type { DatabaseFlags } from "../work/database.js";
import { withDatabaseFlag } from "../work/database.js";

export interface ApplyFlags
  extends ReadFlags,
    DatabaseFlags,
    Pick<PlanOptions, "matchOn" | "onDrift" | "force"> {
  readonly as?: string;
  readonly dryRun?: boolean;
  readonly yes?: boolean;
}

export function addApply(program: Command): void {
  const command = program
    .command("apply")
    .description("make Neo4j or DozerDB match graphs, keeping what others changed there");
  withFlags(withDatabaseFlag(command), "reading")
    .argument("<files...>", "graphs in any format; an Arrows file is stamped first")
    .option(
      "--as <name>",
      "what the database remembers it by (default: the file's name, without its extension)",
    )
    .option("--dry-run", "show the plan, and change nothing")
    .option("-y, --yes", "do not ask before deleting, or changing what another artefact holds")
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
      await (await import("../work/apply-files.js")).applyFiles(sources, flags);
    });
}
