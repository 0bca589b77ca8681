import type { CheckedGraph } from "../../model/artefact.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import { subgraph } from "../../model/graph/subgraph.js";
import type { Item } from "./drawing.js";

/** Past either of these, the page draws one node's neighbourhood at a time. */
const MOST_NODES = 2500;
const MOST_RELATIONSHIPS = 6000;
const MOST_AROUND = 150;

export function isLarge({ nodes, relationships }: CheckedGraph): boolean {
  return nodes.length > MOST_NODES || relationships.length > MOST_RELATIONSHIPS;
}

/** A node with its relationships and their other ends, up to a number that draws at once. */
export function around(graph: CheckedGraph, item: Item) {
  const { from, to } = graph.topology;
  const chosen = "type" in item ? graph.relationships.indexOf(item) : undefined;
  const centre = chosen === undefined ? (graph.nodes as readonly Item[]).indexOf(item) : from[chosen];
  const all = relationshipsAt(graph, centre);
  const relationships = new Set(all.subarray(0, MOST_AROUND));
  if (chosen !== undefined) relationships.add(chosen);
  const nodes = new Set([centre, ...[...relationships].flatMap((r) => [from[r], to[r]])]);
  const part = subgraph(
    graph,
    (i) => nodes.has(i),
    (r) => relationships.has(r),
  );
  return { part, centre: graph.nodes[centre], total: all.length };
}
