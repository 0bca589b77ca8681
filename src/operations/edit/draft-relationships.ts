import type { CheckedGraph } from "../../model/artefact.js";
import { makeRelationship } from "../../model/artefact.js";
import { addTo } from "../../model/collections.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import { FreeIds, type IdTable, indexById } from "../../model/graph/ids.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import { valuesKey } from "../../model/values/values.js";
import type { Conflicts } from "../join/conflicts.js";
import { mergeRelationships } from "../join/fuse.js";
import { unknownRelationships } from "../query/relationships.js";

/** The relationships of a draft, with holes where some were removed. */
export class DraftRelationships {
  readonly all: (Relationship | undefined)[];
  readonly from: number[];
  readonly to: number[];
  private readonly byId: IdTable;
  private readonly freeIds: FreeIds;
  /** By node, the relationships that it has gained. */
  private readonly gained = new Map<number, number[]>();

  constructor(private readonly source: CheckedGraph) {
    const { relationships, topology } = source;
    this.all = Array.from(relationships);
    this.from = Array.from(topology.from);
    this.to = Array.from(topology.to);
    this.freeIds = new FreeIds("r", relationships);
    this.byId = indexById(relationships);
  }

  add(from: number, to: number, make: (id: string) => Relationship): string {
    const id = this.freeIds.take();
    const r = this.all.push(make(id)) - 1;
    this.byId.add(id, r);
    this.from.push(from);
    this.to.push(to);
    for (const end of new Set([from, to])) addTo(this.gained, end, r);
    return id;
  }

  require(id: string): number {
    const r = typeof id === "string" ? this.byId.get(id) : -1;
    if (!this.all[r]) throw unknownRelationships("edit", [id]);
    return r;
  }

  /** The positions of a node's relationships. */
  at(node: number): number[] {
    const first = node < this.source.nodes.length ? relationshipsAt(this.source, node) : [];
    return [...new Set([...first, ...(this.gained.get(node) ?? [])])].filter((r) => this.all[r]);
  }

  /** Gives one node the relationships of another, and merges those that it then has twice, as a join does. */
  fuse(kept: number, dropped: number, nodeAt: (at: number) => GraphNode, conflicts: Conflicts): void {
    const { from, to } = this;
    const incoming = this.at(dropped);
    const own = this.at(kept).filter((r) => from[r] !== dropped && to[r] !== dropped);
    for (const r of incoming) this.moveEnds(r, dropped, kept, nodeAt);

    const ownBundles = this.byEndsAndType(own);
    for (const [bundle, moved] of this.byEndsAndType(incoming)) {
      for (const [stays, goes] of this.duplicates(ownBundles.get(bundle) ?? [], moved)) {
        const [start, end] = [nodeAt(from[goes]), nodeAt(to[goes])];
        this.all[stays] = mergeRelationships(this.get(stays), this.get(goes), start, end, conflicts);
        this.all[goes] = undefined;
      }
    }
  }

  private moveEnds(r: number, dropped: number, kept: number, nodeAt: (at: number) => GraphNode): void {
    const { from, to } = this;
    for (const ends of [from, to]) if (ends[r] === dropped) ends[r] = kept;
    const old = this.get(r);
    this.all[r] = makeRelationship(
      old.id,
      old.type,
      nodeAt(from[r]).id,
      nodeAt(to[r]).id,
      old,
      old.appearance,
    );
    addTo(this.gained, kept, r);
  }

  private byEndsAndType(positions: readonly number[]): Map<string, number[]> {
    const bundles = new Map<string, number[]>();
    for (const r of positions) addTo(bundles, `${this.from[r]} ${this.to[r]} ${this.get(r).type}`, r);
    return bundles;
  }

  /** Pairs relationships with the same ends and type. Where either node had several, only those with equal values pair. */
  private duplicates(own: readonly number[], incoming: readonly number[]): [own: number, incoming: number][] {
    if (own.length === 1 && incoming.length === 1) return [[own[0], incoming[0]]];
    const unpaired = new Map<string, number[]>();
    for (const r of own.toReversed()) addTo(unpaired, valuesKey(this.get(r)), r);
    return incoming.flatMap((r) => {
      const partner = unpaired.get(valuesKey(this.get(r)))?.pop();
      return partner === undefined ? [] : [[partner, r]];
    });
  }

  private get(r: number): Relationship {
    return this.all[r] as Relationship;
  }
}
