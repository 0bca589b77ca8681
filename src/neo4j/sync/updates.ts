import { nodeName, relationshipName } from "../../drawing/names.js";
import type { Drift } from "../../model/results/errors.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import type { Values } from "../../model/values/values.js";
import type { DbNode, DbRelationship } from "../db-items.js";
import type { RecordedNode, RecordedRelationship, StoredUuid } from "../records/record.js";

/** What to change on a node or relationship that the database has. */
export interface Edit {
  readonly set: Values;
  readonly unset: readonly string[];
  readonly addLabels: readonly string[];
  readonly removeLabels: readonly string[];
}

/** What happens to one node or relationship. */
export interface Update<Item, Stored, Recorded> {
  /** As the artefact has it, if it still does. */
  readonly item?: Item;
  /** As the record has it, if the artefact's last version had it. */
  readonly recorded?: Recorded;
  /** As the database has it, if it does. */
  readonly stored?: Stored;
  /** `"release"` undoes an adoption: the item stays, without the store's bookkeeping and the artefact's additions. */
  readonly action: "create" | "edit" | "delete" | "release";
  readonly edit?: Edit;
}

export interface NodeUpdate extends Update<GraphNode, DbNode, RecordedNode> {
  readonly storedUuid: StoredUuid;
  /** The node to name in a plan or a message. */
  readonly shown: GraphNode;
}

export type Ends = readonly [from: GraphNode, to: GraphNode];
export type EndUuids = readonly [from: StoredUuid, to: StoredUuid];

export interface RelationshipUpdate extends Update<Relationship, DbRelationship, RecordedRelationship> {
  /** The ends, as the artefact or else its last version has them. */
  readonly ends: Ends;
  readonly endUuids: EndUuids;
  readonly slot: number;
}

/** The node or relationship that a message is about. */
export type Subject = Pick<Drift, "on" | "uuid" | "name">;

export function nodeSubject(node: GraphNode): Subject {
  return { on: "node", uuid: node.uuid, name: nodeName(node) };
}

export function relationshipSubject([from, to]: Ends, type: string): Subject {
  return { on: "relationship", uuid: from.uuid, name: relationshipName(from, type, to) };
}
