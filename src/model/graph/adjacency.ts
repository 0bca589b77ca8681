import type { CheckedGraph, Topology } from "../artefact.js";

/** The relationships at each node: those of node `n` are `relationships[start[n]]` up to `start[n + 1]`. */
interface Adjacency {
  readonly start: Int32Array;
  readonly relationships: Int32Array;
}

const built = new WeakMap<Topology, Adjacency>();

/** The positions of the relationships that touch a node, in order. A self-loop is there once. */
export function relationshipsAt(graph: CheckedGraph, node: number): Int32Array {
  const { start, relationships } = adjacencyOf(graph);
  return relationships.subarray(start[node], start[node + 1]);
}

export function adjacencyOf(graph: CheckedGraph): Adjacency {
  let adjacency = built.get(graph.topology);
  if (!adjacency) {
    adjacency = build(graph);
    built.set(graph.topology, adjacency);
  }
  return adjacency;
}

function build({ nodes, topology: { from, to } }: CheckedGraph): Adjacency {
  const start = new Int32Array(nodes.length + 1);
  for (let r = 0; r < from.length; r++) {
    start[from[r] + 1]++;
    if (to[r] !== from[r]) start[to[r] + 1]++;
  }
  for (let n = 0; n < nodes.length; n++) start[n + 1] += start[n];
  const next = start.slice();
  const relationships = new Int32Array(start[nodes.length]);
  for (let r = 0; r < from.length; r++) {
    relationships[next[from[r]]++] = r;
    if (to[r] !== from[r]) relationships[next[to[r]]++] = r;
  }
  return { start, relationships };
}
