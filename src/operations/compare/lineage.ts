import type { CheckedGraph } from "../../model/artefact.js";
import { positionsByUuid } from "../../model/artefact.js";
import { addTo } from "../../model/collections.js";
import { IdTable } from "../../model/graph/ids.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import type { Values } from "../../model/values/values.js";
import { sameValues, valuesKey } from "../../model/values/values.js";

/** For each item of a later version, the position of the same item in the base, or -1 if it is new. */
export interface Lineage {
  readonly nodes: Int32Array;
  readonly relationships: Int32Array;
}

/** Which nodes and relationships of a version are those of its base. */
export function lineageOf(base: CheckedGraph, version: CheckedGraph): Lineage {
  const nodes = nodeOrigins(base, version);
  const before = { relationships: base.relationships, from: base.topology.from, to: base.topology.to };
  const after = {
    relationships: version.relationships,
    from: version.topology.from.map((at) => nodes[at]),
    to: version.topology.to.map((at) => nodes[at]),
  };
  return { nodes, relationships: relationshipOrigins(before, after) };
}

/**
 * Nodes are the same by uuid. A uuid that a reader had to derive changes with every edit of the drawing, so such a
 * node goes by its id, unless the version shows that those uuids did last.
 */
function nodeOrigins(base: CheckedGraph, version: CheckedGraph): Int32Array {
  const byUuid = positionsByUuid(base);
  const origins = new Int32Array(version.nodes.length).map((_, i) => {
    const { uuid } = version.nodes[i];
    return base.nodes[i]?.uuid === uuid ? i : (byUuid.get(uuid) ?? -1);
  });
  const { derived } = base.topology;
  if (!derived || version.nodes.some(({ uuid }) => derived.has(uuid))) return origins;
  const byId = new Map(Array.from(derived, ([uuid, id]) => [id, byUuid.get(uuid) as number]));
  const idOf = ({ uuid, id }: GraphNode) => version.topology.derived?.get(uuid) ?? id;
  return origins.map((origin, i) => (origin >= 0 ? origin : (byId.get(idOf(version.nodes[i])) ?? -1)));
}

type Link = Pick<Relationship, "id" | "type"> & Values;

/** Relationships, with their ends as positions that two versions share. An end of -1 is a new node. */
export interface Links {
  readonly relationships: readonly Link[];
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/**
 * A relationship keeps its ends. Among those with the same ends its id tells which it is, unless ids were
 * renumbered, and then its type and values do.
 */
export function relationshipOrigins(before: Links, after: Links): Int32Array {
  const ids = new IdTable(before.from.length);
  for (let r = 0; r < before.from.length; r++) ids.add(before.relationships[r].id, r);
  const namesakes = after.from.map((from, r) => {
    const at = ids.get(after.relationships[r].id);
    return before.from[at] === from && before.to[at] === after.to[r] ? at : -1;
  });
  const origins = namesakes.map((at, r) => {
    const [old, now] = [before.relationships[at], after.relationships[r]];
    return old?.type === now.type && sameValues(old, now) ? at : -1;
  });

  const ends = ({ from, to }: Links, r: number) => `${from[r]} ${to[r]}`;
  const isTaken = new Uint8Array(before.from.length);
  for (const origin of origins) if (origin >= 0) isTaken[origin] = 1;
  const open = new Map<string, { old: number[]; now: number[] }>();
  for (let r = 0; r < isTaken.length; r++) {
    if (isTaken[r]) continue;
    if (!open.has(ends(before, r))) open.set(ends(before, r), { old: [], now: [] });
    open.get(ends(before, r))?.old.push(r);
  }
  for (let r = 0; r < origins.length; r++) if (origins[r] < 0) open.get(ends(after, r))?.now.push(r);

  const groups = [...open.values()].filter(({ now }) => now.length > 0);
  const strangers = groups.flatMap(({ now }) => now.filter((r) => namesakes[r] < 0)).length;
  const isRenumbered = strangers > namesakes.filter((at) => at >= 0).length;
  for (const { old, now } of groups) {
    const pairBy = (keyOf: (relationship: Link) => string) => {
      const waiting = new Map<string, number[]>();
      for (const r of old.toReversed()) if (!isTaken[r]) addTo(waiting, keyOf(before.relationships[r]), r);
      for (const r of now) {
        if (origins[r] < 0) origins[r] = waiting.get(keyOf(after.relationships[r]))?.pop() ?? -1;
        if (origins[r] >= 0) isTaken[origins[r]] = 1;
      }
    };
    const byValues = (each: Link) => valuesKey(each) + each.type;
    // A script that leaves one out gives its id to the next.
    if (isRenumbered || now.length < old.length) pairBy(byValues);
    if (!isRenumbered) pairBy(({ id }) => id);
    pairBy(byValues);
    pairBy(({ type }) => type);
  }
  return origins;
}

/** The other way round: for each item of the base, its position in the version, or -1 if it was deleted. */
export function descendants(origins: Int32Array, baseSize: number): Int32Array {
  const found = new Int32Array(baseSize).fill(-1);
  for (let i = 0; i < origins.length; i++) if (origins[i] >= 0) found[origins[i]] = i;
  return found;
}
