import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf, positionsByUuid } from "../../model/artefact.js";
import { checkQuery } from "../../model/checks/rules.js";
import { trusted } from "../../model/checks/validate.js";
import { adjacencyOf } from "../../model/graph/adjacency.js";
import type { AnyArtefact, NodeOf, RelationshipWith } from "../../model/schema/typed-artefact.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";
import type { QueryOn, RelationshipQuery, Step, TypeFollowed } from "./steps.js";
import { STEP_RULES, stepper } from "./steps.js";

/** Nodes from one end to the other, and the relationship between each and the next. */
export interface Path<Node = GraphNode, Link = Relationship> {
  readonly nodes: readonly Node[];
  readonly relationships: readonly Link[];
}

const OPPOSITE = { out: "in", in: "out", both: "both" } as const;

/** A path with the fewest relationships between two uuids, or undefined if there is none. `direction` is `"out"` by default. */
export function shortestPath<Schema = unknown, const Query = unknown>(
  artefact: AnyArtefact<Schema>,
  from: string,
  to: string,
  query?: QueryOn<Schema, Query>,
): Path<NodeOf<Schema>, RelationshipWith<Schema, TypeFollowed<Query>>> | undefined;
export function shortestPath(
  artefact: Artefact,
  from: string,
  to: string,
  query: RelationshipQuery = {},
): Path | undefined {
  const graph = graphOf(trusted(artefact));
  const { direction = "out", type } = checkQuery(STEP_RULES, query);
  const [start, end] = [from, to].map((uuid) => positionsByUuid(graph).get(uuid));
  if (start === undefined || end === undefined) return undefined;
  const forward = new Search(graph, start, stepper(graph, { direction, type }));
  const backward = new Search(graph, end, stepper(graph, { direction: OPPOSITE[direction], type }));

  // From both ends, always widening the narrower, which reaches far fewer nodes than one search would.
  let meeting = start === end ? start : -1;
  while (meeting < 0 && forward.edge.length > 0 && backward.edge.length > 0) {
    meeting = forward.edge.length <= backward.edge.length ? forward.widen(backward) : backward.widen(forward);
  }
  if (meeting < 0) return undefined;
  const [first, second] = [forward.trail(meeting), backward.trail(meeting)];
  return {
    nodes: [...first.nodes.reverse(), meeting, ...second.nodes].map((at) => graph.nodes[at]),
    relationships: [...first.relationships.reverse(), ...second.relationships].map(
      (r) => graph.relationships[r],
    ),
  };
}

class Search {
  edge: number[];
  /** For each node that was reached, the relationship that it was reached by. */
  private readonly reachedBy = new Map<number, number>();

  constructor(
    private readonly graph: CheckedGraph,
    root: number,
    private readonly step: Step,
  ) {
    this.edge = [root];
    this.reachedBy.set(root, -1);
  }

  /** Goes one step further everywhere. Gives the first node that the other search has reached, or -1. */
  widen(other: Search): number {
    const { start, relationships } = adjacencyOf(this.graph);
    const { edge } = this;
    this.edge = [];
    for (const node of edge) {
      for (let i = start[node]; i < start[node + 1]; i++) {
        const next = this.step(node, relationships[i]);
        if (next < 0 || this.reachedBy.has(next)) continue;
        this.reachedBy.set(next, relationships[i]);
        if (other.reachedBy.has(next)) return next;
        this.edge.push(next);
      }
    }
    return -1;
  }

  /** The way back from a node to the root, without that node. */
  trail(from: number): { nodes: number[]; relationships: number[] } {
    const { topology } = this.graph;
    const trail = { nodes: [] as number[], relationships: [] as number[] };
    for (let node = from, r = this.reachedBy.get(node) ?? -1; r >= 0; r = this.reachedBy.get(node) ?? -1) {
      node = topology.from[r] === node ? topology.to[r] : topology.from[r];
      trail.nodes.push(node);
      trail.relationships.push(r);
    }
    return trail;
  }
}
