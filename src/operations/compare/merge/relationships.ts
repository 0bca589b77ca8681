import { relationshipName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { makeRelationship, sameRelationship } from "../../../model/artefact.js";
import { addTo, once } from "../../../model/collections.js";
import { relationshipsAt } from "../../../model/graph/adjacency.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import { sameJson } from "../../../model/values/properties.js";
import { NO_VALUES, valuesKey } from "../../../model/values/values.js";
import { matchUniquely } from "../lineage/match-nodes.js";
import { mergeRelationship } from "./items.js";
import type { MergeResolver, Subject } from "./resolver.js";
import type { Side } from "./sides.js";
import { idAllocator, isNewOrChanged } from "./sides.js";

/** Merges three versions of a graph's relationships, among nodes that are merged already. */
export class RelationshipMerge {
  private readonly relationships: Relationship[] = [];
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  /** For each of our new relationships that they added too, theirs. */
  private addedOnBothSides = new Map<number, number>();

  constructor(
    private readonly base: CheckedGraph,
    private readonly ours: Side,
    private readonly theirs: Side,
    private readonly resolver: MergeResolver,
    private readonly nodes: readonly GraphNode[],
    /** Whether two that the sides added with the same ends and type are one, though their values differ. */
    private readonly joinsAdded = false,
  ) {}

  run(): { relationships: Relationship[]; from: Int32Array; to: Int32Array } {
    if (this.joinsAdded) this.addedOnBothSides = this.pairAdditions();
    this.takeTheirRelationships(this.takeOurRelationships());
    this.reportUncertainDeletions();
    if (this.ours.isRenumbered || this.theirs.isRenumbered) this.reportIdenticalParallels();
    return {
      relationships: this.relationships,
      from: Int32Array.from(this.from),
      to: Int32Array.from(this.to),
    };
  }

  /** Pairs new relationships with the same ends and type, unless a side has several: then only values tell them apart. */
  private pairAdditions(): Map<number, number> {
    const { ours, theirs } = this;
    const isNew = ({ origins }: Side, r: number) => origins.relationships[r] < 0;
    if (![ours, theirs].every(({ origins }) => origins.relationships.includes(-1))) return new Map();
    const keys = ({ graph: { relationships, topology }, slots }: Side) =>
      Array.from(
        relationships,
        ({ type }, r) => `${slots[topology.from[r]]} ${slots[topology.to[r]]} ${type}`,
      );
    return new Map(
      matchUniquely(keys(ours), keys(theirs)).filter(([i, j]) => isNew(ours, i) && isNew(theirs, j)),
    );
  }

  /** Returns our new relationships by their content, so that one that they added too is not added twice. */
  private takeOurRelationships(): Map<string, number[]> {
    const { base, ours, theirs } = this;
    const added = new Map<string, number[]>();
    for (const [r, relationship] of ours.graph.relationships.entries()) {
      const origin = ours.origins.relationships[r];
      if (!this.hasEnds(ours, r)) continue;
      const inTheirs = origin < 0 ? (this.addedOnBothSides.get(r) ?? -1) : theirs.kept.relationships[origin];
      const other = theirs.graph.relationships[inTheirs];
      const isDeletedByThem = origin >= 0 && !other;
      if (isDeletedByThem && !this.staysDespiteDeletion(ours, theirs, r)) continue;
      if (!other) {
        if (origin < 0) addTo(added, this.contentKey(ours, r), this.relationships.length);
        this.add(ours, r, this.fromOneSide(ours, r));
        continue;
      }
      const before = base.relationships[origin] ?? makeRelationship("", relationship.type, "", "", NO_VALUES);
      const subject = () => (origin < 0 ? this.subject(r, ours.graph) : this.subject(origin));
      this.add(ours, r, mergeRelationship([before, relationship, other], subject, this.resolver));
    }
    return added;
  }

  private takeTheirRelationships(added: Map<string, number[]>): void {
    const { ours, theirs, relationships } = this;
    const taken = new Set(this.addedOnBothSides.values());
    let idFor: ((id: string) => string) | undefined;
    for (const [r, relationship] of theirs.graph.relationships.entries()) {
      const origin = theirs.origins.relationships[r];
      if (!this.hasEnds(theirs, r) || ours.kept.relationships[origin] >= 0 || taken.has(r)) continue;
      const isDeletedByUs = origin >= 0;
      if (isDeletedByUs && !this.staysDespiteDeletion(theirs, ours, r)) continue;
      const isAddedByUsToo = origin < 0 && added.get(this.contentKey(theirs, r))?.pop() !== undefined;
      if (isAddedByUsToo) continue;
      idFor ??= idAllocator("r", relationships, theirs.graph.relationships);
      this.add(theirs, r, this.fromOneSide(theirs, r), idFor(relationship.id));
    }
  }

  /** Whether a relationship stays that the other side deleted. One that only went with its node comes back with it. */
  private staysDespiteDeletion(side: Side, deleter: Side, r: number): boolean {
    const origin = side.origins.relationships[r];
    const { from, to } = this.base.topology;
    if (deleter.kept.nodes[from[origin]] < 0 || deleter.kept.nodes[to[origin]] < 0) return true;
    return (
      isNewOrChanged(this.base, side, r) &&
      this.resolver.keepsDeleted(this.subject(origin), deleter.name, "changed")
    );
  }

  /** A relationship that only this side has. */
  private fromOneSide(side: Side, r: number): Relationship {
    const relationship = side.graph.relationships[r];
    const isInConflict = side.origins.relationships[r] >= 0 && isNewOrChanged(this.base, side, r);
    return isInConflict ? this.resolver.markIfUndecided(relationship) : relationship;
  }

  /**
   * A relationship that was reversed, or got another type and id, looks deleted. So if both sides lack one, and a side
   * has a new one between the same nodes, that side may have changed what the other deleted.
   */
  private reportUncertainDeletions(): void {
    const { base, ours, theirs } = this;
    const between = once(() => [this.addedBetween(ours, theirs), this.addedBetween(theirs, ours)]);
    for (let origin = 0; origin < base.relationships.length; origin++) {
      if (ours.kept.relationships[origin] >= 0 || theirs.kept.relationships[origin] >= 0) continue;
      const ends = pairKey(base.topology.from[origin], base.topology.to[origin]);
      const [isOurs, isTheirs] = between().map((pairs) => pairs.has(ends));
      if (isOurs || isTheirs) this.resolver.reportUncertainDeletion(this.subject(origin), isOurs, isTheirs);
    }
  }

  /** Without their ids, nothing tells which of several identical relationships each side has changed or deleted. */
  private reportIdenticalParallels(): void {
    const { base, ours, theirs } = this;
    const [ourChanges, theirChanges] = [ours, theirs].map((side) => {
      const changes = new Map<string, { origin: number; outcome: string }[]>();
      for (const [origin, r] of side.kept.relationships.entries()) {
        const ends = [base.topology.from[origin], base.topology.to[origin]];
        if ((r >= 0 && !isNewOrChanged(base, side, r)) || ends.some((end) => side.kept.nodes[end] < 0))
          continue;
        const before = base.relationships[origin];
        const outcome = r < 0 ? "" : this.contentKey(side, r);
        addTo(changes, `${ends} ${valuesKey(before)}${before.type}`, { origin, outcome });
      }
      return changes;
    });
    for (const [alike, [{ origin }]] of ourChanges) {
      const others = theirChanges.get(alike);
      if (!others || sameJson(others, ourChanges.get(alike)) || !hasIdenticalParallel(base, origin)) continue;
      this.resolver.reportUncertainDeletion(this.subject(origin), true, true);
    }
  }

  /** The pairs of the base's nodes, still on both sides, between which only this side has added a relationship. */
  private addedBetween(side: Side, other: Side): Set<string> {
    const added = ({ origins }: Side) =>
      [...origins.relationships.keys()].filter((r) => origins.relationships[r] < 0);
    const shared = new Set(added(other).map((r) => this.contentKey(other, r)));
    const { from, to } = side.graph.topology;
    return new Set(
      added(side).flatMap((r) => {
        const ends = [side.origins.nodes[from[r]], side.origins.nodes[to[r]]];
        const isOwn =
          ends.every((end) => other.kept.nodes[end] >= 0) && !shared.has(this.contentKey(side, r));
        return isOwn ? pairKey(ends[0], ends[1]) : [];
      }),
    );
  }

  private hasEnds({ graph: { topology }, slots }: Side, r: number): boolean {
    return slots[topology.from[r]] >= 0 && slots[topology.to[r]] >= 0;
  }

  private contentKey({ graph: { relationships, topology }, slots }: Side, r: number): string {
    const { type, appearance } = relationships[r];
    return (
      JSON.stringify([slots[topology.from[r]], slots[topology.to[r]], type, appearance?.caption]) +
      valuesKey(relationships[r])
    );
  }

  /** A relationship as it is named in one version, by default the base. */
  private subject(origin: number, { nodes, relationships, topology } = this.base): Subject {
    const [from, to] = [nodes[topology.from[origin]], nodes[topology.to[origin]]];
    return {
      on: "relationship",
      uuid: from.uuid,
      name: relationshipName(from, relationships[origin].type, to),
    };
  }

  private add(
    { graph: { topology }, slots }: Side,
    r: number,
    relationship: Relationship,
    id = relationship.id,
  ): void {
    const [from, to] = [slots[topology.from[r]], slots[topology.to[r]]];
    const [fromId, toId] = [this.nodes[from].id, this.nodes[to].id];
    const { type, appearance } = relationship;
    const isUnchanged =
      id === relationship.id && fromId === relationship.fromId && toId === relationship.toId;
    this.relationships.push(
      isUnchanged ? relationship : makeRelationship(id, type, fromId, toId, relationship, appearance),
    );
    this.from.push(from);
    this.to.push(to);
  }
}

function hasIdenticalParallel(graph: CheckedGraph, r: number): boolean {
  const {
    relationships,
    topology: { from, to },
  } = graph;
  return relationshipsAt(graph, from[r]).some(
    (other) =>
      other !== r &&
      from[other] === from[r] &&
      to[other] === to[r] &&
      sameRelationship(relationships[other], relationships[r]),
  );
}

function pairKey(a: number, b: number): string {
  return `${Math.min(a, b)} ${Math.max(a, b)}`;
}
