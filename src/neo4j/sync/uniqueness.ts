import { Batches } from "../../formats/cypher/batches.js";
import { escapeName } from "../../formats/cypher/escape.js";
import { encoder, packProperties } from "../../formats/cypher/parameters.js";
import { StoreError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Typed } from "../../model/values/typed.js";
import { meaningOf } from "../../model/values/typed.js";
import type { Values } from "../../model/values/values.js";
import { typedAt, ValuesBuilder } from "../../model/values/values.js";
import { show } from "../../operations/compare/diff-report.js";
import { BATCH_SIZE } from "../batched-queries.js";
import { NODE_LABEL } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { UniqueConstraint } from "../constraints.js";
import { asStoredUuid } from "../db-items.js";
import { storedLabels } from "../records/record.js";
import type { Decision } from "./decide.js";
import type { NodeUpdate, RelationshipUpdate } from "./updates.js";
import { nodeSubject, relationshipSubject } from "./updates.js";

/** A node or relationship that a constraint will apply to after its update, with its values under that one's keys. */
interface ConstrainedItem {
  readonly name: string;
  readonly values: Values;
}

/** Fails, naming our node and its key, if a decision would leave two items with values that must be unique. */
export async function refuseClashes(
  run: Run,
  decision: Decision,
  constraints: readonly UniqueConstraint[],
): Promise<void> {
  for (const constraint of constraints) {
    const updates: readonly (NodeUpdate | RelationshipUpdate)[] =
      constraint.on === "node" ? decision.nodes : decision.relationships;
    const items = updates.flatMap((update) => afterUpdate(update, constraint, decision) ?? []);
    const byValues = new Map<string, ConstrainedItem>();
    for (const item of items) {
      // To a constraint, 1 and 1.0 are the same.
      const values = constraint.keys.map((key) => typedAt(item.values, key) as Typed);
      const text = values.map((typed) => meaningOf(typed).replace(/^float/, "")).join("\0");
      const other = byValues.get(text);
      if (other) throw clash(constraint, item, `${quote(other.name)} would have too`);
      byValues.set(text, item);
    }
    const updated = new Set<unknown>(
      updates.map((update) => update.stored?.elementId ?? ("storedUuid" in update && update.storedUuid)),
    );
    const blocked = await findClashWithStored(run, constraint, items, updated);
    if (blocked) throw clash(constraint, blocked, `another ${constraint.on} in the database has`);
  }
}

function afterUpdate(
  update: NodeUpdate | RelationshipUpdate,
  { label, keys }: UniqueConstraint,
  { task, reader }: Decision,
): ConstrainedItem | undefined {
  const { action, item, stored, edit } = update;
  if (action === "delete") return undefined;
  const labels =
    "ends" in update ? [(update.item ?? update.stored)?.type] : labelsAfter(update, task.artefact.baseLabel);
  if (!labels.includes(label)) return undefined;
  const values = new ValuesBuilder();
  for (const key of keys) {
    const kept = stored && !edit?.unset.includes(key) ? reader.typed(stored.raw, key) : undefined;
    const written = stored ? edit?.set : item;
    const typed = (written && typedAt(written, key)) ?? kept;
    if (!typed) return undefined;
    values.set(key, typed);
  }
  const { name } = "ends" in update ? relationshipSubject(update.ends, label) : nodeSubject(update.shown);
  return { name, values: values.build() };
}

function labelsAfter(
  { stored, shown, edit }: NodeUpdate,
  baseLabel: string | null,
): readonly (string | undefined)[] {
  if (!stored) return storedLabels(baseLabel)(shown.labels);
  return [
    ...stored.labels.filter((label) => !edit?.removeLabels.includes(label)),
    ...(edit?.addLabels ?? []),
  ];
}

/** The first of these items whose values the database already has, on something that is not being updated. */
async function findClashWithStored(
  run: Run,
  { on, label, keys }: UniqueConstraint,
  items: readonly ConstrainedItem[],
  updated: ReadonlySet<unknown>,
): Promise<ConstrainedItem | undefined> {
  const entries = keys.map((key) => `${escapeName(key)}: wanted.${escapeName(key)}`).join(", ");
  const item = `x:${escapeName(label)} {${entries}}`;
  const found =
    on === "node"
      ? `(${item}) RETURN row[0], elementId(x), CASE WHEN x:${NODE_LABEL} THEN x.uuid END`
      : `()-[${item}]->() RETURN row[0], elementId(x), null`;
  const batches = new Batches((_, values) => `WITH row, ${values} AS wanted MATCH ${found}`);
  const encode = encoder();
  for (const [i, { values }] of items.entries()) {
    const { expression, value } = packProperties(values, "row[1]", encode);
    batches.add("", expression, [i, value]);
  }
  for (const { text, parameters } of batches.queries(BATCH_SIZE)) {
    const rows = await run(text, parameters);
    const clashing = rows.find(
      ([, elementId, uuid]) => !updated.has(elementId) && !updated.has(asStoredUuid(uuid) ?? ""),
    );
    if (clashing) return items[Number(clashing[0])];
  }
  return undefined;
}

function clash(
  { name, label, keys }: UniqueConstraint,
  item: ConstrainedItem,
  otherInWords: string,
): StoreError {
  const values = keys.map((key) => `${quote(key)} ${show(typedAt(item.values, key))}`).join(" and ");
  return new StoreError(
    "query_failed",
    `Nothing was written: ${quote(item.name)} would have the ${values}, which ${otherInWords}. The constraint ${quote(name)} allows that only once for ${quote(label)}.`,
  );
}
