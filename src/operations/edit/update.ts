import { type CheckedGraph, graphOf, makeNode, makeRelationship } from "../../model/artefact.js";
import { changeValues } from "../../model/checks/check-values.js";
import { type Checker, checked } from "../../model/checks/checker.js";
import { type ArtefactOptions, checkDetails } from "../../model/checks/details.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { subgraph } from "../../model/graph/subgraph.js";
import type { InvalidError, OperationError } from "../../model/results/errors.js";
import { attempt, type Result } from "../../model/results/result.js";
import { revise } from "../../model/revise.js";
import type { AnyArtefact, ArtefactOf } from "../../model/schema/typed-artefact.js";
import type {
  AnyProperties,
  Appearance,
  Artefact,
  GraphNode,
  Position,
  PropertiesInput,
  Relationship,
  ValueType,
} from "../../model/types.js";
import { getOwn, valueText } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { requireNodes } from "../query/look-up.js";
import { requireRelationships } from "../query/relationships.js";

/** Changes to a node. What is left out stays as it is. */
export interface NodeChanges<P = PropertiesInput> {
  /** Replaces all its labels. */
  readonly labels?: readonly string[];
  /** The properties to set. Those that are not named stay, and `null` removes one. */
  readonly properties?: P;
  /** The value types to set, where `null` removes one. A type that is not named here stays if the new value fits it. */
  readonly types?: { readonly [key: string]: ValueType | null | undefined };
  /** Its new position, or `null` for none. */
  readonly position?: Position | null;
}

/** Changes to a relationship. What is left out stays as it is. */
export interface RelationshipChanges<P = PropertiesInput> {
  /** Its new type. */
  readonly type?: string;
  /** The properties to set. Those that are not named stay, and `null` removes one. */
  readonly properties?: P;
  /** The value types to set, where `null` removes one. A type that is not named here stays if the new value fits it. */
  readonly types?: { readonly [key: string]: ValueType | null | undefined };
}

type NodeEdit<Edited = Artefact> = Result<Edited, InvalidError | OperationError<"unknown_node">>;
type RelationshipEdit<Edited = Artefact> = Result<
  Edited,
  InvalidError | OperationError<"unknown_relationship">
>;

const NODE_CHANGES = ["labels", "properties", "types", "position"];

/**
 * Makes a new artefact in which one node is changed. If the node's caption was the same as its `name`, a new name
 * changes the caption too. To make many changes, use `edit`.
 *
 * @example
 * ```ts
 * import { findNodes, fromMermaid, getNode, updateNode } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const [bo] = findNodes(team, { name: "Bo" });
 * const older = updateNode(team, bo.uuid, { properties: { age: 40 } }).unwrap();
 * console.log(getNode(older, bo.uuid).properties); // => { name: 'Bo', age: 40 }
 * ```
 */
export function updateNode(
  artefact: Artefact,
  uuid: string,
  changes: NodeChanges<AnyProperties>,
  options?: ArtefactOptions,
): NodeEdit {
  return oneStep(artefact, options, (graph) => {
    const [at] = requireNodes("updateNode", graph, [uuid]);
    const nodes = Array.from(graph.nodes);
    nodes[at] = checked((check) => changedNode(check, nodes[at], changes));
    return { ...graph, nodes };
  });
}

/**
 * Makes a new artefact in which the relationship with this id is changed.
 *
 * @example
 * ```ts
 * import { fromMermaid, updateRelationship } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const [knows] = team.graph.relationships;
 * const dated = updateRelationship(team, knows.id, { properties: { since: 2020 } }).unwrap();
 * console.log(dated.graph.relationships[0].properties); // => { since: 2020 }
 * ```
 */
export function updateRelationship(
  artefact: Artefact,
  id: string,
  changes: RelationshipChanges<AnyProperties>,
  options?: ArtefactOptions,
): RelationshipEdit {
  return oneStep(artefact, options, (graph) => {
    const [at] = requireRelationships("updateRelationship", graph, [id]);
    const relationships = Array.from(graph.relationships);
    relationships[at] = checked((check) => changedRelationship(check, relationships[at], changes));
    return { ...graph, relationships };
  });
}

