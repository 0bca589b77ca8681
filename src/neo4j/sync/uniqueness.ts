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
import type { Uniqueness } from "../bookkeeping.js";
import { BATCH_SIZE, NODE } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import { storedLabels } from "../records/record.js";
import { keyOf } from "../snapshot.js";
import type { Decision } from "./decide.js";
import type { NodeUpdate, RelationshipUpdate } from "./updates.js";
import { nodeSubject, relationshipSubject } from "./updates.js";

/** An item that a decision leaves with all the values that a constraint wants unique. */
interface Holder {
  readonly name: string;
  readonly values: Values;
}

/** Fails, naming our node and its key, if a decision would leave two items with values that must be unique. */
export async function refuseClashes(
  run: Run,
  decision: Decision,
  constraints: readonly Uniqueness[],
): Promise<void> {
  for (const constraint of constraints) {
    const updates: readonly (NodeUpdate | RelationshipUpdate)[] =
      constraint.on === "node" ? decision.nodes : decision.relationships;
    const holders = updates.flatMap((update) => holderAfter(update, constraint, decision) ?? []);
    const byValues = new Map<string, Holder>();
    for (const holder of holders) {
      // To a constraint, 1 and 1.0 are the same.
      const values = constraint.keys.map((key) => typedAt(holder.values, key) as Typed);
      const text = values.map((typed) => meaningOf(typed).replace(/^float/, "")).join("\0");
      const rival = byValues.get(text);
      if (rival) throw clash(constraint, holder, `${quote(rival.name)} would have too`);
      byValues.set(text, holder);
    }
    const updated = new Set<unknown>(
      updates.map((update) => update.stored?.elementId ?? ("key" in update && update.key)),
    );
    const blocked = await findStoredRival(run, constraint, holders, updated);
    if (blocked) throw clash(constraint, blocked, `another ${constraint.on} in the database has`);
  }
}

function holderAfter(
  update: NodeUpdate | RelationshipUpdate,
  { label, keys }: Uniqueness,
  { task, reader }: Decision,
): Holder | undefined {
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

/** The first holder whose values a stored item has that is not itself being updated. */
async function findStoredRival(
  run: Run,
  { on, label, keys }: Uniqueness,
  holders: readonly Holder[],
  updated: ReadonlySet<unknown>,
): Promise<Holder | undefined> {
  const entries = keys.map((key) => `${escapeName(key)}: wanted.${escapeName(key)}`).join(", ");
  const item = `x:${escapeName(label)} {${entries}}`;
  const found =
    on === "node"
      ? `(${item}) RETURN row[0], elementId(x), CASE WHEN x:${NODE} THEN x.uuid END`
      : `()-[${item}]->() RETURN row[0], elementId(x), null`;
  const batches = new Batches((_, values) => `WITH row, ${values} AS wanted MATCH ${found}`);
  const encode = encoder();
  for (const [i, { values }] of holders.entries()) {
    const { expression, value } = packProperties(values, "row[1]", encode);
    batches.add("", expression, [i, value]);
  }
  for (const { text, parameters } of batches.queries(BATCH_SIZE)) {
    const rows = await run(text, parameters);
    const rival = rows.find(
      ([, elementId, key]) => !updated.has(elementId) && !updated.has(keyOf(key) ?? ""),
    );
    if (rival) return holders[Number(rival[0])];
  }
  return undefined;
}

function clash({ name, label, keys }: Uniqueness, holder: Holder, rival: string): StoreError {
  const values = keys.map((key) => `${quote(key)} ${show(typedAt(holder.values, key))}`).join(" and ");
  return new StoreError(
    "query_failed",
    `Nothing was written: ${quote(holder.name)} would have the ${values}, which ${rival}. The constraint ${quote(name)} allows that only once for ${quote(label)}.`,
  );
}
