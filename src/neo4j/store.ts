import type { InvalidError, OperationError, StoreError } from "../model/results/errors.js";
import type { Result } from "../model/results/result.js";
import type { Artefact } from "../model/types.js";
import type { DatabaseInfo } from "./databases.js";
import type {
  ApplyOptions,
  DataOptions,
  PlanOptions,
  QueryOptions,
  RefreshOptions,
  RemoveOptions,
  WriteOptions,
} from "./options.js";
import type { Plan } from "./plan.js";
import type { StoredNode } from "./query.js";
import type { StoredArtefact } from "./records/queries.js";

/** What was written. */
export interface WriteSummary {
  readonly uuid: string;
  readonly nodes: number;
  readonly relationships: number;
}

/** How many nodes and relationships were deleted. */
export interface RemoveSummary {
  readonly nodes: number;
  readonly relationships: number;
}

/** The ways in which `plan` and `apply` can fail, besides a `StoreError`. */
export type ApplyError =
  InvalidError | OperationError<"drift" | "unrelated" | "copied" | "ambiguous_binding">;

type Outcome<T, E = never> = Promise<Result<T, StoreError | E>>;

/** Artefacts in Neo4j or DozerDB. No call rejects. */
export interface Store extends AsyncDisposable {
  /** Upserts an artefact in one transaction: all or nothing. Writing it again adds nothing. */
  write(artefact: Artefact, options?: WriteOptions): Outcome<WriteSummary, InvalidError>;
  /** What `apply` would do. It changes nothing, and lists conflicts in `drift` where `apply` would fail on them. */
  plan(artefact: Artefact, options: PlanOptions): Outcome<Plan, ApplyError>;
  /** Makes the database follow what the artefact has changed since its last apply under this name: all or nothing. */
  apply(artefact: Artefact, options: ApplyOptions): Outcome<Plan, ApplyError>;
  /** The artefact with the database's changes since its last apply merged in. The database is not changed. */
  refresh(
    artefact: Artefact,
    options: RefreshOptions,
  ): Outcome<Artefact, InvalidError | OperationError<"unrelated">>;
  /** The artefact that was written, with the values that its properties have now. */
  read(uuidOrName: string, options?: DataOptions): Outcome<Artefact, InvalidError>;
  /** The artefacts in a database, by uuid. */
  list(options?: DataOptions): Outcome<StoredArtefact[]>;
  /** Removes an artefact, keeping whatever another artefact holds or other data depends on. */
  remove(uuidOrName: string, options?: RemoveOptions): Outcome<RemoveSummary>;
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
