import type { Driver } from "neo4j-driver";
import { warnOfLostCaptions } from "../formats/cypher/labels.js";
import { type ArtefactOptions, checkDetails } from "../model/checks/details.js";
import { trusted } from "../model/checks/validate.js";
import { type ArtefactError, type InvalidError, StoreError } from "../model/results/errors.js";
import { err, ok, type Result } from "../model/results/result.js";
import type { WarningOptions } from "../model/results/warnings.js";
import type { Artefact } from "../model/types.js";
import { missingConstraints, openDatabase, refuseReservedNames, takeTurn } from "./bookkeeping.js";
import { type Run, transact } from "./connection.js";
import { type DatabaseInfo, Databases, databaseName } from "./databases.js";
import { translate } from "./errors.js";
import { fetchNode, query, type StoredNode } from "./query.js";
import { read } from "./read.js";
import { deleteRecord, listRecords, requireManifest, type StoredArtefact } from "./record.js";
import { type RemoveSummary, release } from "./release.js";
import { toParameter, type ValueReader } from "./values.js";
import { type Progress, write } from "./write.js";

/** Options of every call that reads or writes data. */
export interface DataOptions extends WarningOptions {
  /** By default the server's own. `team_notes` means `team-notes`. */
  readonly database?: string;
}

/** Options of `write`. */
export interface WriteOptions extends DataOptions {
  /** Called after each batch. Nothing is visible to others until the write has returned. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Options of `query`, with details for the artefact that it gives. */
export interface QueryOptions extends DataOptions, ArtefactOptions {}

/** What was written. */
export interface WriteSummary {
  readonly uuid: string;
  readonly nodes: number;
  readonly relationships: number;
}

type Outcome<T, E = never> = Promise<Result<T, StoreError | E>>;

/** Artefacts in Neo4j or DozerDB. No call rejects. */
export interface Store extends AsyncDisposable {
  /** Upserts an artefact in one transaction: all or nothing. Writing it again adds nothing. */
  write(artefact: Artefact, options?: WriteOptions): Outcome<WriteSummary, InvalidError>;
  /** The artefact that was written, with the values that its properties have now. */
  read(uuid: string, options?: DataOptions): Outcome<Artefact, InvalidError>;
  /** The artefacts in a database, by uuid. */
  list(options?: DataOptions): Outcome<StoredArtefact[]>;
  /** Removes an artefact, keeping whatever another artefact holds or other data depends on. */
  remove(uuid: string, options?: DataOptions): Outcome<RemoveSummary>;
  /** The node with this uuid, with all its labels and properties. */
  fetchNode(uuid: string, options?: DataOptions): Outcome<StoredNode, InvalidError>;
  /** Runs a read-only query. The nodes, relationships and paths that it returns become an artefact. */
  query(
    cypher: string,
    parameters?: Readonly<Record<string, unknown>>,
    options?: QueryOptions,
  ): Outcome<Artefact, InvalidError>;
  /** Creates a database unless it exists, and returns once it is online. Needs DozerDB or Enterprise. */
  createDatabase(name: string): Outcome<void>;
  /** Drops a database if it exists, with all its data, and returns once it is gone. */
  dropDatabase(name: string): Outcome<void>;
  /** Stops a database, and returns once it is offline. */
  stopDatabase(name: string): Outcome<void>;
  /** Starts a database, and returns once it is online. */
  startDatabase(name: string): Outcome<void>;
  /** The server's databases. */
  listDatabases(): Outcome<DatabaseInfo[]>;
  /** Closes the connection, unless the driver is the caller's own. */
  close(): Outcome<void>;
}

export function openStore(driver: Driver, ownsDriver: boolean): Store {
  let isClosed = false;
  const databases = new Databases((text) =>
    transact(driver, "system", text.startsWith("SHOW") ? "READ" : "WRITE", (run) => run(text)),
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
    options: DataOptions | undefined,
    work: (name?: string) => Promise<T>,
  ) {
    const given = options?.database;
    return outcome<T, E>(() => work(given === undefined ? undefined : databaseName(given)), given);
  }

  function reading<T, E extends ArtefactError>(
    options: DataOptions | undefined,
    work: (run: Run, reader: ValueReader) => Promise<T>,
  ) {
    return inDatabase<T, E>(options, (name) =>
      transact(driver, name, "READ", async (run) => {
        const reader = await openDatabase(run);
        const value = await work(run, reader);
        reader.warnings.report(options);
        return value;
      }),
    );
  }

  function writing<T>(name: string | undefined, work: (run: Run) => Promise<T>): Promise<T> {
    return transact(driver, name, "WRITE", async (run) => {
      await takeTurn(run);
      await openDatabase(run);
      return work(run);
    });
  }

  const store: Store = {
    write: (artefact, options) =>
      inDatabase(options, async (name) => {
        const source = trusted(artefact);
        refuseReservedNames(source);
        warnOfLostCaptions(source, options);
        for (const statement of await transact(driver, name, "READ", missingConstraints)) {
          await transact(driver, name, "WRITE", (run) => run(statement));
        }
        await writing(name, (run) => write(run, source, options?.onProgress));
        return {
          uuid: source.uuid,
          nodes: source.graph.nodes.length,
          relationships: source.graph.relationships.length,
        };
      }),
    remove: (uuid, options) =>
      inDatabase(options, (name) =>
        writing(name, async (run) => {
          const manifest = await requireManifest(run, uuid);
          const released = await release(run, manifest);
          await deleteRecord(run, manifest.header.uuid);
          return released;
        }),
      ),
    read: (uuid, options) => reading(options, (run, reader) => read(run, uuid, reader)),
    list: (options) => reading(options, listRecords),
    fetchNode: (uuid, options) => reading(options, (run, reader) => fetchNode(run, uuid, reader)),
    query: (cypher, parameters, options) =>
      reading(options, (run, reader) => {
        const details = checkDetails({ ...options, onWarning: undefined });
        const values = toParameter({ ...parameters }) as Record<string, unknown>;
        return query(run, cypher, values, details, reader);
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
  return store;
}
