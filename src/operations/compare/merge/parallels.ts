import type { CheckedGraph } from "../../../model/artefact.js";
import { sameRelationship } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import { keysOf, sameAt } from "../../../model/values/values.js";
import type { Lineage } from "../lineage/lineage.js";

/** Among more changed parallel relationships than this, none is matched by its values. */
const MOST_COMPARED = 100;

/** Relationships with the same ends and type that are not as they were, by index in the base and in the version. */
interface ChangedParallels {
  readonly before: readonly number[];
  readonly after: readonly number[];
}

/**
 * Corrects a lineage for lists whose order means nothing. Among parallel relationships, a changed one is the earlier
 * one with which it has the most values in common. If none stands out, one was deleted and another added.
 */
export function withParallelsByValues(base: CheckedGraph, version: CheckedGraph, lineage: Lineage): Lineage {
  const groups = changedParallels(base, version, lineage);
  if (groups.length === 0) return lineage;
  const [origins, kept] = [lineage.origins.relationships.slice(), lineage.kept.relationships.slice()];
  const sharedValues = (origin: number, r: number) =>
    keysOf(base.relationships[origin]).filter((key) =>
      sameAt(base.relationships[origin], version.relationships[r], key),
    ).length;

  for (const { before, after } of groups) {
    for (const origin of before) kept[origin] = -1;
    for (const r of after) origins[r] = -1;
    if (before.length + after.length > MOST_COMPARED) continue;
    for (const origin of before) {
      const r = best(after, (each) => sharedValues(origin, each));
      if (r !== undefined && best(before, (each) => sharedValues(each, r)) === origin)
        [origins[r], kept[origin]] = [origin, r];
    }
  }
  return {
    ...lineage,
    origins: { ...lineage.origins, relationships: origins },
    kept: { ...lineage.kept, relationships: kept },
  };
}

function changedParallels(base: CheckedGraph, version: CheckedGraph, lineage: Lineage): ChangedParallels[] {
  const { from, to } = base.topology;
  const kept = lineage.kept.relationships;
  const keyOf = (origin: number) => `${from[origin]} ${to[origin]} ${base.relationships[origin].type}`;
  const isChanged = (origin: number) =>
    kept[origin] < 0 || !sameRelationship(base.relationships[origin], version.relationships[kept[origin]]);
  const changed = new Map<string, number[]>();
  for (let origin = 0; origin < kept.length; origin++)
    if (isChanged(origin)) addTo(changed, keyOf(origin), origin);
  if (changed.size === 0) return [];

  const starts = new Set([...changed.values()].map(([origin]) => from[origin]));
  const sizes = new Map<string, number>();
  for (let origin = 0; origin < kept.length; origin++)
    if (starts.has(from[origin])) sizes.set(keyOf(origin), (sizes.get(keyOf(origin)) ?? 0) + 1);
  const added = addedFrom(starts, version, lineage);
  return [...changed].flatMap(([key, before]) => {
    const after = [...before.map((origin) => kept[origin]).filter((r) => r >= 0), ...(added.get(key) ?? [])];
    const hasParallels = sizes.get(key) !== 1 || after.length > 1;
    return hasParallels ? { before, after } : [];
  });
}

/** The new relationships that start at some nodes of the base, by their ends there and their type. */
function addedFrom(starts: ReadonlySet<number>, version: CheckedGraph, { origins }: Lineage) {
  const added = new Map<string, number[]>();
  for (const [r, origin] of origins.relationships.entries()) {
    const [from, to] = [origins.nodes[version.topology.from[r]], origins.nodes[version.topology.to[r]]];
    if (origin < 0 && starts.has(from)) addTo(added, `${from} ${to} ${version.relationships[r].type}`, r);
  }
  return added;
}

/** The one item with the highest score, if that is above nought. */
function best(items: readonly number[], score: (item: number) => number): number | undefined {
  const scores = items.map(score);
  const most = Math.max(...scores);
  return most > 0 && scores.indexOf(most) === scores.lastIndexOf(most)
    ? items[scores.indexOf(most)]
    : undefined;
}
