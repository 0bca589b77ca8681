import { type CheckedGraph, makeNode, positionsByUuid } from "../../model/artefact.js";
import { derivedUuid, fingerprint } from "../../model/identity.js";
import { sortedEntries } from "../../model/properties.js";

/** A hash of what a drawing shows, whatever the layout of its file. Stored uuids depend on every detail of this. */
export function drawingHash({ nodes, relationships }: CheckedGraph): string {
  return fingerprint([
    nodes.map(({ id, uuid, labels, properties, position, appearance }) => [
      id,
      uuid,
      labels,
      sortedEntries(properties),
      position?.x,
      position?.y,
      appearance?.caption,
    ]),
    relationships.map(({ id, type, fromId, toId, properties }) => [
      id,
      type,
      fromId,
      toId,
      sortedEntries(properties),
    ]),
  ]);
}

/** Gives a uuid to each node that the drawing left without one. */
export function identify(graph: CheckedGraph, namespace: () => string): CheckedGraph {
  if (positionsByUuid(graph).size === graph.nodes.length) return graph;
  const byUuid = new Map(positionsByUuid(graph));
  const space = namespace();
  const nodes = graph.nodes.map((node, i) => {
    if (node.uuid !== "") return node;
    const uuid = derivedUuid(space, node.id, byUuid);
    byUuid.set(uuid, i);
    return makeNode(node.id, uuid, node.labels, node.properties, node.position, node.appearance);
  });
  return { ...graph, nodes, topology: { ...graph.topology, byUuid } };
}
