import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf, positionsByUuid } from "../../model/artefact.js";
import { checkExactFields } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { adjacencyOf } from "../../model/graph/adjacency.js";
import type { AnyArtefact, NodeOf, RelationshipWith } from "../../model/schema/typed-artefact.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";
import type { FollowRelationship, QueryOn, RelationshipQuery, TypeFollowed } from "./steps.js";
import { relationshipFollower, STEP_RULES } from "./steps.js";

/** A path through a graph. */
export interface Path<Node = GraphNode, Edge = Relationship> {
  /** The nodes, from the start to the end. */
  readonly nodes: readonly Node[];
  /** The relationship between each node and the next. */
  readonly relationships: readonly Edge[];
}

const OPPOSITE = { out: "in", in: "out", both: "both" } as const;

/**
 * Finds a path with the fewest relationships from one uuid to another, or gives undefined if there is none. By default
 * it only follows relationships forwards.
 *
 * @example
 * ```ts
 * import { fromMermaid, shortestPath } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo] -->|WALKS| r[Dog · Rex]").unwrap();
 * const [ada, , rex] = team.graph.nodes;
 * console.log(shortestPath(team, ada.uuid, rex.uuid).nodes.length); // => 3
 * console.log(shortestPath(team, rex.uuid, ada.uuid)); // => undefined
 * ```
 */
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
  const graph = graphOf(requireArtefact(artefact));
  const { direction = "out", type } = checkExactFields(STEP_RULES, query);
  const [start, end] = [from, to].map((uuid) => positionsByUuid(graph).get(uuid));
  if (start === undefined || end === undefined) return undefined;
  const forward = new Search(graph, start, relationshipFollower(graph, { direction, type }));
  const backward = new Search(
    graph,
    end,
    relationshipFollower(graph, { direction: OPPOSITE[direction], type }),
  );

  // Searching from both ends, and always expanding the smaller frontier, visits far fewer nodes than one search would.
  let meeting = start === end ? start : -1;
  while (meeting < 0 && forward.frontier.length > 0 && backward.frontier.length > 0) {
    meeting =
      forward.frontier.length <= backward.frontier.length
        ? forward.expand(backward)
        : backward.expand(forward);
  }
  if (meeting < 0) return undefined;
  const [first, second] = [forward.pathToRoot(meeting), backward.pathToRoot(meeting)];
  return {
    nodes: [...first.nodes.reverse(), meeting, ...second.nodes].map((at) => graph.nodes[at]),
    relationships: [...first.relationships.reverse(), ...second.relationships].map(
      (r) => graph.relationships[r],
    ),
  };
}

/** A breadth-first search, which goes one level at a time. */
class Search {
  frontier: number[];
  /** For each node that was reached, the relationship that it was reached by. */
  private readonly reachedBy = new Map<number, number>();

  constructor(
    private readonly graph: CheckedGraph,
    root: number,
    private readonly step: FollowRelationship,
  ) {
    this.frontier = [root];
    this.reachedBy.set(root, -1);
  }

  /** Goes one step further everywhere. Gives the first node that the other search has reached, or -1. */
  expand(other: Search): number {
    const { start, relationships } = adjacencyOf(this.graph);
    const { frontier } = this;
    this.frontier = [];
    for (const node of frontier) {
      for (let i = start[node]; i < start[node + 1]; i++) {
        const next = this.step(node, relationships[i]);
        if (next < 0 || this.reachedBy.has(next)) continue;
        this.reachedBy.set(next, relationships[i]);
        if (other.reachedBy.has(next)) return next;
        this.frontier.push(next);
      }
    }
    return -1;
  }

  /** The way back from a node to the root, without that node. */
  pathToRoot(from: number): { nodes: number[]; relationships: number[] } {
    const { topology } = this.graph;
    const path = { nodes: [] as number[], relationships: [] as number[] };
    for (let node = from, r = this.reachedBy.get(node) ?? -1; r >= 0; r = this.reachedBy.get(node) ?? -1) {
      node = topology.from[r] === node ? topology.to[r] : topology.from[r];
      path.nodes.push(node);
      path.relationships.push(r);
    }
    return path;
  }
}
