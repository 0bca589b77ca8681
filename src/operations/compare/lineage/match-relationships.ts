import { addTo, once } from "../../../model/collections.js";
import { indexById } from "../../../model/graph/ids.js";
import type { Relationship } from "../../../model/types.js";
import { isEmpty } from "../../../model/values/properties.js";
import type { Values } from "../../../model/values/values.js";
import { sameValues, valuesKey } from "../../../model/values/values.js";

type Described = Pick<Relationship, "id" | "type"> & Values;

/** A version's relationships, with their ends as places among the nodes of the base. An end of -1 is a new node. */
export interface RelationshipList {
  readonly relationships: readonly Described[];
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** The relationships with the same ends that are still to be matched, in the base and in the version. */
interface Parallels {
  readonly old: number[];
  readonly now: number[];
}

/** Two versions, with the matches so far. */
interface Matching {
  readonly before: RelationshipList;
  readonly after: RelationshipList;
  /** For each relationship after, its index before, or -1. */
  readonly origins: Int32Array;
  /** For each relationship before, whether it has been matched. */
  readonly isTaken: Uint8Array;
}

/**
 * For each relationship after, the same one before, or -1. A relationship keeps its ends. Among those with the same
 * ends its id tells which it is, unless ids were renumbered, and then its type and values do.
 */
export function matchRelationships(
  before: RelationshipList,
  after: RelationshipList,
  areNodesRenumbered = false,
): Int32Array {
  const sameId = withSameIdAndEnds(before, after);
  const origins = sameId.map((at, r) => (at >= 0 && saysTheSame(before, at, after, r) ? at : -1));
  const isTaken = new Uint8Array(before.from.length);
  for (const origin of origins) if (origin >= 0) isTaken[origin] = 1;
  const groups = unmatchedByEnds(before, after, origins, isTaken);
  const isRenumbered = areNodesRenumbered || showsRenumbering(groups, sameId, before, after);

  const matching = { before, after, origins, isTaken };
  for (const group of groups) matchGroup(group, matching, isRenumbered);
  if (isRenumbered) matchByOrder(groups, origins, after);
  return origins;
}

/** Matches relationships with the same ends, by the surest kind of key first. */
function matchGroup(group: Parallels, matching: Matching, isRenumbered: boolean): void {
  const { old, now } = group;
  const { before, after, origins } = matching;
  const isOnePair = old.length === 1 && now.length === 1;
  if (isOnePair && before.relationships[old[0]].type === after.relationships[now[0]].type) {
    origins[now[0]] = old[0];
    return;
  }
  // A script that leaves a relationship out gives its id to the next, so then content is surer than ids.
  if (isRenumbered || now.length < old.length) matchByKey(group, matching, typeAndValues);
  if (!isRenumbered) matchByKey(group, matching, ({ id }) => id);
  matchByKey(group, matching, typeAndValues);
  matchByKey(group, matching, ({ type }) => type, { needsEqualCounts: true });
  matchByKey(group, matching, valuesIfAny, { needsEqualCounts: true });
}

/**
 * Matches, in order, the remaining relationships that have the same key. Where relationships with one key can still
 * differ, their order only tells which is which if none has been added or removed: that is `needsEqualCounts`.
 */
function matchByKey(
  { old, now }: Parallels,
  { before, after, origins, isTaken }: Matching,
  keyOf: (relationship: Described) => string | undefined,
  { needsEqualCounts = false } = {},
): void {
  const earlier = new Map<string | undefined, number[]>();
  const later = new Map<string | undefined, number[]>();
  for (const r of old) if (!isTaken[r]) addTo(earlier, keyOf(before.relationships[r]), r);
  for (const r of now) if (origins[r] < 0) addTo(later, keyOf(after.relationships[r]), r);
  for (const [key, waiting] of later) {
    const partners = key === undefined ? [] : (earlier.get(key) ?? []);
    if (needsEqualCounts && partners.length !== waiting.length) continue;
    for (const [n, partner] of partners.slice(0, waiting.length).entries()) {
      origins[waiting[n]] = partner;
      isTaken[partner] = 1;
    }
  }
}

/**
 * arrows.app's Import renumbers relationships but keeps their order, and a new one comes last. So one that is listed
 * between the same two as before is the same relationship.
 */
function matchByOrder(groups: readonly Parallels[], origins: Int32Array, after: RelationshipList): void {
  const taken = once(() => new Set(origins));
  for (const { old, now } of groups) {
    for (const r of now) {
      if (origins[r] >= 0 || !/^n\d+$/.test(after.relationships[r].id)) continue;
      const place = origins[r + 1] - 1;
      const followsTheSame = r === 0 || place === 0 ? r === place : origins[r - 1] === place - 1;
      if (followsTheSame && old.includes(place) && !taken().has(place)) origins[r] = place;
    }
  }
}

function withSameIdAndEnds(before: RelationshipList, after: RelationshipList): Int32Array {
  const ids = indexById(before.relationships);
  return after.from.map((from, r) => {
    const at = ids.get(after.relationships[r].id);
    return before.from[at] === from && before.to[at] === after.to[r] ? at : -1;
  });
}

function unmatchedByEnds(
  before: RelationshipList,
  after: RelationshipList,
  origins: Int32Array,
  isTaken: Uint8Array,
): Parallels[] {
  const span = before.to.reduce((most, end) => Math.max(most, end), 0) + 1;
  const endsOf = ({ from, to }: RelationshipList, r: number) =>
    from[r] < 0 || to[r] < 0 || to[r] >= span ? -1 : from[r] * span + to[r];
  const groups = new Map<number, Parallels>();
  for (let r = 0; r < isTaken.length; r++) {
    if (isTaken[r]) continue;
    const group = groups.get(endsOf(before, r));
    if (group) group.old.push(r);
    else groups.set(endsOf(before, r), { old: [r], now: [] });
  }
  for (let r = 0; r < origins.length; r++) if (origins[r] < 0) groups.get(endsOf(after, r))?.now.push(r);
  return [...groups.values()].filter(({ now }) => now.length > 0);
}

/** Whether most ids are new, or some relationship has a new id and is otherwise as it was. */
function showsRenumbering(
  groups: readonly Parallels[],
  sameId: Int32Array,
  before: RelationshipList,
  after: RelationshipList,
): boolean {
  const withNewIds = groups.map(({ old, now }) => ({ old, now: now.filter((r) => sameId[r] < 0) }));
  const keptIds = sameId.reduce((sum, at) => sum + (at >= 0 ? 1 : 0), 0);
  if (withNewIds.reduce((sum, { now }) => sum + now.length, 0) > keptIds) return true;
  return withNewIds.some(({ old, now }) => {
    const earlier = new Set(now.length > 0 ? old.map((r) => typeAndValues(before.relationships[r])) : []);
    return now.some((r) => earlier.has(typeAndValues(after.relationships[r])));
  });
}

function saysTheSame(before: RelationshipList, at: number, after: RelationshipList, r: number): boolean {
  const [old, now] = [before.relationships[at], after.relationships[r]];
  return old.type === now.type && sameValues(old, now);
}

function valuesIfAny(relationship: Described): string | undefined {
  return isEmpty(relationship.properties) ? undefined : valuesKey(relationship);
}

function typeAndValues(relationship: Described): string {
  return valuesKey(relationship) + relationship.type;
}
