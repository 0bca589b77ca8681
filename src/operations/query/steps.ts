import type { CheckedGraph } from "../../model/artefact.js";
import { isTextList, oneOf, rule, TEXT } from "../../model/checks/rules.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import type { Infer, TypeOf } from "../../model/schema/typed-artefact.js";

/** Which way relationships are followed from a node. */
export type Direction = "out" | "in" | "both";

/** Which relationships to follow from a node. */
export interface RelationshipQuery<Type extends string = string> {
  /** Which way to follow them. By default it is `"both"`, except in `shortestPath`, where it is `"out"`. */
  readonly direction?: Direction;
  /** The type to follow, or a list of types. By default all are followed. */
  readonly type?: Type | readonly Type[];
}

/** A query as a function takes it: with the types of the artefact's schema, and inferred as `Query`. */
export type QueryOn<Schema, Query> = RelationshipQuery<TypeOf<Schema>> | Infer<Query>;

/** The types that a query follows; `string` where it may follow any. */
export type TypeFollowed<Query> = Query extends {
  readonly type: infer Type extends string | readonly string[];
}
  ? Type extends readonly (infer Each)[]
    ? Each
    : Type
  : string;

/** The end of a relationship that a query leads to: 0 for its start, and 1 for its end. */
export type EndReached<Query> = Query extends { readonly direction: "out" }
  ? 1
  : Query extends { readonly direction: "in" }
    ? 0
    : 0 | 1;

export const STEP_RULES = {
  direction: oneOf<Direction>(["out", "in", "both"]),
  type: rule<string | readonly string[]>(
    "a type, or a list of them",
    (value) => TEXT.fits(value) || isTextList(value),
  ),
};

/** Gives the node that a relationship of `node` leads to, or -1 if the query does not follow it. */
export type FollowRelationship = (node: number, relationship: number) => number;

export function relationshipFollower(
  { relationships, topology: { from, to } }: CheckedGraph,
  { direction = "both", type }: RelationshipQuery,
): FollowRelationship {
  const types = type === undefined ? undefined : new Set([type].flat());
  return (node, r) => {
    if (types && !types.has(relationships[r].type)) return -1;
    if (direction !== "in" && from[r] === node) return to[r];
    return direction !== "out" && to[r] === node ? from[r] : -1;
  };
}

/** How many steps each node is from `start`, up to `depth`; -1 for the rest. `order` lists those reached, nearest first. */
export function distancesFrom(graph: CheckedGraph, start: number, step: FollowRelationship, depth: number) {
  const distance = new Int32Array(graph.nodes.length).fill(-1);
  const order = [start];
  distance[start] = 0;
  for (const node of order) {
    if (distance[node] >= depth) break;
    for (const r of relationshipsAt(graph, node)) {
      const other = step(node, r);
      if (other < 0 || distance[other] >= 0) continue;
      distance[other] = distance[node] + 1;
      order.push(other);
    }
  }
  return { distance, order };
}
