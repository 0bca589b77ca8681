import type { JsonObject, JsonValue } from "../../../model/types.js";
import { getOwn, sameJson } from "../../../model/values/properties.js";

/** One thing as the base, our side and their side have it. */
export type Three<T> = readonly [base: T, ours: T, theirs: T];

/**
 * Who wins a conflict. With `"keep"`, our values win, and whatever only one side deleted stays. `"neither"` is for a
 * result that will be the base of another merge: it gets a value that no side has, so that it conflicts there again.
 */
export type Winner = "ours" | "theirs" | "keep" | "neither";

/** The version of the side that changed something, or ours if both did. */
export function changedSide<T>([base, ours, theirs]: Three<T>, same: (a: T, b: T) => boolean): T {
  return same(base, ours) && !same(base, theirs) ? theirs : ours;
}

/** Whether both sides changed something, each in its own way. */
export function isConflict<T>([base, ours, theirs]: Three<T>, same: (a: T, b: T) => boolean): boolean {
  return !same(ours, theirs) && !same(base, ours) && !same(base, theirs);
}

/** Merges a JSON object key by key. Gives undefined if no key is left. */
export function mergeEntries(
  [base = {}, ours = {}, theirs = {}]: Three<JsonObject | undefined>,
  choose: (versions: Three<JsonValue | undefined>, key: string) => JsonValue | undefined = (versions) =>
    changedSide(versions, sameJson),
): JsonObject | undefined {
  const entries = Object.keys({ ...ours, ...theirs }).flatMap((key) => {
    const value = choose([getOwn(base, key), getOwn(ours, key), getOwn(theirs, key)], key);
    return value === undefined ? [] : [[key, value] as const];
  });
  return entries.length > 0 ? Object.freeze(Object.fromEntries(entries)) : undefined;
}

/** Maps each of the three versions. */
export function each<T, U>([base, ours, theirs]: Three<T>, part: (version: T) => U): Three<U> {
  return [part(base), part(ours), part(theirs)];
}
