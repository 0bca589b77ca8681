import { StoreError } from "../model/results/errors.js";
import { describe, visible } from "../model/results/messages.js";
import type { Run } from "./connection.js";
import { pause } from "./connection.js";
import { codeOf, databaseNotFound, databaseNotOnline, fromDriverError } from "./errors.js";

/** A database on the server. */
export interface DatabaseInfo {
  /** The name as the server has it, in lower case. */
  readonly name: string;
  /** The status in the server's own words, such as `"online"`, `"offline"` or `"starting"`. */
  readonly status: string;
  /** Whether this is the database that a call uses if it names none. */
  readonly isDefault: boolean;
}

interface DatabaseRow extends DatabaseInfo {
  readonly requested: string;
  readonly statusMessage: string;
}

const POLLS = 240;
const POLL_INTERVAL = 250;

/** Aura names a database after its instance, against the rules for creating one. */
const INSTANCE_ID = /^[0-9a-f]{8}$/;

/** The server's name for an existing database: in lower case, with dashes for underscores. It is safe in backticks. */
export function existingName(given: unknown): string {
  const name =
    typeof given === "string" && /^[\w.-]+$/.test(given) ? given.toLowerCase().replaceAll("_", "-") : "";
  if (name === "system") throw invalidName(given, "it belongs to the server");
  if (name === "") throw invalidName(given, "use ASCII letters, digits, dots, dashes and underscores");
  return name;
}

/** Like `existingName`, with the stricter rules for a database that is to be created. */
function newName(given: unknown): string {
  const name = existingName(given);
  if (/^(?!system)[a-z][a-z0-9.-]{1,61}[a-z0-9]$/.test(name)) return name;
  const rule = name.startsWith("system")
    ? 'names that start with "system" belong to the server'
    : "use 3 to 63 ASCII letters, digits, dots, dashes and underscores, with a letter first and a letter or digit last";
  throw invalidName(given, rule);
}

/** The name of a database to start, stop or drop. It must be one that could be created, or one that Aura gives. */
export function managedName(given: unknown): string {
  return INSTANCE_ID.test(existingName(given)) ? existingName(given) : newName(given);
}

function invalidName(given: unknown, rule: string): StoreError {
  return new StoreError(
    "invalid_database_name",
    `${describe(given)} cannot be used as a database name: ${rule}.`,
  );
}

/**
 * The lifecycle of databases, over statements run on `system`. DozerDB has no WAIT, takes no parameter for a
 * name, and hides failures to start or stop, so each change is followed by polling.
 */
export class Databases {
  constructor(
    private readonly run: Run,
    private readonly wait: (milliseconds: number) => Promise<void> = pause,
  ) {}

  async list(): Promise<DatabaseInfo[]> {
    const byName = new Map(
      (await this.rows()).map(({ name, status, isDefault }) => [name, { name, status, isDefault }]),
    );
    return [...byName.values()];
  }

  async create(given: string): Promise<void> {
    const name = newName(given);
    await this.run(`CREATE DATABASE \`${name}\` IF NOT EXISTS`).catch((error: unknown) => {
      // On DozerDB this fails when another client is creating it too.
      if (!codeOf(error).endsWith(".ExecutionFailed") || !/already exists/.test(String(error))) throw error;
    });
    // One that exists and was stopped on purpose stays stopped.
    await this.pollUntil(
      name,
      "online",
      (row) => row.status === "online" || (row.requested === "offline" && row.status === "offline"),
    );
  }

  async drop(given: string): Promise<void> {
    const { name, rows } = await this.refuseDefault(given, "dropped");
    // DozerDB fails to drop one that has been offline since it started, and a second try leaves its data behind.
    if (rows.some(({ status }) => status !== "online")) {
      await this.start(name).catch((cause: unknown) => {
        const { tag, message } = fromDriverError(cause, name) as StoreError;
        if (tag === "database_not_found") return;
        const problem = `"${name}" was not dropped: it must be started first, or its data may stay behind. ${message} Restart the server, and try again.`;
        throw new StoreError(tag, problem, cause);
      });
    }
    await this.run(`DROP DATABASE \`${name}\` IF EXISTS`);
    await this.pollUntil(name, "gone");
  }

  async stop(given: string): Promise<void> {
    await this.change("STOP", (await this.refuseDefault(given, "stopped")).name, "offline");
  }

  async start(given: string): Promise<void> {
    await this.change("START", managedName(given), "online");
  }

  /**
   * Throws the error of a failed call. Over `neo4j://`, a database that is stopped looks like a server that is gone,
   * so the server is asked which it is.
   */
  async explainFailure(error: unknown, name: string | undefined): Promise<never> {
    const all = /Could not perform discovery/.test(String(error))
      ? await this.rows().catch(() => undefined)
      : undefined;
    const rows = all?.filter((row) => (name === undefined ? row.isDefault : row.name === name));
    if (!rows || rows.some(({ status }) => status === "online")) throw error;
    throw rows.length === 0 ? databaseNotFound(name, error) : databaseNotOnline(name, error);
  }

  private async change(verb: string, name: string, status: string): Promise<void> {
    await this.run(`${verb} DATABASE \`${name}\``);
    await this.pollUntil(name, status, (row) => row.status === status, true);
  }

  /** Looks a database up, and fails if it is the server's default one. */
  private async refuseDefault(given: string, action: string): Promise<{ name: string; rows: DatabaseRow[] }> {
    const name = managedName(given);
    const rows = (await this.rows()).filter((row) => row.name === name);
    if (!rows.some(({ isDefault }) => isDefault)) return { name, rows };
    throw new StoreError(
      "invalid_database_name",
      `"${name}" is the server's default database, which is never ${action}.`,
    );
  }

  /** Waits until every server's row for a database passes a test; with no test, until there is no row. */
  private async pollUntil(
    name: string,
    goal: string,
    test?: (row: DatabaseRow) => boolean,
    mustExist = false,
  ): Promise<void> {
    for (let poll = 1; ; poll++) {
      const rows = (await this.rows()).filter((row) => row.name === name);
      if (test ? rows.length > 0 && rows.every(test) : rows.length === 0) return;
      if (rows.length === 0 && mustExist) throw databaseNotFound(name);
      if (poll === POLLS) {
        const states = rows.map(({ status, statusMessage }) =>
          statusMessage ? `${status} (${visible(statusMessage)})` : status,
        );
        const message = `The database "${name}" is ${states.join(", ") || "not listed"}, not ${goal}, after a minute. See the server's log.`;
        throw new StoreError("database_unavailable", message);
      }
      await this.wait(POLL_INTERVAL);
    }
  }

  private async rows(): Promise<DatabaseRow[]> {
    const rows = await this.run(
      "SHOW DATABASES YIELD name, currentStatus, requestedStatus, default, statusMessage",
    );
    return rows.map(([name, status, requested, isDefault, statusMessage]) => ({
      name: String(name),
      status: String(status),
      requested: String(requested),
      isDefault: isDefault === true,
      statusMessage: String(statusMessage ?? ""),
    }));
  }
}
