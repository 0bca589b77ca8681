import { isRecord, sameJson } from "../../../model/values/properties.js";
import { riderOf } from "../form.js";
import type { ArrowsDocument } from "./document.js";

const BLANK = { caption: "", labels: [], properties: {}, style: {} };
const ON_NEW_CANVAS = { id: "n0", position: { x: 0, y: 0 } };

/**
 * The places, in a stamped drawing's list, of the blank nodes that arrows.app left. Import adds a drawing after the
 * one blank node of a new canvas, so each round puts another in front. What a person draws comes last.
 */
export function findBlankNodes({ nodes, relationships }: ArrowsDocument): number[] {
  const firstStamped = nodes.findIndex((node) => riderOf(node)?.uuid !== undefined);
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

export function isOnNewCanvas(node: unknown): boolean {
  return isRecord(node) && sameJson({ ...ON_NEW_CANVAS, ...BLANK, ...node }, { ...ON_NEW_CANVAS, ...BLANK });
}

function isBlank(node: unknown): boolean {
  if (!isRecord(node)) return false;
  const { id: _id, position: _position, ...rest } = node;
  return sameJson({ ...BLANK, ...rest }, BLANK);
}
