import { quote } from "../model/results/messages.js";
import type { Artefact } from "../model/types.js";
import type { Run } from "./connection.js";
import { findLostNodes } from "./lost-uuids.js";
import { withSourceUuid } from "./pulled.js";
import { requireRecord } from "./records/queries.js";
import type { ArtefactRecord } from "./records/record.js";
import { artefactOf } from "./records/record.js";
import type { DbNode, DbRelationship } from "./snapshot.js";
import { Snapshot } from "./snapshot.js";
import type { StoredProperties, ValueReader } from "./values.js";

/** What the database has now at the nodes and relationships of a record, in their order. */
export interface Current {
  readonly nodes: readonly ({ readonly stored: DbNode; readonly raw: StoredProperties } | undefined)[];
  readonly relationships: readonly (DbRelationship | undefined)[];
}

export async function lookAt(
  run: Run,
  record: ArtefactRecord,
  reader: ValueReader,
  artefact?: Artefact,
): Promise<Current> {
  const snapshot = new Snapshot(run);
  await snapshot.loadNodes(record.nodes.map(({ key }) => key));
  await findLostNodes(run, snapshot, record);
  await snapshot.loadRelationships();
  snapshot.fillInLongValues(record, artefact, reader);
  const nodes = record.nodes.map((held) => {
    const stored = snapshot.nodes.get(held.key);
    return stored && { stored, raw: withSourceUuid(stored, held.uuid, held.keys) };
  });
  return { nodes, relationships: snapshot.placesOf(record, reader) };
}

/** An artefact as its record lists it: its own labels and keys, with the values that the database has now. */
export async function read(run: Run, uuidOrName: string, reader: ValueReader): Promise<Artefact> {
  const record = await requireRecord(run, uuidOrName);
  const now = await lookAt(run, record, reader);
  const missing = (kind: string, id: string) =>
    void reader.warnings.add("missing_from_database", `${kind} ${quote(id)}`);
  return artefactOf(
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
