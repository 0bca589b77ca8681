import { Canvas } from "../../../drawing/make-room.js";
import { nodeName } from "../../../drawing/names.js";
import { Centre } from "../../../drawing/space.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { hasLastingUuid, makeNode } from "../../../model/artefact.js";
import { relationshipsAt } from "../../../model/graph/adjacency.js";
import { derivedUuid } from "../../../model/identity.js";
import type { Appearance, GraphNode, Position } from "../../../model/types.js";
import { sameNode } from "../diff.js";
import { isSameSpot, shifted } from "../lineage/shift.js";
import { nodesAddedByBoth } from "./added-by-both.js";
import { mergeNode } from "./items.js";
import type { MergeResolver, Subject } from "./resolver.js";
import type { Side } from "./sides.js";
import { idAllocator, isNewOrChanged } from "./sides.js";

/**
 * Merges three versions of a graph's nodes. Ours keep their ids and order, and what theirs adds comes after. If a
 * side's whole drawing has shifted, the result lies where ours does.
 *
 * Nodes are referred to by index: `origin` in the base, `i` in ours, `j` in theirs and `slot` in the result. Each is -1
 * where that version lacks the node.
 */
export class NodeMerge {
  private readonly nodes: GraphNode[] = [];
  /** The slots of the result whose uuid no version has written down. */
  private readonly unstamped: number[] = [];
  /** Nodes of the base that stay although one side deleted them. */
  private readonly keptDespiteDeletion = new Set<number>();
  /** For each of our new nodes that they added too, their node. */
  private readonly addedByBoth: ReadonlyMap<number, number>;

  constructor(
    private readonly base: CheckedGraph,
    private readonly ours: Side,
    private readonly theirs: Side,
    private readonly resolver: MergeResolver,
  ) {
    this.addedByBoth = nodesAddedByBoth(ours, theirs);
  }

  /** Fills in each side's `slots`. `drawing` is the look of the result. */
  run(drawing: Appearance | undefined): { nodes: GraphNode[]; derived: Map<string, string> } {
    this.resolveDeletions(this.ours, this.theirs);
    this.resolveDeletions(this.theirs, this.ours);
    this.reportUncertainDeletions();
    this.takeOurNodes();
    const firstOfTheirs = this.nodes.length;
    this.takeTheirNodes();
    this.moveOffOurNodes(firstOfTheirs, drawing);
    return { nodes: this.nodes, derived: this.makeDerivedUuidsUnique() };
  }

  /** Decides on the nodes that one side deleted, and the other changed or gave a relationship. */
  private resolveDeletions(deleter: Side, other: Side): void {
    if (!deleter.kept.nodes.includes(-1)) return;
    for (const [origin, node] of this.base.nodes.entries()) {
      const at = other.kept.nodes[origin];
      if (deleter.kept.nodes[origin] >= 0 || at < 0) continue;
      const isChanged = !sameNode(node, other.graph.nodes[at]);
      const isLinked =
        relationshipsAt(other.graph, at).some((r) => isNewOrChanged(this.base, other, r)) ||
        // If a new node is really this one, it would bring back a relationship that the other side deleted.
        (deleter.lookAlikes.has(origin) && this.hasLostRelationship(other, origin));
      if (!isChanged && !isLinked) continue;
      if (this.resolver.keepsDeleted(subjectOf(node), deleter.name, isChanged ? "changed" : "linked"))
        this.keptDespiteDeletion.add(origin);
    }
  }

  private hasLostRelationship({ kept }: Side, origin: number): boolean {
    const { from, to } = this.base.topology;
    return relationshipsAt(this.base, origin).some(
      (r) => kept.relationships[r] < 0 && kept.nodes[from[r]] >= 0 && kept.nodes[to[r]] >= 0,
    );
  }

  /** A node that both sides lack has only certainly been deleted if neither has a new node that resembles it. */
  private reportUncertainDeletions(): void {
    const { ours, theirs, addedByBoth } = this;
    const theirShared = new Set(addedByBoth.values());
    for (const origin of new Set([...ours.lookAlikes.keys(), ...theirs.lookAlikes.keys()])) {
      if (ours.kept.nodes[origin] >= 0 || theirs.kept.nodes[origin] >= 0) continue;
      const isOurs = ours.lookAlikes.get(origin)?.some((i) => !addedByBoth.has(i)) ?? false;
      const isTheirs = theirs.lookAlikes.get(origin)?.some((j) => !theirShared.has(j)) ?? false;
      if (isOurs || isTheirs)
        this.resolver.reportUncertainDeletion(subjectOf(this.base.nodes[origin]), isOurs, isTheirs);
    }
  }

  private takeOurNodes(): void {
    const { base, ours, theirs, nodes, resolver } = this;
    for (const [i, node] of ours.graph.nodes.entries()) {
      const origin = ours.origins.nodes[i];
      const j = origin >= 0 ? theirs.kept.nodes[origin] : (this.addedByBoth.get(i) ?? -1);
      if (origin >= 0 && j < 0 && !this.keptDespiteDeletion.has(origin)) continue;
      const uuid = this.lastingUuid(origin, i, j) ?? this.noteDerived(node.uuid);
      ours.slots[i] = nodes.length;
      if (j < 0) {
        const kept = origin >= 0 ? resolver.markIfUndecided(node) : node;
        nodes.push(
          kept === node && uuid === node.uuid ? node : withIdentity(kept, node.id, uuid, node.position),
        );
        continue;
      }
      theirs.slots[j] = nodes.length;
      const position = this.movedOnlyByThem(origin, i, j) ? this.theirPosition(j) : node.position;
      nodes.push(mergeNode([base.nodes[origin], node, theirs.graph.nodes[j]], { uuid, position }, resolver));
    }
  }

