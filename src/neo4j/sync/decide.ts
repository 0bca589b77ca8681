import { nodeName } from "../../drawing/names.js";
import { SLOT } from "../../formats/cypher/parallel-clause.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf, makeNode } from "../../model/artefact.js";
import { once } from "../../model/collections.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import { sameJson } from "../../model/values/properties.js";
import { keysOf, NO_VALUES, sameValues } from "../../model/values/values.js";
import { withSourceUuid } from "../pulled.js";
import type { OtherOwners } from "../records/other-owners.js";
import type { Key, Leftover, Ownership, RecordedNode } from "../records/record.js";
import { NO_LABELS, placeOf, storedLabels } from "../records/record.js";
import type { DbNode, DbRelationship } from "../snapshot.js";
import type { ValueReader } from "../values.js";
import { pruned } from "./prune.js";
import type { Survey } from "./survey.js";
import type { Task } from "./task.js";
import { isThreeWay } from "./task.js";
import type { Identity, Versions } from "./three-way.js";
import { changedAfterLeaving, ThreeWayComparison } from "./three-way.js";
import type { Ends, NodeUpdate, RelationshipUpdate } from "./updates.js";
import { nodeSubject, relationshipSubject } from "./updates.js";

const FROM_ELSEWHERE = "has labels or properties from elsewhere";

/** Works out the updates of a task from a survey. Nothing here touches the database. */
export class Decision {
  readonly nodes: NodeUpdate[] = [];
  readonly relationships: RelationshipUpdate[] = [];
  /** Nodes that have left the artefact, and stay because the database has added to them. */
  readonly leftovers: Leftover[] = [];
  readonly comparison: ThreeWayComparison;
  /** The record's nodes, by key. */
  readonly recordedNodes: ReadonlyMap<Key, RecordedNode>;
  /** Nodes that were deleted from the database, and stay so. */
  private readonly absent = new Set<Key>();
  private readonly graph: CheckedGraph;

  constructor(
    readonly task: Task,
    readonly found: Survey,
    private readonly others: OtherOwners,
    readonly reader: ValueReader,
  ) {
    this.comparison = new ThreeWayComparison(task, reader);
    this.graph = graphOf(task.artefact);
    this.recordedNodes = new Map(task.previous?.nodes.map((node) => [node.key, node]));
    this.updateWantedNodes();
    this.updateWantedRelationships();
    this.releaseNodes(this.releaseRelationships());
    this.reviewLeftovers();
  }

  private updateWantedNodes(): void {
    const { graph, comparison, found } = this;
    const withBaseLabel = storedLabels(this.task.artefact.baseLabel);
    for (let i = 0; i < graph.nodes.length; i++) {
      const [item, key] = [graph.nodes[i], found.keys[i]];
      const [stored, recorded] = [found.snapshot.nodes.get(key), this.recordedNodes.get(key)];
      if (!recorded) comparison.noteAdded(nodeIdentity(key, item));
      if (stored) {
        const wanted = { properties: item.properties, types: item.types, labels: withBaseLabel(item.labels) };
        const edit = comparison.edit(this.nodeVersions(item, stored, recorded, wanted));
        if (edit || stored.elementId)
          this.nodes.push({ item, shown: item, recorded, stored, key, action: "edit", edit });
      } else if (!recorded || comparison.restores(nodeIdentity(key, item), this.isTouched(i, recorded))) {
        this.nodes.push({ item, shown: item, recorded, key, action: "create" });
      } else this.absent.add(key);
    }
  }

  /** Whether the artefact has changed a node since the last apply, or added or changed a relationship of it. */
  private isTouched(i: number, recorded: RecordedNode): boolean {
    const { graph, found } = this;
    return (
      !sameValues(graph.nodes[i], recorded.written ?? NO_VALUES) ||
      !sameJson(graph.nodes[i].labels.toSorted(), recorded.ownLabels.toSorted()) ||
      relationshipsAt(graph, i).some((r) => isChanged(graph.relationships[r], found.pairings[r].recorded))
    );
  }

