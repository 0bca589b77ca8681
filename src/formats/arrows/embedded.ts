import type { Appearance, JsonObject } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";

// When arrows.app saves a drawing, it drops every field that it does not know, except inside the `style` of a node or
// relationship. So all that must outlast a save is embedded there, under the key `artefact`, which the app never shows.

/**
 * How many nodes hold a copy of the artefact's own details. They are called the details nodes. With three, deleting a
 * node or two loses nothing, and a new title still changes few lines.
 */
export const DETAILS_COPIES = 3;

/** What a node or relationship has under `style.artefact`. */
export interface EmbeddedMetadata {
  uuid?: string;
  /** Without this, a node's caption is its name. `"own"` is a caption alone, and `"both"` is name and caption. */
  caption?: "own" | "both";
  /** Where `name` stands among the keys, if it is the caption and was not first. */
  nameAt?: number;
  /** The kind of each value that its text or JSON does not show: `"age: integer, tags: text[]"`. */
  kinds?: string;
  /** The parts of `appearance` that the app would drop. */
  appearance?: Appearance;
  /** Only the details nodes have this. */
  details?: EmbeddedDetails;
}

/** The artefact's own details, as a details node holds them. */
export interface EmbeddedDetails {
  readonly format: number;
  readonly uuid: string;
  readonly title?: string;
  readonly description?: string;
  readonly baseLabel?: string;
  readonly style?: string;
  readonly metadata?: JsonObject;
  readonly appearance?: Appearance;
  readonly captionsAreNames?: boolean;
  readonly showsBaseLabel?: boolean;
}

/** The embedded metadata of a node or relationship in a file. Its fields are checked where they are used. */
export function embeddedIn(item: unknown): EmbeddedMetadata | undefined {
  const embedded = isRecord(item) && isRecord(item.style) ? item.style.artefact : undefined;
  return isRecord(embedded) ? embedded : undefined;
}

/** Whether a node in a file is stamped as the drawing form does it. */
export function hasEmbeddedUuid(node: unknown): boolean {
  return embeddedIn(node)?.uuid !== undefined;
}
