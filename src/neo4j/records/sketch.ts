import { shownName } from "../../drawing/names.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { memoise } from "../../model/collections.js";
import { fnv1a } from "../../model/identity.js";
import { isEmpty } from "../../model/values/properties.js";
import { valuesKey } from "../../model/values/values.js";

const SIZE = 32;

/**
 * A MinHash sketch, by which a graph can be recognised although its uuids differ. Each node is hashed by its name and
 * labels, and each relationship by its type and ends, and the lowest hashes are kept. The share of hashes that two
 * sketches have in common estimates how much the graphs overlap. Records store sketches, so this must never change.
 */
export function sketchOf({ nodes, relationships, topology }: CheckedGraph): number[] {
  let lowest: number[] = [];
  const add = (hash: number) => {
    if ((lowest.length === SIZE && hash >= lowest[SIZE - 1]) || lowest.includes(hash)) return;
    lowest = [...lowest, hash].sort((a, b) => a - b).slice(0, SIZE);
  };
  const hashes = Array.from(nodes, (node) => {
    const name = shownName(node) ?? (isEmpty(node.properties) ? undefined : valuesKey(node));
    return name === undefined ? undefined : mixed(fnv1a(node.labels.toSorted().join("\0")), fnv1a(name));
  });
  for (const hash of hashes) if (hash !== undefined) add(hash);
  const hashOfType = memoise(fnv1a);
  for (let r = 0; r < relationships.length; r++) {
    const [from, to] = [hashes[topology.from[r]], hashes[topology.to[r]]];
    if (from !== undefined && to !== undefined)
      add(mixed(mixed(from, hashOfType(relationships[r].type)), to));
  }
  return lowest;
}

/** Whether two graphs have more than half of what they say in common. */
export function areAlike(a: readonly number[], b: readonly number[]): boolean {
  return a.filter((hash) => b.includes(hash)).length * 2 > Math.max(a.length, b.length);
}

function mixed(a: number, b: number): number {
  const first = Math.imul(a ^ (a >>> 16), 0x85ebca6b) + b;
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}
