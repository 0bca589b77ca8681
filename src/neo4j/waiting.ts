import { StoreError } from "../model/results/errors.js";
import { count, visible } from "../model/results/messages.js";
import type { WarningOptions } from "../model/results/warnings.js";
import { hint, withMessage, worded } from "../model/results/wording.js";

/** Options of every call that may have to wait for another writer. */
export interface WaitOptions extends WarningOptions {
  /** How many seconds to wait for another transaction before giving up. The default is 60. */
  readonly timeout?: number;
}

/** Says what a transaction is waiting for: undefined for nothing, and null if the server does not tell. */
export type FindBlocker = () => Promise<string | undefined | null>;

const TIMEOUT = hint("(timeout)", "(--timeout)");
const DEFAULT_TIMEOUT = 60;
const CHECK_INTERVAL = 1000;

/**
 * Awaits a statement that may be waiting for a lock. The server would wait for ever, so this warns once of what is in
 * the way, and fails at the timeout. `onlyWaits` marks a statement that takes no time unless it is blocked.
 */
export async function withLockTimeout<T>(
  statement: Promise<T>,
  findBlocker: FindBlocker,
  { timeout = DEFAULT_TIMEOUT, onWarning }: WaitOptions,
  onlyWaits: boolean,
): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isOver = false;
  const watching = new Promise<never>((_, reject) => {
    let [since, hasWarned] = [Date.now(), false];
    const check = async () => {
      const reported = await findBlocker();
      if (isOver) return;
      const mustBeBlocked = onlyWaits && reported === null;
      const blocker = reported ?? (mustBeBlocked ? "another writer of artefacts" : undefined);
      if (blocker === undefined) since = Date.now();
      else if (Date.now() - since >= timeout * 1000) throw gaveUp(blocker, timeout);
      else if (!hasWarned) {
        hasWarned = true;
        onWarning?.(
          withMessage(
            { code: "waiting" },
            worded`Waiting up to ${count(timeout, "second")} ${TIMEOUT} for ${blocker}.`,
          ),
        );
      }
      schedule();
    };
    const schedule = () => {
      timer = setTimeout(() => check().catch(reject), CHECK_INTERVAL);
    };
    schedule();
  });
  try {
    return await Promise.race([statement, watching]);
  } finally {
    isOver = true;
    clearTimeout(timer);
  }
}

function gaveUp(blocker: string, timeout: number): StoreError {
  return new StoreError(
    "query_failed",
    worded`Nothing was written: after ${count(timeout, "second")}, this was still waiting for ${blocker}. Let it finish, end it with TERMINATE TRANSACTION and its id, or wait longer ${TIMEOUT}.`,
  );
}

export const SHOW_TRANSACTIONS =
  "SHOW TRANSACTIONS YIELD transactionId, metaData, status, username, clientAddress, startTime";

type TransactionRow = [
  id: string,
  metadata: Record<string, unknown>,
  status: string,
  user: string,
  address: string,
  start: string,
];

/** What the transaction with this mark is waiting for, according to the rows of `SHOW_TRANSACTIONS`. */
export function blockerOf(mark: string, rows: readonly unknown[][]): string | undefined | null {
  const all = rows as TransactionRow[];
  const own = all.find(([, metadata]) => metadata?.artefactGraph === mark);
  if (!own) return null;
  const [, , status] = own;
  if (!status.startsWith("Blocked")) return undefined;
  const blocking: readonly string[] = status.match(/[\w.-]+-transaction-\d+/g) ?? [];
  const other = all.find(([id]) => blocking.includes(id));
  if (!other) return "another transaction";
  const [id, metadata, , user, address, start] = other;
  const what = metadata?.artefactGraph ? "another writer of artefacts" : "another transaction";
  return visible(`${what}, ${id}, which the user ${user} began at ${start} from ${address}`);
}
