import { SLOT } from "../bookkeeping.js";
import type { DbNode, DbRelationship } from "../db-items.js";
import { nodeAsStored, ownKeys } from "../db-items.js";
import type { Leftover } from "../records/record.js";
import { NO_LABELS } from "../records/record.js";
import type { ValueReader } from "../values.js";
import type { NodeUpdate, RelationshipUpdate } from "./updates.js";

/** The updates that delete a leftover node and its relationships. They carry all its values, so that a plan shows them. */
export function updatesToPrune(
  { uuid, name }: Leftover,
  stored: DbNode,
  attached: readonly DbRelationship[],
  reader: ValueReader,
): { node: NodeUpdate; relationships: RelationshipUpdate[] } {
  const whole = nodeAsStored(stored, reader);
  const shown = {
    ...whole,
    uuid,
    appearance: whole.properties.name === undefined ? { caption: name } : undefined,
  };
  const end = (node: DbNode) => (node.storedUuid === stored.storedUuid ? shown : nodeAsStored(node, reader));
  return {
    node: { shown, stored, storedUuid: stored.storedUuid, action: "delete" },
    relationships: attached.map((each) => {
      const { elementId: id, type, raw, from, to } = each;
      return {
        stored: each,
        // No record has this relationship, but a plan takes the id, type and keys that it shows from here.
        recorded: { id, type, from: -1, to: -1, slot: 0, labels: NO_LABELS, keys: ownKeys(raw, SLOT) },
        ends: [end(from), end(to)],
        endUuids: [from.storedUuid, to.storedUuid],
        slot: 0,
        action: "delete",
      };
    }),
  };
}
