import type { CheckedGraph } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import { uuidFromName } from "../../../model/identity.js";
import { valuesKey } from "../../../model/values/values.js";

// Users' files hold these ids, so they must never change.

/** `uuidFromName`, or a copy of it that remembers its results, for whoever writes one graph again and again. */
export type Hash = (text: string) => string;

/**
 * Each node's id, from its uuid. It is a hash, since uuids that were made at about the same time sort together,
 * and two people's new nodes would then compete for one place in the file.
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
 * Each relationship's id. The first part comes from its two nodes, in either order, so that one which is reversed or
 * gets another type stays on its line, and a second change to it conflicts. The next comes from its direction and type.
 * Parallel relationships keep the ids that they have, and a new one adds a part that comes from its values.
 */
export function relationshipIds(
  { nodes, relationships, topology }: CheckedGraph,
  hash: Hash = uuidFromName,
): string[] {
  const plain = Array.from(relationships, ({ type }, r) => {
    const [from, to] = [nodes[topology.from[r]].uuid, nodes[topology.to[r]].uuid];
    return `r_${hash(from < to ? from + to : to + from).slice(-12)}_${hash(from + type).slice(-4)}`;
  });
  const isSettled = (r: number) =>
    relationships[r].id === plain[r] ||
    (relationships[r].id.startsWith(plain[r]) &&
      /^_[0-9a-f]{6}$/.test(relationships[r].id.slice(plain[r].length)));
  const taken = new Set(plain.flatMap((_, r) => (isSettled(r) ? relationships[r].id : [])));
  const attempts = new Map<string, number>();
  return plain.map((first, r) => {
    if (isSettled(r)) return relationships[r].id;
    let id = first;
    while (taken.has(id)) {
      const said = first + valuesKey(relationships[r]);
      attempts.set(said, (attempts.get(said) ?? 0) + 1);
      id = `${first}_${hash(`${said}${attempts.get(said)}`).slice(-6)}`;
    }
    taken.add(id);
    return id;
  });
}
