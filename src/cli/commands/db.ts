import type { Command } from "commander";
import { databaseName } from "../../neo4j/databases.js";
import { examples } from "../flags.js";
import { confirm } from "../terminal/ask.js";
import { print } from "../terminal/report.js";
import { ENVIRONMENT, withStore } from "../work/database.js";

const CHANGES = {
  create: { about: "create a database, unless it exists", call: "createDatabase", done: "exists" },
  drop: { about: "delete a database and all its data", call: "dropDatabase", done: "is gone" },
  stop: { about: "take a database offline", call: "stopDatabase", done: "is offline" },
  start: { about: "bring a database online", call: "startDatabase", done: "is online" },
} as const;

export function addDb(program: Command): void {
  const db = program
    .command("db")
    .description("manage databases on DozerDB or Neo4j Enterprise")
    .addHelpText(
      "after",
      `${ENVIRONMENT}\n${examples("artefact db create team_notes", "artefact db drop team_notes --yes")}`,
    );

  for (const [verb, { about, call, done }] of Object.entries(CHANGES)) {
    const command = db.command(verb).description(about).argument("<name>", "team_notes means team-notes");
    if (verb === "drop") command.option("-y, --yes", "do not ask first");
    command.action(async (given: string, { yes }: { yes?: boolean }) => {
      const name = databaseName(given);
      if (verb === "drop" && !yes) await confirmDrop(name, command);
      (await withStore((store) => store[call](name))).unwrap();
      print(`The database ${name} ${done}.`);
    });
  }
  db.command("list")
    .description("list the server's databases")
    .action(async () => {
      const databases = (await withStore((store) => store.listDatabases())).unwrap();
      const width = databases.reduce((widest, { name }) => Math.max(widest, name.length), 0);
      print(
        databases.map(
          ({ name, status, isDefault }) =>
            `${name.padEnd(width)}  ${status}${isDefault ? "  (default)" : ""}`,
        ),
      );
    });
}

async function confirmDrop(name: string, command: Command): Promise<void> {
  if (!process.stdin.isTTY)
    command.error("error: there is no terminal to ask on; add --yes to drop the database");
  await confirm(`Drop the database ${name} and all its data, for good?`, "nothing was dropped");
}
