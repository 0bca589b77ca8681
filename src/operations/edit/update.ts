import * as z from "zod/mini";
import { type CheckedGraph, graphOf, makeNode, makeRelationship } from "../../model/artefact.js";
import { changeValues } from "../../model/checks/check-values.js";
import { type Checker, checked } from "../../model/checks/checker.js";
import { type ArtefactOptions, checkDetails } from "../../model/checks/details.js";
import { parseShape } from "../../model/checks/shape.js";
import { trusted } from "../../model/checks/validate.js";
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

/** Changes to a node. `labels` replaces the list; `properties` merge, and `null` removes one. */
export interface NodeChanges<P = PropertiesInput> {
  readonly labels?: readonly string[];
  readonly properties?: P;
  /** Sets types, and `null` removes one. A type that is not named here stays while its value fits it. */
  readonly types?: { readonly [key: string]: ValueType | null | undefined };
  readonly position?: Position | null;
}

/** Changes to a relationship. `properties` merge, and `null` removes one. */
export interface RelationshipChanges<P = PropertiesInput> {
  readonly type?: string;
  readonly properties?: P;
  /** Sets types, and `null` removes one. A type that is not named here stays while its value fits it. */
  readonly types?: { readonly [key: string]: ValueType | null | undefined };
}

type NodeEdit<Edited = Artefact> = Result<Edited, InvalidError | OperationError<"unknown_node">>;
type RelationshipEdit<Edited = Artefact> = Result<
  Edited,
  InvalidError | OperationError<"unknown_relationship">
>;

const NODE_CHANGES = ["labels", "properties", "types", "position"];
const names = z.array(z.string());

/** A new artefact in which one node is changed. A caption that repeated the old `name` follows the new one. */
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

/** A new artefact in which one relationship is changed. */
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

/** A new artefact without these nodes and their relationships. */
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
    const removed = new Set(requireNodes("removeNodes", graph, parseShape(names, uuids, "uuids")));
    return subgraph(graph, (i) => !removed.has(i));
  });
}

/** A new artefact without these relationships. */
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
    const removed = new Set(
      requireRelationships("removeRelationships", graph, parseShape(names, ids, "ids")),
    );
    return subgraph(
      graph,
      () => true,
      (r) => !removed.has(r),
    );
  });
}

/** The same graph as a new artefact, with another title, description, base label, style or metadata. */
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
    const source = trusted(artefact);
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
