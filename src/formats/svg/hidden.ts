import { setting } from "../../drawing/flowchart-look.js";
import type { CheckedGraph } from "../../model/artefact.js";

/**
 * The relationships and nodes that only steer the layout, by their numbers. An invisible node at the end of a visible
 * line is still drawn: it stands for its cluster, and the line would otherwise end at nothing.
 */
export function hiddenParts({ nodes, relationships, topology: { from, to } }: CheckedGraph): {
  lines: ReadonlySet<number>;
  nodes: ReadonlySet<number>;
} {
  const [lines, unseen] = [relationships, nodes].map(
    (items) => new Set(items.flatMap((item, i) => (setting(item, "hidden") === true ? i : []))),
  );
  for (const r of from.keys()) if (!lines.has(r)) for (const end of [from[r], to[r]]) unseen.delete(end);
  return { lines, nodes: unseen };
}
