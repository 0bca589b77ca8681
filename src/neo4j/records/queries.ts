import { shownName } from "../../drawing/names.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf } from "../../model/artefact.js";
import { fnv1a } from "../../model/identity.js";
import { StoreError } from "../../model/results/errors.js";
import { describe } from "../../model/results/messages.js";
import { hint, worded } from "../../model/results/wording.js";
import { sameJson } from "../../model/values/properties.js";
import { RECORD_LABEL } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import { toNumber } from "../values.js";
import { decodeManifest, encodeManifest } from "./manifest.js";
import type { ArtefactRecord, Notes, StoredUuid } from "./record.js";
import { appliedVersion } from "./record.js";
import { areAlike, sketchOf } from "./sketch.js";

/** An artefact in a database, as `list` shows it. */
export interface StoredArtefact {
  /** The uuid that `read` and `remove` find it by. */
  readonly uuid: string;
  /** The name that it was applied under. One that was only written has none. */
  readonly name?: string;
  /** Its title, or null if it has none. */
  readonly title: string | null;
  /** Its description, or null if it has none. */
  readonly description: string | null;
  /** The label that it gives to all its nodes, or null if it has none. */
  readonly baseLabel: string | null;
  /** How many nodes it had when it was written. */
  readonly nodes: number;
  /** How many relationships it had when it was written. */
  readonly relationships: number;
}

/**
 * The Cypher for whether a record's `holds` is up to date. Release 0.1.0 rewrites a record without updating that list.
 * To detect this, later releases store the count `nodes` of a format 1 record as a float, where 0.1.0 stores an integer.
 */
const IS_INDEXED = "(r.format > 1 OR r.nodes IS :: FLOAT)";

/** The record with this uuid, or else with this name. */
export async function findRecord(
  run: Run,
  uuid: string | undefined,
  name?: string,
): Promise<ArtefactRecord | undefined> {
  if (uuid !== undefined) {
    const [found] = await load(run, `MATCH (r:${RECORD_LABEL} {artefact: $uuid})`, {
      uuid: uuid.toLowerCase(),
    });
    if (found) return found;
  }
  return name === undefined
    ? undefined
    : (await load(run, `MATCH (r:${RECORD_LABEL} {name: $name})`, { name }))[0];
}

export async function requireRecord(run: Run, uuidOrName: string): Promise<ArtefactRecord> {
  const record = await findRecord(run, String(uuidOrName), String(uuidOrName));
  if (record) return record;
  throw new StoreError(
    "not_found",
    worded`The database holds no artefact ${describe(uuidOrName)}. ${hint("List its artefacts", 'Run "artefact pull"')} to see their names and uuids.`,
  );
}

export function loadRecords(run: Run, uuids: readonly string[]): Promise<ArtefactRecord[]> {
  return load(run, `UNWIND $uuids AS uuid MATCH (r:${RECORD_LABEL} {artefact: uuid})`, { uuids });
}

/** The name of the record with this uuid: null if it has none, and undefined if there is no such record. */
export async function nameOfRecord(run: Run, uuid: string): Promise<string | null | undefined> {
  const [row] = await run(`MATCH (r:${RECORD_LABEL} {artefact: $uuid}) RETURN r.name`, { uuid });
  return row?.[0] as string | null | undefined;
}

/** Every other record that holds one of these nodes. The search goes by hashes, so it may find a few more. */
export function ownersOf(
  run: Run,
  storedUuids: Iterable<StoredUuid>,
  except: string | undefined,
): Promise<ArtefactRecord[]> {
  return search(run, `NOT ${IS_INDEXED} OR any(hash IN r.holds WHERE hash IN $hashes)`, storedUuids, except);
}

/** The other records that adopted one of these nodes, or know it by another uuid. */
export function adoptersOf(
  run: Run,
  storedUuids: Iterable<StoredUuid>,
  except?: string,
): Promise<ArtefactRecord[]> {
  return search(
    run,
    "CASE WHEN r.adopts THEN any(hash IN r.holds WHERE hash IN $hashes) END",
    storedUuids,
    except,
  );
}

const MOST_LOOK_ALIKES = 25;

/** A record of a graph that says much the same as this one. */
export async function findLookAlike(
  run: Run,
  graph: CheckedGraph,
): Promise<{ id: string; name: string | null } | undefined> {
  const sketch = sketchOf(graph);
  const { length } = graph.nodes;
  // Earlier releases wrote no sketch. Under a name they wrote the values, so a few of those find the likely records.
  const sample = graph.nodes
    .filter((_, i) => i % Math.ceil(length / 8) === 0)
    .flatMap((node) => shownName(node) ?? []);
  // The query visits every record, so it only compares a whole sketch if one of its first eight hashes is in ours.
  // That misses a graph which is only just alike less than once in a thousand times.
  const rows = await run(
    `MATCH (r:${RECORD_LABEL}) WHERE CASE
       WHEN r.sketch IS NULL THEN r.name IS NOT NULL AND $least <= r.nodes <= $most AND any(text IN $texts WHERE r.manifest CONTAINS text)
       WHEN any(hash IN r.sketch[..8] WHERE hash IN $sketch)
         THEN size([hash IN r.sketch WHERE hash IN $sketch]) * 2 > size($sketch)
       ELSE false END
     WITH r LIMIT ${MOST_LOOK_ALIKES} RETURN r.artefact, r.name, r.sketch ORDER BY r.name`,
    { sketch, least: length / 2, most: length * 2, texts: sample.map((name) => JSON.stringify(name)) },
  );
  for (const [id, name, stored] of rows as [string, string | null, number[] | null][]) {
    const theirs = stored ?? sketchOf(graphOf(appliedVersion((await findRecord(run, id)) as ArtefactRecord)));
    if (areAlike(sketch, theirs)) return { id, name };
  }
  return undefined;
}

