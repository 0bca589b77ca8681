import { isRecord } from "../../model/values/properties.js";
import { jsonIn } from "../json.js";

/** The highest version of what is written under the key `artefact`. */
export const FORMAT = 2;

/** How a file holds an artefact. Whatever rewrites the file in place keeps this. */
export interface Form {
  /**
   * Where the nodes have their uuids. The data form shows them as properties, the drawing form embeds them in styles,
   * and an unstamped file has none.
   */
  readonly kind: "data" | "drawing" | "unstamped";
  /** Whether the caption of a node that someone adds is its name. */
  readonly captionsAreNames: boolean;
  /** Whether nodes have the base label among their labels. */
  readonly showsBaseLabel: boolean;
}

export const DATA_FORM: Form = { kind: "data", captionsAreNames: false, showsBaseLabel: true };
export const DRAWING_FORM: Form = { kind: "drawing", captionsAreNames: true, showsBaseLabel: false };

/**
 * Whether a file is just as `toArrows` wrote it, and so can be made again. Only such a file has `artefact.metadata`,
 * because stamping does not add that and arrows.app drops it. A later edit in place sets `artefact.edited`.
 */
export function isWrittenDrawing(text: string): boolean {
  const data = jsonIn(text);
  const own = isRecord(data) && Array.isArray(data.nodes) ? data.artefact : undefined;
  return isRecord(own) && "metadata" in own && !own.edited;
}
