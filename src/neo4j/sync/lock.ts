import { valuesKey } from "../../model/values/values.js";
import { eachNode, eachRow } from "../batched-queries.js";
import { SLOT } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { DbItem } from "../db-items.js";
import type { StoredProperties } from "../values.js";
import { ValueReader } from "../values.js";
import type { Decision } from "./decide.js";
import type { Update } from "./updates.js";

/**
 * Locks what is about to be changed, and says whether it is still as it was read. Writers of artefacts take turns, but
 * plain Cypher does not wait for them. A `write` overwrites whatever is there, so it only guards what it deletes.
 */
export async function lockIfUnchanged(run: Run, { task, nodes, relationships }: Decision): Promise<boolean> {
  const guarded = <T extends DbItem>(updates: readonly Update<unknown, T, unknown>[]) =>
    updates.flatMap(({ stored, action }) =>
      stored && (task.op === "apply" || action === "delete") ? stored : [],
    );
  const [storedNodes, storedRelationships] = [guarded(nodes), guarded(relationships)];
  let unchanged = 0;
  const check = (item: DbItem, labels: string[], raw: StoredProperties) => {
    if (asText(labels, raw) === asText(item.labels, item.raw)) unchanged++;
  };
  // Cypher has no statement that only locks, but setting a property to itself takes the write lock.
  await eachNode(run, storedNodes, " SET n.uuid = n.uuid WITH i, n", "labels(n), properties(n)", check);
  const match = `()-[r]->() WHERE elementId(r) = $batch[i] SET r.${SLOT} = r.${SLOT} WITH i, r`;
  await eachRow(run, storedRelationships, ({ elementId }) => elementId, [match, "[], properties(r)"], check);
  return unchanged === storedNodes.length + storedRelationships.length;
}

function asText(labels: readonly string[], raw: StoredProperties): string {
  return JSON.stringify([labels.toSorted(), valuesKey(new ValueReader(true).allValues(raw))]);
}
