import type { Appearance, JsonValue } from "../model/types.js";

/**
 * How a flowchart's look is kept in `appearance.style`, where arrows.app leaves it be and joins merge it setting by
 * setting. Each key has the prefix `mermaid-`.
 *
 * - a node: `id`, `shape`, `classes`, `style`, and the id of its `subgraph`
 * - a relationship: `arrow`, `style`, and `tail` if DOT gave it a head at its start
 * - either: `hidden`, if DOT made it invisible
 * - the artefact: `direction`, `link-style`, `hidden-links`, `class:<name>` and `subgraph:<id>`
 */
export const PREFIX = "mermaid-";

/** Mermaid's names for the ways that a diagram can flow. `TD` is the same as `TB`. */
export const DIRECTIONS = ["LR", "RL", "TB", "BT", "TD"] as const;
/** The way that a diagram flows: left to right, right to left, top to bottom (`TB` or `TD`), or bottom to top. */
export type FlowDirection = (typeof DIRECTIONS)[number];

/** One setting of a flowchart's look, by its name without the prefix. */
export function setting(
  { appearance }: { readonly appearance?: Appearance },
  name: string,
): JsonValue | undefined {
  return appearance?.style?.[PREFIX + name];
}

/** The direction that a flowchart or a DOT graph was written with, if its look was kept. */
export function writtenDirection(artefact: { readonly appearance?: Appearance }): FlowDirection | undefined {
  return DIRECTIONS.find((each) => each === setting(artefact, "direction"));
}

/** Settings under the keys that keep them in a style. Those that are undefined are left out. */
export function prefixed(settings: Readonly<Record<string, unknown>>): Record<string, JsonValue> {
  return Object.fromEntries(
    Object.entries(settings).flatMap(([name, value]) =>
      value === undefined ? [] : [[PREFIX + name, value as JsonValue]],
    ),
  );
}
