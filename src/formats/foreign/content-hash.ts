import type { Properties } from "../../model/types.js";
import type { Found } from "./found.js";

/**
 * 64 bits that stand for what a file says, however it is spelled. Stored uuids are derived from it, so it must never
 * change. SHA-256 would take longer than parsing the file.
 */
export function contentHash(found: Found): string {
  const state = new Int32Array([0x811c9dc5, 0x2545f491]);
  const addValues = (properties: Properties | undefined, appearance: unknown) => {
    for (const key in properties) {
      const value = properties[key];
      mix(state, key);
      if (Number.isInteger(value) && Math.abs(value as number) < 2 ** 31) mix(state, "", value as number);
      else mix(state, typeof value === "string" ? value : JSON.stringify(value));
    }
    const caption = (appearance as { caption?: unknown } | undefined)?.caption;
    if (typeof caption === "string") mix(state, caption);
  };
  for (const node of found.nodes) {
    mix(state, node.key, node.labels.length);
    if (typeof node.uuid === "string") mix(state, node.uuid);
    for (const label of node.labels) mix(state, label);
    addValues(node.values.properties, node.appearance);
  }
  const { relationships, from, to } = found.links();
  for (let r = 0; r < relationships.length; r++) {
    const { type, properties, appearance } = relationships[r];
    mix(state, type, from[r]);
    mix(state, "", to[r]);
    addValues(properties, appearance);
  }
  return state.join();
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
