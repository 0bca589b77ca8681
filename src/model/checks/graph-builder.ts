import { type CheckedGraph, makeRelationship } from "../artefact.js";
import { IdTable } from "../graph/ids.js";
import { UuidTable } from "../graph/uuid-table.js";
import { describe, quote } from "../results/messages.js";
import type { Appearance, GraphNode, Relationship } from "../types.js";
import type { Values } from "../values/values.js";
import type { Checker } from "./checker.js";

/** The model's rules for a graph as a whole: unique ids and uuids, and ends that exist. Nodes come first. */
export class GraphBuilder {
  readonly nodes: GraphNode[] = [];
  readonly byUuid: UuidTable;
  /** The nodes' ids. Reading them from this list is quicker than fetching each node from wherever it is in memory. */
  private readonly ids: string[] = [];
  private readonly relationships: Relationship[] = [];
  private readonly nodeIds: IdTable;
  private readonly relationshipIds: IdTable;
  private readonly from: Int32Array;
  private readonly to: Int32Array;

  constructor(
    private readonly check: Checker,
    nodeCount: number,
    relationshipCount: number,
  ) {
    this.byUuid = new UuidTable(nodeCount);
    this.nodeIds = new IdTable(nodeCount);
    this.relationshipIds = new IdTable(relationshipCount);
    this.from = new Int32Array(relationshipCount);
    this.to = new Int32Array(relationshipCount);
  }

  /** Reserves a uuid for the next node to be added. Returns false if it is taken, or is not a lower-case UUIDv7. */
  claim(uuid: unknown): uuid is string {
    return this.byUuid.add(uuid, this.nodes.length);
  }

  /** Adds a node. One whose uuid is `""` has failed its check already, or gets a uuid later. */
  addNode(node: GraphNode, isClaimed = false): void {
    const { id, uuid } = node;
    if (this.nodeIds.add(id, this.nodes.length) >= 0) {
      this.check.fail(`${quote(id)} is also the id of an earlier node`, "id");
    }
    if (!isClaimed && uuid !== "" && !this.claim(uuid))
      this.check.fail(`${uuid} is also the uuid of an earlier node`, "uuid");
    this.nodes.push(node);
    this.ids.push(id);
  }

  addRelationship(
    id: string,
    type: string,
    fromId: unknown,
    toId: unknown,
    values: Values,
    appearance?: Appearance,
  ): void {
    const { ids, relationships } = this;
    const at = relationships.length;
    if (this.relationshipIds.add(id, at) >= 0) {
      this.check.fail(`${quote(id)} is also the id of an earlier relationship`, "id");
    }
    const from = this.end(fromId, "fromId", id, type);
    const to = this.end(toId, "toId", id, type);
    this.from[at] = from;
    this.to[at] = to;
    // The nodes' own id strings are used, so that the copies in the input can be collected.
    const start = from < 0 ? "" : ids[from];
    const end = to < 0 ? "" : ids[to];
    relationships.push(makeRelationship(id, type, start, end, values, appearance));
  }

  hasRelationship(id: string): boolean {
    return this.relationshipIds.get(id) >= 0;
  }

  finish(): CheckedGraph {
    const { nodes, relationships, byUuid } = this;
    const [from, to] = [this.from, this.to].map((ends) => ends.subarray(0, relationships.length));
    this.check.enter();
    return { nodes, relationships, topology: { from, to, byUuid } };
  }

  private end(nodeId: unknown, field: string, id: string, type: string): number {
    const position = typeof nodeId === "string" ? this.nodeIds.get(nodeId) : -1;
    if (position < 0) {
      const relationship = `relationship ${quote(id)} (${quote(type)})`;
      this.check.fail(`${relationship} refers to ${describe(nodeId)}, which is no node's id`, field);
    }
    return position;
  }
}
