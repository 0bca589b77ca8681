import type { Driver } from "neo4j-driver";
import { codeOf } from "./errors.js";

/** Runs one statement, and gives each record's values in the order of its RETURN. */
export type Run = (text: string, parameters?: Readonly<Record<string, unknown>>) => Promise<unknown[][]>;

const ATTEMPTS = 8;
/** Failures that another client's work causes, and that pass at once. */
const CONTENTION = /Deadlock|LockClientStopped|LockAcquisition|AlreadyExists|NotALeader|Outdated/;

/**
 * Runs `work` in one transaction, which is committed only in write mode. The driver's own retries would hold
 * the caller for a minute on a stopped server, so only contention is retried.
 */
export async function transact<T>(
  driver: Driver,
  database: string | undefined,
  mode: "READ" | "WRITE",
  work: (run: Run) => Promise<T>,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    const session = driver.session({
      database,
      defaultAccessMode: mode,
      fetchSize: -1,
      bookmarkManager: driver.executeQueryBookmarkManager,
    });
    try {
      const transaction = await session.beginTransaction();
      const value = await work(async (text, parameters) => {
        const { records } = await transaction.run(text, parameters);
        return records.map((record) => Array.from(record.values()));
      });
      await (mode === "WRITE" ? transaction.commit() : transaction.rollback());
      return value;
    } catch (error) {
      if (attempt === ATTEMPTS || !CONTENTION.test(codeOf(error))) throw error;
      await pause(attempt * 50 * (1 + Math.random()));
    } finally {
      await session.close().catch(() => {});
    }
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
