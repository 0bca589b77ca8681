import * as z from "zod/mini";
import type { CheckedGraph } from "../../model/artefact.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";

/** Which way relationships are followed from a node. */
export type Direction = "out" | "in" | "both";

/** Which relationships are followed. By default all, either way. */
export interface RelationshipQuery {
  readonly direction?: Direction;
  /** One type, or any of several. */
  readonly type?: string | readonly string[];
}

export const stepFields = {
  direction: z.optional(z.enum(["out", "in", "both"])),
  type: z.optional(z.union([z.string(), z.array(z.string())], "expected a type, or a list of them")),
};
export const stepQuery = z.strictObject(stepFields);

/** Gives the node that a relationship of `node` leads to, or -1 if the query does not follow it. */
export type Step = (node: number, relationship: number) => number;

export function stepper(
  { relationships, topology: { from, to } }: CheckedGraph,
  { direction = "both", type }: RelationshipQuery,
): Step {
  const types = type === undefined ? undefined : new Set([type].flat());
  return (node, r) => {
    if (types && !types.has(relationships[r].type)) return -1;
    if (direction !== "in" && from[r] === node) return to[r];
    return direction !== "out" && to[r] === node ? from[r] : -1;
  };
}

/** How many steps each node is from `start`, up to `depth`; -1 for the rest. `order` lists the former, nearest first. */
export function distancesFrom(graph: CheckedGraph, start: number, step: Step, depth: number) {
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
