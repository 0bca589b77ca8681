import { nodeName, relationshipName } from "../../drawing/names.js";
import { SLOT } from "../../formats/cypher/parallel-clause.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf, makeNode } from "../../model/artefact.js";
import { once } from "../../model/collections.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import { sameJson } from "../../model/values/properties.js";
import { keysOf, NO_VALUES, sameValues } from "../../model/values/values.js";
import { withSourceUuid } from "../pulled.js";
import type { Claim, HeldNode, HeldRelationship, Key } from "../records/holding.js";
import { NO_LABELS, storedLabels } from "../records/holding.js";
import type { Others } from "../records/others.js";
import type { DbNode, DbRelationship, Snapshot } from "../snapshot.js";
import type { ValueReader } from "../values.js";
import type { Case, Edit } from "./judge.js";
import { Judge } from "./judge.js";
import type { Located } from "./locate.js";
import type { Pairing } from "./pair.js";
import type { Task } from "./task.js";
import { isThreeWay } from "./task.js";

/** One node or relationship, and what happens to it. */
export interface Step<Item, Stored, Held> {
  /** As the artefact has it, if it still does. */
  readonly item?: Item;
  readonly claim?: Held;
  readonly stored?: Stored;
  readonly action: "create" | "edit" | "delete" | "hand back";
  readonly edit?: Edit;
}

export type NodeStep = Step<GraphNode, DbNode, HeldNode> & { readonly key: Key };
export type RelationshipStep = Step<Relationship, DbRelationship, HeldRelationship> & {
  /** The ends, as the artefact or else its last version has them. */
  readonly ends: readonly [GraphNode, GraphNode];
  readonly keys: readonly [Key, Key];
  readonly slot: number;
};

/** All that was read from the database for a task. */
export interface Findings extends Located {
  readonly snapshot: Snapshot;
  readonly pairings: readonly Pairing[];
  /** The stored relationships of the last version. */
  readonly placed: readonly (DbRelationship | undefined)[];
  /** The last version's nodes that the artefact no longer has, each with how many relationships touch it. */
  readonly leaving: ReadonlyMap<HeldNode, number>;
}

/** Works out the steps of a task. Nothing here touches the database. */
export class Decision {
  readonly nodes: NodeStep[] = [];
  readonly relationships: RelationshipStep[] = [];
  readonly judge: Judge;
  /** The last version's nodes, by key. */
  readonly claims: ReadonlyMap<Key, HeldNode>;
  /** Nodes that were deleted from the database, and stay so. */
  private readonly absent = new Set<Key>();
  private readonly graph: CheckedGraph;

  constructor(
    readonly task: Task,
    readonly found: Findings,
    private readonly others: Others,
    readonly reader: ValueReader,
  ) {
    this.judge = new Judge(task, reader);
    this.graph = graphOf(task.artefact);
    this.claims = new Map(task.previous?.nodes.map((node) => [node.key, node]));
    this.wantedNodes();
    this.wantedRelationships();
    this.leavingNodes(this.leavingRelationships());
  }

  private wantedNodes(): void {
    const { graph, judge, found } = this;
    const withBaseLabel = storedLabels(this.task.artefact.baseLabel);
    for (let i = 0; i < graph.nodes.length; i++) {
      const [item, key] = [graph.nodes[i], found.keys[i]];
      const [stored, claim] = [found.snapshot.nodes.get(key), this.claims.get(key)];
      if (!stored) {
        const isRestored =
          !claim ||
          judge.restores(() => nodeSubject(item), isThreeWay(this.task) && this.isTouched(i, claim));
        if (isRestored) this.nodes.push({ item, claim, key, action: "create" });
        else this.absent.add(key);
        continue;
      }
      const wanted = { properties: item.properties, types: item.types, labels: withBaseLabel(item.labels) };
      const edit = judge.edit(this.nodeCase(item, stored, claim, wanted));
      if (edit || stored.elementId) this.nodes.push({ item, claim, stored, key, action: "edit", edit });
    }
  }

  /** Whether the artefact has changed a node since the last apply, or added or changed a relationship of it. */
  private isTouched(i: number, claim: HeldNode): boolean {
    const { graph, found } = this;
    const { labels } = graph.nodes[i];
    return (
      !sameValues(graph.nodes[i], claim.written ?? NO_VALUES) ||
      !sameJson(labels.toSorted(), claim.ownLabels.toSorted()) ||
      relationshipsAt(graph, i).some((r) => isChanged(graph.relationships[r], found.pairings[r].claim))
    );
  }

