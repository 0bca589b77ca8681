import type { CheckedGraph } from "../../model/artefact.js";
import { makeRelationship, positionsByUuid } from "../../model/artefact.js";
import { checkValues } from "../../model/checks/check-values.js";
import { Checker } from "../../model/checks/checker.js";
import type { NodeSpec, RelationshipSpec } from "../../model/checks/spec.js";
import { checkNodeSpec, LISTED_NODE_FIELDS, RELATIONSHIP_FIELDS } from "../../model/checks/spec.js";
import { once } from "../../model/collections.js";
import { FreeIds } from "../../model/graph/ids.js";
import { subgraph } from "../../model/graph/subgraph.js";
import { InvalidError } from "../../model/results/errors.js";
import type { AnyProperties, GraphNode, Relationship } from "../../model/types.js";
import type { Conflicts } from "../join/conflicts.js";
import { mergeNodes } from "../join/fuse.js";
import { unknownNodes } from "../query/look-up.js";
import { DraftRelationships } from "./draft-relationships.js";
import type { NodeChanges, RelationshipChanges } from "./update.js";
import { changedNode, changedRelationship } from "./update.js";

/** What `edit` gives your function, to make changes with. It refers to nodes by uuid, and to relationships by id. */
export interface Draft {
  /**
   * Adds a node, and returns its uuid. If you give no uuid, it is derived from `key` and the edit's `namespace`, or is
   * a new one if there is no `key`.
   */
  addNode(spec: NodeSpec<AnyProperties> & { readonly key?: string }): string;
  /** Adds a relationship between two uuids, and gives its id. */
  addRelationship(spec: RelationshipSpec<string, AnyProperties>): string;
  /** Changes the node with this uuid, as the function `updateNode` does. */
  updateNode(uuid: string, changes: NodeChanges<AnyProperties>): void;
  /** Changes the relationship with this id, as the function `updateRelationship` does. */
  updateRelationship(id: string, changes: RelationshipChanges<AnyProperties>): void;
  /** Removes a node and its relationships. */
  removeNode(uuid: string): void;
  /** Removes the relationship with this id. */
  removeRelationship(id: string): void;
  /** Makes two nodes one, as `harmonise` would with `keep` on the left. The node keeps the uuid `keep`. */
  fuseNodes(keep: string, drop: string): void;
}

/** The graph behind a draft. What is removed leaves a hole until the end, so that no position shifts. */
export class DraftGraph implements Draft {
  readonly check = new Checker();
  readonly droppedUuids: { kept: string; dropped: string }[] = [];
  private readonly nodes: (GraphNode | undefined)[];
  private readonly newNodes = new Map<string, number>();
  private readonly relationships: () => DraftRelationships;
  private nodeIds: FreeIds | undefined;
  private hasCopiedRelationships = false;

  constructor(
    private readonly source: CheckedGraph,
    private readonly conflicts: Conflicts,
    private readonly namespace: string | undefined,
  ) {
    this.nodes = Array.from(source.nodes);
    // Most edits only change nodes, and need not copy the relationships.
    this.relationships = once(() => {
      this.hasCopiedRelationships = true;
      return new DraftRelationships(source);
    });
  }

  addNode(spec: unknown): string {
    const { check, namespace } = this;
    if (!check.fields(spec, LISTED_NODE_FIELDS)) return "";
    if (spec.key !== undefined && spec.uuid === undefined && namespace === undefined) {
      check.fail("gives a uuid only if the edit has a namespace", "key");
    }
    this.nodeIds ??= new FreeIds("n", this.source.nodes);
    const node = checkNodeSpec(
      check,
      this.nodeIds.take(),
      spec,
      spec.key === undefined ? undefined : namespace,
    );
    if (this.positionOf(node.uuid) !== undefined)
      check.fail(`${node.uuid} is also the uuid of an earlier node`, "uuid");
    this.newNodes.set(node.uuid, this.nodes.push(node) - 1);
    return node.uuid;
  }

  addRelationship(spec: unknown): string {
    const { check } = this;
    if (!check.fields(spec, RELATIONSHIP_FIELDS)) return "";
    const [from, to] = [this.require(spec.from), this.require(spec.to)];
    const values = checkValues(check, spec.properties ?? {}, spec.types, "relationship");
    const type = check.name(spec.type, "type");
    return this.relationships().add(from, to, (id) =>
      makeRelationship(
        id,
        type,
        this.node(from).id,
        this.node(to).id,
        values,
        check.appearance(spec.appearance),
      ),
    );
  }

  updateNode(uuid: string, changes: unknown): void {
    const at = this.require(uuid);
    this.nodes[at] = changedNode(this.check, this.node(at), changes);
  }

  updateRelationship(id: string, changes: unknown): void {
    const relationships = this.relationships();
    const r = relationships.require(id);
    relationships.all[r] = changedRelationship(this.check, relationships.all[r] as Relationship, changes);
  }

  removeNode(uuid: string): void {
    const at = this.require(uuid);
    const relationships = this.relationships();
    for (const r of relationships.at(at)) relationships.all[r] = undefined;
    this.nodes[at] = undefined;
  }

  removeRelationship(id: string): void {
    const relationships = this.relationships();
    relationships.all[relationships.require(id)] = undefined;
  }

  fuseNodes(keep: string, drop: string): void {
    const [kept, dropped] = [this.require(keep), this.require(drop)];
    if (kept === dropped) throw new InvalidError(["drop: a node cannot be fused with itself"]);
    this.nodes[kept] = mergeNodes(this.node(kept), this.node(dropped), this.conflicts, "left");
    this.nodes[dropped] = undefined;
    this.droppedUuids.push(Object.freeze({ kept: keep, dropped: drop }));
    this.relationships().fuse(kept, dropped, (at) => this.node(at), this.conflicts);
  }

  finish(): CheckedGraph {
    const { source } = this;
    const nodes = this.nodes as GraphNode[];
    const { from, to } = source.topology;
    if (!this.hasCopiedRelationships)
      return { ...source, nodes, topology: this.newNodes.size > 0 ? { from, to } : source.topology };
    const relationships = this.relationships();
    const topology = { from: Int32Array.from(relationships.from), to: Int32Array.from(relationships.to) };
    return subgraph(
      { nodes, relationships: relationships.all as Relationship[], topology },
      (i) => nodes[i] !== undefined,
      (r) => relationships.all[r] !== undefined,
    );
  }

  private node(at: number): GraphNode {
    return this.nodes[at] as GraphNode;
  }

  private positionOf(uuid: string): number | undefined {
    const at =
      (this.newNodes.size > 0 ? this.newNodes.get(uuid) : undefined) ??
      positionsByUuid(this.source).get(uuid);
    return at !== undefined && this.nodes[at] ? at : undefined;
  }

  private require(uuid: unknown): number {
    const at = this.positionOf(uuid as string);
    if (at === undefined) throw unknownNodes("edit", [uuid as string]);
    return at;
  }
}
