import type { CheckedGraph } from "../../model/artefact.js";
import { graphOf } from "../../model/artefact.js";
import { addTo, once } from "../../model/collections.js";
import { parallelsOf } from "../../model/graph/parallels.js";
import { stepsOf } from "../../model/provenance.js";
import type { Artefact, Relationship } from "../../model/types.js";
import { NO_VALUES, valuesKey } from "../../model/values/values.js";
import { matchRelationships } from "../../operations/compare/lineage/match-relationships.js";
import { SLOT } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { DbRelationship } from "../db-items.js";
import { ownKeys } from "../db-items.js";
import { loadRecords } from "../records/queries.js";
import type { ArtefactRecord, RecordedRelationship, StoredUuid } from "../records/record.js";
import { relationshipId } from "../records/record.js";
import type { Snapshot } from "../snapshot.js";
import type { ValueReader } from "../values.js";
import type { Task } from "./task.js";
import { isThreeWay } from "./task.js";

/** The counterparts of one of the artefact's relationships, and the slot that it is to have. */
export interface Pairing {
  readonly stored?: DbRelationship;
  readonly recorded?: RecordedRelationship;
  readonly slot: number;
}

const NEW: Pairing = { slot: 0 };

/**
 * Pairs each relationship of an artefact with a stored one, where there is one. A relationship has no uuid, so this
 * goes by the record first, and then by ends, type and values.
 */
export async function pairRelationships(
  run: Run,
  snapshot: Snapshot,
  task: Task,
  storedUuids: readonly StoredUuid[],
  storedForRecorded: readonly (DbRelationship | undefined)[],
  reader: ValueReader,
): Promise<Pairing[]> {
  const graph = graphOf(task.artefact);
  const { relationships, topology } = graph;
  const recorded = task.previous?.relationships ?? [];
  const pairings = isThreeWay(task)
    ? pairWithLastApply(task.previous, graph, storedUuids, storedForRecorded)
    : new Array<Pairing | undefined>(relationships.length);
  const storedNodes = storedUuids.map((uuid) => snapshot.nodes.get(uuid));
  const recordedForStored = once(() => new Map(storedForRecorded.map((stored, r) => [stored, recorded[r]])));
  const parallels = once(() => parallelsOf(graph));
  const loadEarlierSlots = once(() => earlierSlots(run, task.artefact));

  for (let r = 0; r < relationships.length; r++) {
    if (pairings[r]) continue;
    const { type } = relationships[r];
    const [from, to] = [topology.from[r], topology.to[r]];
    const stored = snapshot.between(storedNodes[from], storedNodes[to], type);
    const group = parallels().get(r) ?? [r];
    if (stored.length === 0 && group.length === 1) {
      pairings[r] = NEW;
      continue;
    }
    const unpaired = group.filter((member) => !pairings[member]);
    const hasChoice = stored.length > 0 && group.length + stored.length > 2;
    const slots = hasChoice && !isThreeWay(task) ? await loadEarlierSlots() : undefined;
    const paired = pairParallel(
      unpaired.map((member) => relationships[member]),
      stored,
      group.flatMap((member) => pairings[member] ?? []),
      (id) => slots?.get(slotLookup(id, storedUuids[from], storedUuids[to], type)),
      reader,
    );
    for (const [i, pairing] of paired.entries())
      pairings[unpaired[i]] = {
        ...pairing,
        recorded: pairing.stored && recordedForStored().get(pairing.stored),
      };
  }
  return pairings as Pairing[];
}

/** Pairs each relationship with the one that it was at the last apply, even if the database has since deleted that. */
function pairWithLastApply(
  previous: ArtefactRecord,
  graph: CheckedGraph,
  storedUuids: readonly StoredUuid[],
  storedForRecorded: readonly (DbRelationship | undefined)[],
): (Pairing | undefined)[] {
  const recorded = previous.relationships;
  const indexByUuid = new Map(previous.nodes.map(({ storedUuid }, i) => [storedUuid, i]));
  const indexInRecord = storedUuids.map((uuid) => indexByUuid.get(uuid) ?? -1);
  const origins = matchRelationships(
    {
      relationships: recorded.map(({ id, type, written = NO_VALUES }) => ({
        id,
        type,
        properties: written.properties,
        types: written.types,
      })),
      from: new Int32Array(recorded.length).map((_, r) => recorded[r].from),
      to: new Int32Array(recorded.length).map((_, r) => recorded[r].to),
    },
    {
      relationships: graph.relationships,
      from: graph.topology.from.map((at) => indexInRecord[at]),
      to: graph.topology.to.map((at) => indexInRecord[at]),
    },
  );
  // Neo4j cannot change a relationship's type, so one with a new type has to be deleted and created.
  return Array.from(origins, (origin, r) =>
    recorded[origin]?.type === graph.relationships[r].type
      ? { stored: storedForRecorded[origin], recorded: recorded[origin], slot: recorded[origin].slot }
      : undefined,
  );
}

