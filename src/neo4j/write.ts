import { Batches } from "../formats/cypher/batches.js";
import { escapeName } from "../formats/cypher/escape.js";
import { labelWriter } from "../formats/cypher/labels.js";
import { encoder, packProperties } from "../formats/cypher/parameters.js";
import { graphOf } from "../model/artefact.js";
import { chunks, memoise } from "../model/collections.js";
import { parallelsOf } from "../model/graph/parallels.js";
import { stepsOf } from "../model/provenance.js";
import type { Artefact } from "../model/types.js";
import { isEmpty } from "../model/values/properties.js";
import { sameAt } from "../model/values/values.js";
import { BATCH_SIZE, NODE, RECORD, SLOT } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import { type Pairing, pairBundle } from "./pair.js";
import { loadManifests, manifestOf, saveRecord } from "./record.js";
import { release } from "./release.js";
import { bundleKey, loadBundles, placesOf } from "./stored-relationships.js";

/** How far a write has come, counting nodes and relationships together. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

const encode = encoder();

/** Upserts an artefact, within a transaction that has its turn. */
export async function write(
  run: Run,
  artefact: Artefact,
  onProgress?: (progress: Progress) => void,
): Promise<void> {
  const { nodes, relationships } = artefact.graph;
  const [previous] = await loadManifests(run, [artefact.uuid]);
  const present = await presentNodes(
    run,
    Array.from(nodes, (node) => node.uuid),
  );
  const pairings = await pairRelationships(run, artefact, present);
  const queries = [...nodeQueries(artefact, present), ...relationshipQueries(artefact, pairings)];

  const total = nodes.length + relationships.length;
  let done = total - queries.reduce((sum, { parameters }) => sum + parameters.rows.length, 0);
  for (const { text, parameters } of queries) {
    await run(text, parameters);
    done += parameters.rows.length;
    onProgress?.({ done, total });
  }
  const manifest = manifestOf(
    artefact,
    new Int32Array(relationships.length).map((_, r) => pairings[r]?.slot ?? 0),
  );
  if (previous) await release(run, previous, manifest);
  await saveRecord(run, manifest);
}

/** Which of these nodes the database has. Those that got there without the shared label are given it. */
async function presentNodes(run: Run, uuids: readonly string[]): Promise<Set<string>> {
  // These counts come from the store's own statistics, without a scan.
  const [[all, ours, records]] = (await run(
    `CALL { MATCH (n) RETURN count(n) AS everything }
     CALL { MATCH (n:${NODE}) RETURN count(n) AS ours }
     CALL { MATCH (n:${RECORD}) RETURN count(n) AS records }
     RETURN toFloat(everything), toFloat(ours), toFloat(records)`,
  )) as number[][];
  const present = new Set<string>();
  const note = ([[found]]: unknown[][]) => {
    for (const uuid of found as string[]) present.add(uuid);
  };
  for (const batch of ours > 0 ? chunks(uuids, BATCH_SIZE) : []) {
    note(await run(`UNWIND $batch AS uuid MATCH (:${NODE} {uuid: uuid}) RETURN collect(uuid)`, { batch }));
  }
  const missing = uuids.filter((uuid) => !present.has(uuid));
  if (missing.length > 0 && all > ours + records) {
    const adopt = `MATCH (n) WHERE NOT n:${NODE} AND n.uuid IN $missing
      WITH n.uuid AS uuid, head(collect(n)) AS first SET first:${NODE} RETURN collect(uuid)`;
    note(await run(adopt, { missing }));
  }
  return present;
}

