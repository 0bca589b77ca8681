import { readFileSync } from "node:fs";

/** What arrows.app does to a drawing. arrows-app.test.ts holds this model against what the app itself exported. */

export const DEFAULT_STYLE = JSON.parse(readFileSync("fixtures/drawings/paste/pci.json", "utf8")).style;
/** The app leaves this much room to the right of what is on the canvas: a node's radius and border, and a gap. */
const [EXTENT, GAP] = [54, 75];

/** Opens a drawing by a link, and exports it. Ids and positions stay, and the style is filled in. */
export function saved(input) {
  const { nodes, relationships, style } = typeof input === "string" ? JSON.parse(input) : input;
  const known = Object.entries(style ?? {}).filter(([key]) => Object.hasOwn(DEFAULT_STYLE, key));
  const only = (keys) => (item) => Object.fromEntries(keys.map((key) => [key, item[key]]));
  return JSON.parse(
    JSON.stringify({
      style: { ...DEFAULT_STYLE, ...Object.fromEntries(known) },
      nodes: nodes.map(only(["id", "position", "caption", "labels", "properties", "style"])),
      relationships: relationships.map(only(["id", "fromId", "toId", "type", "properties", "style"])),
    }),
  );
}

/** The VS Code extension keeps what a save keeps, and sorts keys. This follows its source; it has not been run. */
export function savedByExtension(input) {
  const inOrder = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return JSON.stringify(saved(input), inOrder, 2);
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

/** Inline: as Merge, along a relationship, which goes. The survivor gets the other's labels too. */
export function inline(drawing, link) {
  const [survivor, other] = [link.fromId, link.toId].map((id) =>
    drawing.nodes.find((node) => node.id === id),
  );
  survivor.labels = [...new Set([...survivor.labels, ...other.labels])];
  drawing.relationships = drawing.relationships.filter((each) => each !== link);
  mergeInto(drawing, survivor, other);
}

/** An edited value is always text. `change` gets the value as it shows, a list with commas between its items. */
export function editValue({ properties }, key, change) {
  properties[key] = change(String(properties[key] ?? ""));
}

/** A renamed key keeps its place. */
export function renameKey(item, from, to) {
  item.properties = Object.fromEntries(
    Object.entries(item.properties).map(([key, value]) => [key === from ? to : key, value]),
  );
}

export function reverse(link) {
  [link.fromId, link.toId] = [link.toId, link.fromId];
}

/** A new canvas, with its one blank node. */
export function newCanvas() {
  const canvas = saved({ nodes: [], relationships: [] });
  addNode(canvas, "", { position: { x: 0, y: 0 } });
  return canvas;
}

/** Import, and pasting too, adds to a canvas on the right. Ids are renumbered, and the drawing's own style is dropped. */
export function importInto(canvas, input) {
  const { nodes, relationships } = saved(input);
  const along = (items, axis) => items.map(({ position }) => position[axis]);
  const [left, top] = ["x", "y"].map((axis) => Math.min(...along(nodes, axis)));
  const corner = {
    x: Math.max(...along(canvas.nodes, "x")) + EXTENT + GAP,
    y: Math.min(...along(canvas.nodes, "y")) - EXTENT + 50,
  };
  const ids = new Map(
    nodes.map(({ id, position: { x, y }, ...node }) => {
      const position = { x: x - left + corner.x, y: y - top + corner.y };
      return [id, addNode(canvas, "", { ...node, position }).id];
    }),
  );
  for (const link of relationships) {
    const id = nextId(canvas.relationships);
    canvas.relationships.push({ ...link, id, fromId: ids.get(link.fromId), toId: ids.get(link.toId) });
  }
  return canvas;
}

/** Imports drawings onto a new canvas. */
export const imported = (...inputs) => inputs.reduce(importInto, newCanvas());

/** What copying some nodes puts on the clipboard: those nodes, with their styles, and the relationships among them. */
export function copied({ relationships }, nodes) {
  const ids = new Set(nodes.map(({ id }) => id));
  return {
    nodes,
    relationships: relationships.filter(({ fromId, toId }) => ids.has(fromId) && ids.has(toId)),
  };
}

/** The text of an export. A tab that stays open is just a drawing that is edited and exported again. */
export const exported = (drawing) => JSON.stringify(drawing, null, 2);

export const nodeCalled = ({ nodes }, caption) => nodes.find((node) => node.caption === caption);

/** An artefact whose nodes are near enough for Import to move them without losing their places to rounding. */
export function onCanvas(artefact) {
  const near = ({ position: { x, y }, ...node }) => ({
    ...node,
    position: { x: (x % 1e5) + 0, y: (y % 1e5) + 0 },
  });
  return { ...artefact, graph: { ...artefact.graph, nodes: artefact.graph.nodes.map(near) } };
}
