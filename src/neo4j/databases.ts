import { StoreError } from "../model/results/errors.js";
import { describe, visible } from "../model/results/messages.js";
import { pause, type Run } from "./connection.js";

/** A database on the server. */
export interface DatabaseInfo {
  readonly name: string;
  /** As the server says it: `"online"`, `"offline"`, `"starting"`, … */
  readonly status: string;
  readonly isDefault: boolean;
}

interface Row extends DatabaseInfo {
  readonly requested: string;
  readonly trouble: string;
}

const POLLS = 240;
const POLL_INTERVAL = 250;

/** The server's name for a database: lower case, with dashes for underscores. Safe to put between backticks. */
export function databaseName(given: unknown): string {
  const name =
    typeof given === "string" && /^[\w.-]+$/.test(given) ? given.toLowerCase().replaceAll("_", "-") : "";
  if (/^(?!system)[a-z][a-z0-9.-]{1,61}[a-z0-9]$/.test(name)) return name;
  const rule = name.startsWith("system")
    ? 'names that start with "system" belong to the server'
    : "use 3 to 63 ASCII letters, digits, dots, dashes and underscores, with a letter first and a letter or digit last";
  throw new StoreError(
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
    const name = databaseName(given);
    await this.run(`CREATE DATABASE \`${name}\` IF NOT EXISTS`);
    // One that exists and was stopped on purpose stays stopped.
    await this.until(
      name,
      "online",
      (row) => row.status === "online" || (row.requested === "offline" && row.status === "offline"),
    );
  }

  async drop(given: string): Promise<void> {
    const name = await this.unprotected(given, "dropped");
    await this.run(`DROP DATABASE \`${name}\` IF EXISTS`);
    await this.until(name, "gone");
  }

  async stop(given: string): Promise<void> {
    await this.change("STOP", await this.unprotected(given, "stopped"), "offline");
  }

  async start(given: string): Promise<void> {
    await this.change("START", databaseName(given), "online");
  }

  private async change(verb: string, name: string, status: string): Promise<void> {
    await this.run(`${verb} DATABASE \`${name}\``);
    await this.until(name, status, (row) => row.status === status, true);
  }

  private async unprotected(given: string, action: string): Promise<string> {
    const name = databaseName(given);
    if (!(await this.rows()).some((row) => row.name === name && row.isDefault)) return name;
    throw new StoreError(
      "invalid_database_name",
      `"${name}" is the server's default database, which is never ${action}.`,
    );
  }

  /** Waits until every server's row for a database passes a test; with no test, until there is no row. */
  private async until(
    name: string,
    goal: string,
    test?: (row: Row) => boolean,
    mustExist = false,
  ): Promise<void> {
    for (let poll = 1; ; poll++) {
      const rows = (await this.rows()).filter((row) => row.name === name);
      if (test ? rows.length > 0 && rows.every(test) : rows.length === 0) return;
      if (rows.length === 0 && mustExist) {
        throw new StoreError(
          "database_not_found",
          `The database "${name}" does not exist. Create it, or check its name.`,
        );
      }
      if (poll === POLLS) {
        const states = rows.map(({ status, trouble }) =>
          trouble ? `${status} (${visible(trouble)})` : status,
        );
        const message = `The database "${name}" is ${states.join(", ") || "not listed"}, not ${goal}, after a minute. See the server's log.`;
        throw new StoreError("database_unavailable", message);
      }
      await this.wait(POLL_INTERVAL);
    }
  }

  private async rows(): Promise<Row[]> {
    const rows = await this.run(
      "SHOW DATABASES YIELD name, currentStatus, requestedStatus, default, statusMessage",
    );
    return rows.map(([name, status, requested, isDefault, trouble]) => ({
      name: String(name),
      status: String(status),
      requested: String(requested),
      isDefault: isDefault === true,
      trouble: String(trouble ?? ""),
    }));
  }
}
