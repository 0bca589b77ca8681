import type { Driver } from "neo4j-driver";
import { warnOfLostCaptions } from "../formats/cypher/labels.js";
import { checkDetails } from "../model/checks/details.js";
import { trusted } from "../model/checks/validate.js";
import { type ArtefactError, StoreError } from "../model/results/errors.js";
import type { Result } from "../model/results/result.js";
import { err, ok } from "../model/results/result.js";
import type { Artefact } from "../model/types.js";
import { missingConstraints, openDatabase, refuseReservedNames, takeTurn } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import { Connection, pause } from "./connection.js";
import { Databases, databaseName } from "./databases.js";
import { translate } from "./errors.js";
import type { ApplyOptions, Call, DataOptions } from "./options.js";
import { checkStoreOptions } from "./options.js";
import { fetchNode, query } from "./query.js";
import { read } from "./read.js";
import { appliedVersion } from "./records/holding.js";
import { findHolding, listRecords } from "./records/records.js";
import { refresh } from "./refresh.js";
import type { Store } from "./store.js";
import type { Plan } from "./sync/plan.js";
import type { Manner } from "./sync/sync.js";
import { sync } from "./sync/sync.js";
import type { Task } from "./sync/task.js";
import { applyTask, removeTask, writeTask } from "./sync/task.js";
import { toParameter, type ValueReader } from "./values.js";

type Work<T> = (run: Run, reader: ValueReader) => Promise<T>;

type LastApplied = (name: string, options: DataOptions) => Promise<Result<Artefact | undefined, StoreError>>;

const lastAppliedIn = new WeakMap<Store, LastApplied>();

/** The artefact that was last applied under a name, with the values that it had then. It is no part of the public store. */
export function lastApplied(store: Store, name: string, options: DataOptions): ReturnType<LastApplied> {
  return (lastAppliedIn.get(store) as LastApplied)(name, options);
}

export function openStore(driver: Driver, ownsDriver: boolean, wait = pause): Store {
  let isClosed = false;
  const connection = new Connection(driver);
  const databases = new Databases(
    (text) => connection.transact("system", text.startsWith("SHOW") ? "READ" : "WRITE", (run) => run(text)),
    wait,
  );

  async function outcome<T, E extends ArtefactError>(
    work: () => Promise<T>,
    database?: string,
  ): Promise<Result<T, E>> {
    try {
      if (isClosed) throw new StoreError("unavailable", "The store has been closed. Connect again.");
      return ok(await work());
    } catch (error) {
      return err(translate(error, database) as E);
    }
  }

  function inDatabase<T, E extends ArtefactError>(
    call: Call,
    options: DataOptions | undefined,
    work: (name?: string) => Promise<T>,
  ) {
    const given = options?.database;
    return outcome<T, E>(async () => {
      checkStoreOptions(call, options);
      const name = given === undefined ? undefined : databaseName(given);
      return work(name).catch((error: unknown) => databases.blame(error, name));
    }, given);
  }

  function reading<T, E extends ArtefactError>(call: Call, options: DataOptions | undefined, work: Work<T>) {
    return inDatabase<T, E>(call, options, (name) =>
      connection.transact(name, "READ", async (run) => {
        const reader = await openDatabase(run);
        const value = await work(run, reader);
        reader.warnings.report(options);
        return value;
      }),
    );
  }

  async function change(database: string | undefined, manner: Manner, taskOf: Work<Task>): Promise<Plan> {
    const { plan, warnings } = await connection.transact(
      database,
      manner.dryRun ? "READ" : "WRITE",
      async (run) => {
        if (!manner.dryRun) await takeTurn(run);
        const reader = await openDatabase(run);
        return sync(run, await taskOf(run, reader), reader, manner);
      },
    );
    for (const warning of warnings) manner.onWarning?.(warning);
    return plan;
  }

  /** Checks an artefact that is to be stored, and gives the database its constraints. */
  async function admit(artefact: Artefact, database: string | undefined, manner: Manner): Promise<Artefact> {
    const source = trusted(artefact);
    refuseReservedNames(source);
    warnOfLostCaptions(source, manner);
    for (const statement of manner.dryRun
      ? []
      : await connection.transact(database, "READ", missingConstraints)) {
      await connection.transact(database, "WRITE", (run) => run(statement));
    }
    return source;
  }

  function applying(op: "plan" | "apply", artefact: Artefact, options: ApplyOptions) {
    return inDatabase<Plan, StoreError>("plan", options, async (database) => {
      const manner = { ...options, dryRun: op === "plan" };
      const source = await admit(artefact, database, manner);
      return change(database, manner, (run, reader) => {
        reader.requireExactIntegers();
        return applyTask(run, op, source, options);
      });
    });
  }

  const store: Store = {
    write: (artefact, options) =>
      inDatabase("write", options, async (database) => {
        const { dryRun, onProgress, onWarning, onChanges } = options ?? {};
        const manner = { dryRun, onProgress, onWarning };
        const source = await admit(artefact, database, manner);
        const changes = await change(database, manner, (run) => writeTask(run, source));
        onChanges?.(changes);
        return {
          uuid: source.uuid,
          nodes: source.graph.nodes.length,
          relationships: source.graph.relationships.length,
        };
      }),
    remove: (uuidOrName, options) =>
      inDatabase("remove", options, async (database) => {
        const { dryRun, plan, onWarning, onChanges } = options ?? {};
        const changes = await change(database, { dryRun, plan, onWarning }, (run) =>
          removeTask(run, uuidOrName),
        );
        onChanges?.(changes);
        return { nodes: changes.nodes.removed.length, relationships: changes.relationships.removed.length };
      }),
    plan: (artefact, options) => applying("plan", artefact, options),
    apply: (artefact, options) => applying("apply", artefact, options),
    refresh: (artefact, options) =>
      reading("refresh", options, (run, reader) => {
        reader.requireExactIntegers();
        return refresh(run, trusted(artefact), options, reader);
      }),
    read: (uuidOrName, options) => reading("data", options, (run, reader) => read(run, uuidOrName, reader)),
    list: (options) => reading("data", options, listRecords),
    fetchNode: (uuid, options) => reading("data", options, (run, reader) => fetchNode(run, uuid, reader)),
    query: (cypher, parameters, options) =>
      reading("query", options, (run, reader) => {
        const details = checkDetails({ ...options, onWarning: undefined });
        return query(run, cypher, toParameter({ ...parameters }) as Record<string, unknown>, details, reader);
      }),
    createDatabase: (name) => outcome(() => databases.create(name), name),
    dropDatabase: (name) => outcome(() => databases.drop(name), name),
    stopDatabase: (name) => outcome(() => databases.stop(name), name),
    startDatabase: (name) => outcome(() => databases.start(name), name),
    listDatabases: () => outcome(() => databases.list()),
    async close() {
      if (isClosed) return ok(undefined);
      const closing = outcome<void, StoreError>(async () => (ownsDriver ? driver.close() : undefined));
      isClosed = true;
      return closing;
    },
    async [Symbol.asyncDispose]() {
      await store.close();
    },
  };
  lastAppliedIn.set(store, (name, options) =>
    reading("data", options, async (run) => {
      const holding = await findHolding(run, undefined, name);
      return holding && appliedVersion(holding);
    }),
  );
  return store;
}
