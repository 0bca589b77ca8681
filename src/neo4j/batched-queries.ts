import { chunks } from "../model/collections.js";
import { NODE_LABEL } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import type { DbNode } from "./db-items.js";

/** The most rows that one statement sends or asks for. */
export const BATCH_SIZE = 10_000;

/** Patterns for `eachRow`, which find the node `n` for each item of a batch. */
export const BY_UUID = `(n:${NODE_LABEL} {uuid: $batch[i]})`;
export const BY_ELEMENT_ID = "(n) WHERE elementId(n) = $batch[i]";

/**
 * Looks up a list of items in batches, and calls `take` with each row and the item that it belongs to. In `match`,
 * `$batch[i]` is what `parameterOf` gave for the item.
 */
export async function eachRow<T, Row extends unknown[]>(
  run: Run,
  items: readonly T[],
  parameterOf: (item: T) => unknown,
  [match, columns]: readonly [match: string, columns: string],
  take: (item: T, ...row: Row) => void,
): Promise<void> {
  const text = `UNWIND range(0, size($batch) - 1) AS i MATCH ${match} RETURN i, ${columns}`;
  const send = (batch: readonly T[] | undefined) => batch && run(text, { batch: batch.map(parameterOf) });
  const batches = chunks(items, BATCH_SIZE);
  let pending = send(batches[0]);
  for (const [at, batch] of batches.entries()) {
    const rows = (await pending) as [unknown, ...Row][];
    // The server works on the next batch while this one is processed. If `take` throws, no one awaits that batch.
    pending = send(batches[at + 1]);
    pending?.catch(() => {});
    for (const row of rows) take(batch[Number(row.shift())], ...(row as unknown[] as Row));
  }
}

/** Like `eachRow`, for nodes that were read earlier. `clauses` follow a MATCH that binds each of them to `n`. */
export async function eachNode<Columns extends unknown[]>(
  run: Run,
  nodes: readonly DbNode[],
  clauses: string,
  columns: string,
  take: (node: DbNode, ...row: Columns) => void,
): Promise<void> {
  const indexed = nodes.filter(({ elementId }) => !elementId);
  const unindexed = nodes.filter(({ elementId }) => elementId);
  await eachRow(run, indexed, ({ storedUuid }) => storedUuid, [BY_UUID + clauses, columns], take);
  await eachRow(run, unindexed, ({ elementId }) => elementId, [BY_ELEMENT_ID + clauses, columns], take);
}