  private takeTheirNodes(): void {
    const { base, theirs, nodes } = this;
    const incoming = [...theirs.graph.nodes.entries()].filter(([j]) => {
      const origin = theirs.origins.nodes[j];
      return theirs.slots[j] < 0 && (origin < 0 || this.keptDespiteDeletion.has(origin));
    });
    if (incoming.length === 0) return;
    // In a drawing without uuids, an id that we freed would make their new node pass for the deleted one.
    const freed = base.topology.derived
      ? base.nodes.filter((_, i) => this.ours.kept.nodes[i] < 0 && !this.keptDespiteDeletion.has(i))
      : [];
    const idFor = idAllocator("n", [...nodes, ...freed], theirs.graph.nodes);
    for (const [j, node] of incoming) {
      const origin = theirs.origins.nodes[j];
      const uuid = this.lastingUuid(origin, -1, j) ?? this.noteDerived(node.uuid);
      theirs.slots[j] = nodes.length;
      const kept = origin >= 0 ? this.resolver.markIfUndecided(node) : node;
      nodes.push(withIdentity(kept, idFor(node.id), uuid, this.theirPosition(j)));
    }
  }

  /** The uuid that some version has written down for a node. One that a side gave it wins over the base's. */
  private lastingUuid(origin: number, i: number, j: number): string | undefined {
    const written = (graph: CheckedGraph, at: number) =>
      at >= 0 && hasLastingUuid(graph, at) ? graph.nodes[at].uuid : undefined;
    const base = written(this.base, origin);
    const ours = written(this.ours.graph, i) ?? base;
    return ours === base ? (written(this.theirs.graph, j) ?? base) : ours;
  }

  /** Notes that the next node of the result has only a derived uuid. */
  private noteDerived(uuid: string): string {
    this.unstamped.push(this.nodes.length);
    return uuid;
  }

  /** Two versions may have derived one uuid for two nodes. Gives each derived uuid with its node's id. */
  private makeDerivedUuidsUnique(): Map<string, string> {
    const { nodes } = this;
    const derived = new Map<string, string>();
    if (this.unstamped.length === 0) return derived;
    const unstamped = new Set(this.unstamped);
    const taken = new Set(nodes.flatMap(({ uuid }, slot) => (unstamped.has(slot) ? [] : uuid)));
    for (const slot of unstamped) {
      const node = nodes[slot];
      if (taken.has(node.uuid))
        nodes[slot] = withIdentity(node, node.id, derivedUuid(node.uuid, node.id, taken), node.position);
      taken.add(nodes[slot].uuid);
      derived.set(nodes[slot].uuid, node.id);
    }
    return derived;
  }

  private movedOnlyByThem(origin: number, i: number, j: number): boolean {
    const before = this.base.nodes[origin]?.position ?? null;
    const hasStayed = ({ graph, shift }: Side, at: number) =>
      isSameSpot(before, graph.nodes[at].position, shift);
    return hasStayed(this.ours, i) && !hasStayed(this.theirs, j);
  }

  /** Where one of their nodes lies in our drawing. */
  private theirPosition(j: number): Position | null {
    const { ours, theirs } = this;
    const { position } = theirs.graph.nodes[j];
    return position && !isSameSpot(ours.shift, theirs.shift)
      ? shifted(position, theirs.shift, ours.shift)
      : position;
  }

  /** Two people often draw on the same free spot. Their new nodes then move off those that we put there. */
  private moveOffOurNodes(firstOfTheirs: number, drawing: Appearance | undefined): void {
    const { nodes, theirs } = this;
    if (firstOfTheirs === nodes.length) return;
    const slots = [...nodes.keys()];
    const seen = new Set(
      theirs.slots.filter((slot, j) => slot >= 0 && isSameSpot(nodes[slot].position, this.theirPosition(j))),
    );
    const [before, block] = [slots.slice(0, firstOfTheirs), slots.slice(firstOfTheirs)];
    const canvas = new Canvas(nodes, drawing);
    canvas.fix(before.filter((slot) => !seen.has(slot)));
    const covering = block.filter((slot) => canvas.collides([slot]));
    if (covering.length === 0) return;
    const moving = new Set(covering);
    canvas.fix(slots.filter((slot) => seen.has(slot) && !moving.has(slot)));
    const spot = new Centre().add(nodes[covering[0]].position as Position);
    canvas.move(covering, { here: spot, there: spot });
  }
}

function subjectOf(node: GraphNode): Subject {
  return { on: "node", uuid: node.uuid, name: nodeName(node) };
}

function withIdentity(node: GraphNode, id: string, uuid: string, position: Position | null): GraphNode {
  return makeNode(id, uuid, node.labels, node, position, node.appearance);
}
