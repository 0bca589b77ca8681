export { StoreError, type StoreTag } from "../model/results/errors.js";
export { type ConnectOptions, connect } from "./connect.js";
export type { DatabaseInfo } from "./databases.js";
export type { StoredNode } from "./query.js";
export type { StoredArtefact } from "./record.js";
export type { RemoveSummary } from "./release.js";
export type { DataOptions, QueryOptions, Store, WriteOptions, WriteSummary } from "./store.js";
export type { Progress } from "./write.js";
