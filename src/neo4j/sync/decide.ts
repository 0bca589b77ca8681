import { nodeName } from "../../drawing/names.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf, makeNode } from "../../model/artefact.js";
import { once } from "../../model/collections.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import { sameJson } from "../../model/values/properties.js";
import { keysOf, NO_VALUES, sameValues } from "../../model/values/values.js";
import { SLOT } from "../bookkeeping.js";
import type { DbNode, DbRelationship } from "../db-items.js";
import { idOfStored } from "../db-items.js";
import { withSourceUuid } from "../pulled.js";
import type { OtherOwners } from "../records/other-owners.js";
import type {
  Leftover,
  Ownership,
  RecordedNode,
  RecordedRelationship,
  StoredUuid,
} from "../records/record.js";
import { NO_LABELS, relationshipId, storedLabels } from "../records/record.js";
import type { ValueReader } from "../values.js";
import { updatesToPrune } from "./prune.js";
import type { Survey } from "./survey.js";
import type { Task } from "./task.js";
import { isApply, isThreeWay } from "./task.js";
import type { ItemReference, Versions } from "./three-way.js";
import { deletionDrift, ThreeWayComparison } from "./three-way.js";
import type { Ends, EndUuids, NodeUpdate, RelationshipUpdate } from "./updates.js";
import { nodeSubject, relationshipSubject } from "./updates.js";

const FROM_ELSEWHERE = "has labels or properties from elsewhere";

/**
 * Decides from a survey which nodes and relationships to create, edit or delete. `ThreeWayComparison` decides about
 * their single labels and values. Nothing here touches the database.
 */
export class Decision {
  readonly nodes: NodeUpdate[] = [];
  readonly relationships: RelationshipUpdate[] = [];
  /** Nodes that have left the artefact, and stay because the database has changed them or added to them. */
  readonly leftovers: Leftover[] = [];
  readonly comparison: ThreeWayComparison;
  readonly recordedNodes: ReadonlyMap<StoredUuid, RecordedNode>;
  /** Nodes of the artefact that were deleted from the database, and are not to be created again. */
  private readonly absent = new Set<StoredUuid>();
  /** For each node, how many of the relationships that the artefact has dropped are to be deleted. */
  private readonly deletionsAt = new Map<StoredUuid, number>();
  private readonly graph: CheckedGraph;

  constructor(
    readonly task: Task,
    readonly survey: Survey,
    private readonly others: OtherOwners,
    readonly reader: ValueReader,
  ) {
    this.comparison = new ThreeWayComparison(task, reader);
    this.graph = graphOf(task.artefact);
    this.recordedNodes = new Map(task.previous?.nodes.map((node) => [node.storedUuid, node]));
    this.decideWantedNodes();
    for (let r = 0; r < this.graph.relationships.length; r++) this.decideWantedRelationship(r);
    // The relationships come first, since a node can only be deleted if all its relationships are.
    this.decideDroppedRelationships();
    this.decideDroppedNodes();
    this.reviewLeftovers();
  }

  private decideWantedNodes(): void {
    const { graph, comparison, survey } = this;
    const withBaseLabel = storedLabels(this.task.artefact.baseLabel);
    for (let i = 0; i < graph.nodes.length; i++) {
      const [item, storedUuid] = [graph.nodes[i], survey.storedUuids[i]];
      const [stored, recorded] = [survey.snapshot.nodes.get(storedUuid), this.recordedNodes.get(storedUuid)];
      if (!recorded) comparison.noteAdded(nodeReference(storedUuid, item));
      if (stored) {
        const wanted = { properties: item.properties, types: item.types, labels: withBaseLabel(item.labels) };
        const edit = comparison.edit(this.nodeVersions(item, stored, recorded, wanted));
        const needsBookkeeping = stored.elementId !== undefined;
        if (edit || needsBookkeeping)
          this.nodes.push({ item, shown: item, recorded, stored, storedUuid, action: "edit", edit });
      } else if (
        !recorded ||
        comparison.shouldRestore(nodeReference(storedUuid, item), this.isEdited(i, recorded))
      ) {
        this.nodes.push({ item, shown: item, recorded, storedUuid, action: "create" });
      } else this.absent.add(storedUuid);
    }
  }

  /** Whether the artefact has changed a node since the last apply, or added or changed a relationship of it. */
  private isEdited(i: number, recorded: RecordedNode): boolean {
    const { graph, survey } = this;
    return (
      !sameValues(graph.nodes[i], recorded.written ?? NO_VALUES) ||
      !sameJson(graph.nodes[i].labels.toSorted(), recorded.ownLabels.toSorted()) ||
      relationshipsAt(graph, i).some((r) => isChanged(graph.relationships[r], survey.pairings[r].recorded))
    );
  }

