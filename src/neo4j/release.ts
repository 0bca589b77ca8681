import { Batches } from "../formats/cypher/batches.js";
import { escapeName } from "../formats/cypher/escape.js";
import { databaseBaseLabel, labelText } from "../formats/cypher/labels.js";
import { chunks } from "../model/collections.js";
import { BATCH_SIZE, NODE } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import { listRecords, loadManifests, type Manifest } from "./record.js";
import { bundleKey, loadPlaces, type Place, placesOf } from "./stored-relationships.js";

/** How many nodes and relationships were deleted. */
export interface RemoveSummary {
  readonly nodes: number;
  readonly relationships: number;
}

/** The labels and keys that an artefact wrote on a node or relationship, less those that others hold too. */
interface Claim {
  labels: readonly string[];
  keys: readonly string[];
  readonly place?: Place;
  /** Whether another artefact holds the node or relationship itself. */
  isShared?: boolean;
}

/**
 * Takes back what an artefact wrote, except what another artefact, or its own next version, holds. Something that
 * no artefact holds is still kept whole if other data depends on it: a relationship, label or property from elsewhere.
 */
export async function release(run: Run, manifest: Manifest, successor?: Manifest): Promise<RemoveSummary> {
  const claims = claimsOf(manifest);
  if (successor) concede(claims, successor);
  const others =
    claims.size > 0 ? (await listRecords(run)).filter(({ uuid }) => uuid !== manifest.header.uuid) : [];
  for (const batch of chunks(others, 50)) {
    const uuids = batch.map(({ uuid }) => uuid);
    for (const other of await loadManifests(run, uuids)) concede(claims, other);
  }
  const relationships = await releaseRelationships(
    run,
    [...claims.values()].filter(({ place }) => place),
  );
  const nodes = await releaseNodes(
    run,
    [...claims].filter(([, { place }]) => !place),
  );
  return { nodes, relationships };
}

function claimsOf(manifest: Manifest): Map<string, Claim> {
  const { header, names, nodes } = manifest;
  const base = databaseBaseLabel(header.baseLabel);
  const claims = new Map<string, Claim>();
  for (const [, uuid, labels, keys] of nodes) {
    claims.set(uuid, { labels: base === null ? names[labels] : [...names[labels], base], keys: names[keys] });
  }
  for (const place of placesOf(manifest)) {
    claims.set(`${place.slot} ${bundleKey(place)}`, { labels: [], keys: place.keys, place });
  }
  return claims;
}

function concede(claims: Map<string, Claim>, other: Manifest): void {
  for (const [key, held] of claimsOf(other)) {
    const claim = claims.get(key);
    if (!claim) continue;
    claim.isShared = true;
    claim.labels = claim.labels.filter((label) => !held.labels.includes(label));
    claim.keys = claim.keys.filter((name) => !held.keys.includes(name));
    if (claim.labels.length + claim.keys.length === 0) claims.delete(key);
  }
}

async function releaseRelationships(run: Run, claims: readonly Claim[]): Promise<number> {
  const found = await loadPlaces(
    run,
    claims.map(({ place }) => place as Place),
  );
  const batches = new Batches((action) => `MATCH ()-[x]->() WHERE elementId(x) = row ${action}`);
  let deleted = 0;
  for (const [i, claim] of claims.entries()) {
    const stored = found[i];
    if (stored && claim.isShared) batches.add(removal(claim), "", stored.elementId);
    else if (stored && Object.keys(stored.properties).every((key) => claim.keys.includes(key))) {
      batches.add("DELETE x", "", stored.elementId);
      deleted++;
    }
  }
  for (const { text, parameters } of batches.queries(BATCH_SIZE)) await run(text, parameters);
  return deleted;
}

async function releaseNodes(run: Run, claims: readonly [string, Claim][]): Promise<number> {
  const stripped = new Batches((action) => `MATCH (x:${NODE} {uuid: row}) ${action}`);
  for (const [uuid, claim] of claims) if (claim.isShared) stripped.add(removal(claim), "", uuid);
  for (const { text, parameters } of stripped.queries(BATCH_SIZE)) await run(text, parameters);

  const unheld = claims
    .filter(([, { isShared }]) => !isShared)
    .map(([uuid, { labels, keys }]) => [uuid, labels, keys]);
  let deleted = 0;
  for (const rows of chunks(unheld, BATCH_SIZE)) {
    const [[count]] = await run(
      `UNWIND $rows AS row MATCH (x:${NODE} {uuid: row[0]})
       WHERE NOT (x)--() AND all(label IN labels(x) WHERE label = '${NODE}' OR label IN row[1])
         AND all(key IN keys(x) WHERE key = 'uuid' OR key IN row[2])
       DELETE x RETURN toFloat(count(*))`,
      { rows },
    );
    deleted += count as number;
  }
  return deleted;
}

function removal({ labels, keys }: Claim): string {
  const items = keys.map((key) => `x.${escapeName(key)}`);
  return `REMOVE ${(labels.length > 0 ? [...items, `x${labelText(labels)}`] : items).join(", ")}`;
}
