import { count } from "../../../model/results/messages.js";
import type { Artefact } from "../../../model/types.js";
import { sameJson } from "../../../model/values/properties.js";
import { type Item, isNode, keyOf } from "../../items.js";
import { type Mark, overlay } from "../../overlay.js";
import { GraphIndex } from "../../page/state/graph-index.js";

/** How the drawing differs from the last commit. */
export interface SinceCommit {
  readonly marks: ReadonlyMap<string, Mark>;
  /** The names of what is gone, and so cannot be marked. */
  readonly removed: readonly string[];
  readonly summary: string;
}

export function sinceCommit(committed: Artefact, current: Artefact): SinceCommit {
  const { artefact, marks, summary } = overlay(committed, current);
  const [index, before] = [new GraphIndex(artefact), new GraphIndex(committed)];
  const named = (item: Item) =>
    isNode(item)
      ? index.nameOf(item)
      : [index.endsOf(item)[0], item, index.endsOf(item)[1]].map((each) => index.nameOf(each)).join(" ");
  const differing = (part: (item: Item) => unknown) =>
    [...current.graph.nodes, ...current.graph.relationships].filter((item) => {
      const old = before.get(keyOf(item));
      return old !== undefined && !sameJson(part(old), part(item));
    });
  const restyled = differing((item) => item.appearance?.style).map(keyOf);
  const moved = differing((item) => isNode(item) && item.position).length;
  const parts = [
    marks.size > 0 && summary,
    restyled.length > 0 && `${restyled.length} with another look.`,
    moved > 0 && `${count(moved, "node")} moved.`,
    committed.title !== current.title && "The title changed.",
    committed.description !== current.description && "The description changed.",
  ];
  const look: Mark = { kind: "changed", details: ["its look"] };
  return {
    marks: new Map([...restyled.map((key) => [key, look] as const), ...marks]),
    removed: [...marks].flatMap(([key, { kind }]) =>
      kind === "removed" ? named(index.get(key) as Item) : [],
    ),
    summary: parts.filter(Boolean).join(" ") || "Nothing has changed.",
  };
}
