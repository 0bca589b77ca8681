import { graphOf } from "../../model/artefact.js";
import { OperationError, StoreError } from "../../model/results/errors.js";
import { firstFew } from "../../model/results/messages.js";
import type { Warning } from "../../model/results/warnings.js";
import { hint, worded } from "../../model/results/wording.js";
import type { Diff } from "../../operations/compare/diff.js";
import type { Run } from "../connection.js";
import type { UniqueConstraint } from "../constraints.js";
import { driftInWords } from "../drift-words.js";
import type { Plan, Progress } from "../plan.js";
import { conflictsIn, hasSameChanges } from "../plan.js";
import { OtherOwners } from "../records/other-owners.js";
import { deleteRecord, saveRecord } from "../records/queries.js";
import type { ArtefactRecord } from "../records/record.js";
import { ValueReader } from "../values.js";
import { cautionsOf } from "./cautions.js";
import { Decision } from "./decide.js";
import { execute } from "./execute.js";
import { lockIfUnchanged } from "./lock.js";
import { nextRecord } from "./next-record.js";
import { planOf, warningsOf } from "./report.js";
import { surveyDatabase } from "./survey.js";
import type { Task } from "./task.js";
import { refuseClashes } from "./uniqueness.js";

/** How a task is to be carried out. */
export interface SyncOptions {
  /** Makes the plan, and changes nothing. */
  readonly dryRun?: boolean;
  /** The plan that someone agreed to. If the task would now do anything else, it fails. */
  readonly plan?: Diff;
  readonly onProgress?: (progress: Progress) => void;
  /** The user's own uniqueness constraints. */
  readonly constraints?: readonly UniqueConstraint[];
}

export interface SyncResult {
  readonly plan: Plan;
  readonly warnings: readonly Warning[];
}

const ATTEMPTS = 5;

/**
 * Carries out a task, in a transaction that has the writer lock. The steps are: survey what the database has, decide
 * what to update, lock those items, execute the updates, and save the record for next time. If plain Cypher changes
 * an item between the survey and the lock, it starts again.
 */
export async function sync(
  run: Run,
  task: Task,
  { hasExactIntegers }: ValueReader,
  options: SyncOptions,
): Promise<SyncResult> {
  const { dryRun, constraints = [] } = options;
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const reader = new ValueReader(hasExactIntegers);
    const survey = await surveyDatabase(run, task, reader);
    const decision = await OtherOwners.loadAsNeeded(
      run,
      task.previous?.id,
      (others) => new Decision(task, survey, others, reader),
    );
    const plan = planOf(decision, await cautionsOf(run, decision));
    const synced = { plan, warnings: warningsOf(decision, plan) };
    if (dryRun || task.hooks.accepts?.(plan) === false) {
      await refuseClashes(run, decision, constraints);
      return synced;
    }
    refuseConflictsAndStalePlan(task, plan, options.plan);
    if (!(await lockIfUnchanged(run, decision))) continue;
    await execute(run, decision, constraints, options.onProgress);
    if (task.op === "remove") await deleteRecord(run, task.previous as ArtefactRecord);
    else await saveRecord(run, nextRecord(decision), task.previous, graphOf(task.artefact));
    return synced;
  }
  throw new StoreError(
    "query_failed",
    "Others keep changing these nodes, so nothing was written. Try again.",
  );
}

function refuseConflictsAndStalePlan({ op, onDrift }: Task, plan: Plan, shown: Diff | undefined): void {
  const { drift } = plan;
  const conflicts = conflictsIn(plan);
  if (conflicts.length > 0 && !onDrift) {
    const listed = firstFew(conflicts.slice(0, 5).map(driftInWords), "; ", conflicts.length);
    const message = worded`Nothing was written, since both sides have changed: ${listed}. Make them agree, or keep or overwrite the database's changes ${hint("(onDrift)", "(--on-drift)")}.`;
    throw new OperationError(op, "drift", { drift }, message);
  }
  if (shown && !hasSameChanges(shown, plan)) {
    const message =
      "Nothing was written, since the database has changed after the plan was made. Look at the new plan.";
    // `remove` has no errors but the store's own.
    throw op === "remove"
      ? new StoreError("query_failed", message)
      : new OperationError(op, "drift", { drift }, message);
  }
}
