import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { v7 } from "uuid";
import type { Header } from "./artefact.js";
import { memoise } from "./collections.js";
import type { Graph } from "./types.js";

const UUID_V7 = /^[0-9a-f]{8}-[0-9a-f]{4}-7[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/;
const ANY_UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const HEX = "0123456789abcdef";
/** Where the two digits of each byte stand in a uuid. */
const DIGIT_OFFSETS = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
const letters = Array.from({ length: 36 }, () => "-".charCodeAt(0));
const encoder = new TextEncoder();
const scratch = new Uint8Array(1024);
const scratchOf = memoise((length: number) => scratch.subarray(0, length));

/**
 * Makes a new UUIDv7. It begins with the current time, so a uuid from an earlier millisecond is lower.
 *
 * @example
 * ```ts
 * import { isUuidV7, uuidV7 } from "artefact-graph";
 *
 * console.log(isUuidV7(uuidV7())); // => true
 * console.log(uuidV7() === uuidV7()); // => false
 * ```
 */
export function uuidV7(): string {
  return formatUuid(v7(undefined, scratch));
}

/**
 * Whether a value is a UUIDv7 in lower case, which is the only kind of uuid that an artefact holds.
 *
 * @example
 * ```ts
 * import { isUuidV7 } from "artefact-graph";
 *
 * console.log(isUuidV7("01890a5d-ac96-774b-bcce-b302099a8057")); // => true
 * console.log(isUuidV7("9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d")); // => false
 * ```
 */
export function isUuidV7(value: unknown): value is string {
  return typeof value === "string" && UUID_V7.test(value);
}

/**
 * Gives the uuid that a name always has, so that separate scripts can agree on a node. It is the first 122 bits of the
 * name's SHA-256, in order, around the version and variant bits. The Elixir library derives the same uuids.
 *
 * It has the layout of a UUIDv7, but no real time in it. When a join keeps the lower of two uuids, this one nearly
 * always loses to one from `uuidV7`. To keep it, put its graph first and pass `keepUuid: "left"`.
 *
 * @example
 * ```ts
 * import { uuidFromName } from "artefact-graph";
 *
 * console.log(uuidFromName("people/ada")); // => 082835b1-b449-7a22-813f-0a5c201f7c75
 * ```
 */
export function uuidFromName(name: string): string {
  const hash = sha256(utf8(name));
  // Back to front, so that each byte still has its unshifted neighbour to take bits from.
  for (let i = 15; i > 8; i--) hash[i] = (hash[i - 1] << 2) | (hash[i] >> 6);
  hash[8] = 0x80 | ((hash[7] & 0x0f) << 2) | (hash[8] >> 6);
  hash[7] = (hash[6] << 4) | (hash[7] >> 4);
  hash[6] = 0x70 | (hash[6] >> 4);
  return formatUuid(hash);
}

/** A text's UTF-8 bytes, which the next call may overwrite. Encoding a short name the usual way costs more than hashing it. */
function utf8(text: string): Uint8Array {
  const { length } = text;
  if (length * 3 > scratch.length) return encoder.encode(text);
  for (let i = 0; i < length; i++) {
    const code = text.charCodeAt(i);
    if (code > 127) return scratchOf(encoder.encodeInto(text, scratch).written);
    scratch[i] = code;
  }
  return scratchOf(length);
}

/** Sixteen bytes as a uuid, made as one string and not joined from twenty. */
function formatUuid(bytes: Uint8Array): string {
  for (let i = 0; i < 16; i++) {
    letters[DIGIT_OFFSETS[i]] = HEX.charCodeAt(bytes[i] >> 4);
    letters[DIGIT_OFFSETS[i] + 1] = HEX.charCodeAt(bytes[i] & 15);
  }
  return String.fromCharCode.apply(null, letters);
}

/** The identity that a value from elsewhere stands for, if it is a uuid of any version or case. */
export function identityOf(value: unknown): string | undefined {
  if (typeof value !== "string" || !ANY_UUID.test(value)) return undefined;
  const lower = value.toLowerCase();
  return UUID_V7.test(lower) ? lower : uuidFromName(lower);
}

export function uuidInNamespace(namespace: string, id: string): string {
  return uuidFromName(namespace === "" ? id : `${namespace}/${id}`);
}

/** The identity of a drawn node that has none of its own, stepping past any that are taken. */
export function derivedUuid(namespace: string, id: string, taken: { has(uuid: string): boolean }): string {
  let uuid = uuidInNamespace(namespace, id);
  while (taken.has(uuid)) uuid = uuidFromName(uuid);
  return uuid;
}

/** A hash of JSON data. Stored uuids are derived from it, so its result must never change. */
export function fingerprint(data: unknown): string {
  return bytesToHex(sha256(encoder.encode(JSON.stringify(data))));
}

/** The uuid that an artefact with these details and this graph always has. Its history does not count. */
export function contentUuid(header: Header, { nodes, relationships }: Graph): string {
  const { title, description, baseLabel, style, appearance } = header;
  const metadata = { ...header.metadata, provenance: undefined };
  return uuidFromName(
    fingerprint([title, description, baseLabel, style, metadata, appearance, nodes, relationships]),
  );
}

/** A quick hash of 32 bits, for choosing among a few things. Records and colours depend on it, so it must never change. */
export function fnv1a(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
