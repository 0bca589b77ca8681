import type { MergeConflict } from "../../../model/results/errors.js";
import { quote } from "../../../model/results/messages.js";
import { conflictInWords } from "../merge/merge-versions.js";

/** What a message calls ours and theirs. */
export const IMPORT_SIDES = { ours: "the drawing", theirs: "the source" };

/** A conflict between a drawing and a source, for someone who has not heard of a merge's base. */
export function importConflictInWords(conflict: MergeConflict): string {
  const { name, what, base, ours, theirs } = conflict;
  if (what !== "deletion")
    return conflictInWords(conflict, [IMPORT_SIDES.ours, IMPORT_SIDES.theirs], base !== undefined);
  const done = (change: unknown) =>
    change === "linked" ? "has a new or changed relationship" : `was ${change}`;
  return `${quote(name)} ${done(ours)} in the drawing, and ${done(theirs)} in the source`;
}
