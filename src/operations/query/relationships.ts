import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf, positionsByUuid } from "../../model/artefact.js";
import { checkExactFields } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { lazily } from "../../model/collections.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import { indexById } from "../../model/graph/ids.js";
import { InvalidError, OperationError } from "../../model/results/errors.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type {
  AnyArtefact,
  Infer,
  NodeWith,
  PairOf,
  RelationshipWith,
} from "../../model/schema/typed-artefact.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";
import type { EndReached, QueryOn, RelationshipQuery, TypeFollowed } from "./steps.js";
import { relationshipFollower, STEP_RULES } from "./steps.js";

const positionsById = lazily(indexById);

/**
 * Lists the relationships of the node with this uuid, in the graph's order. The list is empty if there is no such
 * node.
 *
 * @example
 * ```ts
 * import { findNodes, fromMermaid, relationshipsOf } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo] -->|WALKS| r[Dog · Rex]").unwrap();
 * const [bo] = findNodes(team, { name: "Bo" });
 * console.log(relationshipsOf(team, bo.uuid).map(({ type }) => type)); // => [ 'KNOWS', 'WALKS' ]
 * console.log(relationshipsOf(team, bo.uuid, { direction: "out" }).length); // => 1
 * ```
 */
export function relationshipsOf<Schema = unknown, const Query = unknown>(
  artefact: AnyArtefact<Schema>,
  uuid: string,
  query?: QueryOn<Schema, Query>,
): RelationshipWith<Schema, TypeFollowed<Query>>[];
export function relationshipsOf(
  artefact: Artefact,
  uuid: string,
  query: RelationshipQuery = {},
): Relationship[] {
  const graph = graphOf(requireArtefact(artefact));
  return stepsFrom(graph, uuid, query).map(([r]) => graph.relationships[r]);
}

/**
 * Lists the nodes that are one relationship away from the node with this uuid, each once. The list is empty if there
 * is no such node.
 *
 * @example
 * ```ts
 * import { findNodes, fromMermaid, neighbours } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo] -->|WALKS| r[Dog · Rex]").unwrap();
 * const [bo] = findNodes(team, { name: "Bo" });
 * const walked = neighbours(team, bo.uuid, { type: "WALKS" });
 * console.log(walked.map((node) => node.properties.name)); // => [ 'Rex' ]
 * ```
 */
export function neighbours<Schema = unknown, const Query = unknown>(
  artefact: AnyArtefact<Schema>,
  uuid: string,
  query?: QueryOn<Schema, Query>,
): NodeWith<Schema, PairOf<Schema, TypeFollowed<Query>>[EndReached<Query>]>[];
export function neighbours(artefact: Artefact, uuid: string, query: RelationshipQuery = {}): GraphNode[] {
  const graph = graphOf(requireArtefact(artefact));
  return [...new Set(stepsFrom(graph, uuid, query).map(([, node]) => graph.nodes[node]))];
}

/**
 * Gives the two nodes of a relationship. Throws InvalidError if the relationship is not one of this artefact's.
 *
 * @example
 * ```ts
 * import { endsOf, fromMermaid } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const { from, to } = endsOf(team, team.graph.relationships[0]);
 * console.log(from.properties.name, to.properties.name); // => Ada Bo
 * ```
 */
export function endsOf<Schema = unknown, Type extends string = string>(
  artefact: AnyArtefact<Schema>,
  relationship: Relationship | Infer<Type, { readonly type: Type }>,
): {
  readonly from: NodeWith<Schema, PairOf<Schema, Type>[0]>;
  readonly to: NodeWith<Schema, PairOf<Schema, Type>[1]>;
};
export function endsOf(
  artefact: Artefact,
  relationship: Relationship,
): { readonly from: GraphNode; readonly to: GraphNode } {
  const { nodes, relationships, topology } = graphOf(requireArtefact(artefact));
  const r = positionOf(relationships, relationship?.id);
  const own: Relationship | undefined = relationships[r];
  if (!own || own.fromId !== relationship.fromId || own.toId !== relationship.toId) {
    throw new InvalidError(["relationship: is not one of this artefact's; ids only have meaning within one"]);
  }
  return { from: nodes[topology.from[r]], to: nodes[topology.to[r]] };
}

/** The positions of relationships that must be there. */
export function requireRelationships(
  op: string,
  { relationships }: CheckedGraph,
  wanted: readonly string[],
): number[] {
  const positions = wanted.map((id) => positionOf(relationships, id));
  const ids = wanted.filter((_, i) => positions[i] < 0);
  if (ids.length > 0) throw unknownRelationships(op, ids);
  return positions;
}

export function unknownRelationships(op: string, ids: readonly string[]): Error {
  const message = `No relationship has the id ${firstFew(ids.map((id) => quote(String(id))))}. relationshipsOf lists those of a node.`;
  return new OperationError(op, "unknown_relationship", { ids }, message);
}

function positionOf(relationships: readonly Relationship[], id: unknown): number {
  return typeof id === "string" ? positionsById(relationships).get(id) : -1;
}

function stepsFrom(
  graph: CheckedGraph,
  uuid: string,
  query: RelationshipQuery,
): (readonly [relationship: number, node: number])[] {
  const step = relationshipFollower(graph, checkExactFields(STEP_RULES, query));
  const node = positionsByUuid(graph).get(uuid);
  if (node === undefined) return [];
  return Array.from(relationshipsAt(graph, node), (r) => [r, step(node, r)] as const).filter(
    ([, other]) => other >= 0,
  );
}
