import type { Appearance, JsonObject } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";
import { jsonIn } from "../json.js";

/** The highest version of what is written under the key `artefact`. */
export const FORMAT = 2;

/** How many nodes carry the details: enough that deleting a node or two loses nothing, and few enough that a new title changes few lines. */
export const CARRIERS = 3;

/** How a file holds an artefact. Whatever rewrites the file in place keeps this. */
export interface Form {
  /** Where uuids are: shown as properties, out of sight in styles, or nowhere. */
  readonly kind: "data" | "drawing" | "unstamped";
  /** Whether the caption of a node that someone adds is its name. */
  readonly captionsAreNames: boolean;
  /** Whether nodes have the base label among their labels. */
  readonly showsBaseLabel: boolean;
}

export const DATA_FORM: Form = { kind: "data", captionsAreNames: false, showsBaseLabel: true };
export const DRAWING_FORM: Form = { kind: "drawing", captionsAreNames: true, showsBaseLabel: false };

/** What rides under the key `artefact` of an item's style, which arrows.app keeps and never shows. */
export interface Rider {
  uuid?: string;
  /** Without this, a node's caption is its name. `"own"` is a caption alone, and `"both"` is name and caption. */
  caption?: "own" | "both";
  /** Where `name` stands among the keys, if it is the caption and was not first. */
  nameAt?: number;
  /** The kind of each value that its text or JSON does not show: `"age: integer, tags: text[]"`. */
  kinds?: string;
  /** The parts of `appearance` that the app would drop. */
  appearance?: Appearance;
  details?: RidingDetails;
}

/** The artefact's own details, which a few nodes carry. */
export interface RidingDetails {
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

/** The rider of a node or relationship in a file. Its fields are checked where they are used. */
export function riderOf(item: unknown): Rider | undefined {
  const rider = isRecord(item) && isRecord(item.style) ? item.style.artefact : undefined;
  return isRecord(rider) ? rider : undefined;
}

/** Only the writer gives a file a history: stamping adds none, and arrows.app drops it. An edit in place leaves a mark. */
export function isWrittenDrawing(text: string): boolean {
  const data = jsonIn(text);
  const own = isRecord(data) && Array.isArray(data.nodes) ? data.artefact : undefined;
  return isRecord(own) && "metadata" in own && !own.edited;
}
