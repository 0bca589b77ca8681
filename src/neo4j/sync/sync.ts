import { SLOT } from "../../formats/cypher/parallel-clause.js";
import { OperationError, StoreError } from "../../model/results/errors.js";
import { firstFew } from "../../model/results/messages.js";
import type { Warning, WarningOptions } from "../../model/results/warnings.js";
import { sameJson } from "../../model/values/properties.js";
import { valuesKey } from "../../model/values/values.js";
import type { Diff } from "../../operations/compare/diff.js";
import type { Run } from "../connection.js";
import type { Holding } from "../records/holding.js";
import { Others } from "../records/others.js";
import { deleteRecord, saveRecord } from "../records/records.js";
import type { DbItem } from "../snapshot.js";
import { AT_ELEMENT, AT_KEY, eachRow, Snapshot } from "../snapshot.js";
import type { StoredProperties } from "../values.js";
import { ValueReader } from "../values.js";
import type { Findings, Step } from "./decide.js";
import { Decision } from "./decide.js";
import type { Progress } from "./execute.js";
import { execute } from "./execute.js";
import { locate } from "./locate.js";
import { pairRelationships } from "./pair.js";
import type { Plan } from "./plan.js";
import { driftInWords, planOf } from "./plan.js";
import { holdingAfter } from "./remember.js";
import type { Task } from "./task.js";
import { isThreeWay, refuseUnrelated } from "./task.js";

/** How a task is to be carried out. */
export interface Manner extends WarningOptions {
  /** Decides, and changes nothing. */
  readonly dryRun?: boolean;
  /** The plan that someone was shown. Nothing else is done. */
  readonly plan?: Diff;
  readonly onProgress?: (progress: Progress) => void;
}

const ATTEMPTS = 5;

/** Brings the database to what a task asks, within a transaction that has its turn. Warnings are given back. */
export async function sync(
  run: Run,
  task: Task,
  reader: ValueReader,
  manner: Manner,
): Promise<{ plan: Plan; warnings: Warning[] }> {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const own = new ValueReader(reader.tellsIntegers);
    const found = await survey(run, task, own);
    const decision = await Others.consult(
      run,
      task.previous?.record,
      (others) => new Decision(task, found, others, own),
    );
    const outcome = { plan: planOf(decision), warnings: warningsOf(decision) };
    if (manner.dryRun) return outcome;
    refuseSurprises(task, outcome.plan, manner.plan);
    if (!(await lock(run, decision))) continue;
    await execute(run, decision, manner.onProgress);
    if (task.op === "remove") await deleteRecord(run, task.previous as Holding);
    else await saveRecord(run, holdingAfter(decision), task.previous);
    return outcome;
  }
  throw new StoreError(
    "query_failed",
    "Others keep changing these nodes, so nothing was written. Try again.",
  );
}

async function survey(run: Run, task: Task, reader: ValueReader): Promise<Findings> {
  const { previous } = task;
  const snapshot = new Snapshot(run);
  const located = await locate(run, snapshot, task, reader);
  if (isThreeWay(task) && !task.force) refuseUnrelated(task.op, task.previous, located.keys, "key");
  await snapshot.loadRelationships();
  const placed = previous ? snapshot.placesOf(previous, reader) : [];
  const pairings = await pairRelationships(run, snapshot, task, located.keys, placed, reader);

  const staying = new Set(previous && located.keys);
  const leaving = new Map(previous?.nodes.filter(({ key }) => !staying.has(key)).map((node) => [node, 0]));
  const degree = "toFloat(COUNT { (n)-->() } + COUNT { (n)<--() })";
  await eachRow(
    run,
    [...leaving.keys()],
    ({ key }) => key,
    [AT_KEY, degree],
    (node, links: number) => leaving.set(node, links),
  );
  return { ...located, snapshot, placed, pairings, leaving };
}

function refuseSurprises({ op, onDrift }: Task, plan: Plan, shown: Diff | undefined): void {
  const { drift } = plan;
  const conflicts = drift.filter(({ conflict }) => conflict);
  if (conflicts.length > 0 && !onDrift) {
    const listed = firstFew(conflicts.slice(0, 5).map(driftInWords), "; ", conflicts.length);
    const message = `Nothing was written, since both sides have changed: ${listed}. Make them agree, or keep or overwrite the database's changes (onDrift).`;
    throw new OperationError(op, "drift", { drift }, message);
  }
  if (shown && !(sameJson(shown.nodes, plan.nodes) && sameJson(shown.relationships, plan.relationships))) {
    const message =
      "Nothing was written, since the database has changed after the plan was made. Look at the new plan.";
    // `remove` has no errors but the store's own.
    throw op === "remove"
      ? new StoreError("query_failed", message)
      : new OperationError(op, "drift", { drift }, message);
  }
}

/**
 * Locks what is about to be changed, and says whether it is still as it was read. Writers of artefacts take turns, but
 * plain Cypher does not wait for them. A `write` overwrites whatever is there, so it only guards what it deletes.
 */
async function lock(run: Run, { task, nodes, relationships }: Decision): Promise<boolean> {
  const guarded = <T extends DbItem>(steps: readonly Step<unknown, T, unknown>[]) =>
    steps.flatMap(({ stored, action }) =>
      stored && (task.op === "apply" || action === "delete") ? stored : [],
    );
  const [stored, links] = [guarded(nodes), guarded(relationships)];
  const spelled = (labels: readonly string[], raw: StoredProperties) =>
    JSON.stringify([labels.toSorted(), valuesKey(new ValueReader(true).values(raw, Object.keys(raw)))]);
  let unchanged = 0;
  const check = (item: DbItem, labels: string[], raw: StoredProperties) => {
    if (spelled(labels, raw) === spelled(item.labels, item.raw)) unchanged++;
  };
  const node = (match: string) =>
    [`${match} SET n.uuid = n.uuid WITH i, n`, "labels(n), properties(n)"] as const;
  await eachRow(
    run,
    stored.filter(({ elementId }) => !elementId),
    ({ key }) => key,
    node(AT_KEY),
    check,
  );
  await eachRow(
    run,
    stored.filter(({ elementId }) => elementId),
    ({ elementId }) => elementId,
    node(AT_ELEMENT),
    check,
  );
  const link = `()-[r]->() WHERE elementId(r) = $batch[i] SET r.${SLOT} = r.${SLOT} WITH i, r`;
  await eachRow(run, links, ({ elementId }) => elementId, [link, "[], properties(r)"], check);
  return unchanged === stored.length + links.length;
}

function warningsOf({ judge, reader }: Decision): Warning[] {
  const warnings: Warning[] = [];
  reader.warnings.report({
    onWarning: (warning) => warning.code === "not_adopted" && warnings.push(warning),
  });
  if (judge.kept.length > 0) {
    warnings.push({
      code: "kept",
      message: `No longer the artefact's, but kept in the database: ${firstFew(judge.kept)}`,
    });
  }
  if (judge.overridden.length > 0) {
    warnings.push({
      code: "shared_value",
      message: `Another artefact also holds ${firstFew(judge.overridden)}, and will read the new value`,
    });
  }
  return warnings;
}
