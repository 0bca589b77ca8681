import type { Command } from "commander";
import { withDatabaseFlag, withTimeoutFlag } from "../database/connect.js";
import type { PushFlags } from "../database/push-files.js";
import { examples, withFlags } from "../flags.js";

export function addPush(program: Command): void {
  withFlags(withTimeoutFlag(withDatabaseFlag(program.command("push"))), "reading", "details")
    .description('add graphs to Neo4j or DozerDB, each in one transaction; "apply" also follows their edits')
    .argument("<files...>", "graphs in any format; - for stdin")
    .option("--dry-run", "show what would change, and change nothing")
    .option("-y, --yes", "do not ask before undoing what has changed in the database since an apply")
    .addHelpText("after", examples("artefact push team.json projects.json --database team_notes"))
    .action(async (files: string[], flags: PushFlags) =>
      (await import("../database/push-files.js")).pushFiles(files, flags),
    );
}
