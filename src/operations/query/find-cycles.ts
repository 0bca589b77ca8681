import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf } from "../../model/artefact.js";
import { checkQuery } from "../../model/checks/rules.js";
import { trusted } from "../../model/checks/validate.js";
import { addTo } from "../../model/collections.js";
import { adjacencyOf } from "../../model/graph/adjacency.js";
import type { AnyArtefact, Infer, NodeWith, PairOf, TypeOf } from "../../model/schema/typed-artefact.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import type { RelationshipQuery, Step, TypeFollowed } from "./steps.js";
import { STEP_RULES, stepper } from "./steps.js";

const RULES = { type: STEP_RULES.type };

/** The groups of nodes that all reach each other, and each node that only leads to itself, in the graph's order. */
export function findCycles<Schema = unknown, const Query = unknown>(
  artefact: AnyArtefact<Schema>,
  query?: Pick<RelationshipQuery<TypeOf<Schema>>, "type"> | Infer<Query>,
): NodeWith<Schema, PairOf<Schema, TypeFollowed<Query>>[1]>[][];
export function findCycles(artefact: Artefact, query: Pick<RelationshipQuery, "type"> = {}): GraphNode[][] {
  const graph = graphOf(trusted(artefact));
  const step = stepper(graph, { ...checkQuery(RULES, query), direction: "out" });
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
function strongComponents(graph: CheckedGraph, step: Step): Int32Array {
  const { start, relationships } = adjacencyOf(graph);
  const size = graph.nodes.length;
  const component = new Int32Array(size).fill(-1);
  const [visitedAt, lowest, next] = [new Int32Array(size), new Int32Array(size), start.slice()];
  const unsettled: number[] = [];
  let visits = 0;

  for (let root = 0; root < size; root++) {
    const path = visitedAt[root] ? [] : [root];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (!visitedAt[node]) {
        visitedAt[node] = lowest[node] = ++visits;
        unsettled.push(node);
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
        while (component[node] < 0) component[unsettled.pop() as number] = node;
      } else lowest[path[path.length - 1]] = Math.min(lowest[path[path.length - 1]], lowest[node]);
    }
  }
  return component;
}
