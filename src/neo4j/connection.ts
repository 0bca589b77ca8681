import type { Driver, Session } from "neo4j-driver";
import { codeOf } from "./errors.js";

/** Runs one statement, and gives each record's values in the order of its RETURN. */
export type Run = (text: string, parameters?: Readonly<Record<string, unknown>>) => Promise<unknown[][]>;

const ATTEMPTS = 8;
/** Failures that another client's work causes, and that pass at once. */
const CONTENTION = /Deadlock|LockClientStopped|LockAcquisition|AlreadyExists|NotALeader|Outdated/;

/**
 * Transactions on a driver. No bookmark is kept: on DozerDB, one from before a database was dropped and made again
 * holds every later call for a minute. To read its own writes in a cluster, a read asks the leader for a fresh one.
 */
export class Connection {
  private readonly written = new Set<string | undefined>();

  constructor(private readonly driver: Driver) {}

  /**
   * Runs `work` in one transaction, which is committed only in write mode. The driver's own retries would hold
   * the caller for a minute on a stopped server, so only contention is retried.
   */
  async transact<T>(
    database: string | undefined,
    mode: "READ" | "WRITE",
    work: (run: Run) => Promise<T>,
  ): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      let session: Session | undefined;
      try {
        const bookmarks =
          mode === "READ" && this.written.has(database) ? await this.freshBookmarks(database) : undefined;
        session = this.driver.session({ database, defaultAccessMode: mode, fetchSize: -1, bookmarks });
        const transaction = await session.beginTransaction();
        const value = await work(async (text, parameters) => {
          const { records } = await transaction.run(text, parameters);
          return records.map((record) => record.keys.map((_, i) => record.get(i)));
        });
        await (mode === "WRITE" ? transaction.commit() : transaction.rollback());
        if (mode === "WRITE") this.written.add(database);
        return value;
      } catch (error) {
        if (attempt === ATTEMPTS || !CONTENTION.test(codeOf(error))) throw error;
        await pause(attempt * 50 * (1 + Math.random()));
      } finally {
        await session?.close().catch(() => {});
      }
    }
  }

  private async freshBookmarks(database: string | undefined): Promise<string[]> {
    const session = this.driver.session({ database, defaultAccessMode: "WRITE" });
    try {
      await (await session.beginTransaction()).commit();
      return session.lastBookmarks();
    } finally {
      await session.close().catch(() => {});
    }
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