  private decideWantedRelationship(r: number): void {
    const { graph, comparison, survey } = this;
    const item = graph.relationships[r];
    const { stored, recorded, slot } = survey.pairings[r];
    const [from, to] = [graph.topology.from[r], graph.topology.to[r]];
    const ends = [graph.nodes[from], graph.nodes[to]] as const;
    const endUuids = [survey.storedUuids[from], survey.storedUuids[to]] as const;
    if (stored) {
      const wanted = { properties: item.properties, types: item.types, labels: NO_LABELS };
      const edit = comparison.edit(this.relationshipVersions(ends, stored, recorded, wanted));
      if (edit || slot !== stored.slot)
        this.relationships.push({ item, recorded, stored, ends, endUuids, slot, action: "edit", edit });
      return;
    }
    if (endUuids.some((uuid) => this.absent.has(uuid))) return;
    // If an end is being created, what is reported about that node covers its relationships too.
    if (endUuids.every((uuid) => survey.snapshot.nodes.has(uuid))) {
      const reference = relationshipReference(ends, endUuids, item.type, slot);
      if (!recorded) comparison.noteAdded(reference);
      else if (!comparison.shouldRestore(reference, isChanged(item, recorded))) return;
    }
    this.relationships.push({ item, ends, endUuids, slot, action: "create" });
  }

  private decideDroppedRelationships(): void {
    const { pairings, storedForRecorded } = this.survey;
    const { nodes = [], relationships = [] } = this.task.previous ?? {};
    // Most relationships keep their index from one version to the next, so this set is seldom needed.
    const staying = once(() => new Set(pairings.map(({ recorded }) => recorded)));
    for (const [r, recorded] of relationships.entries()) {
      if (pairings[r]?.recorded === recorded || staying().has(recorded)) continue;
      const [from, to, stored] = [nodes[recorded.from], nodes[recorded.to], storedForRecorded[r]];
      if (stored) this.decideDroppedRelationship(recorded, stored, from, to);
      else
        this.comparison.noteDeleted(
          relationshipId(from.storedUuid, to.storedUuid, recorded.type, recorded.slot),
        );
    }
  }

  private decideDroppedRelationship(
    recorded: RecordedRelationship,
    stored: DbRelationship,
    from: RecordedNode,
    to: RecordedNode,
  ): void {
    const { task, survey, comparison } = this;
    const ends = [this.asStored(from), this.asStored(to)] as const;
    const endUuids = [from.storedUuid, to.storedUuid] as const;
    // To delete a relationship and keep both its ends is deliberate, so it goes even if it was adopted.
    const isDeliberate = isThreeWay(task) && !endUuids.some((uuid) => survey.droppedDegrees.has(uuid));
    const ownership = isDeliberate ? { ...recorded, prior: undefined } : recorded;
    const versions = this.relationshipVersions(ends, stored, ownership);
    const update = { recorded, stored, ends, endUuids, slot: recorded.slot };
    if (this.isShared(versions)) {
      const withdrawal = this.withdrawFromShared(versions);
      if (withdrawal) this.relationships.push({ ...update, ...withdrawal });
      return;
    }
    const obstacle = comparison.obstacleToDeleting(versions, SLOT);
    if (obstacle === "changed") return;
    if (obstacle === "added to" && !task.prune) {
      comparison.noteKept(versions.subject().name, FROM_ELSEWHERE);
      return;
    }
    comparison.noteDeleted(versions.id());
    this.relationships.push({ ...update, action: "delete" });
    for (const uuid of endUuids) this.deletionsAt.set(uuid, (this.deletionsAt.get(uuid) ?? 0) + 1);
  }

  private decideDroppedNodes(): void {
    const { dropped, droppedDegrees, snapshot } = this.survey;
    for (const uuid of dropped) this.comparison.noteDeleted(String(uuid));
    for (const [uuid, degree] of droppedDegrees) {
      const recorded = this.recordedNodes.get(uuid);
      const keepsRelationships = degree > (this.deletionsAt.get(uuid) ?? 0);
      if (recorded) this.decideDroppedNode(recorded, snapshot.nodes.get(uuid) as DbNode, keepsRelationships);
    }
  }

  private decideDroppedNode(recorded: RecordedNode, stored: DbNode, keepsRelationships: boolean): void {
    const { comparison, task } = this;
    const { storedUuid, uuid } = recorded;
    const shown = this.asStored(recorded);
    const versions = this.nodeVersions(shown, stored, recorded);
    if (this.isShared(versions)) {
      const withdrawal = this.withdrawFromShared(versions);
      if (withdrawal) this.nodes.push({ shown, recorded, stored, storedUuid, ...withdrawal });
      return;
    }
    const obstacle = comparison.obstacleToDeleting(versions, "uuid");
    const leftover = { key: storedUuid, uuid, name: nodeName(shown) };
    if (obstacle === "changed") this.leftovers.push(leftover);
    else if (obstacle || keepsRelationships) {
      const reason = obstacle ? FROM_ELSEWHERE : "other relationships depend on it";
      if (!task.prune) comparison.noteKept(leftover.name, reason);
      this.pruneOrList(leftover, stored);
    } else this.nodes.push({ shown, recorded, stored, storedUuid, action: "delete" });
  }