/** For each relationship, the stored one that it is, and its slot. No entry means new, in slot 0. */
async function pairRelationships(run: Run, artefact: Artefact, present: ReadonlySet<string>) {
  const graph = graphOf(artefact);
  const { nodes, relationships, topology } = graph;
  const ends = Array.from(relationships, ({ type }, r) => ({
    from: nodes[topology.from[r]].uuid,
    to: nodes[topology.to[r]].uuid,
    type,
  }));
  const bundles = await loadBundles(
    run,
    ends.filter(({ from, to }) => present.has(from) && present.has(to)),
  );
  const parallels = parallelsOf(graph);
  const pairings: (Pairing | undefined)[] = new Array(relationships.length);
  let earlier: Promise<Map<string, number>> | undefined;

  for (let r = 0; r < relationships.length; r++) {
    const stored = bundles.size > 0 ? bundles.get(bundleKey(ends[r])) : undefined;
    if (pairings[r] || (!stored && !parallels.has(r))) continue;
    const members = parallels.get(r) ?? [r];
    const wanted = members.map((member) => relationships[member]);
    const paired = await pairBundle(wanted, stored ?? [], async (id) => {
      if (!stored) return undefined;
      earlier ??= earlierSlots(run, artefact);
      return (await earlier).get(`${id}\0${bundleKey(ends[r])}`);
    });
    for (const [i, member] of members.entries()) pairings[member] = paired[i];
  }
  return pairings;
}

/** The slots that relationships had, by id, in stored versions of this artefact and those it was edited from. */
async function earlierSlots(run: Run, artefact: Artefact): Promise<Map<string, number>> {
  // Ids last only along the left side of each step.
  const lineage = new Set([artefact.uuid]);
  for (const { uuid, left } of stepsOf(artefact).reverse())
    if (lineage.has(uuid) && left) lineage.add(String(left.uuid));
  const slots = new Map<string, number>();
  for (const manifest of await loadManifests(run, [...lineage].reverse())) {
    for (const [r, place] of placesOf(manifest).entries()) {
      slots.set(`${manifest.relationships[r][0]}\0${bundleKey(place)}`, place.slot);
    }
  }
  return slots;
}

function nodeQueries({ baseLabel, graph }: Artefact, present: ReadonlySet<string>) {
  const labels = labelWriter(baseLabel);
  const created = new Batches(
    (all, properties) => `CREATE (n:${NODE}${all} {uuid: row[0]}) SET n += ${properties}`,
  );
  const updated = new Batches(
    (all, properties) => `MATCH (n:${NODE} {uuid: row[0]}) SET ${all && `n${all}, `}n += ${properties}`,
  );
  for (const node of graph.nodes) {
    const { expression, value } = packProperties(node, "row[1]", encode);
    (present.has(node.uuid) ? updated : created).add(labels(node.labels), expression, [node.uuid, value]);
  }
  return [created, updated].flatMap((batches) => batches.queries(BATCH_SIZE));
}

function relationshipQueries(artefact: Artefact, pairings: readonly (Pairing | undefined)[]) {
  const { nodes, relationships, topology } = graphOf(artefact);
  const name = memoise(escapeName);
  const created = new Batches(
    (type, properties) =>
      `MATCH (a:${NODE} {uuid: row[0]}) MATCH (b:${NODE} {uuid: row[1]})
       CREATE (a)-[r:${type}]->(b)${properties && ` SET r = ${properties}`}`,
  );
  const updated = new Batches(
    (_, properties) => `MATCH ()-[r]->() WHERE elementId(r) = row[0] SET r += ${properties}`,
  );

  for (const [r, relationship] of relationships.entries()) {
    const { stored, slot = 0 } = pairings[r] ?? {};
    const properties =
      slot === (stored?.slot ?? 0) ? relationship.properties : { ...relationship.properties, [SLOT]: slot };
    const values = { properties, types: relationship.types };
    if (stored) {
      if (Object.keys(properties).every((key) => sameAt(stored, values, key))) continue;
      const { expression, value } = packProperties(values, "row[1]", encode);
      updated.add("", expression, [stored.elementId, value]);
      continue;
    }
    const ends = [nodes[topology.from[r]].uuid, nodes[topology.to[r]].uuid];
    const packed = isEmpty(properties) ? undefined : packProperties(values, "row[2]", encode);
    created.add(name(relationship.type), packed?.expression ?? "", packed ? [...ends, packed.value] : ends);
  }
  return [created, updated].flatMap((batches) => batches.queries(BATCH_SIZE));
}
