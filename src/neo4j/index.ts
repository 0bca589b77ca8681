/**
 * Keeping graphs in Neo4j or DozerDB. It needs the package `neo4j-driver`.
 *
 * @module artefact-graph/neo4j
 */

export { type Drift, StoreError, type StoreTag } from "../model/results/errors.js";
export { type ConnectOptions, connect } from "./connect.js";
export type { DatabaseInfo } from "./databases.js";
export type {
  ApplyOptions,
  ChangeOptions,
  DataOptions,
  PlanOptions,
  QueryOptions,
  RefreshOptions,
  RemoveOptions,
  WriteOptions,
} from "./options.js";
export type { Caution, Plan, Progress } from "./plan.js";
export type { StoredNode } from "./query.js";
export type { StoredArtefact } from "./records/queries.js";
export type { ApplyError, RemoveSummary, Store, WriteSummary } from "./store.js";
