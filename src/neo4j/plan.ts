import type { Drift } from "../model/results/errors.js";
import { sameJson } from "../model/values/properties.js";
import type { Diff } from "../operations/compare/diff.js";

/** What an apply changes in the database, and what has changed there since the last one. */
export interface Plan extends Diff {
  /** The changes that were made in the database since the last apply. */
  readonly drift: readonly Drift[];
  /** What the apply does that may be a mistake. The command asks before it goes on, whereas `apply` only warns. */
  readonly cautions?: readonly Caution[];
}

/** Something that an apply would do, and that a person should look at first. */
export interface Caution {
  /**
   * - `"overwrite"`: it replaces a value that the last apply under this name did not write.
   * - `"revert"`: it puts back what a later apply had replaced or deleted.
   * - `"other_file"`: the name was last applied from another file.
   * - `"duplicate"`: the database seems to have this graph, or this node, already.
   * - `"left_behind"`: the record of the last apply is gone, so what the artefact has dropped since cannot be deleted.
   */
  readonly kind: "overwrite" | "revert" | "other_file" | "duplicate" | "left_behind";
  /** This says what would happen, for a person to read. */
  readonly message: string;
  /** The uuid of the node that it concerns, or of the node that the relationship starts from. */
  readonly uuid?: string;
  /** The key of the property that it concerns. */
  readonly key?: string;
}

/** The drift in things that the artefact has also changed, in a different way. */
export function conflictsIn({ drift }: Plan): Drift[] {
  return drift.filter(({ conflict }) => conflict);
}

/** Whether two plans would do the same to the database. */
export function hasSameChanges(a: Diff, b: Diff): boolean {
  return sameJson(a.nodes, b.nodes) && sameJson(a.relationships, b.relationships);
}

/** How far a write has come, counting nodes and relationships together. */
export interface Progress {
  /** How many are written so far, including those that needed no change. */
  readonly done: number;
  /** How many the artefact has. */
  readonly total: number;
}
