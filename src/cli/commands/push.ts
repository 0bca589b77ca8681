import type { Command } from "commander";
import { withDatabaseFlag, withTimeoutFlag } from "../database/connect.js";
import type { PushFlags } from "../database/push-files.js";
import { withFlags } from "../flag-groups.js";
import { examples } from "../flags.js";

/** Adds `artefact push`. */
export function addPush(program: Command): void {
  const command = program
    .command("push")
    .summary("add graphs to the database, and delete nothing")
    .description(
      'Add graphs to Neo4j or DozerDB, each in one transaction. Nothing is deleted, so use "artefact apply" for a graph that you will change again.',
    )
    .argument("<files...>", "graphs in any format; - for stdin")
    .option("--dry-run", "show what would change, and change nothing")
    .option("-y, --yes", "do not ask before undoing what has changed in the database since an apply");
  withFlags(withTimeoutFlag(withDatabaseFlag(command)), "reading", "details")
    .addHelpText("after", examples("artefact push team.arrows projects.arrows --database team_notes"))
    .action(async (files: string[], flags: PushFlags) =>
      (await import("../database/push-files.js")).pushFiles(files, flags),
    );
}