/**
 * Makes a new artefact without the nodes that have these uuids, and without their relationships.
 *
 * @example
 * ```ts
 * import { findNodes, fromMermaid, removeNodes } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const [bo] = findNodes(team, { name: "Bo" });
 * const { graph } = removeNodes(team, [bo.uuid]).unwrap();
 * console.log(graph.nodes.length, graph.relationships.length); // => 1 0
 * ```
 */
export function removeNodes<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  uuids: readonly string[],
  options?: ArtefactOptions,
): NodeEdit<ArtefactOf<Schema>>;
export function removeNodes(
  artefact: Artefact,
  uuids: readonly string[],
  options?: ArtefactOptions,
): NodeEdit {
  return oneStep(artefact, options, (graph) => {
    const wanted = checked((check) => check.strings(uuids, "uuids"));
    const removed = new Set(requireNodes("removeNodes", graph, wanted));
    return subgraph(graph, (i) => !removed.has(i));
  });
}

/**
 * Makes a new artefact without the relationships that have these ids.
 *
 * @example
 * ```ts
 * import { fromMermaid, removeRelationships } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const [knows] = team.graph.relationships;
 * const { graph } = removeRelationships(team, [knows.id]).unwrap();
 * console.log(graph.nodes.length, graph.relationships.length); // => 2 0
 * ```
 */
export function removeRelationships<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  ids: readonly string[],
  options?: ArtefactOptions,
): RelationshipEdit<ArtefactOf<Schema>>;
export function removeRelationships(
  artefact: Artefact,
  ids: readonly string[],
  options?: ArtefactOptions,
): RelationshipEdit {
  return oneStep(artefact, options, (graph) => {
    const wanted = checked((check) => check.strings(ids, "ids"));
    const removed = new Set(requireRelationships("removeRelationships", graph, wanted));
    return subgraph(
      graph,
      () => true,
      (r) => !removed.has(r),
    );
  });
}

/**
 * Makes a new artefact with the same graph, and another title, description, base label, style, metadata or uuid.
 *
 * @example
 * ```ts
 * import { createArtefact, withDetails } from "artefact-graph";
 *
 * const untitled = createArtefact({ nodes: { ada: {} } }).unwrap();
 * console.log(withDetails(untitled, { title: "Team" }).unwrap().title); // => Team
 * ```
 */
export function withDetails<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  details: ArtefactOptions,
): Result<ArtefactOf<Schema>, InvalidError>;
export function withDetails(artefact: Artefact, details: ArtefactOptions): Result<Artefact, InvalidError> {
  return oneStep(artefact, details, (graph) => graph);
}

function oneStep<E extends InvalidError | OperationError>(
  artefact: Artefact,
  options: ArtefactOptions | undefined,
  change: (graph: CheckedGraph) => CheckedGraph,
): Result<Artefact, E> {
  return attempt(() => {
    const source = requireArtefact(artefact);
    const details = checkDetails(options);
    return revise("edited", source, change(graphOf(source)), details);
  });
}

export function changedNode(check: Checker, old: GraphNode, changes: unknown): GraphNode {
  if (!check.fields(changes, NODE_CHANGES)) return old;
  const labels =
    changes.labels === undefined || changes.labels === null ? old.labels : check.labels(changes.labels);
  const values = changeValues(check, old, changes, "node");
  const position = changes.position === undefined ? old.position : check.position(changes.position);
  return makeNode(old.id, old.uuid, labels, values, position, captionFollowing(old, values));
}

/** A node's appearance once it has these values: a caption that repeated the old name follows the new one. */
export function captionFollowing(
  old: Values & Pick<GraphNode, "appearance">,
  values: Values,
): Appearance | undefined {
  const name = getOwn(values.properties, "name");
  const { appearance } = old;
  if (appearance?.caption === undefined || appearance.caption !== old.properties.name || name === undefined)
    return appearance;
  return name === appearance.caption
    ? appearance
    : checked((check) => check.appearance({ ...appearance, caption: valueText(name) }));
}

export function changedRelationship(check: Checker, old: Relationship, changes: unknown): Relationship {
  if (!check.fields(changes, ["type", "properties", "types"])) return old;
  const type = check.name(changes.type ?? old.type, "type");
  const values = changeValues(check, old, changes, "relationship");
  return makeRelationship(old.id, type, old.fromId, old.toId, values, old.appearance);
}
