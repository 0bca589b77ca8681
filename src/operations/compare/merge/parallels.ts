import type { CheckedGraph } from "../../../model/artefact.js";
import { sameRelationship } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import { keysOf, sameAt } from "../../../model/values/values.js";
import type { Lineage } from "../lineage/lineage.js";

/** Among more changed parallels than this, none is matched by its values. */
const MOST_COMPARED = 100;

/**
 * A lineage for lists whose order means nothing. Among parallel relationships, a changed one is the earlier one with
 * which it has the most values in common. If none stands out, one was deleted and another added.
 */
export function withParallelsByValues(base: CheckedGraph, version: CheckedGraph, lineage: Lineage): Lineage {
  const [origins, kept] = [lineage.origins.relationships.slice(), lineage.kept.relationships.slice()];
  const keyOf = (origin: number) =>
    `${base.topology.from[origin]} ${base.topology.to[origin]} ${base.relationships[origin].type}`;
  const isChanged = (origin: number) =>
    kept[origin] < 0 || !sameRelationship(base.relationships[origin], version.relationships[kept[origin]]);
  const open = new Map<string, number[]>();
  for (let origin = 0; origin < kept.length; origin++)
    if (isChanged(origin)) addTo(open, keyOf(origin), origin);
  if (open.size === 0) return lineage;

  const starts = new Set([...open.values()].map(([origin]) => base.topology.from[origin]));
  const sizes = new Map<string, number>();
  for (let origin = 0; origin < kept.length; origin++)
    if (starts.has(base.topology.from[origin])) sizes.set(keyOf(origin), (sizes.get(keyOf(origin)) ?? 0) + 1);
  const added = new Map<string, number[]>();
  for (const [r, origin] of origins.entries()) {
    const [from, to] = [version.topology.from[r], version.topology.to[r]].map(
      (end) => lineage.origins.nodes[end],
    );
    if (origin < 0 && starts.has(from)) addTo(added, `${from} ${to} ${version.relationships[r].type}`, r);
  }

  for (const [key, before] of open) {
    const after = [...before.map((origin) => kept[origin]).filter((r) => r >= 0), ...(added.get(key) ?? [])];
    if (sizes.get(key) === 1 && after.length <= 1) continue;
    for (const origin of before) kept[origin] = -1;
    for (const r of after) origins[r] = -1;
    if (before.length + after.length > MOST_COMPARED) continue;
    const shared = (origin: number, r: number) =>
      keysOf(base.relationships[origin]).filter((each) =>
        sameAt(base.relationships[origin], version.relationships[r], each),
      ).length;
    for (const origin of before) {
      const r = best(after, (each) => shared(origin, each));
      if (r !== undefined && best(before, (each) => shared(each, r)) === origin)
        [origins[r], kept[origin]] = [origin, r];
    }
  }
  return {
    ...lineage,
    origins: { ...lineage.origins, relationships: origins },
    kept: { ...lineage.kept, relationships: kept },
  };
}

/** The one item with the highest score, if that is above nought. */
function best(items: readonly number[], score: (item: number) => number): number | undefined {
  const scores = items.map(score);
  const most = Math.max(...scores);
  return most > 0 && scores.indexOf(most) === scores.lastIndexOf(most)
    ? items[scores.indexOf(most)]
    : undefined;
}
