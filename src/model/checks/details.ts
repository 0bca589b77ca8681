import type { Header } from "../artefact.js";
import { uuidV7 } from "../identity.js";
import type { WarningOptions } from "../results/warnings.js";
import type { JsonObject, Metadata, Provenance } from "../types.js";
import { checked } from "./checker.js";
import { warnOfUnknownOptions } from "./options.js";
import { ANYTHING, callback, checkFields, TEXT_OR_NULL } from "./rules.js";

/** The details that you can set on the result of any function that makes an artefact. */
export interface ArtefactOptions extends WarningOptions {
  /** The result's uuid. By default it gets a new one. */
  readonly uuid?: string;
  /** A short name for people to read. */
  readonly title?: string | null;
  /** A longer text for people to read. */
  readonly description?: string | null;
  /**
   * A label that every node is given in a drawing, in Cypher and in Neo4j. The nodes in the artefact do not hold it.
   */
  readonly baseLabel?: string | null;
  /** The name of a viewer theme: `"arrows_default"` or `"sand_talk"`. */
  readonly style?: string | null;
  /** JSON to add to the result's metadata. The key `provenance` is the library's own. */
  readonly metadata?: JsonObject;
  /** The script or person to name in the history. */
  readonly by?: string;
}

const RULES = {
  uuid: ANYTHING,
  title: TEXT_OR_NULL,
  description: TEXT_OR_NULL,
  baseLabel: TEXT_OR_NULL,
  style: TEXT_OR_NULL,
  metadata: ANYTHING,
  by: TEXT_OR_NULL,
  onWarning: callback(),
};

export const DETAIL_FIELDS = ["uuid", "title", "description", "baseLabel", "style", "metadata", "by"];

/** A checked copy of the details among the caller's options. `others` names the rest that the function has. */
export function checkDetails(options: unknown = {}, others: readonly string[] = []): ArtefactOptions {
  warnOfUnknownOptions(options, [...others, ...DETAIL_FIELDS]);
  const { uuid, title, description, baseLabel, style, metadata, by } = checkFields(RULES, options);
  return checked((check) => ({
    uuid: uuid === undefined ? uuid : check.uuid(uuid),
    title: title && check.text(title, "title"),
    description: description && check.text(description, "description"),
    baseLabel: typeof baseLabel === "string" ? check.name(baseLabel, "baseLabel") : baseLabel,
    style: style && check.text(style, "style"),
    metadata: metadata === undefined ? metadata : check.jsonObject(metadata, "metadata"),
    by: typeof by === "string" ? check.text(by, "by") : undefined,
  }));
}

export type HeaderDefaults = Partial<Omit<Header, "metadata">> & { readonly metadata?: JsonObject };

/** The header of a new artefact: checked options, over defaults. */
export function headerFrom(
  details: ArtefactOptions,
  defaults: HeaderDefaults,
  provenance: Provenance,
): Header {
  const pick = (field: "title" | "description" | "baseLabel" | "style") =>
    details[field] === undefined ? (defaults[field] ?? null) : details[field];
  const signed = Object.freeze(details.by === undefined ? provenance : { ...provenance, by: details.by });
  return {
    uuid: details.uuid ?? defaults.uuid ?? uuidV7(),
    title: pick("title"),
    description: pick("description"),
    baseLabel: pick("baseLabel"),
    style: pick("style"),
    metadata: Object.freeze({ ...defaults.metadata, ...details.metadata, provenance: signed }) as Metadata,
    appearance: defaults.appearance,
  };
}
