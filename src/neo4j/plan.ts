import type { Drift } from "../model/results/errors.js";
import type { Diff } from "../operations/compare/diff.js";

/** What an apply changes in the database, and what has changed there since the last one. */
export interface Plan extends Diff {
  readonly drift: readonly Drift[];
  /** What the apply does that may not be meant. The command asks before it goes on; `apply` warns. */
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
  readonly message: string;
  /** The uuid of the node that it concerns, or of the node that the relationship starts from. */
  readonly uuid?: string;
  /** The key of the property that it concerns. */
  readonly key?: string;
}

/** How far a write has come, counting nodes and relationships together. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}
