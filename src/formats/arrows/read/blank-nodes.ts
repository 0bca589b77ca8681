import { isRecord, sameJson } from "../../../model/values/properties.js";
import { hasEmbeddedUuid } from "../embedded.js";
import type { ArrowsDocument } from "./document.js";

const BLANK = { caption: "", labels: [], properties: {}, style: {} };
const ON_NEW_CANVAS = { id: "n0", position: { x: 0, y: 0 } };

/**
 * The indexes, in a stamped drawing's list of nodes, of the blank nodes that arrows.app left. A new canvas starts with
 * one blank node, and Import adds the drawing after it, so each Import puts another in front of the stamped nodes.
 * A blank node that a person drew comes after them, and is kept.
 */
export function findBlankNodes({ nodes, relationships }: ArrowsDocument): number[] {
  const firstStamped = nodes.findIndex(hasEmbeddedUuid);
  const inFront = nodes.slice(0, firstStamped < 0 ? 1 : firstStamped);
  const blanks = [...inFront.keys()].filter(
    (i) => isBlank(nodes[i]) && (firstStamped > 0 || isOnNewCanvas(nodes[i])),
  );
  if (blanks.length === 0) return blanks;
  const ends = new Set(
    (relationships ?? []).filter(isRecord).flatMap(({ fromId, toId }) => [`${fromId}`, `${toId}`]),
  );
  return blanks.filter((i) => !ends.has(`${(nodes[i] as { id?: unknown }).id}`));
}

/** Whether a node is the one that a new canvas starts with, untouched. */
export function isOnNewCanvas(node: unknown): boolean {
  return isRecord(node) && sameJson({ ...ON_NEW_CANVAS, ...BLANK, ...node }, { ...ON_NEW_CANVAS, ...BLANK });
}

function isBlank(node: unknown): boolean {
  if (!isRecord(node)) return false;
  const { id: _id, position: _position, ...rest } = node;
  return sameJson({ ...BLANK, ...rest }, BLANK);
}
