import { addTo } from "../../model/collections.js";
import { eachNode } from "../batched-queries.js";
import type { Run } from "../connection.js";
import type { DbNode, DbRelationship } from "../db-items.js";
import { asStoredUuid } from "../db-items.js";
import type { StoredUuid } from "../records/record.js";
import { leftoverUuids, NO_LABELS } from "../records/record.js";
import { Snapshot } from "../snapshot.js";
import type { StoredProperties, ValueReader } from "../values.js";
import type { LocatedNodes } from "./locate.js";
import { locate } from "./locate.js";
import type { Pairing } from "./pair.js";
import { pairRelationships } from "./pair.js";
import type { Task } from "./task.js";
import { isThreeWay, refuseUnrelated } from "./task.js";

/** All that a task needs to know about the database. It is read before anything is decided. */
export interface Survey extends LocatedNodes {
  readonly snapshot: Snapshot;
  /** For each relationship of the artefact, its counterparts in the database and in the record. */
  readonly pairings: readonly Pairing[];
  /** For each relationship of the record, its counterpart in the database. */
  readonly storedForRecorded: readonly (DbRelationship | undefined)[];
  /** The nodes of the record that the artefact no longer has, whether or not the database has them. */
  readonly dropped: readonly StoredUuid[];
  /** The stored nodes that the artefact has dropped, now or earlier, each with its number of relationships. */
  readonly droppedDegrees: ReadonlyMap<StoredUuid, number>;
  /** Those relationships themselves. They are only read if the task may prune. */
  readonly attached: ReadonlyMap<StoredUuid, readonly DbRelationship[]>;
}

export async function surveyDatabase(run: Run, task: Task, reader: ValueReader): Promise<Survey> {
  const { previous } = task;
  const snapshot = new Snapshot(run);
  const located = await locate(run, snapshot, task, reader);
  const { storedUuids } = located;
  if (isThreeWay(task) && !task.force) refuseUnrelated(task.op, task.previous, storedUuids, "storedUuid");
  await snapshot.loadRelationships();
  if (previous) snapshot.fillInLongValues(previous, task.artefact, reader);
  const storedForRecorded = previous ? snapshot.findRecordedRelationships(previous, reader) : [];
  const pairings = await pairRelationships(run, snapshot, task, storedUuids, storedForRecorded, reader);

  const staying = new Set(previous && storedUuids);
  const isDropped = (uuid: StoredUuid) => !staying.has(uuid);
  const dropped = previous?.nodes.map(({ storedUuid }) => storedUuid).filter(isDropped) ?? [];
  const stillStored = [...dropped, ...leftoverUuids(previous).filter(isDropped)].flatMap(
    (uuid) => snapshot.nodes.get(uuid) ?? [],
  );
  const droppedDegrees = await degreesOf(run, stillStored);
  const attached = await attachedTo(run, task.prune ? stillStored : []);
  return { ...located, snapshot, storedForRecorded, pairings, dropped, droppedDegrees, attached };
}

async function degreesOf(run: Run, nodes: readonly DbNode[]): Promise<Map<StoredUuid, number>> {
  const degrees = new Map<StoredUuid, number>();
  const column = "toFloat(COUNT { (n)-->() } + COUNT { (n)<--() })";
  await eachNode(run, nodes, "", column, (node, degree: number) => degrees.set(node.storedUuid, degree));
  return degrees;
}

type AttachedRow = [
  elementId: string,
  type: string,
  raw: StoredProperties,
  isOut: boolean,
  otherLabels: string[],
  otherRaw: StoredProperties,
];

async function attachedTo(run: Run, nodes: readonly DbNode[]): Promise<Map<StoredUuid, DbRelationship[]>> {
  const attached = new Map<StoredUuid, DbRelationship[]>();
  const clauses = " MATCH (n)-[r]-(m) WITH * ORDER BY elementId(r)";
  const columns = "elementId(r), type(r), properties(r), startNode(r) = n, labels(m), properties(m)";
  await eachNode(run, nodes, clauses, columns, (node, ...row: AttachedRow) => {
    const [elementId, type, raw, isOut, labels, otherRaw] = row;
    const other = { storedUuid: asStoredUuid(otherRaw.uuid ?? null) ?? "", labels, raw: otherRaw, out: [] };
    const [from, to] = isOut ? [node, other] : [other, node];
    addTo(attached, node.storedUuid, { elementId, type, raw, from, to, slot: 0, labels: NO_LABELS });
  });
  return attached;
}
