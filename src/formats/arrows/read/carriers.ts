import type { Position } from "../../../model/types.js";
import { isRecord } from "../../../model/values/properties.js";
import { IMPORT_CORNER, isSameSpot, topLeft } from "../../../operations/compare/lineage/shift.js";
import { CARRIERS, riderOf } from "../form.js";

// A few nodes carry a drawing's details. A node that is copied into another drawing takes them along.

/** Whether fewer nodes carry the details with this uuid than would in the drawing that they belong to. */
export function lacksCarriers(nodes: readonly unknown[], uuid: string): boolean {
  return countCarriers(nodes, uuid) < Math.min(CARRIERS, stampedAmong(nodes).length);
}

/**
 * Whether the stamped nodes are a few of another drawing's, pasted onto a new canvas. Only one of them carries the
 * details, and they are numbered and placed just as pasting leaves them, so the other carriers were not deleted here.
 */
export function looksPasted(nodes: readonly unknown[], uuid: string): boolean {
  const stamped = stampedAmong(nodes);
  if (stamped.length < CARRIERS || countCarriers(nodes, uuid) > 1) return false;
  if (!stamped.every(({ id }, i) => id === `n${i + 1}`)) return false;
  const positions = stamped.flatMap(({ position }) =>
    isRecord(position) ? (position as unknown as Position) : [],
  );
  return isSameSpot(IMPORT_CORNER, topLeft(positions));
}

function stampedAmong(nodes: readonly unknown[]) {
  return nodes.filter(isRecord).filter((node) => riderOf(node)?.uuid !== undefined);
}

function countCarriers(nodes: readonly unknown[], uuid: string): number {
  return nodes.filter((node) => riderOf(node)?.details?.uuid === uuid).length;
}