/**
 * Pairs wanted relationships with stored ones that have the same ends and type. If each side has just one, they are
 * the same. Otherwise a pair needs equal values, or the wanted one must have had that slot in an earlier version of the
 * artefact. So a changed value adds no relationship, and another artefact's parallel relationship is not overwritten.
 */
function pairParallel(
  wanted: readonly Relationship[],
  stored: readonly DbRelationship[],
  alreadyPaired: readonly Pairing[],
  earlierSlot: (id: string) => number | undefined,
  reader: ValueReader,
): Pairing[] {
  if (wanted.length === 1 && stored.length === 1 && alreadyPaired.length === 0)
    return [{ stored: stored[0], slot: stored[0].slot }];

  const { byValues, byUntypedValues } = indexByValues(stored, reader);
  const occupants = slotOccupants(stored, alreadyPaired);
  const taken = new Set(alreadyPaired.map((pairing) => pairing.stored));
  const partners = new Array<DbRelationship | undefined>(wanted.length);
  const pairBy = (
    candidatesOf: (relationship: Relationship) => (DbRelationship | undefined)[] | undefined,
  ) => {
    for (const [i, relationship] of wanted.entries()) {
      if (partners[i]) continue;
      const candidates = candidatesOf(relationship) ?? [];
      while (candidates.length > 0 && taken.has(candidates.at(-1))) candidates.pop();
      partners[i] = candidates.pop();
      if (partners[i]) taken.add(partners[i]);
    }
  };
  pairBy((relationship) => byValues.get(valuesKey(relationship)));
  pairBy((relationship) => byUntypedValues.get(valuesKey(relationship)));
  pairBy(({ id }) => [occupants.get(earlierSlot(id) ?? -1)]);

  // Parallel relationships from pasted Cypher all count as slot 0, so all but the oldest need a new slot.
  let freeSlot = [...occupants.keys()].reduce((highest, slot) => Math.max(highest, slot + 1), 0);
  return Array.from(partners, (partner) => ({
    stored: partner,
    slot: partner && occupants.get(partner.slot) === partner ? partner.slot : freeSlot++,
  }));
}

/** Groups stored relationships by their values, with and without value types. The oldest of each group is last. */
function indexByValues(stored: readonly DbRelationship[], reader: ValueReader) {
  const byValues = new Map<string, DbRelationship[]>();
  const byUntypedValues = new Map<string, DbRelationship[]>();
  for (const each of stored.toReversed()) {
    const values = reader.values(each.raw, ownKeys(each.raw, SLOT));
    addTo(byValues, valuesKey(values), each);
    if (values.types) addTo(byUntypedValues, valuesKey({ properties: values.properties }), each);
  }
  return { byValues, byUntypedValues };
}

/** Which relationship keeps each slot: the one that is paired already, or else the oldest. */
function slotOccupants(
  stored: readonly DbRelationship[],
  alreadyPaired: readonly Pairing[],
): Map<number, DbRelationship | undefined> {
  const occupants = new Map<number, DbRelationship | undefined>();
  for (const each of stored.toReversed()) occupants.set(each.slot, each);
  for (const pairing of alreadyPaired) occupants.set(pairing.slot, pairing.stored);
  return occupants;
}

/** What `earlierSlots` files a relationship under. */
function slotLookup(id: string, from: StoredUuid, to: StoredUuid, type: string): string {
  return id + relationshipId(from, to, type, 0);
}

/** The slots that relationships had in stored versions of this artefact, and of those that it was edited from. */
async function earlierSlots(run: Run, artefact: Artefact): Promise<Map<string, number>> {
  // An operation keeps the ids of its left input only, so only that line of ancestors is followed.
  const lineage = new Set([artefact.uuid]);
  for (const { uuid, left } of stepsOf(artefact).reverse())
    if (lineage.has(uuid) && left) lineage.add(String(left.uuid));
  const slots = new Map<string, number>();
  for (const { nodes, relationships } of await loadRecords(run, [...lineage].reverse())) {
    for (const { id, from, to, type, slot } of relationships)
      slots.set(slotLookup(id, nodes[from].storedUuid, nodes[to].storedUuid, type), slot);
  }
  return slots;
}
