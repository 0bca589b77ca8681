import { type Command, InvalidArgumentError } from "commander";
import { managedName } from "../../neo4j/databases.js";
import { ENVIRONMENT, withStore } from "../database/connect.js";
import { examples } from "../flags.js";
import { confirm } from "../terminal/ask.js";
import { print } from "../terminal/report.js";

const CHANGES = {
  create: { about: "create a database, unless it exists", call: "createDatabase", done: "exists" },
  drop: { about: "delete a database and all its data", call: "dropDatabase", done: "is gone" },
  stop: { about: "take a database offline", call: "stopDatabase", done: "is offline" },
  start: { about: "bring a database online", call: "startDatabase", done: "is online" },
} as const;

const SERVER_ENVIRONMENT = `
Environment:
  NEO4J_PASSWORD  the password to set at the first start (default: a new one, which is printed)
  NEO4J_HEAP      the most memory that its Java may take (default: 2G)
  NEO4J_VERSION   another version of Neo4j than 5.26`;

/** Adds `artefact db`. */
export function addDb(program: Command): void {
  const db = program
    .command("db")
    .summary("run a local server, or manage databases")
    .description("Run a local Neo4j server, or manage the databases of DozerDB or Neo4j Enterprise.")
    .addHelpText(
      "after",
      `${ENVIRONMENT}\n${examples("artefact db serve", "artefact db create team_notes", "artefact db drop team_notes --yes")}`,
    );

  db.command("serve")
    .summary("run a local Neo4j server")
    .description(
      "Run Neo4j Community on 127.0.0.1 until you press Ctrl+C. It needs Java, and Maven the first time.",
    )
    .option("--data <dir>", "the folder that keeps its data (default: ~/.local/share/artefact-graph/neo4j)")
    .option("--port <n>", "the port to listen on (default: 7687)", portNumber)
    .addHelpText(
      "after",
      `${SERVER_ENVIRONMENT}\n${examples("artefact db serve", "artefact db serve --data .neo4j --port 7688")}`,
    )
    .action(async (flags: { data?: string; port?: number }) =>
      (await import("../serve/serve.js")).serve(flags),
    );
  for (const [verb, { about, call, done }] of Object.entries(CHANGES)) {
    const command = db
      .command(verb)
      .description(about)
      .argument("<name>", "the database; a name such as team_notes means team-notes");
    if (verb === "drop") command.option("-y, --yes", "do not ask first");
    command.action(async (given: string, { yes }: { yes?: boolean }) => {
      const name = managedName(given);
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

function portNumber(text: string): number {
  if (/^[1-9]\d{0,4}$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError("Give a number from 1 to 65535.");
}

async function confirmDrop(name: string, command: Command): Promise<void> {
  if (!process.stdin.isTTY)
    command.error("error: there is no terminal to ask on; add --yes to drop the database");
  await confirm(`Drop the database ${name} and all its data, for good?`, "nothing was dropped");
}
