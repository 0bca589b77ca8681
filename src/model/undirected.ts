import type { Appearance, Relationship } from "./types.js";

/** Every relationship has a direction. This style, which is arrows.app's own, says that it means nothing. */
export const UNDIRECTED: Appearance = Object.freeze({
  style: Object.freeze({ directionality: "undirected" }),
});

export function isUndirected({ appearance }: Relationship): boolean {
  return appearance?.style?.directionality === "undirected";
}

export function areAllUndirected(relationships: readonly Relationship[]): boolean {
  return relationships.length > 0 && relationships.every(isUndirected);
}