  private updateWantedRelationships(): void {
    const { graph, comparison, found } = this;
    for (let r = 0; r < graph.relationships.length; r++) {
      const item = graph.relationships[r];
      const { stored, recorded, slot } = found.pairings[r];
      const [from, to] = [graph.topology.from[r], graph.topology.to[r]];
      const ends = [graph.nodes[from], graph.nodes[to]] as const;
      const keys = [found.keys[from], found.keys[to]] as const;
      if (stored) {
        const wanted = { properties: item.properties, types: item.types, labels: NO_LABELS };
        const edit = comparison.edit(this.relationshipVersions(ends, stored, recorded, wanted));
        if (edit || slot !== stored.slot)
          this.relationships.push({ item, recorded, stored, ends, keys, slot, action: "edit", edit });
        continue;
      }
      if (keys.some((key) => this.absent.has(key))) continue;
      // One that went with its node, or comes with it, needs no word of its own.
      if (keys.every((key) => found.snapshot.nodes.has(key))) {
        const identity = relationshipIdentity(ends, keys, item.type, slot);
        if (!recorded) comparison.noteAdded(identity);
        else if (!comparison.restores(identity, isChanged(item, recorded))) continue;
      }
      this.relationships.push({ item, ends, keys, slot, action: "create" });
    }
  }

  /** Settles the relationships that the artefact has given up. Gives how many each node loses. */
  private releaseRelationships(): Map<Key, number> {
    const { task, found, comparison } = this;
    const lost = new Map<Key, number>();
    const { nodes = [], relationships = [] } = task.previous ?? {};
    // Most stay where they were in the list, and need no looking up.
    const staying = once(() => new Set(found.pairings.map(({ recorded }) => recorded)));
    for (const [r, recorded] of relationships.entries()) {
      const stored = found.placed[r];
      if (found.pairings[r]?.recorded === recorded || staying().has(recorded)) continue;
      const keys = [nodes[recorded.from].key, nodes[recorded.to].key] as const;
      if (!stored) {
        comparison.noteDeleted(placeOf(...keys, recorded.type, recorded.slot));
        continue;
      }
      const ends = [this.asStored(nodes[recorded.from]), this.asStored(nodes[recorded.to])] as const;
      // Deleting it from between nodes that stay is meant, even if it was there before any artefact.
      const isMeant = isThreeWay(task) && !keys.some((key) => found.degrees.has(key));
      const versions = this.relationshipVersions(
        ends,
        stored,
        isMeant ? { ...recorded, prior: undefined } : recorded,
      );
      const update = { recorded, stored, ends, keys, slot: recorded.slot };
      if (this.isShared(versions)) {
        const rest = this.takeBackOurPart(versions);
        if (rest) this.relationships.push({ ...update, ...rest });
        continue;
      }
      const obstacle = comparison.obstacleToDeleting(versions, SLOT);
      if (obstacle === "added to" && !task.prune) comparison.keep(versions.subject().name, FROM_ELSEWHERE);
      else if (obstacle !== "changed") {
        comparison.noteDeleted(versions.id());
        this.relationships.push({ ...update, action: "delete" });
        for (const key of keys) lost.set(key, (lost.get(key) ?? 0) + 1);
      }
    }
    return lost;
  }

  /** Settles the nodes that the artefact has given up. */
  private releaseNodes(lost: ReadonlyMap<Key, number>): void {
    const { comparison, task } = this;
    for (const key of this.found.dropped) comparison.noteDeleted(String(key));
    for (const [key, degree] of this.found.degrees) {
      const [recorded, stored] = [this.recordedNodes.get(key), this.found.snapshot.nodes.get(key) as DbNode];
      if (!recorded) continue;
      const shown = this.asStored(recorded);
      const versions = this.nodeVersions(shown, stored, recorded);
      if (this.isShared(versions)) {
        const rest = this.takeBackOurPart(versions);
        if (rest) this.nodes.push({ shown, recorded, stored, key, ...rest });
        continue;
      }
      const obstacle = comparison.obstacleToDeleting(versions, "uuid");
      const leftover = { key, uuid: recorded.uuid, name: nodeName(shown) };
      if (obstacle === "changed") this.leftovers.push(leftover);
      else if (!obstacle && degree <= (lost.get(key) ?? 0))
        this.nodes.push({ shown, recorded, stored, key, action: "delete" });
      else {
        if (!task.prune)
          comparison.keep(leftover.name, obstacle ? FROM_ELSEWHERE : "other relationships depend on it");
        this.pruneOrList(leftover, stored);
      }
    }
  }

