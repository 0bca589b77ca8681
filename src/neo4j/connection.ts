import type { Driver, Session, Transaction } from "neo4j-driver";
import { uuidV7 } from "../model/identity.js";
import { causesOf, codeOf } from "./errors.js";
import type { WaitOptions } from "./waiting.js";
import { blockerOf, SHOW_TRANSACTIONS, withLockTimeout } from "./waiting.js";

/**
 * Runs one statement, and gives each record's values in the order of its RETURN. `onlyWaits` marks one that takes no
 * time unless another transaction holds it up.
 */
export type Run = (
  text: string,
  parameters?: Readonly<Record<string, unknown>>,
  onlyWaits?: boolean,
) => Promise<unknown[][]>;

/** `"TRIAL"` may write, but is rolled back. */
export type Mode = "READ" | "WRITE" | "TRIAL";

const ATTEMPTS = 8;
/** Failures that another client's work causes, and that pass at once. */
const CONTENTION = /Deadlock|LockClientStopped|LockAcquisition|AlreadyExists|Outdated/;
/** A cluster has a new leader. The driver reports that as `SessionExpired` with this cause, and forgets the old one. */
const NEW_LEADER = /NotALeader|ForbiddenOnReadOnlyDatabase/;

/**
 * Runs transactions on a driver. It keeps no bookmarks, because on DozerDB a bookmark from a database that was dropped
 * and created again delays every later call by a minute. In a cluster, each read asks the leader for a fresh bookmark
 * instead, and so sees every earlier write, even one by another process.
 */
export class Connection {
  constructor(
    private readonly driver: Driver,
    private readonly mayBeCluster: boolean,
    private readonly wait = pause,
  ) {}

  /**
   * Runs `work` in one transaction. The driver's own retries would hold the caller for a minute on a stopped server,
   * so only contention and a change of leader are retried.
   */
  async transact<T>(
    database: string | undefined,
    mode: Mode,
    work: (run: Run) => Promise<T>,
    waiting: WaitOptions = {},
  ): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await (mode === "READ"
          ? this.read(database, work)
          : this.write(database, mode, work, waiting));
      } catch (error) {
        const hasNewLeader =
          this.mayBeCluster && causesOf(error).some((cause) => NEW_LEADER.test(codeOf(cause)));
        if (attempt === ATTEMPTS || !(hasNewLeader || CONTENTION.test(codeOf(error)))) throw error;
        // An election takes seconds.
        await this.wait(attempt * (hasNewLeader ? 300 : 50) * (1 + Math.random()));
      }
    }
  }

  private async read<T>(database: string | undefined, work: (run: Run) => Promise<T>): Promise<T> {
    const bookmarks = this.mayBeCluster ? await this.freshBookmarks(database) : undefined;
    return this.inSession(database, "READ", bookmarks, async (session) => {
      const transaction = await session.beginTransaction();
      const value = await work((text, parameters) => rowsOf(transaction, text, parameters));
      await transaction.rollback();
      return value;
    });
  }

  /** Closing the session interrupts a statement that is still waiting, and rolls its transaction back. */
  private write<T>(
    database: string | undefined,
    mode: Mode,
    work: (run: Run) => Promise<T>,
    waiting: WaitOptions,
  ): Promise<T> {
    // The server lists this id with the transaction, so that we can ask what it is waiting for.
    const mark = uuidV7();
    const findBlocker = () =>
      this.inSession(database, "WRITE", undefined, async (session) =>
        blockerOf(mark, await rowsOf(session, SHOW_TRANSACTIONS)),
      ).catch(() => null);
    return this.inSession(database, "WRITE", undefined, async (session) => {
      const transaction = await session.beginTransaction({ metadata: { artefactGraph: mark } });
      const value = await work((text, parameters, onlyWaits = false) =>
        withLockTimeout(rowsOf(transaction, text, parameters), findBlocker, waiting, onlyWaits),
      );
      await (mode === "WRITE" ? transaction.commit() : transaction.rollback());
      return value;
    });
  }

  private freshBookmarks(database: string | undefined): Promise<string[]> {
    return this.inSession(database, "WRITE", undefined, async (session) => {
      await (await session.beginTransaction()).commit();
      return session.lastBookmarks();
    });
  }

  private async inSession<T>(
    database: string | undefined,
    defaultAccessMode: "READ" | "WRITE",
    bookmarks: string[] | undefined,
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    const session = this.driver.session({ database, defaultAccessMode, fetchSize: -1, bookmarks });
    try {
      return await work(session);
    } finally {
      await session.close().catch(() => {});
    }
  }
}

async function rowsOf(
  runner: Pick<Transaction, "run">,
  text: string,
  parameters?: Readonly<Record<string, unknown>>,
): Promise<unknown[][]> {
  const { records } = await runner.run(text, parameters);
  return records.map((record) => record.keys.map((_, i) => record.get(i)));
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
