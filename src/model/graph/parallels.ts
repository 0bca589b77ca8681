import type { CheckedGraph } from "../artefact.js";
import { memoise } from "../collections.js";

/**
 * A bundle is all the relationships with the same start, end and type. This numbers the bundles, counting from 0.
 * It is a hash table over integers, since a string key for every relationship would cost more than the rest of a union.
 */
export class Bundles {
  size = 0;
  /** Each cell holds a bundle's number plus one, or 0. */
  private readonly cells: Int32Array;
  /** Three integers a bundle: from, to, type. */
  private readonly keys: Int32Array;
  private typeCount = 0;
  private readonly typeNumber = memoise<string, number>(() => this.typeCount++);

  constructor(capacity: number) {
    this.cells = new Int32Array(2 ** Math.ceil(Math.log2(capacity * 2 + 2)));
    this.keys = new Int32Array(capacity * 3);
  }

  numberOf(from: number, to: number, typeName: string): number {
    const { cells, keys } = this;
    const type = this.typeNumber(typeName);
    const mask = cells.length - 1;
    const hash = Math.imul(from, 0x9e3779b1) ^ Math.imul(to + 1, 0x85ebca6b) ^ Math.imul(type, 0xc2b2ae35);
    let cell = (hash ^ (hash >>> 15)) & mask;
    while (cells[cell] !== 0) {
      const bundle = cells[cell] - 1;
      if (keys[bundle * 3] === from && keys[bundle * 3 + 1] === to && keys[bundle * 3 + 2] === type)
        return bundle;
      cell = (cell + 1) & mask;
    }
    const bundle = this.size++;
    cells[cell] = this.size;
    keys[bundle * 3] = from;
    keys[bundle * 3 + 1] = to;
    keys[bundle * 3 + 2] = type;
    return bundle;
  }
}

/** For each relationship that has the same ends and type as another, the positions of them all, in order. */
export function parallelsOf({ relationships, topology }: CheckedGraph): Map<number, number[]> {
  const bundles = new Bundles(relationships.length);
  const firstOf = new Int32Array(relationships.length);
  const parallels = new Map<number, number[]>();
  for (let r = 0; r < relationships.length; r++) {
    const known = bundles.size;
    const bundle = bundles.numberOf(topology.from[r], topology.to[r], relationships[r].type);
    if (bundle === known) {
      firstOf[bundle] = r;
      continue;
    }
    const members = parallels.get(firstOf[bundle]) ?? [firstOf[bundle]];
    members.push(r);
    parallels.set(members[0], members).set(r, members);
  }
  return parallels;
}
