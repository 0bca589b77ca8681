import { Space } from "../drawing/space.js";
import { requireArtefact } from "../model/checks/validate.js";
import type { Artefact, GraphNode, Relationship } from "../model/types.js";
import { diff } from "../operations/compare/diff.js";
import type { ChangeKind } from "../operations/compare/diff-report.js";
import { describeChanges, summariseDiff } from "../operations/compare/diff-report.js";
import { keyOf } from "./items.js";

const NODE_RADIUS = 60;

/** How a node or relationship differs from an earlier version. */
export interface Mark {
  readonly kind: ChangeKind;
  readonly details: readonly string[];
}

/** Two versions as one graph: the later, with what only the earlier has. `marks` goes by each item's key. */
export interface Overlay {
  readonly artefact: Artefact;
  readonly marks: ReadonlyMap<string, Mark>;
  readonly summary: string;
}

export function overlay(before: Artefact, after: Artefact): Overlay {
  const changes = diff(before, after);
  const { nodes, relationships } = after.graph;
  const removedNodes = withFreeSpots(changes.nodes.removed, nodes).map(withRemovedId);
  const idsByUuid = new Map([...nodes, ...removedNodes].map(({ uuid, id }) => [uuid, id]));
  const ids = new Map(before.graph.nodes.map(({ uuid, id }) => [id, idsByUuid.get(uuid) as string]));
  const removedRelationships = changes.relationships.removed.map((each) => ({
    ...withRemovedId(each),
    fromId: ids.get(each.fromId) as string,
    toId: ids.get(each.toId) as string,
  }));
  const described = [
    ...describeChanges(changes.nodes),
    ...describeChanges<Relationship>({ ...changes.relationships, removed: removedRelationships }),
  ];
  const graph = {
    nodes: [...nodes, ...removedNodes],
    relationships: [...relationships, ...removedRelationships],
  };
  return {
    artefact: requireArtefact({ ...after, graph }),
    marks: new Map(described.map(({ item, ...mark }) => [keyOf(item), mark])),
    summary: summariseDiff(changes),
  };
}

function withRemovedId<T extends { readonly id: string }>(item: T): T {
  return { ...item, id: `removed ${item.id}` };
}

/** A removed node gives up its position where another node has taken its place. */
function withFreeSpots(removed: readonly GraphNode[], present: readonly GraphNode[]): GraphNode[] {
  const space = new Space(present.length, 2 * NODE_RADIUS);
  for (const { position } of present) if (position) space.add(position, NODE_RADIUS);
  return removed.map((node) =>
    node.position && space.isTaken(node.position.x, node.position.y, NODE_RADIUS)
      ? { ...node, position: null }
      : node,
  );
}
