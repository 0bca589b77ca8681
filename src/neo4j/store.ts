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

/** What `write` stored. The counts are those of the whole artefact, including what the database already had. */
export interface WriteSummary {
  /** The artefact's uuid, which `read` and `remove` take. */
  readonly uuid: string;
  /** How many nodes the artefact has. */
  readonly nodes: number;
  /** How many relationships the artefact has. */
  readonly relationships: number;
}

/** What `remove` deleted. Whatever it kept for others is not counted. */
export interface RemoveSummary {
  /** How many nodes were deleted. */
  readonly nodes: number;
  /** How many relationships were deleted. */
  readonly relationships: number;
}

/** The ways in which `plan` and `apply` can fail, besides a `StoreError`. */
export type ApplyError =
  InvalidError | OperationError<"drift" | "unrelated" | "copied" | "ambiguous_binding">;

type Outcome<T, E = never> = Promise<Result<T, StoreError | E>>;

/**
 * A connection to Neo4j or DozerDB, which keeps artefacts there. `connect` makes one. Every method resolves to a
 * `Result`, and none rejects.
 */
export interface Store extends AsyncDisposable {
  /**
   * Stores an artefact under its uuid, in one transaction. Its values replace those in the database, and writing it
   * again adds nothing. For a graph that you will go on editing, use `apply`.
   *
   * @example
   * ```ts
   * import { createArtefact } from "artefact-graph";
   * import { connect } from "artefact-graph/neo4j";
   *
   * const { NEO4J_URL: url, NEO4J_PASSWORD: password } = process.env;
   * const store = (await connect({ url, password })).unwrap();
   * const team = createArtefact({ nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
   *
   * console.log((await store.write(team)).unwrap().nodes); // => 1
   * await store.remove(team.uuid);
   * await store.close();
   * ```
   */
  write(artefact: Artefact, options?: WriteOptions): Outcome<WriteSummary, InvalidError>;
  /**
   * Works out what `apply` would do, and changes nothing. Where `apply` would fail on a conflict, the plan lists that
   * conflict in `drift`.
   *
   * @example
   * ```ts
   * import { createArtefact } from "artefact-graph";
   * import { connect } from "artefact-graph/neo4j";
   *
   * const { NEO4J_URL: url, NEO4J_PASSWORD: password } = process.env;
   * const store = (await connect({ url, password })).unwrap();
   * const team = createArtefact({ nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
   *
   * const plan = (await store.plan(team, { name: "planned-team" })).unwrap();
   * console.log(plan.nodes.added.length); // => 1
   * await store.close();
   * ```
   */
  plan(artefact: Artefact, options: PlanOptions): Outcome<Plan, ApplyError>;
  /**
   * Makes the same changes in the database that the artefact has had since it was last applied under this name, in one
   * transaction. What others have changed in the database is kept. If both changed the same thing differently, it writes
   * nothing and fails with the tag `drift`, unless `onDrift` settles that. It returns the plan that it carried out.
   *
   * @example
   * ```ts
   * import { createArtefact, updateNode } from "artefact-graph";
   * import { connect } from "artefact-graph/neo4j";
   *
   * const { NEO4J_URL: url, NEO4J_PASSWORD: password } = process.env;
   * const store = (await connect({ url, password })).unwrap();
   * const team = createArtefact({ nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
   * (await store.apply(team, { name: "applied-team" })).unwrap();
   * const edited = updateNode(team, team.graph.nodes[0].uuid, { properties: { role: "lead" } }).unwrap();
   * const done = (await store.apply(edited, { name: "applied-team" })).unwrap();
   * console.log(done.nodes.changed[0].after.properties.role); // => lead
   * await store.remove("applied-team");
   * await store.close();
   * ```
   */
  apply(artefact: Artefact, options: ApplyOptions): Outcome<Plan, ApplyError>;
  /**
   * Returns the artefact with the changes merged in that were made in the database since its last apply under this
   * name. The database is not changed.
   *
   * @example
   * ```ts
   * import { createArtefact, updateNode } from "artefact-graph";
   * import { connect } from "artefact-graph/neo4j";
   * const { NEO4J_URL: url, NEO4J_PASSWORD: password } = process.env;
   * const store = (await connect({ url, password })).unwrap();
   * const team = createArtefact({ nodes: { ada: { properties: { name: "Ada", role: "lead" } } } }).unwrap();
   * (await store.apply(team, { name: "refreshed-team" })).unwrap();
   * const theirs = updateNode(team, team.graph.nodes[0].uuid, { properties: { role: "chief" } }).unwrap();
   * (await store.write(theirs)).unwrap(); // Someone else changes the node in the database.
   * const refreshed = (await store.refresh(team, { name: "refreshed-team" })).unwrap();
   * console.log(refreshed.graph.nodes[0].properties.role); // => chief
   * for (const each of ["refreshed-team", theirs.uuid]) await store.remove(each);
   * await store.close();
   * ```
   */
  refresh(
    artefact: Artefact,
    options: RefreshOptions,
  ): Outcome<Artefact, InvalidError | OperationError<"unrelated">>;
  /**
   * Reads a stored artefact back: its own nodes, relationships, labels and property keys, with the values that the
   * database has now.
   *
   * @example
   * ```ts
   * import { createArtefact } from "artefact-graph";
   * import { connect } from "artefact-graph/neo4j";
   *
   * const { NEO4J_URL: url, NEO4J_PASSWORD: password } = process.env;
   * const store = (await connect({ url, password })).unwrap();
   * const team = createArtefact({ nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
   * (await store.write(team)).unwrap();
   *
   * console.log((await store.read(team.uuid)).unwrap().graph.nodes[0].properties.name); // => Ada
   * await store.remove(team.uuid);
   * await store.close();
   * ```
   */
  read(uuidOrName: string, options?: DataOptions): Outcome<Artefact, InvalidError>;
  /** Lists the artefacts in a database, in the order of their uuids. */
  list(options?: DataOptions): Outcome<StoredArtefact[]>;
  /**
   * Takes an artefact out of the database. It keeps whatever another artefact holds, the database had beforehand, or
   * other data depends on.
   *
   * @example
   * ```ts
   * import { createArtefact } from "artefact-graph";
   * import { connect } from "artefact-graph/neo4j";
   *
   * const { NEO4J_URL: url, NEO4J_PASSWORD: password } = process.env;
   * const store = (await connect({ url, password })).unwrap();
   * const team = createArtefact({ nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
   * (await store.write(team)).unwrap();
   *
   * console.log((await store.remove(team.uuid)).unwrap()); // => { nodes: 1, relationships: 0 }
   * await store.close();
   * ```
   */
  remove(uuidOrName: string, options?: RemoveOptions): Outcome<RemoveSummary>;
  /** Fetches the node with this uuid, with all its labels and properties, whoever wrote them. */
  fetchNode(uuid: string, options?: DataOptions): Outcome<StoredNode, InvalidError>;
  /**
   * Runs a read-only Cypher query, and makes an artefact of the nodes, relationships and paths that it returns.
   *
   * @example
   * ```ts
   * import { createArtefact } from "artefact-graph";
   * import { connect } from "artefact-graph/neo4j";
   *
   * const { NEO4J_URL: url, NEO4J_PASSWORD: password } = process.env;
   * const store = (await connect({ url, password })).unwrap();
   * const team = createArtefact({ nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
   * (await store.write(team)).unwrap();
   * const { uuid } = team.graph.nodes[0];
   * const found = (await store.query("MATCH (n {uuid: $uuid}) RETURN n", { uuid })).unwrap();
   * console.log(found.graph.nodes[0].properties.name); // => Ada
   * await store.remove(team.uuid);
   * await store.close();
   * ```
   */
  query(
    cypher: string,
    parameters?: Readonly<Record<string, unknown>>,
    options?: QueryOptions,
  ): Outcome<Artefact, InvalidError>;
  /** Creates a database unless it exists, and returns once it is online. It needs DozerDB or Neo4j Enterprise. */
  createDatabase(name: string): Outcome<void>;
  /** Drops a database and all its data, if it exists, and returns once it is gone. It needs DozerDB or Enterprise. */
  dropDatabase(name: string): Outcome<void>;
  /** Stops a database, and returns once it is offline. It needs DozerDB or Neo4j Enterprise. */
  stopDatabase(name: string): Outcome<void>;
  /** Starts a database, and returns once it is online. It needs DozerDB or Neo4j Enterprise. */
  startDatabase(name: string): Outcome<void>;
  /** Lists the server's databases. */
  listDatabases(): Outcome<DatabaseInfo[]>;
  /** Closes the store, and its connection. A driver that you passed to `connect` stays open. */
  close(): Outcome<void>;
}
