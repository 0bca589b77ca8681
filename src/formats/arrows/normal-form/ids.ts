import type { CheckedGraph } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import { uuidFromName } from "../../../model/identity.js";
import { valuesKey } from "../../../model/values/values.js";

// Users' files hold these ids, so they must never change.

/** `uuidFromName`, or a memoised copy of it, for a caller that writes one graph again and again. */
export type Hash = (text: string) => string;

/**
 * Each node's id, which is a hash of its uuid. The uuid itself would not do: uuids that were made at about the same time
 * sort together, so two people's new nodes would compete for one place in the file. If two hashes collide, both nodes
 * add their whole uuid.
 */
export function nodeIds({ nodes }: CheckedGraph, hash: Hash = uuidFromName): string[] {
  const ids = Array.from(nodes, ({ uuid }) => `n_${hash(uuid).slice(-12)}`);
  const owners = new Map<string, number[]>();
  for (const [i, id] of ids.entries()) addTo(owners, id, i);
  return ids.map((id, i) =>
    owners.get(id)?.length === 1 ? id : `${id}_${nodes[i].uuid.replaceAll("-", "")}`,
  );
}

/**
 * Each relationship's id. Its first part is a hash of its two nodes, in either order. A relationship that is reversed or
 * given another type therefore stays on its line, where a second change to it conflicts. The second part is a hash of
 * its direction and type. Parallel relationships keep the ids that they have, and a new one adds a third part, which
 * is a hash of its values.
 */
export function relationshipIds(
  { nodes, relationships, topology }: CheckedGraph,
  hash: Hash = uuidFromName,
): string[] {
  const stems = Array.from(relationships, ({ type }, r) => {
    const [from, to] = [nodes[topology.from[r]].uuid, nodes[topology.to[r]].uuid];
    return `r_${hash(from < to ? from + to : to + from).slice(-12)}_${hash(from + type).slice(-4)}`;
  });
  const keepsId = (r: number) =>
    relationships[r].id === stems[r] ||
    (relationships[r].id.startsWith(stems[r]) &&
      /^_[0-9a-f]{6}$/.test(relationships[r].id.slice(stems[r].length)));
  const taken = new Set(stems.flatMap((_, r) => (keepsId(r) ? relationships[r].id : [])));
  const attempts = new Map<string, number>();
  return stems.map((stem, r) => {
    if (keepsId(r)) return relationships[r].id;
    let id = stem;
    while (taken.has(id)) {
      const seed = stem + valuesKey(relationships[r]);
      attempts.set(seed, (attempts.get(seed) ?? 0) + 1);
      id = `${stem}_${hash(`${seed}${attempts.get(seed)}`).slice(-6)}`;
    }
    taken.add(id);
    return id;
  });
}
