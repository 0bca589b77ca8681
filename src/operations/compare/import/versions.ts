import { shownName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { makeNode, makeRelationship, positionsByUuid } from "../../../model/artefact.js";
import { memoise } from "../../../model/collections.js";
import { FreeIds } from "../../../model/graph/ids.js";
import type { Appearance, Artefact, GraphNode } from "../../../model/types.js";
import { sameNode } from "../diff.js";
import { appearanceOf } from "../merge/items.js";
import type { Memory } from "./memory.js";

// The memory and the source are made into versions of the graph, so that they can be merged with it.

/** A source as it is to be remembered. Its base label is an ordinary one, and the graph's own is on every node already. */
export function asMemory(
  source: Artefact,
  graph: CheckedGraph,
  uuids: readonly string[],
  baseLabel: string | null,
): Memory {
  const labelsOf = memoise((labels: readonly string[]) =>
    Object.freeze(
      [...new Set([...labels, source.baseLabel ?? []].flat())].filter((label) => label !== baseLabel),
    ),
  );
  const nodes = Array.from(graph.nodes, (node, at) =>
    makeNode(node.uuid, uuids[at], labelsOf(node.labels), node, node.position, node.appearance),
  );
  return {
    nodes,
    relationships: graph.relationships,
    topology: { from: graph.topology.from, to: graph.topology.to },
  };
}

/**
 * The base and their side of the merge. What the graph has already keeps its look, so they say nothing of that. New
 * items bring their own style, and get ids that the graph has not used.
 */
export function asVersions(
  memory: Memory,
  latest: CheckedGraph,
  graph: CheckedGraph,
): [base: CheckedGraph, theirs: CheckedGraph] {
  const inGraph = (uuid: string) =>
    graph.nodes[positionsByUuid(graph).get(uuid) ?? -1] as GraphNode | undefined;
  const baseNodes = Array.from(memory.nodes, (node) => {
    const isNameShown = captionRepeatsName(node, inGraph(node.uuid));
    return isNameShown ? restyled(node, node.id, { caption: shownName(node) }) : node;
  });

  const nodeIds = new FreeIds("n", graph.nodes);
  const isShown = ({ appearance, properties }: GraphNode) => appearance?.caption ?? properties.name;
  const showsCaptions =
    graph.nodes.filter(({ appearance }) => appearance?.caption).length * 2 >
    graph.nodes.filter(isShown).length;
  const nodes = Array.from(latest.nodes, (node) => {
    const at = positionsByUuid(memory).get(node.uuid) ?? -1;
    const drawn = inGraph(node.uuid);
    if (drawn && at >= 0 && sameNode(memory.nodes[at], node)) return baseNodes[at];
    const hasCaption = drawn ? at >= 0 && baseNodes[at] !== memory.nodes[at] : showsCaptions;
    const caption = node.appearance?.caption ?? (hasCaption ? shownName(node) : undefined);
    if (drawn) return restyled(node, node.id, appearanceOf(caption, undefined, undefined));
    const look = appearanceOf(caption, node.appearance?.style, node.appearance?.extra);
    // A node that a person deleted is compared with the memory, which has no caption that the source did not give.
    const isAsRemembered = at >= 0 && sameNode(memory.nodes[at], node);
    const placed = restyled(node, nodeIds.take(), isAsRemembered ? node.appearance : look);
    return graph.nodes.length === 0 ? Object.freeze({ ...placed, position: node.position }) : placed;
  });

  const relationshipIds = new FreeIds("r", graph.relationships);
  const isDrawn = (at: number) => positionsByUuid(graph).has(nodes[at].uuid);
  const { from, to } = latest.topology;
  const relationships = Array.from(latest.relationships, (each, r) => {
    const { appearance } = each;
    const look =
      appearance && isDrawn(from[r]) && isDrawn(to[r])
        ? appearanceOf(appearance.caption, undefined, undefined)
        : appearance;
    return makeRelationship(relationshipIds.take(), each.type, "", "", each, look);
  });
  return [
    { ...memory, nodes: baseNodes },
    { nodes, relationships, topology: { from, to } },
  ];
}

/** Where a drawing shows a node's name as its caption, the caption follows the name. */
function captionRepeatsName(remembered: GraphNode, drawn: GraphNode | undefined): boolean {
  const caption = drawn?.appearance?.caption;
  return caption !== undefined && remembered.appearance === undefined && caption === shownName(remembered);
}

function restyled(node: GraphNode, id: string, appearance: Appearance | undefined): GraphNode {
  return makeNode(id, node.uuid, node.labels, node, null, appearance);
}
