import type { Position } from "../../../model/types.js";
import type { Curve } from "../curve.js";
import type { Rectangle, Size } from "../scene.js";

/** All that Graphviz is told of a graph: numbers, and no text. */
export interface Plan {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly boxes: readonly Size[];
  /** For each relationship, the room that its text takes. */
  readonly lineTexts: readonly (Size | undefined)[];
  /** The frames, each after the one that it lies in, and for each node its own frame. -1 is for none. */
  readonly frames: readonly { readonly title: Size; readonly parent: number }[];
  readonly frameOf: readonly number[];
}

/** Where everything goes. A line runs from the centre of one node to the centre of another, and a loop has none. */
export interface Arrangement {
  readonly positions: readonly Position[];
  readonly curves: readonly (Curve | undefined)[];
  readonly textCentres: readonly (Position | undefined)[];
  readonly frames: readonly { readonly area: Rectangle; readonly title: Position }[];
}

/** The relationships that are no loops. */
export function linesOf({ from, to }: Plan): number[] {
  return [...from.keys()].filter((r) => from[r] !== to[r]);
}
