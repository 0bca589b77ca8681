import { derivedUuid, fingerprint } from "../model/identity.js";
import type { GraphNode } from "../model/types.js";
import type { Values } from "../model/values/values.js";
import { keysOf, typedAt } from "../model/values/values.js";
import type { DbNode } from "./db-items.js";
import type { StoredProperties } from "./values.js";
import { matchesStored } from "./values.js";

/**
 * The field of `appearance.extra` that holds a pulled node's `contentHash`. Neo4j reuses element ids, and the hash
 * tells the node that was pulled from a later one with the same id.
 */
export const PULLED = "pulled";

/** The uuid of a node that has none of its own. It lasts as long as the node does, and may then pass to another. */
export function elementUuid(elementId: string, taken: { has(uuid: string): boolean } = new Set()): string {
  return derivedUuid("neo4j", elementId, taken);
}

/** A short hash of what a node says. It is stored in users' files, so it must never change. */
export function contentHash(labels: readonly string[], { properties }: Values): string {
  const keys = Object.keys(properties).sort();
  return fingerprint([labels.toSorted(), keys.map((key) => [key, properties[key]])]).slice(0, 16);
}

/**
 * Whether the stored node at an element id is the one that `node` was pulled from. It is if its content is unchanged
 * since the pull, or if it has all the labels and values of `node`. A file from release 0.1.0 has no content hash, so
 * there it is also enough that `node` has all the labels and values of the stored one.
 */
export function isPulledFrom(node: GraphNode, labels: readonly string[], stored: Values): boolean {
  const hash = node.appearance?.extra?.[PULLED];
  if (hash === contentHash(labels, stored)) return true;
  const own = keysOf(node).filter((key) => !SOURCE_UUID.test(key));
  const theirs = keysOf(stored).filter((key) => key !== "uuid" && !SOURCE_UUID.test(key));
  const agreed = own.filter((key) => matchesStored(typedAt(node, key), typedAt(stored, key))).length;
  const shared = labels.filter((label) => node.labels.includes(label)).length;
  const hasAllOfOurs = agreed === own.length && shared === node.labels.length;
  const hasAllOfTheirs = hash === undefined && agreed === theirs.length && shared === labels.length;
  return agreed > 0 ? hasAllOfOurs || hasAllOfTheirs : hasAllOfOurs && hasAllOfTheirs;
}

const SOURCE_UUID = /^sourceUuid\d*$/;

/**
 * A node's stored properties, with its `uuid` repeated under the key `sourceUuid` if a pull showed it there. Without
 * this, a comparison would find that property missing, and write it.
 */
export function withSourceUuid(
  { storedUuid, raw }: DbNode,
  uuid: string,
  keys: readonly string[],
): StoredProperties {
  const shownAs =
    storedUuid === uuid
      ? undefined
      : keys.find((name) => SOURCE_UUID.test(name) && !Object.hasOwn(raw, name));
  return shownAs === undefined ? raw : { ...raw, [shownAs]: raw.uuid };
}
