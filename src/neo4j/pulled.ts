import { derivedUuid, fingerprint } from "../model/identity.js";
import type { GraphNode } from "../model/types.js";
import type { Values } from "../model/values/values.js";
import { keysOf, typedAt } from "../model/values/values.js";
import type { DbNode } from "./snapshot.js";
import type { StoredProperties } from "./values.js";
import { standsFor } from "./values.js";

/** The field of `appearance.extra` by which a pulled node is told from a later one that got its element id. */
export const PULLED = "pulled";

/** The uuid of a node that has none of its own. It lasts as long as the node does, and may then pass to another. */
export function elementUuid(elementId: string, taken: { has(uuid: string): boolean } = new Set()): string {
  return derivedUuid("neo4j", elementId, taken);
}

/** A short hash of what a node says. It is stored in users' files, so it must never change. */
export function contentMark(labels: readonly string[], { properties }: Values): string {
  const keys = Object.keys(properties).sort();
  return fingerprint([labels.toSorted(), keys.map((key) => [key, properties[key]])]).slice(0, 16);
}

/**
 * Whether the node at an element id is the one that was pulled from there: it still says what it said then, or it has
 * only gained. A file from 0.1.0 does not tell what it said then, so there it may also be ours that has gained.
 */
export function isPulledFrom(node: GraphNode, labels: readonly string[], stored: Values): boolean {
  const mark = node.appearance?.extra?.[PULLED];
  if (mark === contentMark(labels, stored)) return true;
  const own = keysOf(node).filter((key) => !SOURCE_UUID.test(key));
  const theirs = keysOf(stored).filter((key) => key !== "uuid" && !SOURCE_UUID.test(key));
  const agreed = own.filter((key) => standsFor(typedAt(node, key), typedAt(stored, key))).length;
  const shared = labels.filter((label) => node.labels.includes(label)).length;
  const hasAllOfOurs = agreed === own.length && shared === node.labels.length;
  const hasAllOfTheirs = mark === undefined && agreed === theirs.length && shared === labels.length;
  return agreed > 0 ? hasAllOfOurs || hasAllOfTheirs : hasAllOfOurs && hasAllOfTheirs;
}

const SOURCE_UUID = /^sourceUuid\d*$/;

/** A pull shows a `uuid` that is no UUIDv7 as `sourceUuid`. That is the node's own `uuid`, and not a second property. */
export function withSourceUuid(
  { key, raw }: DbNode,
  uuid: string,
  keys: readonly string[],
): StoredProperties {
  const shownAs =
    key === uuid ? undefined : keys.find((name) => SOURCE_UUID.test(name) && !Object.hasOwn(raw, name));
  return shownAs === undefined ? raw : { ...raw, [shownAs]: raw.uuid };
}
