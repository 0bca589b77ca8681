import { SLOT } from "../../formats/cypher/parallel-clause.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf } from "../../model/artefact.js";
import { addTo, once } from "../../model/collections.js";
import { parallelsOf } from "../../model/graph/parallels.js";
import { stepsOf } from "../../model/provenance.js";
import type { Artefact, Relationship } from "../../model/types.js";
import { NO_VALUES, valuesKey } from "../../model/values/values.js";
import { matchRelationships } from "../../operations/compare/lineage/match-relationships.js";
import type { Run } from "../connection.js";
import { loadRecords } from "../records/queries.js";
import type { ArtefactRecord, Key, RecordedRelationship } from "../records/record.js";
import { placeOf } from "../records/record.js";
import type { DbRelationship } from "../snapshot.js";
import { ownKeys, type Snapshot } from "../snapshot.js";
import type { ValueReader } from "../values.js";
import type { Task } from "./task.js";
import { isThreeWay } from "./task.js";

/** Which stored relationship one of the artefact's is, and what the artefact's last version claimed of it. */
export interface Pairing {
  readonly stored?: DbRelationship;
  readonly recorded?: RecordedRelationship;
  readonly slot: number;
}

const NEW: Pairing = { slot: 0 };

/** Pairs an artefact's relationships with stored ones. `placed` gives those of its last version. */
export async function pairRelationships(
  run: Run,
  snapshot: Snapshot,
  task: Task,
  keys: readonly Key[],
  placed: readonly (DbRelationship | undefined)[],
  reader: ValueReader,
): Promise<Pairing[]> {
  const graph = graphOf(task.artefact);
  const { relationships, topology } = graph;
  const held = task.previous?.relationships ?? [];
  const pairings = isThreeWay(task)
    ? carriedOver(task.previous, graph, keys, placed)
    : new Array<Pairing | undefined>(relationships.length);
  const ends = keys.map((key) => snapshot.nodes.get(key));
  const recordedAs = once(() => new Map(placed.map((stored, r) => [stored, held[r]])));
  const parallels = once(() => parallelsOf(graph));
  const earlier = once(() => earlierSlots(run, task.artefact));

  for (let r = 0; r < relationships.length; r++) {
    if (pairings[r]) continue;
    const { type } = relationships[r];
    const [from, to] = [topology.from[r], topology.to[r]];
    const bundle = snapshot.bundle(ends[from], ends[to], type);
    const members = parallels().get(r) ?? [r];
    if (bundle.length === 0 && members.length === 1) {
      pairings[r] = NEW;
      continue;
    }
    const settled = members.flatMap((member) => pairings[member] ?? []);
    const open = members.filter((member) => !pairings[member]);
    const slots =
      bundle.length > 0 && members.length + bundle.length > 2 && !isThreeWay(task)
        ? await earlier()
        : undefined;
    const paired = pairBundle(
      open.map((member) => relationships[member]),
      bundle,
      settled,
      (id) => slots?.get(id + placeOf(keys[from], keys[to], type, 0)),
      reader,
    );
    for (const [i, pairing] of paired.entries()) {
      pairings[open[i]] = { ...pairing, recorded: pairing.stored && recordedAs().get(pairing.stored) };
    }
  }
  return pairings as Pairing[];
}

/** Under a name, a relationship is first the one that it was at the last apply, even if that has been deleted since. */
function carriedOver(
  previous: ArtefactRecord,
  graph: CheckedGraph,
  keys: readonly Key[],
  placed: readonly (DbRelationship | undefined)[],
) {
  const held = previous.relationships;
  const positions = new Map(previous.nodes.map(({ key }, i) => [key, i]));
  const earlier = keys.map((key) => positions.get(key) ?? -1);
  const origins = matchRelationships(
    {
      relationships: held.map(({ id, type, written = NO_VALUES }) => ({
        id,
        type,
        properties: written.properties,
        types: written.types,
      })),
      from: new Int32Array(held.length).map((_, r) => held[r].from),
      to: new Int32Array(held.length).map((_, r) => held[r].to),
    },
    {
      relationships: graph.relationships,
      from: graph.topology.from.map((at) => earlier[at]),
      to: graph.topology.to.map((at) => earlier[at]),
    },
  );
  // A database cannot change a relationship's type, so there that makes it another.
  return Array.from(origins, (origin, r): Pairing | undefined =>
    held[origin]?.type === graph.relationships[r].type
      ? { stored: placed[origin], recorded: held[origin], slot: held[origin].slot }
      : undefined,
  );
}

/**
 * Decides which stored relationship each wanted one is, among those with the same ends and type. One and one are
 * the same. Among several, it takes equal properties, or else having had that slot in an earlier version of the
 * artefact: so a changed value adds nothing, and another artefact's parallel relationship is not overwritten.
 */
function pairBundle(
  wanted: readonly Relationship[],
  bundle: readonly DbRelationship[],
  settled: readonly Pairing[],
  earlierSlot: (id: string) => number | undefined,
  reader: ValueReader,
): Pairing[] {
  if (wanted.length === 1 && bundle.length === 1 && settled.length === 0)
    return [{ stored: bundle[0], slot: bundle[0].slot }];

  const taken = new Set(settled.map(({ stored }) => stored));
  const owners = new Map<number, DbRelationship | undefined>();
  const [byValues, byPlainValues] = [
    new Map<string, DbRelationship[]>(),
    new Map<string, DbRelationship[]>(),
  ];
  for (const each of bundle.toReversed()) {
    owners.set(each.slot, each);
    const values = reader.values(each.raw, ownKeys(each.raw, SLOT));
    addTo(byValues, valuesKey(values), each);
    if (values.types) addTo(byPlainValues, valuesKey({ properties: values.properties }), each);
  }
  for (const { slot, stored } of settled) owners.set(slot, stored);
  const partners = new Array<DbRelationship | undefined>(wanted.length);
  const pairBy = (candidates: (relationship: Relationship) => (DbRelationship | undefined)[] | undefined) => {
    for (const [i, relationship] of wanted.entries()) {
      const waiting = partners[i] ? undefined : candidates(relationship);
      while (waiting?.length && taken.has(waiting.at(-1))) waiting.pop();
      partners[i] ??= waiting?.pop();
      if (partners[i]) taken.add(partners[i]);
    }
  };
  pairBy((relationship) => byValues.get(valuesKey(relationship)));
  pairBy((relationship) => byPlainValues.get(valuesKey(relationship)));
  pairBy(({ id }) => [owners.get(earlierSlot(id) ?? -1)]);

  // Parallel relationships from pasted Cypher all count as slot 0, so all but the first need one of their own.
  let free = [...owners.keys()].reduce((highest, slot) => Math.max(highest, slot + 1), 0);
  return Array.from(partners, (stored) => ({
    stored,
    slot: stored && owners.get(stored.slot) === stored ? stored.slot : free++,
  }));
}

/** The slots that relationships had, by id, in stored versions of this artefact and those it was edited from. */
async function earlierSlots(run: Run, artefact: Artefact): Promise<Map<string, number>> {
  // Ids last only along the left side of each step.
  const lineage = new Set([artefact.uuid]);
  for (const { uuid, left } of stepsOf(artefact).reverse())
    if (lineage.has(uuid) && left) lineage.add(String(left.uuid));
  const slots = new Map<string, number>();
  for (const { nodes, relationships } of await loadRecords(run, [...lineage].reverse())) {
    for (const { id, from, to, type, slot } of relationships)
      slots.set(id + placeOf(nodes[from].key, nodes[to].key, type, 0), slot);
  }
  return slots;
}
