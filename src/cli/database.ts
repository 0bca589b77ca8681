import type { Command } from "commander";
import type { StoreError } from "../model/results/errors.js";
import type { Store } from "../neo4j/index.js";
import { Located } from "./report.js";

export interface DatabaseFlags {
  readonly database?: string;
}

export const ENVIRONMENT = `
Environment:
  NEO4J_URL       the server (default: bolt://localhost:7687)
  NEO4J_USERNAME  (default: neo4j)
  NEO4J_PASSWORD`;

export function withDatabaseFlag(command: Command): Command {
  return command
    .option("--database <name>", "the database (default: the server's own)")
    .addHelpText("after", ENVIRONMENT);
}

/** Connects as the environment says, for the length of `work`. */
export async function withStore<T>(work: (store: Store) => Promise<T>): Promise<T> {
  const { connect } = await import("../neo4j/index.js");
  const { NEO4J_URL, NEO4J_USERNAME, NEO4J_PASSWORD } = process.env;
  const url = NEO4J_URL || "bolt://localhost:7687";
  const connected = await connect({
    url,
    username: NEO4J_USERNAME || undefined,
    password: NEO4J_PASSWORD || undefined,
  });
  if (!connected.ok) throw located(connected.error, url);
  try {
    return await work(connected.value);
  } finally {
    await connected.value.close();
  }
}

function located(error: StoreError, url: string): Error {
  if (error.tag === "unauthorised") return new Located("NEO4J_USERNAME, NEO4J_PASSWORD", error);
  if (error.tag !== "unavailable") return error;
  return new Located(
    /^[\w+]+:\/\/[\w.-]+(?::\d{1,5})?$/.test(url) ? `NEO4J_URL (${url})` : "NEO4J_URL",
    error,
  );
}
