/** What arrows.app does to a drawing, as it was seen to in the app itself. Each gives a new drawing. */

export function saved(input) {
  const { nodes, relationships, style } = typeof input === "string" ? JSON.parse(input) : input;
  const known = Object.entries(style ?? {}).filter(([key]) => key === "radius" || key === "node-color");
  const only = (keys) => (item) => Object.fromEntries(keys.map((key) => [key, item[key]]));
  return JSON.parse(
    JSON.stringify({
      style: { radius: 50, "node-color": "#ffffff", ...Object.fromEntries(known) },
      nodes: nodes.map(only(["id", "position", "caption", "labels", "properties", "style"])),
      relationships: relationships.map(only(["id", "fromId", "toId", "type", "properties", "style"])),
    }),
  );
}

const nextNumber = (items) =>
  Math.max(-1, ...items.map(({ id }) => Number(/^n(\d+)$/.exec(id)?.[1] ?? -1))) + 1;
const nextId = (items) => `n${nextNumber(items)}`;

/** Saves a drawing, lets `change` edit it, and gives the result. */
export function edited(input, change) {
  const drawing = saved(input);
  change(drawing);
  return drawing;
}

export function addNode(drawing, caption, more = {}) {
  const { nodes } = drawing;
  const position = { x: 1000, y: 200 * nodes.length };
  nodes.push({ id: nextId(nodes), position, caption, labels: [], properties: {}, style: {}, ...more });
  return nodes.at(-1);
}

export function addLink({ relationships }, from, type, to, properties = {}) {
  relationships.push({
    id: nextId(relationships),
    fromId: from.id,
    toId: to.id,
    type,
    properties,
    style: {},
  });
}

export function deleteNode(drawing, { id }) {
  drawing.nodes = drawing.nodes.filter((node) => node.id !== id);
  drawing.relationships = drawing.relationships.filter(({ fromId, toId }) => fromId !== id && toId !== id);
}

export function duplicate(drawing, node) {
  drawing.nodes.push({ ...structuredClone(node), id: nextId(drawing.nodes) });
}

/** Merge: the survivor gets the other's properties and relationships, and keeps its own caption and style. */
export function mergeInto(drawing, survivor, other) {
  survivor.properties = { ...survivor.properties, ...other.properties };
  for (const link of drawing.relationships) {
    for (const end of ["fromId", "toId"]) if (link[end] === other.id) link[end] = survivor.id;
  }
  deleteNode(drawing, other);
}

/** Import onto a new canvas, which has a blank node. Ids are renumbered, and the drawings' own styles dropped. */
export function imported(...inputs) {
  const canvas = saved({ nodes: [], relationships: [] });
  addNode(canvas, "", { position: { x: 0, y: 0 } });
  for (const { nodes, relationships } of inputs.map(saved)) {
    const ids = new Map(nodes.map(({ id, ...node }) => [id, addNode(canvas, "", node).id]));
    for (const link of relationships) {
      const id = nextId(canvas.relationships);
      canvas.relationships.push({ ...link, id, fromId: ids.get(link.fromId), toId: ids.get(link.toId) });
    }
  }
  return canvas;
}

export const nodeCalled = ({ nodes }, caption) => nodes.find((node) => node.caption === caption);
