import { isEmpty, isRecord } from "../../model/values/properties.js";
import { isArtefactJson } from "./read/artefact-json.js";
import type { RawObject } from "./read/document.js";
import { unwrapped } from "./read/document.js";

/**
 * Whether parsed JSON can be nothing but a drawing. The reader accepts any object with a list of `nodes`, but many
 * settings files have such a list too. So a command that was not told that a file is a drawing asks for more evidence
 * before it rewrites the file as one.
 */
export function isCertainlyDrawing(data: unknown): boolean {
  if (isArtefactJson(data)) return true;
  const drawing = unwrapped(data);
  if (!isRecord(drawing) || !Array.isArray(drawing.nodes)) return false;
  const { nodes, relationships, artefact, style: _style, diagramName: _name, ...others } = drawing;
  if (isRecord(artefact) && typeof artefact.format === "number") return true;
  if (nodes.length === 0) return Array.isArray(relationships) && isEmpty(others);
  if (!nodes.every(isDrawnNode)) return false;
  return Array.isArray(relationships) || nodes.every(({ position }) => isRecord(position));
}

function isDrawnNode(node: unknown): node is RawObject {
  return isRecord(node) && "id" in node && ["caption", "labels", "properties"].some((key) => key in node);
}
