import type { CheckedGraph } from "../artefact.js";
import type { GraphNode, Relationship } from "../types.js";

/** The chosen nodes, and the chosen relationships whose ends are both among them. Ids and order stay. */
export function subgraph(
  graph: CheckedGraph,
  keepNode: (position: number) => boolean,
  keepRelationship: (position: number) => boolean = () => true,
): CheckedGraph {
  const nodes: GraphNode[] = [];
  const moved = new Int32Array(graph.nodes.length).map((_, i) =>
    keepNode(i) ? nodes.push(graph.nodes[i]) - 1 : -1,
  );
  const relationships: Relationship[] = [];
  const from: number[] = [];
  const to: number[] = [];
  for (let r = 0; r < graph.relationships.length; r++) {
    const start = moved[graph.topology.from[r]];
    const end = moved[graph.topology.to[r]];
    if (start < 0 || end < 0 || !keepRelationship(r)) continue;
    relationships.push(graph.relationships[r]);
    from.push(start);
    to.push(end);
  }
  return { nodes, relationships, topology: { from: Int32Array.from(from), to: Int32Array.from(to) } };
}
