import type { Source } from "../records/record.js";
import type { Decision } from "./decide.js";

// How a task relates to the last apply under its name. The cautions and the next record both depend on that.

/** Whether git shows that the file descends from the version that was last applied. */
export function descendsFromLastApply({ task: { previous, hooks } }: Decision): boolean {
  const earlier = previous?.notes.source;
  return earlier !== undefined && (hooks.descendsFrom?.(earlier) ?? false);
}

export function changesAnything({ nodes, relationships }: Decision): boolean {
  return nodes.length + relationships.length > 0;
}

/** Whether two sources are one file: at the same path on one machine, or at the same path in one repository. */
export function isSameFile(a: Source, b: Source): boolean {
  const mayBeOneRepository = !a.repository || !b.repository || a.repository === b.repository;
  return a.checkout === b.checkout || (a.file === b.file && mayBeOneRepository);
}
