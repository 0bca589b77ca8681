import { warnOfLostCaptions } from "../formats/cypher/labels.js";
import { requireArtefact } from "../model/checks/validate.js";
import type { Artefact } from "../model/types.js";
import { refuseReservedNames } from "./bookkeeping.js";
import { hooksIn } from "./command-hooks.js";
import { checkCompatibility } from "./compatibility.js";
import type { Connection, Run } from "./connection.js";
import type { UniqueConstraint } from "./constraints.js";
import { readConstraints, takeWriterLock } from "./constraints.js";
import { codeOf } from "./errors.js";
import type { ApplyOptions, DataOptions, RemoveOptions, WriteOptions } from "./options.js";
import type { Plan } from "./plan.js";
import type { SyncOptions, SyncResult } from "./sync/sync.js";
import { sync } from "./sync/sync.js";
import type { Task } from "./sync/task.js";
import { applyTask, removeTask, writeTask } from "./sync/task.js";
import type { ValueReader } from "./values.js";
import type { WaitOptions } from "./waiting.js";

/** An artefact, with the options to apply it by. */
export type ApplyRequest = readonly [artefact: Artefact, options: ApplyOptions];

type Options = DataOptions & WaitOptions & SyncOptions;
type MakeTask = (run: Run, reader: ValueReader) => Promise<Task>;

/** Before the store's constraints exist, each look-up scans. More nodes than this would make a trial take minutes. */
const MOST_WITHOUT_INDEX = 5000;

/** The calls that change a database, or plan to. Each is one transaction. */
export class Writer {
  constructor(private readonly connection: Connection) {}

  async write(given: Artefact, options: WriteOptions): Promise<Plan> {
    const artefact = checkedForWriting(given, options);
    const constraints = await this.ensureConstraints(options);
    const makeTask: MakeTask = (run) => writeTask(run, artefact, hooksIn(options));
    return this.change(makeTask, { ...options, constraints, plan: undefined }, artefact);
  }

  async apply(op: "plan" | "apply", given: Artefact, options: ApplyOptions): Promise<Plan> {
    const [artefact, dryRun] = [checkedForWriting(given, options), op === "plan"];
    const constraints = await this.ensureConstraints({ ...options, dryRun });
    return this.change(applyTaskFor(op, artefact, options), { ...options, dryRun, constraints }, artefact);
  }

  remove(uuidOrName: string, options: RemoveOptions): Promise<Plan> {
    return this.change((run) => removeTask(run, uuidOrName), options);
  }

  /**
   * Calls `take` with the plan of each artefact, as it would be after the earlier ones were applied. Where that cannot
   * be tried out, it warns, and plans each against the database as it is.
   */
  async planInTurn(
    all: readonly ApplyRequest[],
    options: Options,
    take: (plan: Plan) => void,
  ): Promise<void> {
    const planned = await this.planByTrial(all, options, take);
    if (all.length > 1 && planned < all.length) {
      const message =
        "The files could not be tried in turn here, so each plan leaves out what the earlier files would change.";
      options.onWarning?.({ code: "plans_apart", message });
    }
    for (const [artefact, own] of all.slice(planned))
      take(await this.apply("plan", artefact, { ...own, database: options.database }));
  }

  /** Plans and applies each artefact in a transaction that is rolled back. It returns how many plans it has made. */
  private async planByTrial(
    all: readonly ApplyRequest[],
    options: Options,
    take: (plan: Plan) => void,
  ): Promise<number> {
    const { database } = options;
    const { missing, unique: constraints } = await this.connection.transact(
      database,
      "READ",
      readConstraints,
    );
    const size = all.reduce((sum, [{ graph }]) => sum + graph.nodes.length, 0);
    if (all.length <= 1 || (missing.length > 0 && size > MOST_WITHOUT_INDEX)) return 0;

    let planned = 0;
    const trial = async (run: Run) => {
      await takeWriterLock(run);
      for (const [i, [given, own]] of all.entries()) {
        const artefact = checkedForWriting(given, own);
        const reader = await checkCompatibility(run, artefact);
        const step = async (op: "plan" | "apply") => {
          const task = await applyTaskFor(op, artefact, own)(run, reader);
          return sync(run, task, reader, { dryRun: op === "plan", constraints });
        };
        const result = await step("plan");
        // If the transaction is being retried, the earlier plans have been handed over already.
        if (i === planned) {
          planned++;
          take(reportWarnings(result, own));
        }
        if (i < all.length - 1) await step("apply");
      }
    };
    await this.connection.transact(database, "TRIAL", trial, options).catch((error: unknown) => {
      const mayOnlyRead = /Security\.Forbidden|ReadOnly/.test(codeOf(error));
      if (!mayOnlyRead) throw error;
    });
    return planned;
  }

  /**
   * Creates the store's constraints where they are missing, and returns the user's own. Neo4j does not allow a schema
   * change in a transaction that writes, so each has its own.
   */
  private async ensureConstraints(options: Options): Promise<UniqueConstraint[]> {
    const { database, dryRun } = options;
    const { missing, unique } = await this.connection.transact(database, "READ", readConstraints);
    for (const statement of dryRun ? [] : missing)
      await this.connection.transact(database, "WRITE", (run) => run(statement), options);
    return unique;
  }

  private async change(makeTask: MakeTask, options: Options, incoming?: Artefact): Promise<Plan> {
    const work = async (run: Run) => {
      if (!options.dryRun) await takeWriterLock(run);
      const reader = await checkCompatibility(run, incoming);
      return sync(run, await makeTask(run, reader), reader, options);
    };
    try {
      return reportWarnings(
        await this.connection.transact(options.database, options.dryRun ? "READ" : "WRITE", work, options),
        options,
      );
    } catch (error) {
      // The server's message gives only an internal id. A dry run fails on the same clash, and names the node.
      if (!options.dryRun && codeOf(error).endsWith(".ConstraintValidationFailed"))
        await this.change(makeTask, { ...options, dryRun: true, onWarning: undefined }, incoming);
      throw error;
    }
  }
}

function checkedForWriting(artefact: Artefact, options: DataOptions): Artefact {
  const source = requireArtefact(artefact);
  refuseReservedNames(source);
  warnOfLostCaptions(source, options);
  return source;
}

function applyTaskFor(op: "plan" | "apply", artefact: Artefact, options: ApplyOptions): MakeTask {
  return (run, reader) => {
    reader.requireExactIntegers();
    return applyTask(run, op, artefact, options);
  };
}

function reportWarnings({ plan, warnings }: SyncResult, { onWarning }: DataOptions): Plan {
  for (const warning of warnings) onWarning?.(warning);
  return plan;
}
