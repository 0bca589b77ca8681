import { nodeName, relationshipName } from "../../drawing/names.js";
import { makeNode, makeRelationship } from "../../model/artefact.js";
import type { Appearance, GraphNode, Mutable, Relationship } from "../../model/types.js";
import type { Conflicts } from "./conflicts.js";

export type KeepUuid = "lower" | "left";

/** Two bound nodes as one, with the labels of both. Returns `left` itself where nothing changes. */
export function mergeNodes(
  left: GraphNode,
  right: GraphNode,
  conflicts: Conflicts,
  keepUuid?: KeepUuid,
): GraphNode {
  const uuid = keepUuid !== "left" && right.uuid < left.uuid ? right.uuid : left.uuid;
  const labels = mergeLabels(left.labels, right.labels);
  const position = left.position ?? right.position;
  const appearance = mergeAppearance(left.appearance, right.appearance);
  const values = conflicts.merge(left, right, () => ({
    on: "node",
    uuid,
    name: nodeName(left),
  }));
  const unchanged =
    uuid === left.uuid &&
    labels === left.labels &&
    values === left &&
    position === left.position &&
    appearance === left.appearance;
  return unchanged ? left : makeNode(left.id, uuid, labels, values, position, appearance);
}

export function mergeRelationships(
  left: Relationship,
  right: Relationship,
  from: GraphNode,
  to: GraphNode,
  conflicts: Conflicts,
): Relationship {
  const appearance = mergeAppearance(left.appearance, right.appearance);
  const values = conflicts.merge(left, right, () => ({
    on: "relationship",
    uuid: from.uuid,
    name: relationshipName(from, left.type, to),
  }));
  if (values === left && appearance === left.appearance) return left;
  return makeRelationship(left.id, left.type, left.fromId, left.toId, values, appearance);
}

/** Left wins, setting by setting. */
export function mergeAppearance(left?: Appearance, right?: Appearance): Appearance | undefined {
  if (!left || !right) return left ?? right;
  const merged: Mutable<Appearance> = { ...right, ...left };
  if (left.style && right.style) merged.style = Object.freeze({ ...right.style, ...left.style });
  if (left.extra && right.extra) merged.extra = Object.freeze({ ...right.extra, ...left.extra });
  return Object.freeze(merged);
}

function mergeLabels(left: readonly string[], right: readonly string[]): readonly string[] {
  const both = new Set([...left, ...right]);
  return both.size === left.length ? left : Object.freeze([...both]);
}