/** Whether the record with this name has a node that is not among these, without reading its manifest. */
export async function holdsOthersThan(run: Run, name: string, uuids: readonly string[]): Promise<boolean> {
  const [row] = await run(`MATCH (r:${RECORD_LABEL} {name: $name}) RETURN r.holds`, { name });
  const known = new Set(uuids.map(fnv1a));
  return ((row?.[0] ?? []) as unknown[]).some((hash) => !known.has(toNumber(hash)));
}

/** Saves a record in place of the previous one, writing only what has changed. `graph` is the one that it describes. */
export async function saveRecord(
  run: Run,
  record: ArtefactRecord,
  previous: ArtefactRecord | undefined,
  graph: CheckedGraph,
): Promise<void> {
  const { id, name = null, header, nodes, relationships } = record;
  const { json, format, adopts } = encodeManifest(record);
  const notes = name === null ? null : JSON.stringify(record.notes);
  const save = (fields: object) =>
    run(`MERGE (r:${RECORD_LABEL} {artefact: $uuid}) SET r += $fields`, { uuid: previous?.id ?? id, fields });
  if (previous?.id === id && previous.name === record.name && manifests.get(previous) === json) {
    if (notes !== null && !sameJson(previous.notes, record.notes)) await save({ notes });
    return;
  }
  const isSameNodes =
    previous?.name !== undefined &&
    previous.nodes.length === nodes.length &&
    nodes.every(
      ({ storedUuid, uuid }, i) =>
        storedUuid === previous.nodes[i].storedUuid && uuid === previous.nodes[i].uuid,
    );
  await save({
    artefact: id,
    format: BigInt(format),
    name,
    title: header.title,
    description: header.description,
    baseLabel: header.baseLabel,
    nodes: format > 1 ? BigInt(nodes.length) : nodes.length,
    relationships: BigInt(relationships.length),
    adopts: adopts || null,
    manifest: json,
    notes,
    sketch: sketchOf(graph),
    ...(!isSameNodes && { holds: hashesOf(nodes.flatMap(({ storedUuid, uuid }) => [storedUuid, uuid])) }),
  });
}

export async function deleteRecord(run: Run, { id }: ArtefactRecord): Promise<void> {
  await run(`MATCH (r:${RECORD_LABEL} {artefact: $id}) DETACH DELETE r`, { id });
}

export async function listRecords(run: Run): Promise<StoredArtefact[]> {
  const rows = await run(
    `MATCH (r:${RECORD_LABEL})
     RETURN r.artefact, r.name, r.title, r.description, r.baseLabel, toFloat(r.nodes), toFloat(r.relationships)
     ORDER BY r.artefact`,
  );
  return rows.map(
    ([uuid, name, title, description, baseLabel, nodes, relationships]) =>
      ({
        uuid,
        ...(name !== null && { name }),
        title,
        description,
        baseLabel,
        nodes,
        relationships,
      }) as StoredArtefact,
  );
}

/** The text that each record was read from, so that one that has not changed is not written again. */
const manifests = new WeakMap<ArtefactRecord, unknown>();

async function load(run: Run, match: string, parameters: Record<string, unknown>): Promise<ArtefactRecord[]> {
  const rows = await run(`${match} RETURN r.artefact, r.name, r.manifest, r.notes`, parameters);
  return rows.map(([uuid, name, json, notes]) => {
    try {
      const record = {
        ...decodeManifest(String(json)),
        id: String(uuid),
        name: name === null ? undefined : String(name),
        notes: JSON.parse(String(notes ?? "{}")) as Notes,
      };
      manifests.set(record, json);
      return record;
    } catch (cause) {
      const message = `The record of the artefact ${uuid} is damaged. Delete its ${RECORD_LABEL} node, and write the artefact again.`;
      throw new StoreError("query_failed", message, cause);
    }
  });
}

function search(
  run: Run,
  condition: string,
  storedUuids: Iterable<StoredUuid>,
  except = "",
): Promise<ArtefactRecord[]> {
  const match = `MATCH (r:${RECORD_LABEL}) WHERE r.artefact <> $except AND (${condition})`;
  return load(run, match, { hashes: hashesOf(storedUuids), except });
}

/** Records store these hashes in `holds`, so the way in which they are made must never change. */
function hashesOf(storedUuids: Iterable<StoredUuid>): bigint[] {
  return Array.from(new Set(Array.from(new Set(storedUuids), (uuid) => fnv1a(String(uuid)))), BigInt);
}