  private wantedRelationships(): void {
    const { graph, judge, found } = this;
    for (let r = 0; r < graph.relationships.length; r++) {
      const item = graph.relationships[r];
      const { stored, claim, slot } = found.pairings[r];
      const [from, to] = [graph.topology.from[r], graph.topology.to[r]];
      const ends = [graph.nodes[from], graph.nodes[to]] as const;
      const keys = [found.keys[from], found.keys[to]] as const;
      if (stored) {
        const wanted = { properties: item.properties, types: item.types, labels: NO_LABELS };
        const edit = judge.edit(this.relationshipCase(ends, stored, claim, wanted));
        if (edit || slot !== stored.slot)
          this.relationships.push({ item, claim, stored, ends, keys, slot, action: "edit", edit });
        continue;
      }
      if (keys.some((key) => this.absent.has(key))) continue;
      // One that went with its node is no drift of its own.
      const wentAlone = claim && keys.every((key) => found.snapshot.nodes.has(key));
      if (wentAlone && !judge.restores(() => relationshipSubject(ends, item.type), isChanged(item, claim)))
        continue;
      this.relationships.push({ item, ends, keys, slot, action: "create" });
    }
  }

  /** Gives how many relationships each node loses. */
  private leavingRelationships(): Map<Key, number> {
    const { task, found } = this;
    const lost = new Map<Key, number>();
    const { nodes = [], relationships = [] } = task.previous ?? {};
    // Most stay where they were in the list, and need no looking up.
    const staying = once(() => new Set(found.pairings.map(({ claim }) => claim)));
    for (const [r, claim] of relationships.entries()) {
      const stored = found.placed[r];
      if (!stored || found.pairings[r]?.claim === claim || staying().has(claim)) continue;
      const held = [nodes[claim.from], nodes[claim.to]];
      const ends = [this.shown(held[0]), this.shown(held[1])] as const;
      const keys = [held[0].key, held[1].key] as const;
      const isMeant = isThreeWay(task) && !held.some((node) => found.leaving.has(node));
      const fate = this.fate(
        this.relationshipCase(ends, stored, isMeant ? { ...claim, prior: undefined } : claim),
        SLOT,
      );
      if (fate) this.relationships.push({ claim, stored, ends, keys, slot: claim.slot, ...fate });
      if (fate?.action === "delete") for (const key of keys) lost.set(key, (lost.get(key) ?? 0) + 1);
    }
    return lost;
  }

  private leavingNodes(lost: ReadonlyMap<Key, number>): void {
    for (const [claim, degree] of this.found.leaving) {
      const { key } = claim;
      const stored = this.found.snapshot.nodes.get(key);
      if (!stored) continue;
      const shown = this.shown(claim);
      const fate = this.fate(this.nodeCase(shown, stored, claim), "uuid");
      if (fate?.action === "delete" && degree > (lost.get(key) ?? 0)) {
        this.judge.keep(nodeName(shown), "other relationships depend on it");
      } else if (fate) this.nodes.push({ claim, stored, key, ...fate });
    }
  }

  /** What happens to something that the artefact has given up, if anything does. */
  private fate(item: Case, hidden: "uuid" | typeof SLOT): Pick<NodeStep, "action" | "edit"> | undefined {
    const { judge } = this;
    const isShared = item.heldByOthers() !== undefined;
    if (!isShared && !item.claim?.prior)
      return judge.deletes(item, hidden) ? { action: "delete" } : undefined;
    judge.keep(item.subject().name, isShared ? "another artefact holds it" : "it was there before");
    const edit = judge.edit(item);
    return isShared ? edit && { action: "edit", edit } : { action: "hand back", edit };
  }

  /** A node of the last version, with the values that it has now. */
  shown({ id, uuid, key, ownLabels, keys, written, position, appearance }: HeldNode): GraphNode {
    const raw = this.found.snapshot.nodes.get(key)?.raw ?? {};
    return makeNode(id, uuid, ownLabels, this.reader.values(raw, keys, written), position, appearance);
  }

  private nodeCase(
    node: GraphNode,
    stored: DbNode,
    claim: HeldNode | undefined,
    wanted?: Case["wanted"],
  ): Case {
    const isAliased = wanted && stored.key !== node.uuid;
    return {
      stored: isAliased
        ? { labels: stored.labels, raw: withSourceUuid(stored, node.uuid, keysOf(wanted)) }
        : stored,
      claim,
      wanted,
      subject: () => nodeSubject(node),
      heldByOthers: () => this.others.node(stored.key),
    };
  }

  private relationshipCase(
    ends: RelationshipStep["ends"],
    stored: DbRelationship,
    claim: Claim | undefined,
    wanted?: Case["wanted"],
  ): Case {
    return {
      stored,
      claim,
      wanted,
      subject: () => relationshipSubject(ends, stored.type),
      heldByOthers: () => this.others.relationship(stored),
    };
  }
}

function isChanged(relationship: Relationship, claim: Claim | undefined): boolean {
  return !claim || !sameValues(relationship, claim.written ?? NO_VALUES);
}

function nodeSubject(node: GraphNode) {
  return { on: "node", uuid: node.uuid, name: nodeName(node) } as const;
}

function relationshipSubject([from, to]: RelationshipStep["ends"], type: string) {
  return { on: "relationship", uuid: from.uuid, name: relationshipName(from, type, to) } as const;
}
