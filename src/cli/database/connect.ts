import { existsSync, realpathSync } from "node:fs";
import { dirname, extname, join, relative } from "node:path";
import type { Command } from "commander";
import type { ArtefactError } from "../../model/results/errors.js";
import { StoreError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Result } from "../../model/results/result.js";
import type { Store } from "../../neo4j/index.js";
import { nameOfFile } from "../files/files.js";
import { wholeNumber } from "../flags.js";
import { Located } from "../terminal/report.js";

export interface DatabaseFlags {
  readonly database?: string;
  readonly timeout?: number;
}

export const ENVIRONMENT = `
Environment:
  NEO4J_URL       the server, also read from NEO4J_URI (default: bolt://localhost:7687)
  NEO4J_USERNAME  (default: neo4j)
  NEO4J_PASSWORD
  NEO4J_DATABASE  the database, where --database is not given`;

export function withDatabaseFlag(command: Command): Command {
  return command
    .option("--database <name>", "the database (default: the server's own)")
    .hook("preAction", () => {
      command.setOptionValue(
        "database",
        command.getOptionValue("database") ?? (process.env.NEO4J_DATABASE || undefined),
      );
    })
    .addHelpText("after", ENVIRONMENT);
}

export function withTimeoutFlag(command: Command): Command {
  return command.option(
    "--timeout <seconds>",
    "how long to wait for another writer (default: 60)",
    wholeNumber,
  );
}

/** Connects as the environment says, for the length of `work`. */
export async function withStore<T>(work: (store: Store) => Promise<T>): Promise<T> {
  const { connect } = await import("../../neo4j/index.js");
  const { NEO4J_URL, NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD } = process.env;
  const url = NEO4J_URL || NEO4J_URI || "bolt://localhost:7687";
  const connected = await connect({
    url,
    username: NEO4J_USERNAME || undefined,
    password: NEO4J_PASSWORD || undefined,
  });
  if (!connected.ok) throw explainConnectFailure(connected.error, url);
  try {
    return await work(connected.value);
  } finally {
    await connected.value.close();
  }
}

/** Points a failure to connect at the environment variables that the user would have to change. */
function explainConnectFailure(error: StoreError, url: string): Error {
  if (error.tag === "unauthorised") {
    return process.env.NEO4J_PASSWORD
      ? new Located("NEO4J_USERNAME, NEO4J_PASSWORD", error)
      : new Error("NEO4J_PASSWORD is not set, and the server wants a password.");
  }
  if (error.tag !== "unavailable") return error;
  const variable = process.env.NEO4J_URL ? "NEO4J_URL" : "NEO4J_URI";
  // Any other address may have a password in it, and so is not repeated.
  const isPlainAddress = /^[\w+]+:\/\/[\w.-]+(?::\d{1,5})?$/.test(url);
  return new Located(
    isPlainAddress ? `${variable} (${url})` : variable,
    /cannot be reached|No Neo4j server/.test(error.message) ? `${error.message} ${waysToStart()}` : error,
  );
}

function waysToStart(): string {
  const compose = join(dirname(realpathSync(process.argv[1])), "..", "..", "docker-compose.yml");
  const file = [relative(".", compose), compose].sort((a, b) => a.length - b.length)[0];
  return `To start Neo4j, run "artefact db serve". To start DozerDB, set NEO4J_PASSWORD and run "docker compose -f ${file} up -d".`;
}

/**
 * Unwraps the result of a look-up by name. `apply` takes a file whereas `pull` and `remove` take a name, so if nothing
 * was found and the name is that of a file, the error says which name to use.
 */
export function foundAs<T>(name: string, result: Result<T, ArtefactError>): T {
  const isMissing =
    !result.ok &&
    result.error instanceof StoreError &&
    result.error.tag === "not_found" &&
    result.error.message.includes(quote(name));
  if (!isMissing || extname(name) === "" || !existsSync(name)) return result.unwrap();
  throw new Located(
    name,
    `is a file. What was applied from it has the name ${quote(nameOfFile(name))}, unless --as gave another.`,
  );
}
