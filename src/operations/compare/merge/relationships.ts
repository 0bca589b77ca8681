import { relationshipName } from "../../../drawing/names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { makeRelationship } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import { valuesKey } from "../../../model/values/values.js";
import { mergeRelationship } from "./items.js";
import type { Referee, Subject } from "./referee.js";
import type { Side } from "./sides.js";
import { idGiver, isNewOrChanged } from "./sides.js";

/** Merges three versions of a graph's relationships, among nodes that are merged already. */
export class RelationshipMerge {
  private readonly relationships: Relationship[] = [];
  private readonly from: number[] = [];
  private readonly to: number[] = [];

  constructor(
    private readonly base: CheckedGraph,
    private readonly ours: Side,
    private readonly theirs: Side,
    private readonly referee: Referee,
    private readonly nodes: readonly GraphNode[],
  ) {}

  run(): { relationships: Relationship[]; from: Int32Array; to: Int32Array } {
    this.takeTheirRelationships(this.takeOurRelationships());
    return {
      relationships: this.relationships,
      from: Int32Array.from(this.from),
      to: Int32Array.from(this.to),
    };
  }

  /** Gives our new relationships by what they say, for theirs to be checked against. */
  private takeOurRelationships(): Map<string, number[]> {
    const { base, ours, theirs } = this;
    const added = new Map<string, number[]>();
    for (const [r, relationship] of ours.graph.relationships.entries()) {
      const origin = ours.origins.relationships[r];
      const other = theirs.graph.relationships[theirs.kept.relationships[origin]];
      if (!this.hasEnds(ours, r) || (origin >= 0 && !other && !this.outlives(ours, theirs, r))) continue;
      if (origin < 0) addTo(added, this.statement(ours, r), this.relationships.length);
      const versions = [base.relationships[origin], relationship, other] as const;
      this.add(
        ours,
        r,
        other ? mergeRelationship(versions, () => this.subject(ours, r), this.referee) : relationship,
      );
    }
    return added;
  }

  private takeTheirRelationships(added: Map<string, number[]>): void {
    const { ours, theirs, relationships } = this;
    let idFor: ((id: string) => string) | undefined;
    for (const [r, relationship] of theirs.graph.relationships.entries()) {
      const origin = theirs.origins.relationships[r];
      if (!this.hasEnds(theirs, r) || ours.kept.relationships[origin] >= 0) continue;
      if (
        origin >= 0
          ? !this.outlives(theirs, ours, r)
          : added.get(this.statement(theirs, r))?.pop() !== undefined
      )
        continue;
      idFor ??= idGiver("r", relationships, theirs.graph.relationships);
      this.add(theirs, r, relationship, idFor(relationship.id));
    }
  }

  /** Whether a relationship stays that the other side deleted. One that only went with its node comes back with it. */
  private outlives(side: Side, deleter: Side, r: number): boolean {
    const origin = side.origins.relationships[r];
    const { from, to } = this.base.topology;
    if (deleter.kept.nodes[from[origin]] < 0 || deleter.kept.nodes[to[origin]] < 0) return true;
    return (
      isNewOrChanged(this.base, side, r) &&
      this.referee.survives(this.subject(side, r), deleter.name, "changed")
    );
  }

  private hasEnds({ graph: { topology }, slots }: Side, r: number): boolean {
    return slots[topology.from[r]] >= 0 && slots[topology.to[r]] >= 0;
  }

  private statement({ graph: { relationships, topology }, slots }: Side, r: number): string {
    const { type, appearance } = relationships[r];
    return (
      JSON.stringify([slots[topology.from[r]], slots[topology.to[r]], type, appearance?.caption]) +
      valuesKey(relationships[r])
    );
  }

  /** A relationship that the base has, named as it was there. */
  private subject(side: Side, r: number): Subject {
    const { nodes, relationships, topology } = this.base;
    const origin = side.origins.relationships[r];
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
    const isAsItWas = id === relationship.id && fromId === relationship.fromId && toId === relationship.toId;
    this.relationships.push(
      isAsItWas ? relationship : makeRelationship(id, type, fromId, toId, relationship, appearance),
    );
    this.from.push(from);
    this.to.push(to);
  }
}
