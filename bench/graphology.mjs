// The same work in graphology, written for speed: nodes keyed by uuid, edges by their ends and type so that
// merging needs no search, parsed objects used as attributes without a copy, and no check of the data.
import Graph from "graphology";

export function load(json) {
  const graph = new Graph({ type: "directed", multi: true });
  const { nodes, relationships } = JSON.parse(json);
  const uuids = new Map();
  for (const node of nodes) {
    uuids.set(node.id, node.properties.uuid);
    graph.addNode(node.properties.uuid, {
      labels: node.labels,
      properties: node.properties,
      position: node.position,
    });
  }
  for (const { fromId, toId, type, properties } of relationships) {
    const [from, to] = [uuids.get(fromId), uuids.get(toId)];
    graph.addEdgeWithKey(from + type + to, from, to, { type, properties });
  }
  return graph;
}

/** Merges `right` into `target`, which is changed. The target wins a conflict. */
export function mergeInto(target, right) {
  right.forEachNode((uuid, node) => {
    if (!target.hasNode(uuid)) return void target.addNode(uuid, node);
    const own = target.getNodeAttributes(uuid);
    own.labels = [...new Set([...own.labels, ...node.labels])];
    own.properties = { ...node.properties, ...own.properties };
  });
  right.forEachEdge((key, edge, from, to) => {
    if (!target.hasEdge(key)) return void target.addEdgeWithKey(key, from, to, edge);
    const own = target.getEdgeAttributes(key);
    own.properties = { ...edge.properties, ...own.properties };
  });
  return target;
}

/** A union that leaves both inputs as they were. */
export const union = (left, right) => mergeInto(left.copy(), right);

export function write(graph) {
  const ids = new Map();
  const nodes = graph.mapNodes((uuid, { position, labels, properties }) => {
    const id = `n${ids.size}`;
    ids.set(uuid, id);
    return { id, position, caption: "", labels, properties, style: {} };
  });
  let next = 0;
  const relationships = graph.mapEdges((_, { type, properties }, from, to) => ({
    id: `r${next++}`,
    type,
    fromId: ids.get(from),
    toId: ids.get(to),
    properties,
    style: {},
  }));
  return JSON.stringify({ nodes, relationships }, null, 2);
}
