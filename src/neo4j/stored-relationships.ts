import { addTo, chunks } from "../model/collections.js";
import type { Values } from "../model/values/values.js";
import { BATCH_SIZE, NODE, SLOT } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import type { Manifest } from "./record.js";
import { type StoredProperties, ValueReader } from "./values.js";

export interface StoredRelationship extends Values {
  readonly elementId: string;
  readonly slot: number;
  readonly raw: StoredProperties;
}

/** Where a relationship is kept: between two uuids, under a type, in a slot. */
export interface Place {
  readonly from: string;
  readonly to: string;
  readonly type: string;
  readonly slot: number;
  readonly keys: readonly string[];
}

type Ends = Pick<Place, "from" | "to">;

export function bundleKey({ from, to, type }: Omit<Place, "slot" | "keys">): string {
  return from + to + type;
}

export function placesOf({ names, nodes, relationships }: Manifest): Place[] {
  return relationships.map(([, from, type, to, slot, keys]) => ({
    from: nodes[from][1],
    to: nodes[to][1],
    type: names[type][0],
    slot,
    keys: names[keys],
  }));
}

/** Every relationship between these pairs of nodes, by `bundleKey`, in a lasting order. */
export async function loadBundles(
  run: Run,
  pairs: readonly Ends[],
): Promise<Map<string, StoredRelationship[]>> {
  const distinct = [...new Map(pairs.map(({ from, to }) => [from + to, [from, to]])).values()];
  const bundles = new Map<string, StoredRelationship[]>();
  for (const rows of chunks(distinct, BATCH_SIZE)) {
    const found = await run(
      `UNWIND range(0, size($rows) - 1) AS i
       MATCH (a:${NODE} {uuid: $rows[i][0]}) MATCH (b:${NODE} {uuid: $rows[i][1]})
       WITH i, a, b SKIP 0
       MATCH (a)-[r]->(b)
       RETURN toFloat(i), type(r), elementId(r) AS id, toFloat(coalesce(r.${SLOT}, 0)), properties(r)
       ORDER BY size(id), id`,
      { rows },
    );
    for (const [i, type, elementId, slot, raw] of found as [
      number,
      string,
      string,
      number,
      StoredProperties,
    ][]) {
      const values = new ValueReader(true).values(
        raw,
        Object.keys(raw).filter((key) => key !== SLOT),
      );
      addTo(bundles, bundleKey({ from: rows[i][0], to: rows[i][1], type }), {
        elementId,
        slot,
        ...values,
        raw,
      });
    }
  }
  return bundles;
}

/** The relationship in each place, if it is still there. */
export async function loadPlaces(
  run: Run,
  places: readonly Place[],
): Promise<(StoredRelationship | undefined)[]> {
  const bySlot = new Map<string, StoredRelationship[]>();
  for (const [key, bundle] of await loadBundles(run, places)) {
    for (const stored of bundle) addTo(bySlot, `${stored.slot} ${key}`, stored);
  }
  return places.map((place) => {
    // Others may have added relationships beside ours, and theirs have no slot either.
    const candidates = bySlot.get(`${place.slot} ${bundleKey(place)}`);
    return (
      candidates?.find(({ properties }) => place.keys.every((key) => Object.hasOwn(properties, key))) ??
      candidates?.[0]
    );
  });
}
