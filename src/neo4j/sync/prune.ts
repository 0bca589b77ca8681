import { SLOT } from "../bookkeeping.js";
import type { Leftover } from "../records/record.js";
import { NO_LABELS } from "../records/record.js";
import type { DbNode, DbRelationship } from "../snapshot.js";
import { nodeAsStored, ownKeys } from "../snapshot.js";
import type { ValueReader } from "../values.js";
import type { NodeUpdate, RelationshipUpdate } from "./updates.js";

/** The updates that delete a node with all that the database has added to it, so that a plan shows all of that. */
export function pruned(
  { key, uuid, name }: Leftover,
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
  const end = (node: DbNode) => (node.key === key ? shown : nodeAsStored(node, reader));
  return {
    node: { shown, stored, key, action: "delete" },
    relationships: attached.map((each) => {
      const { elementId: id, type, raw, from, to } = each;
      return {
        stored: each,
        recorded: { id, type, from: -1, to: -1, slot: 0, labels: NO_LABELS, keys: ownKeys(raw, SLOT) },
        ends: [end(from), end(to)],
        keys: [from.key, to.key],
        slot: 0,
        action: "delete",
      };
    }),
  };
}
