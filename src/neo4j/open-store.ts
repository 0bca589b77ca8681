import type { Driver } from "neo4j-driver";
import { checkDetails } from "../model/checks/details.js";
import { requireArtefact } from "../model/checks/validate.js";
import type { ArtefactError } from "../model/results/errors.js";
import { StoreError } from "../model/results/errors.js";
import type { Result } from "../model/results/result.js";
import { err, ok } from "../model/results/result.js";
import type { Artefact } from "../model/types.js";
import { checkCompatibility } from "./compatibility.js";
import type { Run } from "./connection.js";
import { Connection, pause } from "./connection.js";
import { Databases, existingName } from "./databases.js";
import { fromDriverError } from "./errors.js";
import type { ApplyOptions, DataOptions, OptionsKind } from "./options.js";
import { checkStoreOptions } from "./options.js";
import type { Plan } from "./plan.js";
import { fetchNode, query } from "./query.js";
import { read } from "./read.js";
import { findRecord, holdsOthersThan, listRecords } from "./records/queries.js";
import { appliedVersion } from "./records/record.js";
import { refresh } from "./refresh.js";
import type { Store } from "./store.js";
import type { ValueReader } from "./values.js";
import { toParameter } from "./values.js";
import type { WaitOptions } from "./waiting.js";
import type { ApplyRequest } from "./writer.js";
import { Writer } from "./writer.js";

type Work<T> = (run: Run, reader: ValueReader) => Promise<T>;

/** What the command needs of a store, and the public one does not offer. */
export interface StoreInternals {
  /**
   * The artefact that was last applied under a name, with the values that it had then. To save reading a large record,
   * it gives undefined if the uuids in `unless` include all of that artefact's nodes.
   */
  lastApplied(
    name: string,
    options: DataOptions,
    unless?: readonly string[],
  ): Promise<Result<Artefact | undefined, StoreError>>;
  /** Hands over the plan of each artefact as it would be once the earlier ones are applied. Nothing is changed. */
  planInTurn(
    all: readonly ApplyRequest[],
    options: DataOptions & WaitOptions,
    take: (plan: Plan) => void,
  ): Promise<Result<void, ArtefactError>>;
}

const internals = new WeakMap<Store, StoreInternals>();

export function internalsOf(store: Store): StoreInternals {
  return internals.get(store) as StoreInternals;
}

export function openStore(
  driver: Driver,
  ownsDriver: boolean,
  { mayBeCluster = true, wait = pause } = {},
): Store {
  let isClosed = false;
  const connection = new Connection(driver, mayBeCluster, wait);
  const writer = new Writer(connection);
  const databases = new Databases(
    (text) => connection.transact("system", text.startsWith("SHOW") ? "READ" : "WRITE", (run) => run(text)),
    wait,
  );

  /** Turns whatever `work` throws into a failed result, so that no call of the store rejects. */
  async function asResult<T, E extends ArtefactError>(
    work: () => Promise<T>,
    database?: string,
  ): Promise<Result<T, E>> {
    try {
      if (isClosed) throw new StoreError("unavailable", "The store has been closed. Connect again.");
      return ok(await work());
    } catch (error) {
      return err(fromDriverError(error, database) as E);
    }
  }

  /** Checks a call's options, and passes `work` the server's name for the database. */
  function inDatabase<T, E extends ArtefactError>(
    kind: OptionsKind,
    options: DataOptions | undefined,
    work: (name?: string) => Promise<T>,
  ) {
    const given = options?.database;
    return asResult<T, E>(async () => {
      checkStoreOptions(kind, options);
      const name = given === undefined ? undefined : existingName(given);
      return work(name).catch((error: unknown) => databases.explainFailure(error, name));
    }, given);
  }

  function reading<T, E extends ArtefactError>(
    kind: OptionsKind,
    options: DataOptions | undefined,
    work: Work<T>,
  ) {
    return inDatabase<T, E>(kind, options, (name) =>
      connection.transact(name, "READ", async (run) => {
        const reader = await checkCompatibility(run);
        const value = await work(run, reader);
        reader.warnings.report(options);
        return value;
      }),
    );
  }

  function applying(op: "plan" | "apply", artefact: Artefact, options: ApplyOptions) {
    return inDatabase<Plan, StoreError>("plan", options, (database) =>
      writer.apply(op, artefact, { ...options, database }),
    );
  }

  const store: Store = {
    write: (artefact, options) =>
      inDatabase("write", options, async (database) => {
        const source = requireArtefact(artefact);
        const changes = await writer.write(source, { ...options, database });
        options?.onChanges?.(changes);
        return {
          uuid: source.uuid,
          nodes: source.graph.nodes.length,
          relationships: source.graph.relationships.length,
        };
      }),
    remove: (uuidOrName, options) =>
      inDatabase("remove", options, async (database) => {
        const changes = await writer.remove(uuidOrName, { ...options, database });
        options?.onChanges?.(changes);
        return { nodes: changes.nodes.removed.length, relationships: changes.relationships.removed.length };
      }),
    plan: (artefact, options) => applying("plan", artefact, options),
    apply: (artefact, options) => applying("apply", artefact, options),
    refresh: (artefact, options) =>
      reading("refresh", options, (run, reader) => {
        reader.requireExactIntegers();
        return refresh(run, requireArtefact(artefact), options, reader);
      }),
    read: (uuidOrName, options) => reading("data", options, (run, reader) => read(run, uuidOrName, reader)),
    list: (options) => reading("data", options, listRecords),
    fetchNode: (uuid, options) => reading("data", options, (run, reader) => fetchNode(run, uuid, reader)),
    query: (cypher, parameters, options) =>
      reading("query", options, (run, reader) => {
        const details = checkDetails({ ...options, onWarning: undefined });
        return query(run, cypher, toParameter({ ...parameters }) as Record<string, unknown>, details, reader);
      }),
    createDatabase: (name) => asResult(() => databases.create(name), name),
    dropDatabase: (name) => asResult(() => databases.drop(name), name),
    stopDatabase: (name) => asResult(() => databases.stop(name), name),
    startDatabase: (name) => asResult(() => databases.start(name), name),
    listDatabases: () => asResult(() => databases.list()),
    async close() {
      if (isClosed) return ok(undefined);
      const closing = asResult<void, StoreError>(async () => (ownsDriver ? driver.close() : undefined));
      isClosed = true;
      return closing;
    },
    async [Symbol.asyncDispose]() {
      await store.close();
    },
  };
  internals.set(store, {
    lastApplied: (name, options, unless) =>
      reading("data", options, async (run) => {
        const isWanted = !unless || (await holdsOthersThan(run, name, unless));
        const record = isWanted ? await findRecord(run, undefined, name) : undefined;
        return record && appliedVersion(record);
      }),
    planInTurn: (all, options, take) =>
      inDatabase("remove", options, (database) => writer.planInTurn(all, { ...options, database }, take)),
  });
  return store;
}
