import { type CheckedGraph, makeNode, positionsByUuid } from "../../../model/artefact.js";
import { derivedUuid, fingerprint } from "../../../model/identity.js";
import type { Properties } from "../../../model/types.js";

/** A hash of what a drawing shows, whatever the layout of its file. Stored uuids depend on all of its details. */
export function drawingHash({ nodes, relationships, topology }: CheckedGraph): string {
  // The list is flat, with a count before each run of items, because nested lists take twice as long to hash.
  const items: unknown[] = [nodes.length];
  const addProperties = (properties: Properties) => {
    const keys = Object.keys(properties).sort();
    items.push(keys.length);
    for (const key of keys) items.push(key, properties[key]);
  };
  for (const { id, uuid, labels, properties, position, appearance } of nodes) {
    items.push(id, uuid, position?.x ?? "", position?.y ?? "", appearance?.caption ?? "", labels.length);
    for (const label of labels) items.push(label);
    addProperties(properties);
  }
  for (let r = 0; r < relationships.length; r++) {
    items.push(topology.from[r], relationships[r].type, topology.to[r]);
    addProperties(relationships[r].properties);
  }
  return fingerprint(items);
}

/** Gives a uuid to each node that the drawing left without one. The result reuses the index of `graph`. */
export function withDerivedUuids(
  graph: CheckedGraph,
  namespace: string | undefined,
  hash: () => string,
): CheckedGraph {
  const byUuid = positionsByUuid(graph);
  if (byUuid.size === graph.nodes.length) return graph;
  const derived = new Map<string, string>();
  const space = namespace ?? hash();
  const nodes = graph.nodes.map((node, i) => {
    if (node.uuid !== "") return node;
    const uuid = derivedUuid(space, node.id, byUuid);
    byUuid.add(uuid, i);
    derived.set(uuid, node.id);
    return makeNode(node.id, uuid, node.labels, node, node.position, node.appearance);
  });
  return {
    ...graph,
    nodes,
    topology: { ...graph.topology, byUuid, derived, isNamespaced: namespace !== undefined },
  };
}