  /** The leftovers of earlier applies stay listed until they are deleted, or some artefact has them again. */
  private reviewLeftovers(): void {
    const { droppedDegrees, snapshot } = this.survey;
    for (const leftover of this.task.previous?.notes.leftovers ?? []) {
      const uuid = leftover.key;
      if (!droppedDegrees.has(uuid) || this.recordedNodes.has(uuid) || this.others.node(uuid)) continue;
      this.pruneOrList(leftover, snapshot.nodes.get(uuid) as DbNode);
    }
  }

  private pruneOrList(leftover: Leftover, stored: DbNode): void {
    if (this.task.prune) this.prune(leftover, stored);
    else this.listAsDrift(leftover);
  }

  private listAsDrift(leftover: Leftover): void {
    this.leftovers.push(leftover);
    const { uuid, name } = leftover;
    if (isApply(this.task)) this.comparison.drift.push(deletionDrift({ on: "node", uuid, name }, false));
  }

  private prune(leftover: Leftover, stored: DbNode): void {
    const attached = this.survey.attached.get(stored.storedUuid) ?? [];
    const { node, relationships } = updatesToPrune(leftover, stored, attached, this.reader);
    this.nodes.push(node);
    for (const update of relationships) {
      const { elementId } = update.stored as DbRelationship;
      if (!this.deletedRelationships().has(elementId)) this.relationships.push(update);
      this.deletedRelationships().add(elementId);
    }
  }

  private readonly deletedRelationships = once(
    () =>
      new Set(
        this.relationships.flatMap(({ action, stored }) =>
          action === "delete" && stored ? stored.elementId : [],
        ),
      ),
  );

  /** Whether another artefact holds an item too, or it was adopted. Such an item is not ours to delete. */
  private isShared(item: Versions): boolean {
    return item.ownedByOthers() !== undefined || item.recorded?.prior !== undefined;
  }

  /** Removes only this artefact's own labels and keys from an item that stays. */
  private withdrawFromShared(item: Versions): Pick<NodeUpdate, "action" | "edit"> | undefined {
    const isHeld = item.ownedByOthers() !== undefined;
    this.comparison.noteKept(
      item.subject().name,
      isHeld ? "another artefact holds it" : "it was there before",
    );
    const edit = this.comparison.edit(item);
    return isHeld ? edit && { action: "edit", edit } : { action: "release", edit };
  }

  /** A node of the record, with the values that it has now. */
  private asStored(node: RecordedNode): GraphNode {
    const raw = this.survey.snapshot.nodes.get(node.storedUuid)?.raw ?? {};
    const values = this.reader.values(raw, node.keys, node.written);
    return makeNode(node.id, node.uuid, node.ownLabels, values, node.position, node.appearance);
  }

  private nodeVersions(
    node: GraphNode,
    stored: DbNode,
    recorded: RecordedNode | undefined,
    wanted?: Versions["wanted"],
  ): Versions {
    const isAliased = wanted && stored.storedUuid !== node.uuid;
    return {
      stored: isAliased
        ? { labels: stored.labels, raw: withSourceUuid(stored, node.uuid, keysOf(wanted)) }
        : stored,
      recorded,
      wanted,
      id: () => String(stored.storedUuid),
      subject: () => nodeSubject(node),
      ownedByOthers: () => this.others.node(stored.storedUuid),
    };
  }

  private relationshipVersions(
    ends: Ends,
    stored: DbRelationship,
    recorded: Ownership | undefined,
    wanted?: Versions["wanted"],
  ): Versions {
    return {
      stored,
      recorded,
      wanted,
      id: () => idOfStored(stored),
      subject: () => relationshipSubject(ends, stored.type),
      ownedByOthers: () => this.others.relationship(stored),
    };
  }
}

function isChanged(relationship: Relationship, recorded: Ownership | undefined): boolean {
  return !recorded || !sameValues(relationship, recorded.written ?? NO_VALUES);
}

function nodeReference(storedUuid: StoredUuid, node: GraphNode): ItemReference {
  return { id: () => String(storedUuid), subject: () => nodeSubject(node) };
}

function relationshipReference(ends: Ends, [from, to]: EndUuids, type: string, slot: number): ItemReference {
  return { id: () => relationshipId(from, to, type, slot), subject: () => relationshipSubject(ends, type) };
}
