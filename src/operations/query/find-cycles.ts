import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf } from "../../model/artefact.js";
import { checkExactFields } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { addTo } from "../../model/collections.js";
import { adjacencyOf } from "../../model/graph/adjacency.js";
import type { AnyArtefact, Infer, NodeWith, PairOf, TypeOf } from "../../model/schema/typed-artefact.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import type { FollowRelationship, RelationshipQuery, TypeFollowed } from "./steps.js";
import { relationshipFollower, STEP_RULES } from "./steps.js";

const RULES = { type: STEP_RULES.type };

/**
 * Finds the groups of nodes that can all reach each other: the graph's strongly connected components. A single node
 * counts only if it has a relationship to itself. Groups and their nodes come in the graph's order.
 *
 * @example
 * ```ts
 * import { findCycles, fromMermaid } from "artefact-graph";
 *
 * const calls = fromMermaid("graph LR; Shop --> Billing --> Ledger --> Billing").unwrap();
 * const [cycle] = findCycles(calls);
 * console.log(cycle.map((node) => node.properties.name)); // => [ 'Billing', 'Ledger' ]
 * ```
 */
export function findCycles<Schema = unknown, const Query = unknown>(
  artefact: AnyArtefact<Schema>,
  query?: Pick<RelationshipQuery<TypeOf<Schema>>, "type"> | Infer<Query>,
): NodeWith<Schema, PairOf<Schema, TypeFollowed<Query>>[1]>[][];
export function findCycles(artefact: Artefact, query: Pick<RelationshipQuery, "type"> = {}): GraphNode[][] {
  const graph = graphOf(requireArtefact(artefact));
  const step = relationshipFollower(graph, { ...checkExactFields(RULES, query), direction: "out" });
  const component = strongComponents(graph, step);
  const { from } = graph.topology;
  const isCycle = new Uint8Array(graph.nodes.length);
  for (let r = 0; r < from.length; r++)
    if (component[step(from[r], r)] === component[from[r]]) isCycle[component[from[r]]] = 1;
  const groups = new Map<number, GraphNode[]>();
  for (let i = 0; i < component.length; i++)
    if (isCycle[component[i]]) addTo(groups, component[i], graph.nodes[i]);
  return [...groups.values()];
}

/** For each node, the root of its component. Tarjan's algorithm, with a stack of its own in place of recursion. */
function strongComponents(graph: CheckedGraph, step: FollowRelationship): Int32Array {
  const { start, relationships } = adjacencyOf(graph);
  const size = graph.nodes.length;
  const component = new Int32Array(size).fill(-1);
  const [visitedAt, lowest, next] = [new Int32Array(size), new Int32Array(size), start.slice()];
  const stack: number[] = [];
  let visits = 0;

  for (let root = 0; root < size; root++) {
    const path = visitedAt[root] ? [] : [root];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (!visitedAt[node]) {
        visitedAt[node] = lowest[node] = ++visits;
        stack.push(node);
      }
      if (next[node] < start[node + 1]) {
        const other = step(node, relationships[next[node]++]);
        if (other < 0 || component[other] >= 0) continue;
        if (visitedAt[other]) lowest[node] = Math.min(lowest[node], visitedAt[other]);
        else path.push(other);
        continue;
      }
      path.pop();
      if (lowest[node] === visitedAt[node]) {
        while (component[node] < 0) component[stack.pop() as number] = node;
      } else lowest[path[path.length - 1]] = Math.min(lowest[path[path.length - 1]], lowest[node]);
    }
  }
  return component;
}
