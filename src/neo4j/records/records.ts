import { fnv1a } from "../../model/identity.js";
import { StoreError } from "../../model/results/errors.js";
import { describe } from "../../model/results/messages.js";
import { RECORD } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { Holding, Key } from "./holding.js";
import { decodeManifest, encodeManifest } from "./manifest.js";

/** An artefact in a database, as `list` shows it. */
export interface StoredArtefact {
  readonly uuid: string;
  /** The name that it was applied under. One that was only written has none. */
  readonly name?: string;
  readonly title: string | null;
  readonly description: string | null;
  readonly baseLabel: string | null;
  /** How many it had when it was written. */
  readonly nodes: number;
  readonly relationships: number;
}

/**
 * Whether a record's `holds` can be believed. 0.1.0 rewrites a record without knowing of that list, and leaves an
 * integer in `nodes`, where this version puts a float that 0.1.0 reads just as well.
 */
const IS_INDEXED = "(r.format > 1 OR r.nodes IS :: FLOAT)";

/** The record with this uuid, or else with this name. */
export async function findHolding(
  run: Run,
  uuid: string | undefined,
  name?: string,
): Promise<Holding | undefined> {
  if (uuid !== undefined) {
    const [found] = await load(run, `MATCH (r:${RECORD} {artefact: $uuid})`, { uuid: uuid.toLowerCase() });
    if (found) return found;
  }
  return name === undefined ? undefined : (await load(run, `MATCH (r:${RECORD} {name: $name})`, { name }))[0];
}

export async function requireHolding(run: Run, uuidOrName: string): Promise<Holding> {
  const holding = await findHolding(run, String(uuidOrName), String(uuidOrName));
  if (holding) return holding;
  throw new StoreError(
    "not_found",
    `The database holds no artefact ${describe(uuidOrName)}. List its artefacts to see their names and uuids.`,
  );
}

export function loadHoldings(run: Run, uuids: readonly string[]): Promise<Holding[]> {
  return load(run, `UNWIND $uuids AS uuid MATCH (r:${RECORD} {artefact: uuid})`, { uuids });
}

/** The name of the record with this uuid: null if it has none, and undefined if there is no such record. */
export async function nameOfRecord(run: Run, uuid: string): Promise<string | null | undefined> {
  const [row] = await run(`MATCH (r:${RECORD} {artefact: $uuid}) RETURN r.name`, { uuid });
  return row?.[0] as string | null | undefined;
}

/** Every other record that holds one of these nodes, and perhaps a few more. */
export function holdersOf(run: Run, keys: Iterable<Key>, except: string | undefined): Promise<Holding[]> {
  return search(run, `NOT ${IS_INDEXED} OR any(hash IN r.holds WHERE hash IN $hashes)`, keys, except);
}

/** The other records that adopted one of these nodes, or know it by another uuid. */
export function adoptersOf(run: Run, keys: Iterable<Key>, except?: string): Promise<Holding[]> {
  return search(run, "CASE WHEN r.adopts THEN any(hash IN r.holds WHERE hash IN $hashes) END", keys, except);
}

export async function saveRecord(run: Run, holding: Holding, previous: Holding | undefined): Promise<void> {
  const { record, name = null, header, nodes, relationships } = holding;
  const { json, format, adopts } = encodeManifest(holding);
  if (previous?.record === record && previous.name === holding.name && manifests.get(previous) === json)
    return;
  const isSameNodes =
    previous?.name !== undefined &&
    previous.nodes.length === nodes.length &&
    nodes.every(({ key, uuid }, i) => key === previous.nodes[i].key && uuid === previous.nodes[i].uuid);
  const fields = {
    artefact: record,
    format: BigInt(format),
    name,
    title: header.title,
    description: header.description,
    baseLabel: header.baseLabel,
    nodes: format > 1 ? BigInt(nodes.length) : nodes.length,
    relationships: BigInt(relationships.length),
    adopts: adopts || null,
    manifest: json,
    ...(!isSameNodes && { holds: hashesOf(nodes.flatMap(({ key, uuid }) => [key, uuid])) }),
  };
  await run(`MERGE (r:${RECORD} {artefact: $uuid}) SET r += $fields`, {
    uuid: previous?.record ?? record,
    fields,
  });
}

export async function deleteRecord(run: Run, { record }: Holding): Promise<void> {
  await run(`MATCH (r:${RECORD} {artefact: $record}) DETACH DELETE r`, { record });
}

export async function listRecords(run: Run): Promise<StoredArtefact[]> {
  const rows = await run(
    `MATCH (r:${RECORD})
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

/** The text that each holding was read from, so that one that has not changed is not written again. */
const manifests = new WeakMap<Holding, unknown>();

async function load(run: Run, match: string, parameters: Record<string, unknown>): Promise<Holding[]> {
  const rows = await run(`${match} RETURN r.artefact, r.name, r.manifest`, parameters);
  return rows.map(([uuid, name, json]) => {
    try {
      const holding = decodeManifest(String(json), String(uuid), name === null ? undefined : String(name));
      manifests.set(holding, json);
      return holding;
    } catch (cause) {
      const message = `The record of the artefact ${uuid} is damaged. Delete its ${RECORD} node, and write the artefact again.`;
      throw new StoreError("query_failed", message, cause);
    }
  });
}

function search(run: Run, condition: string, keys: Iterable<Key>, except = ""): Promise<Holding[]> {
  const match = `MATCH (r:${RECORD}) WHERE r.artefact <> $except AND (${condition})`;
  return load(run, match, { hashes: hashesOf(keys), except });
}

/** These are stored, so they must never change. */
function hashesOf(keys: Iterable<Key>): bigint[] {
  return Array.from(new Set(Array.from(new Set(keys), (key) => fnv1a(String(key)))), BigInt);
}
