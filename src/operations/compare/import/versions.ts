import { shownName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { makeNode, makeRelationship, positionsByUuid } from "../../../model/artefact.js";
import { memoise } from "../../../model/collections.js";
import { FreeIds } from "../../../model/graph/ids.js";
import type { Artefact, GraphNode, Relationship } from "../../../model/types.js";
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

/** The base and their side of the merge. Neither has the styles or positions of what is in the graph, so those stay. */
export function asVersions(
  memory: Memory,
  latest: CheckedGraph,
  graph: CheckedGraph,
): [base: CheckedGraph, theirs: CheckedGraph] {
  const inGraph = ({ uuid }: GraphNode) =>
    graph.nodes[positionsByUuid(graph).get(uuid) ?? -1] as GraphNode | undefined;
  const baseNodes = Array.from(memory.nodes, (node) =>
    captionRepeatsName(node, inGraph(node)) ? withCaption(node, shownName(node)) : node,
  );
  const makeNewNode = newNodeMaker(graph);
  const nodes = Array.from(latest.nodes, (node) => {
    const at = positionsByUuid(memory).get(node.uuid) ?? -1;
    const [before, drawn] = [memory.nodes[at] as GraphNode | undefined, inGraph(node)];
    const isUnchanged = before !== undefined && sameNode(before, node);
    if (!drawn) return makeNewNode(node, isUnchanged);
    if (isUnchanged) return baseNodes[at];
    return withCaption(
      node,
      node.appearance?.caption ?? (before && captionRepeatsName(before, drawn) ? shownName(node) : undefined),
    );
  });
  const { from, to } = latest.topology;
  return [
    { ...memory, nodes: baseNodes },
    { nodes, relationships: theirRelationships(latest, graph), topology: { from, to } },
  ];
}

/** A node that the graph lacks brings its own style, and gets an unused id, and a caption where the others have one. */
function newNodeMaker(graph: CheckedGraph): (node: GraphNode, isAsRemembered: boolean) => GraphNode {
  const ids = new FreeIds("n", graph.nodes);
  const named = graph.nodes.filter(({ appearance, properties }) => appearance?.caption ?? properties.name);
  const showsCaptions = named.filter(({ appearance }) => appearance?.caption).length * 2 > named.length;
  return (node, isAsRemembered) => {
    // One that a person deleted must not seem changed by a caption that the source did not give.
    const caption =
      node.appearance?.caption ?? (showsCaptions && !isAsRemembered ? shownName(node) : undefined);
    const look = appearanceOf(caption, node.appearance?.style, node.appearance?.extra);
    return makeNode(
      ids.take(),
      node.uuid,
      node.labels,
      node,
      graph.nodes.length === 0 ? node.position : null,
      look,
    );
  };
}

/** Only a relationship with a new end is sure to be new, so only that brings its own style. */
function theirRelationships(
  { nodes, relationships, topology: { from, to } }: CheckedGraph,
  graph: CheckedGraph,
): Relationship[] {
  const ids = new FreeIds("r", graph.relationships);
  const isDrawn = (at: number) => positionsByUuid(graph).has(nodes[at].uuid);
  return Array.from(relationships, (each, r) => {
    const { appearance } = each;
    const look =
      appearance && isDrawn(from[r]) && isDrawn(to[r])
        ? appearanceOf(appearance.caption, undefined, undefined)
        : appearance;
    return makeRelationship(ids.take(), each.type, "", "", each, look);
  });
}

/** Where a drawing shows a node's name as its caption, the caption follows the name. */
function captionRepeatsName(remembered: GraphNode, drawn: GraphNode | undefined): boolean {
  const caption = drawn?.appearance?.caption;
  return caption !== undefined && remembered.appearance === undefined && caption === shownName(remembered);
}

function withCaption(node: GraphNode, caption: string | undefined): GraphNode {
  return makeNode(node.id, node.uuid, node.labels, node, null, appearanceOf(caption, undefined, undefined));
}
