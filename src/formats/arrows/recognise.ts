import { isEmpty, isRecord } from "../../model/values/properties.js";
import type { Raw } from "./read/document.js";
import { unwrapped } from "./read/document.js";
import { isArtefactData } from "./read/read.js";

/**
 * Whether parsed JSON can be nothing but a drawing. The reader takes any object with a list of `nodes`, but so
 * many settings files have one that a file is only rewritten as a graph, unasked, on better evidence.
 */
export function isCertainlyDrawing(data: unknown): boolean {
  if (isArtefactData(data)) return true;
  const drawing = unwrapped(data);
  if (!isRecord(drawing) || !Array.isArray(drawing.nodes)) return false;
  const { nodes, relationships, artefact, style: _style, diagramName: _name, ...others } = drawing;
  if (isRecord(artefact) && typeof artefact.format === "number") return true;
  if (nodes.length === 0) return Array.isArray(relationships) && isEmpty(others);
  if (!nodes.every(isDrawnNode)) return false;
  return Array.isArray(relationships) || nodes.every(({ position }) => isRecord(position));
}

function isDrawnNode(node: unknown): node is Raw {
  return isRecord(node) && "id" in node && ["caption", "labels", "properties"].some((key) => key in node);
}
