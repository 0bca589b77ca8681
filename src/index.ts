export { type ArrowsOptions, fromArrows } from "./formats/arrows/read.js";
export { toArrows, toArrowsLink } from "./formats/arrows/write.js";
export { type CypherBatchOptions, toCypherBatches } from "./formats/cypher/batches.js";
export type { CypherParameter, CypherParamsOptions, CypherQuery } from "./formats/cypher/parameters.js";
export {
  toCypherCreate,
  toCypherCreateParams,
  toCypherMerge,
  toCypherMergeParams,
} from "./formats/cypher/statement.js";
export type { ImportOptions } from "./formats/import-options.js";
export type { MermaidOptions } from "./formats/mermaid/options.js";
export { fromMermaid } from "./formats/mermaid/read.js";
export { toMermaid } from "./formats/mermaid/write.js";
export type { TextInput } from "./formats/text.js";
export { type ArtefactSpec, createArtefact, type GraphSpec } from "./model/create.js";
export type { ArtefactOptions } from "./model/details.js";
export {
  ArtefactError,
  InvalidError,
  type MatchCandidate,
  type OperationDetails,
  OperationError,
  type OperationTag,
  ParseError,
  type PropertyConflict,
  type SchemaViolation,
  StoreError,
  type StoreTag,
} from "./model/errors.js";
export { history } from "./model/history.js";
export { isUuidV7, uuidFromName, uuidV7 } from "./model/identity.js";
export { LIMITS } from "./model/limits.js";
export { type Err, err, type Ok, ok, type Result } from "./model/result.js";
export type { NodeSpec, RelationshipSpec } from "./model/spec.js";
export type {
  Appearance,
  Artefact,
  ArtefactSummary,
  Binding,
  Graph,
  GraphNode,
  HistoryStep,
  JsonObject,
  JsonValue,
  Metadata,
  Position,
  Properties,
  PropertiesInput,
  PropertyValue,
  Provenance,
  Relationship,
} from "./model/types.js";
export { isArtefact, validate } from "./model/validate.js";
export type { Warning, WarningOptions } from "./model/warnings.js";
export type { BindingOptions } from "./operations/bind.js";
export { checkSchema, type GraphSchema, type RelationshipRule } from "./operations/check-schema.js";
export { type CombineError, type CombineOptions, combine, combineAll } from "./operations/combine.js";
export { type ComposeError, compose, composeAll } from "./operations/compose.js";
export type { ConflictResolver } from "./operations/conflicts.js";
export { type Change, type Changes, type Diff, type DiffOptions, diff } from "./operations/diff.js";
export {
  type NodeChanges,
  type RelationshipChanges,
  removeNodes,
  removeRelationships,
  updateNode,
  updateRelationship,
  withDetails,
} from "./operations/edit.js";
export { type FilterOptions, filter } from "./operations/filter.js";
export { type FindBindingsError, findBindings } from "./operations/find-bindings.js";
export { type GraftError, type GraftOptions, type GraftSpec, graft } from "./operations/graft.js";
export { type HarmoniseError, type HarmoniseOptions, harmonise } from "./operations/harmonise.js";
export {
  type Direction,
  findNodes,
  getNode,
  type NodeQuery,
  type RelationshipQuery,
  relationshipsOf,
} from "./operations/look-up.js";
export type { MatchOn } from "./operations/match.js";
export { type NeighbourhoodOptions, neighbourhood } from "./operations/neighbourhood.js";
