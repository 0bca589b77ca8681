import type { ArtefactError } from "../../model/results/errors.js";
import type { Result } from "../../model/results/result.js";
import type { Warning } from "../../model/results/warnings.js";
import type { WriteOptions } from "../../neo4j/options.js";
import type { Plan } from "../../neo4j/plan.js";
import { conflictsIn, hasSameChanges } from "../../neo4j/plan.js";
import { confirm } from "../terminal/ask.js";
import { withProgress } from "../terminal/progress.js";
import { warningsFor } from "../terminal/report.js";

/** A change to a database that a person may have to agree to. */
export interface PendingChange {
  /** The name to show beside the progress. */
  readonly name: string;
  /** The file that its warnings are about. */
  readonly fileName: string;
  /** Calls the store, which carries out its plan only if `accepts` says so. */
  run(
    options: Pick<WriteOptions, "onProgress" | "onWarning">,
    accepts: (plan: Plan) => boolean,
  ): Promise<Result<unknown, ArtefactError>>;
  /** Whether a plan may be carried out without asking. */
  mayGoAhead(plan: Plan): boolean;
  show(plan: Plan): void;
  beforeWriting?(): void;
  readonly question: string;
  /** What the failure says if the answer is no. */
  readonly refusal: string;
}

/**
 * Makes a change, and shows its plan. One that needs no question takes a single transaction, so the database is read
 * only once. No transaction is open while a person reads or answers, since that would hold up every other writer.
 */
export async function withConsent(change: PendingChange): Promise<Plan> {
  // Cautions are shown with the plan, so their warning would repeat them.
  const first = await attempt(
    change,
    (plan) => change.mayGoAhead(plan),
    ({ code }) => code !== "caution",
  );
  change.show(first.plan);
  if (first.isDone) return first.plan;
  await confirm(change.question, change.refusal);
  const isAsShown = (plan: Plan) =>
    hasSameChanges(plan, first.plan) && conflictsIn(plan).length <= conflictsIn(first.plan).length;
  // The first attempt has already shown the plan's warnings.
  const second = await attempt(change, isAsShown, ({ code }) => code === "waiting");
  if (second.isDone) return second.plan;
  throw new Error(
    `${change.refusal}, since the database has changed after the plan was made. Run it again to see the new plan.`,
  );
}

async function attempt(
  change: PendingChange,
  mayGoAhead: (plan: Plan) => boolean,
  isShown: (warning: Warning) => boolean,
) {
  let outcome: { plan: Plan; isDone: boolean } | undefined;
  let failure: unknown;
  const accepts = (plan: Plan) => {
    outcome = { plan, isDone: mayGoAhead(plan) };
    try {
      if (outcome.isDone) change.beforeWriting?.();
    } catch (error) {
      // Thrown from here, it would be reported as a failure of the database.
      failure = error;
    }
    return outcome.isDone && failure === undefined;
  };
  const onWarning = (warning: Warning) => isShown(warning) && warningsFor(change.fileName).onWarning(warning);
  (await withProgress(change.name, (onProgress) => change.run({ onProgress, onWarning }, accepts))).unwrap();
  if (failure !== undefined) throw failure;
  return outcome as { plan: Plan; isDone: boolean };
}
