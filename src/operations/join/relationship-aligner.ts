import type { CheckedGraph } from "../../model/artefact.js";
import { Bundles } from "../../model/graph/parallels.js";
import type { Relationship } from "../../model/types.js";
import { valuesKey } from "../../model/values/values.js";
import type { Alignment } from "./alignment.js";

/** Relationships of one bundle with equal properties. Each can absorb one relationship of each later part. */
interface EqualParallels {
  readonly positions: number[];
  /** The last part that had such a relationship, and how many of `positions` it has used. */
  part: number;
  claimed: number;
}

/**
 * Decides, part by part, which relationships of a union are there already. A relationship is the same as one of
 * an earlier part if it has the same ends and type. Where either part has several such, its values must be equal too.
 */
export class RelationshipAligner {
  /** For each part and relationship, its bundle, or -1 where no other part has both its ends. */
  private readonly bundleOf: Int32Array[];
  /** For each bundle, the position in the union of its first relationship, or -1. */
  private readonly first: Int32Array;
  /** For each bundle, the first part that has several relationships in it, or -1. */
  private readonly parallelFrom: Int32Array;
  private readonly parallels = new Map<number, Map<string, EqualParallels>>();

  constructor(
    parts: readonly CheckedGraph[],
    alignment: Alignment,
    private readonly union: readonly Relationship[],
  ) {
    const counts = partCounts(alignment);
    this.bundleOf = parts.map(({ relationships }) => new Int32Array(relationships.length));
    let candidates = 0;
    for (const [p, { topology }] of parts.entries())
      candidates += markUnshared(topology.from, topology.to, alignment.slots[p], counts, this.bundleOf[p]);

    const bundles = new Bundles(candidates);
    const lastPart = new Int32Array(candidates).fill(-1);
    this.first = lastPart.slice();
    this.parallelFrom = lastPart.slice();
    for (const [p, part] of parts.entries())
      this.sortIntoBundles(p, part, alignment.slots[p], bundles, lastPart);
    this.placeFirstPart();
  }

  /** The position in the union for relationship `r` of part `p`: that of the same one, or else `free`. */
  place(p: number, r: number, relationship: Relationship, free: number): number {
    const bundle = this.bundleOf[p][r];
    if (bundle < 0) return free;
    const parallelFrom = this.parallelFrom[bundle];
    if (parallelFrom >= 0 && p >= parallelFrom)
      return this.placeAmongParallels(bundle, p, relationship, free);
    if (this.first[bundle] < 0) this.first[bundle] = free;
    return this.first[bundle];
  }

  private sortIntoBundles(
    p: number,
    { relationships, topology: { from, to } }: CheckedGraph,
    slots: Int32Array,
    bundles: Bundles,
    lastPart: Int32Array,
  ): void {
    const { parallelFrom } = this;
    const bundleOf = this.bundleOf[p];
    for (let r = 0; r < bundleOf.length; r++) {
      if (bundleOf[r] < 0) continue;
      const bundle = bundles.numberOf(slots[from[r]], slots[to[r]], relationships[r].type);
      if (lastPart[bundle] === p && parallelFrom[bundle] < 0) parallelFrom[bundle] = p;
      lastPart[bundle] = p;
      bundleOf[r] = bundle;
    }
  }

  private placeFirstPart(): void {
    const [bundleOf] = this.bundleOf;
    for (let r = 0; r < bundleOf.length; r++) if (bundleOf[r] >= 0) this.place(0, r, this.union[r], r);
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

/** For each slot, how many parts have it, counting no further than two. */
function partCounts({ slots, size }: Alignment): Uint8Array {
  const counts = new Uint8Array(size);
  for (let p = 0; p < slots.length; p++) {
    const part = slots[p];
    for (let i = 0; i < part.length; i++) counts[part[i]] = counts[part[i]] === 0 ? 1 : 2;
  }
  return counts;
}

/** Marks with -1 the relationships that have an end in no other part, and counts the rest. */
function markUnshared(
  from: Int32Array,
  to: Int32Array,
  slots: Int32Array,
  counts: Uint8Array,
  marks: Int32Array,
): number {
  let rest = 0;
  for (let r = 0; r < marks.length; r++) {
    if (counts[slots[from[r]]] > 1 && counts[slots[to[r]]] > 1) rest++;
    else marks[r] = -1;
  }
  return rest;
}
