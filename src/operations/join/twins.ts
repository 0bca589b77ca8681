import type { CheckedGraph } from "../../model/artefact.js";
import { Bundles } from "../../model/graph/parallels.js";
import type { Relationship } from "../../model/types.js";
import { valuesKey } from "../../model/values/values.js";
import type { Alignment } from "./alignment.js";

/** Relationships of one bundle with equal properties. Each can absorb one relationship of each later part. */
interface Equals {
  readonly positions: number[];
  part: number;
  claimed: number;
}

/**
 * Decides, part by part, which relationships of a union are there already. One with the same ends and type
 * as an earlier one is its twin; where either side has several, only one with equal properties is.
 */
export class Twins {
  /** For each part and relationship, its bundle, or -1 where no other part has both its ends. */
  private readonly bundleOf: Int32Array[];
  /** For each bundle, the position in the union of its first relationship, or -1. */
  private readonly first: Int32Array;
  /** For each bundle, the first part that has several relationships in it, or -1. */
  private readonly parallelFrom: Int32Array;
  private readonly parallels = new Map<number, Map<string, Equals>>();

  constructor(
    parts: readonly CheckedGraph[],
    alignment: Alignment,
    private readonly union: readonly Relationship[],
  ) {
    const holders = new Int32Array(alignment.size);
    for (const slots of alignment.slots) for (let i = 0; i < slots.length; i++) holders[slots[i]]++;

    let candidates = 0;
    this.bundleOf = parts.map(({ topology: { from, to } }, p) => {
      const slots = alignment.slots[p];
      const marks = new Int32Array(from.length);
      for (let r = 0; r < from.length; r++) {
        if (holders[slots[from[r]]] > 1 && holders[slots[to[r]]] > 1) candidates++;
        else marks[r] = -1;
      }
      return marks;
    });

    const bundles = new Bundles(candidates);
    const lastPart = new Int32Array(candidates).fill(-1);
    this.first = lastPart.slice();
    this.parallelFrom = lastPart.slice();
    for (const [p, { relationships, topology }] of parts.entries()) {
      const slots = alignment.slots[p];
      const bundleOf = this.bundleOf[p];
      for (let r = 0; r < bundleOf.length; r++) {
        if (bundleOf[r] < 0) continue;
        const bundle = bundles.numberOf(
          slots[topology.from[r]],
          slots[topology.to[r]],
          relationships[r].type,
        );
        if (lastPart[bundle] === p && this.parallelFrom[bundle] < 0) this.parallelFrom[bundle] = p;
        lastPart[bundle] = p;
        bundleOf[r] = bundle;
      }
    }
    const [{ relationships }] = parts;
    const [ownBundles] = this.bundleOf;
    for (let r = 0; r < ownBundles.length; r++) if (ownBundles[r] >= 0) this.place(0, r, relationships[r], r);
  }

  /** The position in the union for relationship `r` of part `p`: that of its twin, or else `free`. */
  place(p: number, r: number, relationship: Relationship, free: number): number {
    const bundle = this.bundleOf[p][r];
    if (bundle < 0) return free;
    const parallelFrom = this.parallelFrom[bundle];
    if (parallelFrom >= 0 && p >= parallelFrom)
      return this.placeAmongParallels(bundle, p, relationship, free);
    if (this.first[bundle] < 0) this.first[bundle] = free;
    return this.first[bundle];
  }

  private placeAmongParallels(
    bundle: number,
    part: number,
    relationship: Relationship,
    free: number,
  ): number {
    let byProperties = this.parallels.get(bundle);
    if (!byProperties) {
      byProperties = new Map();
      this.parallels.set(bundle, byProperties);
      const first = this.first[bundle];
      if (first >= 0) {
        byProperties.set(valuesKey(this.union[first]), {
          positions: [first],
          part,
          claimed: 0,
        });
      }
    }
    const key = valuesKey(relationship);
    const equals = byProperties.get(key) ?? { positions: [], part, claimed: 0 };
    byProperties.set(key, equals);
    if (equals.part !== part) equals.claimed = 0;
    equals.part = part;
    if (equals.claimed === equals.positions.length) equals.positions.push(free);
    return equals.positions[equals.claimed++];
  }
}
