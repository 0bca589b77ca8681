import { makeNode } from "../model/artefact.js";
import type { GraphNode } from "../model/types.js";
import type { BookkeepingKey } from "./bookkeeping.js";
import { NODE_LABEL } from "./bookkeeping.js";
import type { StoredUuid } from "./records/record.js";
import { relationshipId } from "./records/record.js";
import type { StoredProperties, ValueReader } from "./values.js";
import { toNumber } from "./values.js";

/** A node or relationship that was read from the database. A relationship has no labels. */
export interface DbItem {
  readonly labels: readonly string[];
  /** The properties as the driver gave them. A `ValueReader` converts them to the model's values. */
  readonly raw: StoredProperties;
}

export interface DbNode extends DbItem {
  readonly storedUuid: StoredUuid;
  /**
   * This is only set where the index on `uuid` cannot find the node: no artefact holds it yet, or its `uuid` has been
   * removed.
   */
  readonly elementId?: string;
  /** The relationships that start here. */
  readonly out: DbRelationship[];
}

export interface DbRelationship extends DbItem {
  readonly elementId: string;
  readonly from: DbNode;
  readonly to: DbNode;
  readonly type: string;
  /** Its number among the relationships with the same ends and type. */
  readonly slot: number;
}

export function idOfStored({ from, to, type, slot }: DbRelationship): string {
  return relationshipId(from.storedUuid, to.storedUuid, type, slot);
}

/** Converts the value of a node's property `uuid`. It gives undefined unless that is text or an integer. */
export function asStoredUuid(uuid: unknown): StoredUuid | undefined {
  if (typeof uuid === "string") return uuid;
  return uuid !== null && !Array.isArray(uuid) && Number.isSafeInteger(toNumber(uuid))
    ? toNumber(uuid)
    : undefined;
}

/** A stored node with all its labels and values except the store's bookkeeping, to show to a person. */
export function nodeAsStored(
  { storedUuid, labels, raw }: Pick<DbNode, "storedUuid" | "labels" | "raw">,
  reader: ValueReader,
): GraphNode {
  const own = labels.filter((label) => label !== NODE_LABEL);
  const uuid = String(storedUuid);
  return makeNode(uuid || `(${own.join(", ")})`, uuid, own, reader.values(raw, ownKeys(raw, "uuid")), null);
}

/** The keys of stored properties, without the one that is the store's bookkeeping. */
export function ownKeys(raw: StoredProperties, hidden: BookkeepingKey): string[] {
  return Object.keys(raw).filter((key) => key !== hidden);
}
