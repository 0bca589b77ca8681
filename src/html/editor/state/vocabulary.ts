import { groupsOf } from "../../../formats/kinds-by-key.js";
import { kindOf } from "../../../formats/value-text.js";
import { UNTYPED } from "../../../model/artefact.js";
import type { Graph } from "../../../model/types.js";
import { itemsOf } from "../../../model/values/typed.js";
import { typedAt } from "../../../model/values/values.js";
import { type Item, isNode } from "../../items.js";

const MOST_OFFERED = 200;

/** The labels, types and keys in use, the commonest first. */
export function vocabularyOf({ nodes, relationships }: Graph) {
  const keys = (items: readonly Item[]) =>
    commonestFirst(items.flatMap(({ properties }) => Object.keys(properties)));
  return {
    labels: commonestFirst(nodes.flatMap(({ labels }) => labels)),
    types: commonestFirst(relationships.map(({ type }) => type).filter((type) => type !== UNTYPED)),
    "node-keys": keys(nodes),
    "relationship-keys": keys(relationships),
  };
}

/** The kind that a key most often has on items with this one's labels or type, or else on any. */
export function usualKind({ nodes, relationships }: Graph, item: Item, key: string): string | undefined {
  const own = new Set(groupsOf(item).map(({ id }) => id));
  const peers: readonly Item[] = isNode(item) ? nodes : relationships;
  const alike = peers.filter((peer) => groupsOf(peer).some(({ id }) => own.has(id)));
  const commonest = (items: readonly Item[]): string | undefined =>
    commonestFirst(
      items.flatMap((each) => {
        const typed = typedAt(each, key);
        // An empty list could be a list of anything.
        return typed && itemsOf(typed.value).length > 0 ? kindOf(typed.value, typed.type) : [];
      }),
    )[0];
  return commonest(alike) ?? commonest([...nodes, ...relationships]);
}

function commonestFirst(words: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_OFFERED)
    .map(([word]) => word);
}
