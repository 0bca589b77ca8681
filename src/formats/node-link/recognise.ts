import { isRecord } from "../../model/values/properties.js";
import { jsonIn } from "../json.js";
import { firstOfLines, standardJson } from "./standard-json.js";
import type { Structure } from "./structure.js";
import { itemsIn, structureOf } from "./structure.js";
import type { Raw } from "./words.js";
import { endFieldsOf, WORDS } from "./words.js";

const NO_DRAWING_HAS = /"(?:edges|links|rels|relations|entities|elements|start|source|from)"\s*:/;
const DRAWN_FIELDS = ["id", "labels", "properties", "caption", "position", "style"];

/** Whether a text is a graph in JSON that `fromNodeLink` reads, and is no Arrows drawing, not even a broken one. */
export function isNodeLink(text: string): boolean {
  // Most drawings can be told without parsing them.
  if (!/^\s*[{[]/.test(text) || (text.includes('"fromId"') && !NO_DRAWING_HAS.test(text))) return false;
  // A later line that is broken deserves this reader's error.
  const data = jsonIn(standardJson(text)) ?? [firstOfLines(text)];
  if (isFromNetworkTool(data)) return true;
  const structure = structureOf(data);
  if (!structure) return false;
  const drawing = drawingIn(data);
  return drawing ? isNoDrawing(drawing, structure) : hasEdges(structure) || isEmpty(structure.edges);
}

/** networkx, d3 and graphology. */
function isFromNetworkTool(data: unknown): boolean {
  if (!isRecord(data) || !Array.isArray(data.nodes) || data.relationships !== undefined) return false;
  const edges = data.edges ?? data.links;
  return Array.isArray(edges) && (edges.some(isRecord) || "directed" in data || "options" in data);
}

/** The object that the Arrows reader would take for a drawing. */
function drawingIn(data: unknown): Raw | undefined {
  if (!isRecord(data)) return undefined;
  const drawing = data.nodes === undefined && isRecord(data.graph) ? { ...data, ...data.graph } : data;
  return Array.isArray(drawing.nodes) ? drawing : undefined;
}

function isNoDrawing(drawing: Raw, structure: Structure): boolean {
  const nodes = drawing.nodes as readonly unknown[];
  const relationships: readonly unknown[] = Array.isArray(drawing.relationships) ? drawing.relationships : [];
  if (drawing.artefact !== undefined || nodes.some(isDrawn) || relationships.some(hasDrawnEnd)) return false;
  const lists = WORDS.edges
    .map((word) => drawing[word])
    .filter((list) => Array.isArray(list) || isRecord(list));
  if (lists.flatMap((list) => Object.values(list)).some(isEdge)) return hasEdges(structure);
  return lists.length > 0 && isEmpty(structure.edges) && nodes.some(hasUndrawnData);
}

function isDrawn(node: unknown): boolean {
  return isRecord(node) && node.position !== undefined && (node.caption ?? node.style) !== undefined;
}

function hasDrawnEnd(relationship: unknown): boolean {
  return isRecord(relationship) && (relationship.fromId ?? relationship.toId) !== undefined;
}

/** Whether a node has data where the Arrows reader refuses to find any. */
function hasUndrawnData(node: unknown): boolean {
  if (!isRecord(node)) return typeof node === "string" || typeof node === "number";
  const lacks = (...keys: string[]) => keys.every((key) => node[key] === undefined);
  if (!lacks("caption", "position")) return false;
  if (lacks("labels") && !lacks("type", "label")) return true;
  if (!lacks("properties")) return false;
  return lacks("labels") ? Object.keys(node).some((key) => !DRAWN_FIELDS.includes(key)) : !lacks("name");
}

function isEdge(item: unknown): boolean {
  return isRecord(item) && endFieldsOf(isRecord(item.data) ? { ...item, ...item.data } : item) !== undefined;
}

function hasEdges({ edges }: Structure): boolean {
  for (const [item] of itemsIn(edges)) if (isEdge(item)) return true;
  return false;
}

function isEmpty(lists: Structure["edges"]): boolean {
  return itemsIn(lists).next().done === true;
}
