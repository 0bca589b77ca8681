import { addTo } from "../../model/collections.js";
import type { Run } from "../connection.js";
import type { Key } from "../records/record.js";
import { NO_LABELS } from "../records/record.js";
import type { DbNode, DbRelationship } from "../snapshot.js";
import { AT_ELEMENT, AT_KEY, eachRow, keyOf, Snapshot } from "../snapshot.js";
import type { StoredProperties, ValueReader } from "../values.js";
import type { Located } from "./locate.js";
import { locate } from "./locate.js";
import type { Pairing } from "./pair.js";
import { pairRelationships } from "./pair.js";
import type { Task } from "./task.js";
import { isThreeWay, refuseUnrelated } from "./task.js";

/** All that was read from the database for a task. */
export interface Survey extends Located {
  readonly snapshot: Snapshot;
  /** For each relationship of the artefact, the stored one that it is. */
  readonly pairings: readonly Pairing[];
  /** For each relationship of the record, the stored one that it is. */
  readonly placed: readonly (DbRelationship | undefined)[];
  /** The nodes of the record that the artefact no longer has, whether or not the database has them. */
  readonly dropped: readonly Key[];
  /** The stored nodes that the artefact once had and no longer has, each with how many relationships touch it. */
  readonly degrees: ReadonlyMap<Key, number>;
  /** Those relationships themselves, where the task may prune. */
  readonly attached: ReadonlyMap<Key, readonly DbRelationship[]>;
}

export async function survey(run: Run, task: Task, reader: ValueReader): Promise<Survey> {
  const { previous } = task;
  const snapshot = new Snapshot(run);
  const located = await locate(run, snapshot, task, reader);
  if (isThreeWay(task) && !task.force) refuseUnrelated(task.op, task.previous, located.keys, "key");
  await snapshot.loadRelationships();
  if (previous) snapshot.fillInLongValues(previous, task.artefact, reader);
  const placed = previous ? snapshot.placesOf(previous, reader) : [];
  const pairings = await pairRelationships(run, snapshot, task, located.keys, placed, reader);

  const staying = new Set(previous && located.keys);
  const keysLeft = (nodes: readonly { key: Key }[] = []) =>
    nodes.filter(({ key }) => !staying.has(key)).map(({ key }) => key);
  const dropped = keysLeft(previous?.nodes);
  const leaving = [...dropped, ...keysLeft(previous?.notes.leftovers)].flatMap(
    (key) => snapshot.nodes.get(key) ?? [],
  );
  const degrees = new Map<Key, number>();
  await eachNode(
    run,
    leaving,
    "",
    "toFloat(COUNT { (n)-->() } + COUNT { (n)<--() })",
    (node, degree: number) => degrees.set(node.key, degree),
  );
  const attached = await attachedTo(run, task.prune ? leaving : []);
  return { ...located, snapshot, placed, pairings, dropped, degrees, attached };
}

type Row = [
  elementId: string,
  type: string,
  raw: StoredProperties,
  isOut: boolean,
  labels: string[],
  other: StoredProperties,
];

async function attachedTo(run: Run, nodes: readonly DbNode[]): Promise<Map<Key, DbRelationship[]>> {
  const attached = new Map<Key, DbRelationship[]>();
  const columns = "elementId(r), type(r), properties(r), startNode(r) = n, labels(m), properties(m)";
  await eachNode(
    run,
    nodes,
    " MATCH (n)-[r]-(m) WITH * ORDER BY elementId(r)",
    columns,
    (node, ...row: Row) => {
      const [elementId, type, raw, isOut, labels, properties] = row;
      const other = { key: keyOf(properties.uuid ?? null) ?? "", labels, raw: properties, out: [] };
      const [from, to] = isOut ? [node, other] : [other, node];
      addTo(attached, node.key, { elementId, type, raw, from, to, slot: 0, labels: NO_LABELS });
    },
  );
  return attached;
}

/** As `eachRow`, for stored nodes. Each is `n`, and is found by its key, or by its element id if it has no key yet. */
export async function eachNode<Columns extends unknown[]>(
  run: Run,
  nodes: readonly DbNode[],
  clauses: string,
  columns: string,
  take: (node: DbNode, ...row: Columns) => void,
): Promise<void> {
  const [byKey, byElement] = [
    nodes.filter(({ elementId }) => !elementId),
    nodes.filter(({ elementId }) => elementId),
  ];
  await eachRow(run, byKey, ({ key }) => key, [AT_KEY + clauses, columns], take);
  await eachRow(run, byElement, ({ elementId }) => elementId, [AT_ELEMENT + clauses, columns], take);
}
