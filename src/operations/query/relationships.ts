import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf, positionsByUuid } from "../../model/artefact.js";
import { checkQuery } from "../../model/checks/rules.js";
import { trusted } from "../../model/checks/validate.js";
import { lazily } from "../../model/collections.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import { IdTable } from "../../model/graph/ids.js";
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
import { STEP_RULES, stepper } from "./steps.js";

const positionsById = lazily((relationships: readonly Relationship[]) => {
  const table = new IdTable(relationships.length);
  for (let r = 0; r < relationships.length; r++) table.add(relationships[r].id, r);
  return table;
});

/** The relationships of the node with this uuid, in order; none if there is no such node. */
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
  const graph = graphOf(trusted(artefact));
  return stepsFrom(graph, uuid, query).map(([r]) => graph.relationships[r]);
}

/** The nodes one step from the node with this uuid, each once; none if there is no such node. */
export function neighbours<Schema = unknown, const Query = unknown>(
  artefact: AnyArtefact<Schema>,
  uuid: string,
  query?: QueryOn<Schema, Query>,
): NodeWith<Schema, PairOf<Schema, TypeFollowed<Query>>[EndReached<Query>]>[];
export function neighbours(artefact: Artefact, uuid: string, query: RelationshipQuery = {}): GraphNode[] {
  const graph = graphOf(trusted(artefact));
  return [...new Set(stepsFrom(graph, uuid, query).map(([, node]) => graph.nodes[node]))];
}

/** The nodes that a relationship joins. Throws InvalidError if it is not one of this artefact's. */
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
  const { nodes, relationships, topology } = graphOf(trusted(artefact));
  const r = positionOf(relationships, relationship?.id);
  if (
    r < 0 ||
    relationships[r].fromId !== relationship.fromId ||
    relationships[r].toId !== relationship.toId
  ) {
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
  const step = stepper(graph, checkQuery(STEP_RULES, query));
  const node = positionsByUuid(graph).get(uuid);
  if (node === undefined) return [];
  return Array.from(relationshipsAt(graph, node), (r) => [r, step(node, r)] as const).filter(
    ([, other]) => other >= 0,
  );
}
