import type { CheckedGraph, Header } from "../../../model/artefact.js";
import type { Artefact } from "../../../model/types.js";
import type { Lineage } from "../../../operations/compare/lineage/lineage.js";

/** An earlier version of the drawing that is being restored, and which of their items are the same. */
export interface Ancestor {
  readonly artefact: Artefact;
  /** The artefact's graph without the app's blank nodes. The indexes in `lineage` refer to this. */
  readonly graph: CheckedGraph;
  readonly lineage: Lineage;
}

/** A change that arrows.app made to the drawing as a whole: losing its details, shifting it, or dropping its style. */
export type Undone = "details" | "shift" | "style";

/** A drawing as it passes from one step of restoring to the next. */
export interface Restoring {
  readonly header: Header;
  readonly graph: CheckedGraph;
  readonly undone: readonly Undone[];
}
