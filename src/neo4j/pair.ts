import { addTo } from "../model/collections.js";
import type { Relationship } from "../model/types.js";
import { valuesKey } from "../model/values/values.js";
import type { StoredRelationship } from "./stored-relationships.js";

export interface Pairing {
  readonly stored: StoredRelationship | undefined;
  readonly slot: number;
}

/**
 * Decides which stored relationship each wanted one is, among those with the same ends and type. One and one are
 * the same. Among several, it takes equal properties, or else having had that slot in an earlier version of the
 * artefact: so a changed value adds nothing, and another artefact's parallel relationship is not overwritten.
 */
export async function pairBundle(
  wanted: readonly Relationship[],
  stored: readonly StoredRelationship[],
  earlierSlot: (id: string) => Promise<number | undefined>,
): Promise<Pairing[]> {
  if (wanted.length === 1 && stored.length === 1) return [{ stored: stored[0], slot: stored[0].slot }];

  const owners = new Map<number, StoredRelationship>();
  const byProperties = new Map<string, StoredRelationship[]>();
  for (const each of stored.toReversed()) {
    owners.set(each.slot, each);
    addTo(byProperties, valuesKey(each), each);
  }
  const partners = wanted.map((values) => byProperties.get(valuesKey(values))?.pop());
  const taken = new Set(partners);
  for (const [i, { id }] of wanted.entries()) {
    if (partners[i]) continue;
    const earlier = owners.get((await earlierSlot(id)) ?? -1);
    if (!taken.has(earlier)) partners[i] = earlier;
    taken.add(earlier);
  }
  // Parallel relationships from pasted Cypher all count as slot 0, so all but the first need one of their own.
  let free = stored.reduce((highest, { slot }) => Math.max(highest, slot + 1), 0);
  return partners.map((partner) => ({
    stored: partner,
    slot: partner && owners.get(partner.slot) === partner ? partner.slot : free++,
  }));
}
