import type { Properties } from "../../model/types.js";
import type { FinishedRelationships, ParsedGraph, ParsedNode } from "./parsed-graph.js";

/**
 * 64 bits that stand for what a file says, however it is spelled. Stored uuids are derived from it, so it must never
 * change. SHA-256 would take longer than parsing the file.
 */
export function contentHash(parsed: ParsedGraph): string {
  const state = new Int32Array([0x811c9dc5, 0x2545f491]);
  for (const node of parsed.nodes) mixNode(state, node);
  mixRelationships(state, parsed.finishRelationships());
  return state.join();
}

function mixNode(state: Int32Array, { key, uuid, labels, values, appearance }: ParsedNode): void {
  mix(state, key, labels.length);
  if (typeof uuid === "string") mix(state, uuid);
  for (let i = 0; i < labels.length; i++) mix(state, labels[i]);
  mixValues(state, values.properties, appearance);
}

function mixRelationships(state: Int32Array, { relationships, from, to }: FinishedRelationships): void {
  for (let r = 0; r < relationships.length; r++) {
    const { type, properties, appearance } = relationships[r];
    mix(state, type, from[r]);
    mix(state, "", to[r]);
    mixValues(state, properties, appearance);
  }
}

function mixValues(state: Int32Array, properties: Properties | undefined, appearance: unknown): void {
  for (const key in properties) {
    const value = properties[key];
    mix(state, key);
    if (Number.isInteger(value) && Math.abs(value as number) < 2 ** 31) mix(state, "", value as number);
    else mix(state, typeof value === "object" ? JSON.stringify(value) : String(value));
  }
  const caption = (appearance as { caption?: unknown } | undefined)?.caption;
  if (typeof caption === "string") mix(state, caption);
}

/** Takes in a text's characters and then a number, which is its length unless one is given. */
function mix(state: Int32Array, text: string, last = text.length): void {
  let a = state[0];
  let b = state[1];
  for (let i = 0; i <= text.length; i++) {
    const code = i < text.length ? text.charCodeAt(i) : ~last;
    a = Math.imul(a ^ code, 0x01000193);
    b = Math.imul(((b << 13) | (b >>> 19)) + code, 0x5bd1e995);
  }
  state[0] = a ^ (b >>> 15);
  state[1] = b;
}
