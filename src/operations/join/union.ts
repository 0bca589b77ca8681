import { type CheckedGraph, makeNode, makeRelationship } from "../../model/artefact.js";
import { FreeIds } from "../../model/graph/ids.js";
import type { GraphNode, Origin } from "../../model/types.js";
import type { Alignment } from "./alignment.js";
import type { Conflicts } from "./conflicts.js";
import type { KeepUuid } from "./fuse.js";
import { mergeNodes, mergeRelationships } from "./fuse.js";
import { RelationshipAligner } from "./relationship-aligner.js";

export interface Union {
  readonly graph: CheckedGraph;
  readonly droppedUuids: Origin["droppedUuids"];
}

/**
 * The union of aligned graphs, in time linear in their total. The first keeps its ids and order, and
 * whatever the others leave unchanged is shared with it, not copied.
 */
export function unite(
  parts: readonly CheckedGraph[],
  alignment: Alignment,
  conflicts: Conflicts,
  keepUuid?: KeepUuid,
): Union {
  const [left] = parts;
  const nodeIds = new FreeIds("n", left.nodes, left.topology.nextNodeNumber);
  const relationshipIds = new FreeIds("r", left.relationships, left.topology.nextRelationshipNumber);
  left.topology.nextNodeNumber = nodeIds.next;
  left.topology.nextRelationshipNumber = relationshipIds.next;

  const { nodes, droppedUuids } = uniteNodes(parts, alignment, nodeIds, conflicts, keepUuid);
  const { relationships, from, to } = uniteRelationships(parts, alignment, nodes, relationshipIds, conflicts);
  const topology = {
    from,
    to,
    byUuid: alignment.byUuid,
    nextNodeNumber: nodeIds.next,
    nextRelationshipNumber: relationshipIds.next,
  };
  return { graph: { nodes, relationships, topology }, droppedUuids };
}

function uniteNodes(
  parts: readonly CheckedGraph[],
  { slots }: Alignment,
  ids: FreeIds,
  conflicts: Conflicts,
  keepUuid: KeepUuid | undefined,
) {
  // On a frozen array, Array.from is ten times as fast as slice.
  const nodes = Array.from(parts[0].nodes);
  const dropped = new Map<string, number>();
  for (let p = 1; p < parts.length; p++) {
    const incoming = parts[p].nodes;
    for (let i = 0; i < incoming.length; i++) {
      const node = incoming[i];
      const slot = slots[p][i];
      if (slot === nodes.length) {
        nodes.push(makeNode(ids.take(), node.uuid, node.labels, node, node.position, node.appearance));
        continue;
      }
      const { uuid } = nodes[slot];
      nodes[slot] = mergeNodes(nodes[slot], node, conflicts, keepUuid);
      if (uuid !== node.uuid) dropped.set(nodes[slot].uuid === uuid ? node.uuid : uuid, slot);
    }
  }
  const pairs = Array.from(dropped, ([uuid, slot]) =>
    Object.freeze({ kept: nodes[slot].uuid, dropped: uuid }),
  );
  return { nodes, droppedUuids: pairs.length > 0 ? Object.freeze(pairs) : undefined };
}

function uniteRelationships(
  parts: readonly CheckedGraph[],
  alignment: Alignment,
  nodes: readonly GraphNode[],
  ids: FreeIds,
  conflicts: Conflicts,
) {
  const relationships = Array.from(parts[0].relationships);
  const aligner = new RelationshipAligner(parts, alignment, relationships);
  const capacity = parts.reduce((sum, part) => sum + part.relationships.length, 0);
  const from = new Int32Array(capacity);
  const to = new Int32Array(capacity);
  from.set(parts[0].topology.from);
  to.set(parts[0].topology.to);

  for (let p = 1; p < parts.length; p++) {
    const { relationships: incoming, topology } = parts[p];
    const slots = alignment.slots[p];
    // Listed in one sweep, since the relationships would fetch their ends from all over memory.
    const endIds = idsAt(slots, nodes);
    for (let r = 0; r < incoming.length; r++) {
      const relationship = incoming[r];
      const start = slots[topology.from[r]];
      const end = slots[topology.to[r]];
      const at = aligner.place(p, r, relationship, relationships.length);
      if (at < relationships.length) {
        relationships[at] = mergeRelationships(
          relationships[at],
          relationship,
          nodes[start],
          nodes[end],
          conflicts,
        );
        continue;
      }
      const { type, appearance } = relationship;
      relationships.push(
        makeRelationship(
          ids.take(),
          type,
          endIds[topology.from[r]],
          endIds[topology.to[r]],
          relationship,
          appearance,
        ),
      );
      from[at] = start;
      to[at] = end;
    }
  }
  return {
    relationships,
    from: from.subarray(0, relationships.length),
    to: to.subarray(0, relationships.length),
  };
}

function idsAt(slots: Int32Array, nodes: readonly GraphNode[]): string[] {
  const ids: string[] = [];
  for (let i = 0; i < slots.length; i++) ids.push(nodes[slots[i]].id);
  return ids;
}
