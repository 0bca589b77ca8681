import { Canvas } from "../../../drawing/make-room.js";
import { nodeName } from "../../../drawing/names.js";
import { Centre } from "../../../drawing/space.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { makeNode } from "../../../model/artefact.js";
import { relationshipsAt } from "../../../model/graph/adjacency.js";
import { derivedUuid } from "../../../model/identity.js";
import type { Appearance, GraphNode, Position } from "../../../model/types.js";
import { sameJson } from "../../../model/values/properties.js";
import { sameNode } from "../diff.js";
import { looksTheSame, mergeNode } from "./items.js";
import type { Referee } from "./referee.js";
import type { Side } from "./sides.js";
import { idGiver, isDerived, isNewOrChanged } from "./sides.js";

/** Merges three versions of a graph's nodes. Ours keep their ids and order, and what theirs adds comes after. */
export class NodeMerge {
  private readonly nodes: GraphNode[] = [];
  /** Uuids of the result that neither side has written down. */
  private readonly derived = new Map<string, string>();
  /** Nodes of the base that stay although one side deleted them. */
  private readonly rescued = new Set<number>();

  constructor(
    private readonly base: CheckedGraph,
    private readonly ours: Side,
    private readonly theirs: Side,
    private readonly referee: Referee,
  ) {}

  /** Fills in each side's `slots`. `drawing` is the look of the result. */
  run(drawing: Appearance | undefined): { nodes: GraphNode[]; derived: Map<string, string> } {
    this.settleDeletedNodes(this.ours, this.theirs);
    this.settleDeletedNodes(this.theirs, this.ours);
    this.takeOurNodes();
    const firstOfTheirs = this.nodes.length;
    this.takeTheirNodes();
    this.uncover(firstOfTheirs, drawing);
    return { nodes: this.nodes, derived: this.derived };
  }

  private settleDeletedNodes(deleter: Side, other: Side): void {
    if (!deleter.kept.nodes.includes(-1)) return;
    for (const [origin, node] of this.base.nodes.entries()) {
      const at = other.kept.nodes[origin];
      if (deleter.kept.nodes[origin] >= 0 || at < 0) continue;
      const isChanged = !sameNode(node, other.graph.nodes[at]);
      if (!isChanged && !relationshipsAt(other.graph, at).some((r) => isNewOrChanged(this.base, other, r)))
        continue;
      const subject = { on: "node" as const, uuid: node.uuid, name: nodeName(node) };
      if (this.referee.survives(subject, deleter.name, isChanged ? "changed" : "linked"))
        this.rescued.add(origin);
    }
  }

  private takeOurNodes(): void {
    const { base, ours, theirs, nodes } = this;
    const twins = this.addedByBoth();
    for (const [i, node] of ours.graph.nodes.entries()) {
      const origin = ours.origins.nodes[i];
      const j = origin >= 0 ? theirs.kept.nodes[origin] : (twins.get(i) ?? -1);
      if (origin >= 0 && j < 0 && !this.rescued.has(origin)) continue;
      ours.slots[i] = nodes.length;
      const other = theirs.graph.nodes[j];
      const isTheirsLasting = j >= 0 && isDerived(ours, node) && !isDerived(theirs, other);
      if (isDerived(ours, node) && !isTheirsLasting) this.derived.set(node.uuid, node.id);
      if (j >= 0) theirs.slots[j] = nodes.length;
      const uuid = isTheirsLasting ? other.uuid : node.uuid;
      nodes.push(j < 0 ? node : mergeNode([base.nodes[origin], node, other], uuid, this.referee));
    }
  }

  /** Our new nodes that are also theirs: by a uuid that was written down, or by being alike in every way. */
  private addedByBoth(): Map<number, number> {
    const { ours, theirs } = this;
    const added = (side: Side) => [...side.graph.nodes.entries()].filter(([i]) => side.origins.nodes[i] < 0);
    const [byUuid, byId] = (["uuid", "id"] as const).map(
      (key) => new Map(added(ours).map(([i, node]) => [node[key], i])),
    );
    const twins = new Map<number, number>();
    for (const [j, other] of added(theirs)) {
      const i = byUuid.get(other.uuid) ?? byId.get(other.id);
      if (i === undefined || twins.has(i)) continue;
      const node = ours.graph.nodes[i];
      const isUnsure = isDerived(ours, node) || isDerived(theirs, other);
      if (isUnsure ? looksTheSame(node, other) : node.uuid === other.uuid) twins.set(i, j);
    }
    return twins;
  }

  private takeTheirNodes(): void {
    const { base, theirs, nodes } = this;
    const arriving = [...theirs.graph.nodes.entries()].filter(([j]) => {
      const origin = theirs.origins.nodes[j];
      return theirs.slots[j] < 0 && (origin < 0 || this.rescued.has(origin));
    });
    if (arriving.length === 0) return;
    // In a drawing without uuids, an id that we freed would make their new node pass for the deleted one.
    const freed = base.topology.derived
      ? base.nodes.filter((_, i) => this.ours.kept.nodes[i] < 0 && !this.rescued.has(i))
      : [];
    const idFor = idGiver("n", [...nodes, ...freed], theirs.graph.nodes);
    const uuids = new Set(nodes.map(({ uuid }) => uuid));
    for (const [j, node] of arriving) {
      const uuid = uuids.has(node.uuid) ? derivedUuid(node.uuid, node.id, uuids) : node.uuid;
      const id = idFor(node.id);
      if (isDerived(theirs, node)) this.derived.set(uuid, id);
      theirs.slots[j] = nodes.length;
      nodes.push(makeNode(id, uuid, node.labels, node, node.position, node.appearance));
    }
  }

  /** Two people often draw on the same free spot. Their new nodes then move off those that we put there. */
  private uncover(firstOfTheirs: number, drawing: Appearance | undefined): void {
    const { nodes, theirs } = this;
    if (firstOfTheirs === nodes.length) return;
    const slots = [...nodes.keys()];
    const seen = new Set(
      theirs.slots.filter((slot, j) => sameJson(nodes[slot]?.position, theirs.graph.nodes[j].position)),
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
