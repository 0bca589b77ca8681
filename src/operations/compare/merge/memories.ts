import { attempt } from "../../../model/results/result.js";
import type { JsonValue } from "../../../model/types.js";
import { NO_MEMORY, readMemory, sourceOfKey, writeMemory } from "../import/memory.js";
import { mergeGraphs } from "./graphs.js";
import { MergeResolver } from "./resolver.js";
import { sidesByUuid } from "./sides.js";
import type { Three, Winner } from "./three-way.js";
import { each } from "./three-way.js";

/**
 * Where both sides have imported one source, merges what they remember of it, just as their graphs are merged.
 * Undefined for any other entry of the metadata.
 */
export function mergeMemories(
  versions: Three<JsonValue | undefined>,
  key: string,
  winner: Winner,
): string | undefined {
  const [base, ours, theirs] = versions;
  if (sourceOfKey(key) === undefined || ours === undefined || theirs === undefined) return undefined;
  if (ours === theirs || ours === base || theirs === base) return undefined;
  const memories = attempt(() =>
    each(versions, (text) => (text === undefined ? NO_MEMORY : readMemory(text, key))),
  );
  if (!memories.ok) return undefined;
  // A person may yet settle a conflict either way, so the next import must not assume either value.
  const resolver = new MergeResolver(winner === "keep" ? "neither" : winner);
  return writeMemory(mergeGraphs(memories.value[0], ...sidesByUuid(...memories.value), resolver));
}
