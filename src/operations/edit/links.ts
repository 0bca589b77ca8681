import type { CheckedGraph } from "../../model/artefact.js";
import { makeRelationship } from "../../model/artefact.js";
import { addTo } from "../../model/collections.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import { FreeIds, IdTable } from "../../model/graph/ids.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import { valuesKey } from "../../model/values/values.js";
import type { Conflicts } from "../join/conflicts.js";
import { mergeRelationships } from "../join/fuse.js";
import { unknownRelationships } from "../query/relationships.js";

/** The relationships of a graph under change, with holes where some were removed. */
export class Links {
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
    this.byId = new IdTable(relationships.length);
    for (let r = 0; r < relationships.length; r++) this.byId.add(relationships[r].id, r);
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

  /**
   * Gives one node the relationships of another. One with the same ends and type as one that it has merges into
   * that; where either has several, only one with equal values does.
   */
  fuse(kept: number, dropped: number, nodeAt: (at: number) => GraphNode, conflicts: Conflicts): void {
    const { from, to } = this;
    const relationship = (r: number) => this.all[r] as Relationship;
    const arriving = this.at(dropped);
    const staying = this.at(kept).filter((r) => from[r] !== dropped && to[r] !== dropped);
    for (const r of arriving) {
      for (const ends of [from, to]) if (ends[r] === dropped) ends[r] = kept;
      const { id, type, appearance } = relationship(r);
      this.all[r] = makeRelationship(
        id,
        type,
        nodeAt(from[r]).id,
        nodeAt(to[r]).id,
        relationship(r),
        appearance,
      );
      addTo(this.gained, kept, r);
    }
    const [own, other] = [staying, arriving].map((positions) => {
      const bundles = new Map<string, number[]>();
      for (const r of positions) addTo(bundles, `${from[r]} ${to[r]} ${relationship(r).type}`, r);
      return bundles;
    });
    for (const [bundle, incoming] of other) {
      const present = own.get(bundle) ?? [];
      const keyOf = (r: number) =>
        present.length === 1 && incoming.length === 1 ? "" : valuesKey(relationship(r));
      const waiting = new Map<string, number[]>();
      for (const r of present.toReversed()) addTo(waiting, keyOf(r), r);
      for (const r of incoming) {
        const twin = waiting.get(keyOf(r))?.pop();
        if (twin === undefined) continue;
        this.all[twin] = mergeRelationships(
          relationship(twin),
          relationship(r),
          nodeAt(from[r]),
          nodeAt(to[r]),
          conflicts,
        );
        this.all[r] = undefined;
      }
    }
  }
}
