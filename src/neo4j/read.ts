import { quote } from "../model/results/messages.js";
import type { Artefact } from "../model/types.js";
import type { Run } from "./connection.js";
import type { DbNode, DbRelationship } from "./db-items.js";
import { findLostNodes } from "./lost-uuids.js";
import { withSourceUuid } from "./pulled.js";
import { requireRecord } from "./records/queries.js";
import type { ArtefactRecord } from "./records/record.js";
import { artefactFromRecord } from "./records/record.js";
import { Snapshot } from "./snapshot.js";
import type { StoredProperties, ValueReader } from "./values.js";

/** What the database has now at the nodes and relationships of a record, in their order. */
export interface CurrentState {
  readonly nodes: readonly ({ readonly stored: DbNode; readonly raw: StoredProperties } | undefined)[];
  readonly relationships: readonly (DbRelationship | undefined)[];
}

/** Reads a record's items from the database. `artefact` may supply long values that the record has only as hashes. */
export async function readCurrentState(
  run: Run,
  record: ArtefactRecord,
  reader: ValueReader,
  artefact?: Artefact,
): Promise<CurrentState> {
  const snapshot = new Snapshot(run);
  await snapshot.loadNodes(record.nodes.map(({ storedUuid }) => storedUuid));
  await findLostNodes(run, snapshot, record);
  await snapshot.loadRelationships();
  snapshot.fillInLongValues(record, artefact, reader);
  const nodes = record.nodes.map((recorded) => {
    const stored = snapshot.nodes.get(recorded.storedUuid);
    return stored && { stored, raw: withSourceUuid(stored, recorded.uuid, recorded.keys) };
  });
  return { nodes, relationships: snapshot.findRecordedRelationships(record, reader) };
}

/** An artefact as its record lists it: its own labels and keys, with the values that the database has now. */
export async function read(run: Run, uuidOrName: string, reader: ValueReader): Promise<Artefact> {
  const record = await requireRecord(run, uuidOrName);
  const now = await readCurrentState(run, record, reader);
  const missing = (kind: string, id: string) =>
    void reader.warnings.add("missing_from_database", `${kind} ${quote(id)}`);
  return artefactFromRecord(
    record,
    ({ id, ownLabels, keys, written }, i) => {
      const node = now.nodes[i];
      if (!node) return missing("node", id);
      const { properties, types } = reader.values(node.raw, keys, written);
      return { labels: ownLabels.filter((label) => node.stored.labels.includes(label)), properties, types };
    },
    ({ id, keys, written }, r) => {
      const stored = now.relationships[r];
      return stored ? reader.values(stored.raw, keys, written) : missing("relationship", id);
    },
  );
}