  /** Earlier leftovers stay listed until they are deleted, or some artefact has them again. */
  private reviewLeftovers(): void {
    for (const leftover of this.task.previous?.notes.leftovers ?? []) {
      const { key } = leftover;
      if (!this.found.degrees.has(key) || this.recordedNodes.has(key) || this.others.node(key)) continue;
      this.pruneOrList(leftover, this.found.snapshot.nodes.get(key) as DbNode);
    }
  }

  private pruneOrList(leftover: Leftover, stored: DbNode): void {
    const { task, found, reader } = this;
    if (!task.prune) {
      this.leftovers.push(leftover);
      const { uuid, name } = leftover;
      if (task.op === "plan" || task.op === "apply")
        this.comparison.drift.push(changedAfterLeaving({ on: "node", uuid, name }, false));
      return;
    }
    const { node, relationships } = pruned(leftover, stored, found.attached.get(stored.key) ?? [], reader);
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

  /** Whether another artefact holds an item too, or it was there before any did. */
  private isShared(item: Versions): boolean {
    return item.ownedByOthers() !== undefined || item.recorded?.prior !== undefined;
  }

  private takeBackOurPart(item: Versions): Pick<NodeUpdate, "action" | "edit"> | undefined {
    const isHeld = item.ownedByOthers() !== undefined;
    this.comparison.keep(item.subject().name, isHeld ? "another artefact holds it" : "it was there before");
    const edit = this.comparison.edit(item);
    return isHeld ? edit && { action: "edit", edit } : { action: "hand back", edit };
  }

  /** A node of the record, with the values that it has now. */
  private asStored({
    id,
    uuid,
    key,
    ownLabels,
    keys,
    written,
    position,
    appearance,
  }: RecordedNode): GraphNode {
    const raw = this.found.snapshot.nodes.get(key)?.raw ?? {};
    return makeNode(id, uuid, ownLabels, this.reader.values(raw, keys, written), position, appearance);
  }

  private nodeVersions(
    node: GraphNode,
    stored: DbNode,
    recorded: RecordedNode | undefined,
    wanted?: Versions["wanted"],
  ): Versions {
    const isAliased = wanted && stored.key !== node.uuid;
    return {
      stored: isAliased
        ? { labels: stored.labels, raw: withSourceUuid(stored, node.uuid, keysOf(wanted)) }
        : stored,
      recorded,
      wanted,
      id: () => String(stored.key),
      subject: () => nodeSubject(node),
      ownedByOthers: () => this.others.node(stored.key),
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
      id: () => placeOf(stored.from.key, stored.to.key, stored.type, stored.slot),
      subject: () => relationshipSubject(ends, stored.type),
      ownedByOthers: () => this.others.relationship(stored),
    };
  }
}

function isChanged(relationship: Relationship, recorded: Ownership | undefined): boolean {
  return !recorded || !sameValues(relationship, recorded.written ?? NO_VALUES);
}

function nodeIdentity(key: Key, node: GraphNode): Identity {
  return { id: () => String(key), subject: () => nodeSubject(node) };
}

function relationshipIdentity(
  ends: Ends,
  [from, to]: readonly [Key, Key],
  type: string,
  slot: number,
): Identity {
  return { id: () => placeOf(from, to, type, slot), subject: () => relationshipSubject(ends, type) };
}
