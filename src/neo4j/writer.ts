import { warnOfLostCaptions } from "../formats/cypher/labels.js";
import { trusted } from "../model/checks/validate.js";
import type { Artefact } from "../model/types.js";
import type { Uniqueness } from "./bookkeeping.js";
import { openDatabase, readConstraints, refuseReservedNames, takeTurn } from "./bookkeeping.js";
import { hooksIn } from "./command-hooks.js";
import type { Connection, Run } from "./connection.js";
import { codeOf } from "./errors.js";
import type { ApplyOptions, DataOptions, RemoveOptions, WriteOptions } from "./options.js";
import type { Plan } from "./plan.js";
import type { Synced, SyncOptions } from "./sync/sync.js";
import { sync } from "./sync/sync.js";
import type { Task } from "./sync/task.js";
import { applyTask, removeTask, writeTask } from "./sync/task.js";
import type { ValueReader } from "./values.js";
import type { WaitOptions } from "./waiting.js";

/** An artefact, with the options to apply it by. */
export type Application = readonly [artefact: Artefact, options: ApplyOptions];

type Options = DataOptions & WaitOptions & SyncOptions;
type MakeTask = (run: Run, reader: ValueReader) => Promise<Task>;

/** Before the store's constraints exist, each look-up scans. More nodes than this would take minutes to rehearse. */
const MOST_WITHOUT_INDEX = 5000;

/** The calls that change a database, or plan to. Each is one transaction. */
export class Writer {
  constructor(private readonly connection: Connection) {}

  async write(given: Artefact, options: WriteOptions): Promise<Plan> {
    const artefact = admitted(given, options);
    const constraints = await this.prepare(options);
    const makeTask: MakeTask = (run) => writeTask(run, artefact, hooksIn(options));
    return this.change(makeTask, { ...options, constraints, plan: undefined }, artefact);
  }

  async apply(op: "plan" | "apply", given: Artefact, options: ApplyOptions): Promise<Plan> {
    const [artefact, dryRun] = [admitted(given, options), op === "plan"];
    const constraints = await this.prepare({ ...options, dryRun });
    return this.change(applying(op, artefact, options), { ...options, dryRun, constraints }, artefact);
  }

  remove(uuidOrName: string, options: RemoveOptions): Promise<Plan> {
    return this.change((run) => removeTask(run, uuidOrName), options);
  }

  /** Applies all but the last artefact in a transaction that is rolled back, so that each plan follows the earlier ones. */
  async planInTurn(all: readonly Application[], options: Options, take: (plan: Plan) => void): Promise<void> {
    const { missing, unique: constraints } = await this.connection.transact(
      options.database,
      "READ",
      readConstraints,
    );
    const size = all.reduce((sum, [{ graph }]) => sum + graph.nodes.length, 0);
    let taken = 0;
    const rehearse = async (run: Run) => {
      await takeTurn(run);
      for (const [i, [given, own]] of all.entries()) {
        const artefact = admitted(given, own);
        const reader = await openDatabase(run, artefact);
        const planned = await sync(run, await applying("plan", artefact, own)(run, reader), reader, {
          dryRun: true,
          constraints,
        });
        // After a retry, the earlier plans have been handed over already.
        if (i === taken) {
          taken++;
          take(reported(planned, own));
        }
        if (i < all.length - 1)
          await sync(run, await applying("apply", artefact, own)(run, reader), reader, { constraints });
      }
    };
    if (all.length > 1 && (missing.length === 0 || size <= MOST_WITHOUT_INDEX)) {
      await this.connection
        .transact(options.database, "REHEARSE", rehearse, options)
        .catch((error: unknown) => {
          if (!/Security\.Forbidden|ReadOnly/.test(codeOf(error))) throw error;
        });
    }
    if (all.length > 1 && taken < all.length) {
      const message =
        "The files could not be tried in turn here, so each plan leaves out what the earlier files would change.";
      options.onWarning?.({ code: "plans_apart", message });
    }
    for (const [artefact, own] of all.slice(taken))
      take(await this.apply("plan", artefact, { ...own, database: options.database }));
  }

  /** Gives the database our constraints, and gives the user's own. A schema change cannot share a transaction with a write. */
  private async prepare(options: Options): Promise<Uniqueness[]> {
    const { database, dryRun } = options;
    const { missing, unique } = await this.connection.transact(database, "READ", readConstraints);
    for (const statement of dryRun ? [] : missing)
      await this.connection.transact(database, "WRITE", (run) => run(statement), options);
    return unique;
  }

  private async change(makeTask: MakeTask, options: Options, incoming?: Artefact): Promise<Plan> {
    const work = async (run: Run) => {
      if (!options.dryRun) await takeTurn(run);
      const reader = await openDatabase(run, incoming);
      return sync(run, await makeTask(run, reader), reader, options);
    };
    try {
      return reported(
        await this.connection.transact(options.database, options.dryRun ? "READ" : "WRITE", work, options),
        options,
      );
    } catch (error) {
      // The server names the clashing node by a number of its own. A dry run finds the clash, and names ours.
      if (!options.dryRun && codeOf(error).endsWith(".ConstraintValidationFailed"))
        await this.change(makeTask, { ...options, dryRun: true, onWarning: undefined }, incoming);
      throw error;
    }
  }
}

function admitted(artefact: Artefact, options: DataOptions): Artefact {
  const source = trusted(artefact);
  refuseReservedNames(source);
  warnOfLostCaptions(source, options);
  return source;
}

function applying(op: "plan" | "apply", artefact: Artefact, options: ApplyOptions): MakeTask {
  return (run, reader) => {
    reader.requireExactIntegers();
    return applyTask(run, op, artefact, options);
  };
}

function reported({ plan, warnings }: Synced, { onWarning }: DataOptions): Plan {
  for (const warning of warnings) onWarning?.(warning);
  return plan;
}
