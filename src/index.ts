/**
 * Building, joining, searching and comparing graphs, and Arrows, Mermaid, Cypher and JSON.
 *
 * - **Build:** {@link createArtefact}, {@link defineSchema}, {@link checkSchema}, {@link validate},
 *   {@link isArtefact}
 * - **Join:** {@link compose}, {@link composeAll}, {@link combine}, {@link combineAll}, {@link harmonise},
 *   {@link findBindings}, {@link graft}
 * - **Edit:** {@link edit}, {@link updateNode}, {@link updateRelationship}, {@link removeNodes},
 *   {@link removeRelationships}, {@link withDetails}, {@link squash}
 * - **Look up:** {@link findNodes}, {@link getNode}, {@link hasLabel}, {@link neighbours},
 *   {@link relationshipsOf}, {@link endsOf}, {@link shortestPath}, {@link findCycles}, {@link findMatches}
 * - **Cut down:** {@link filter}, {@link filterByPattern}, {@link neighbourhood}, {@link summarise}
 * - **Compare versions:** {@link diff}, {@link mergeVersions}, {@link importInto}, {@link history}
 * - **Read:** {@link fromArrows}, {@link fromMermaid}, {@link fromCypher}, {@link fromNodeLink}
 * - **Write:** {@link toArrows}, {@link toArrowsLink}, {@link toMermaid}, {@link toNodeLink}, {@link toGraphology}
 * - **Write Cypher:** {@link toCypherCreate}, {@link toCypherMerge}, {@link toCypherCreateParams},
 *   {@link toCypherMergeParams}, {@link toCypherBatches}
 * - **Identity and results:** {@link uuidV7}, {@link uuidFromName}, {@link isUuidV7}, {@link ok}, {@link err}
 *
 * @module artefact-graph
 */

export { type ArrowsOptions, fromArrows } from "./formats/arrows/read/read.js";
export { type ToArrowsOptions, toArrows, toArrowsLink } from "./formats/arrows/write/write.js";
export { type CypherBatchOptions, toCypherBatches } from "./formats/cypher/batches.js";
export type { CypherParameter } from "./formats/cypher/packed.js";
export type { CypherParamsOptions, CypherQuery } from "./formats/cypher/parameters.js";
export type { PatternError } from "./formats/cypher/patterns/errors.js";
export { type FilterByPatternOptions, filterByPattern } from "./formats/cypher/patterns/filter-by-pattern.js";
export { findMatches } from "./formats/cypher/patterns/find-matches.js";
export type { MatchRow, MatchValue } from "./formats/cypher/patterns/rows.js";
export type { PatternOptions } from "./formats/cypher/patterns/search.js";
export { type FromCypherOptions, fromCypher } from "./formats/cypher/read/read.js";
export {
  toCypherCreate,
  toCypherCreateParams,
  toCypherMerge,
  toCypherMergeParams,
} from "./formats/cypher/statement.js";
export type { InferringOptions } from "./formats/foreign/build-artefact.js";
export type { ImportOptions } from "./formats/import-options.js";
export type { MermaidOptions } from "./formats/mermaid/options.js";
export { type FromMermaidOptions, fromMermaid } from "./formats/mermaid/read/read.js";
export { toMermaid } from "./formats/mermaid/write/write.js";
export { fromNodeLink } from "./formats/node-link/read.js";
export { toGraphology, toNodeLink } from "./formats/node-link/write.js";
export type { TextInput } from "./formats/text.js";
export type { ArtefactOptions } from "./model/checks/details.js";
export type { NodeSpec, RelationshipSpec } from "./model/checks/spec.js";
export { isArtefact, validate } from "./model/checks/validate.js";
export { type ArtefactSpec, createArtefact, type GraphSpec } from "./model/create.js";
export { history } from "./model/history.js";
export { isUuidV7, uuidFromName, uuidV7 } from "./model/identity.js";
export { LIMITS } from "./model/limits.js";
export {
  ArtefactError,
  InvalidError,
  type MatchCandidate,
  type MergeConflict,
  type OperationDetails,
  OperationError,
  type OperationTag,
  ParseError,
  type PropertyConflict,
  ReadError,
  type SchemaViolation,
  StoreError,
  type StoreTag,
} from "./model/results/errors.js";
export { type Err, err, type Ok, ok, type Result } from "./model/results/result.js";
export type { Warning, WarningOptions } from "./model/results/warnings.js";
export { type DefinedSchema, defineSchema } from "./model/schema/define-schema.js";
export type { GraphSchema, RelationshipRule } from "./model/schema/graph-schema.js";
export type {
  NodeOf,
  RelationshipOf,
  TypedArtefact,
  TypedNode,
  TypedRelationship,
  Unlisted,
} from "./model/schema/typed-artefact.js";
export type {
  AnyProperties,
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
  PropertyInput,
  PropertyValue,
  Provenance,
  Relationship,
  ValueType,
  ValueTypes,
} from "./model/types.js";
export { type Change, type Changes, type Diff, type DiffOptions, diff } from "./operations/compare/diff.js";
export {
  type ImportIntoError,
  type ImportIntoOptions,
  importInto,
} from "./operations/compare/import/import-into.js";
export {
  type MergeError,
  type MergeOptions,
  mergeVersions,
} from "./operations/compare/merge/merge-versions.js";
export type { Draft } from "./operations/edit/draft.js";
export { type EditError, type EditOptions, edit } from "./operations/edit/edit.js";
export { type FilterOptions, filter } from "./operations/edit/filter.js";
export { squash } from "./operations/edit/squash.js";
export type { TypedDraft } from "./operations/edit/typed-draft.js";
export {
  type NodeChanges,
  type RelationshipChanges,
  removeNodes,
  removeRelationships,
  updateNode,
  updateRelationship,
  withDetails,
} from "./operations/edit/update.js";
export type { BindingOptions } from "./operations/join/bind.js";
export { type CombineError, type CombineOptions, combine, combineAll } from "./operations/join/combine.js";
export { type ComposeError, type ComposeOptions, compose, composeAll } from "./operations/join/compose.js";
export type { ConflictResolver } from "./operations/join/conflicts.js";
export { type FindBindingsError, findBindings } from "./operations/join/find-bindings.js";
export { type GraftError, type GraftOptions, type GraftSpec, graft } from "./operations/join/graft.js";
export { type HarmoniseError, type HarmoniseOptions, harmonise } from "./operations/join/harmonise.js";
export type { MatchOn } from "./operations/join/match.js";
export type { PlacingOptions } from "./operations/join/placing.js";
export {
  type CheckedArtefact,
  type CheckedNode,
  checkSchema,
} from "./operations/query/check-schema.js";
export { findCycles } from "./operations/query/find-cycles.js";
export { hasLabel } from "./operations/query/has-label.js";
export { findNodes, getNode, type NodeQuery } from "./operations/query/look-up.js";
export { type NeighbourhoodOptions, neighbourhood } from "./operations/query/neighbourhood.js";
export { endsOf, neighbours, relationshipsOf } from "./operations/query/relationships.js";
export { type Path, shortestPath } from "./operations/query/shortest-path.js";
export type { Direction, RelationshipQuery } from "./operations/query/steps.js";
export { summarise } from "./operations/query/summarise.js";
