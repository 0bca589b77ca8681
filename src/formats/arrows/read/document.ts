import type { CheckedFields } from "../../../model/checks/rules.js";
import { ANYTHING, checkFields, oneOf, rule, TEXT_OR_NULL } from "../../../model/checks/rules.js";
import { LIMITS } from "../../../model/limits.js";
import { InvalidError } from "../../../model/results/errors.js";
import { describe } from "../../../model/results/messages.js";
import { freeKey, isRecord, sameJson, setOwn } from "../../../model/values/properties.js";
import { refuseManyItems } from "../../counts.js";
import { FORMAT } from "../form.js";

/** The fields under the top-level key `artefact`, which is where this library writes what is its own. */
const OWN_FIELDS = {
  format: oneOf([1, FORMAT]),
  form: ANYTHING,
  style: TEXT_OR_NULL,
  metadata: ANYTHING,
  edited: ANYTHING,
  /** For nodes that have the base label among their own: its position there, by node uuid. */
  ownBaseLabel: rule<Readonly<Record<string, number>>>(
    "positions by uuid",
    (value) => isRecord(value) && Object.values(value).every(Number.isFinite),
  ),
};
const FIELDS = {
  uuid: ANYTHING,
  diagramName: TEXT_OR_NULL,
  title: TEXT_OR_NULL,
  description: TEXT_OR_NULL,
  base_label: TEXT_OR_NULL,
  caption: ANYTHING,
  style: ANYTHING,
  nodes: rule<readonly unknown[]>("a list", Array.isArray),
  relationships: rule<readonly unknown[] | null>("a list", (value) => value === null || Array.isArray(value)),
  artefact: ANYTHING,
};

/** An object of a file, as it was parsed and before any check. */
export type RawObject = Readonly<Record<string, unknown>>;

/** A drawing whose top level has been checked. `extra` holds the fields that other tools added there. */
export type ArrowsDocument = Omit<CheckedFields<typeof FIELDS>, "artefact"> & {
  readonly nodes: readonly unknown[];
  readonly artefact?: CheckedFields<typeof OWN_FIELDS>;
  readonly extra: Record<string, unknown> | undefined;
};

/** Finds the drawing in parsed data, wrapped or bare, and checks its top level. */
export function openDocument(data: unknown): ArrowsDocument {
  const drawing = unwrapped(data);
  if (!isRecord(drawing) || drawing.nodes === undefined) {
    const found = isRecord(drawing) ? 'an object without "nodes"' : describe(drawing);
    throw new InvalidError([
      `input: expected an Arrows graph, with "nodes" and "relationships", found ${found}`,
    ]);
  }
  refuseNewerFormat(drawing.artefact);
  const extra = extraFields(drawing, (key) => Object.hasOwn(FIELDS, key));
  const unknownInOwn =
    isRecord(drawing.artefact) && extraFields(drawing.artefact, (key) => Object.hasOwn(OWN_FIELDS, key));
  const { nodes = [], artefact, ...fields } = checkFields(FIELDS, drawing);
  refuseManyItems(nodes.length + (fields.relationships?.length ?? 0), LIMITS.storedItems);
  const own = artefact === undefined ? undefined : checkFields(OWN_FIELDS, artefact, "artefact", "format");
  return {
    ...fields,
    nodes,
    artefact: own,
    extra: unknownInOwn ? { ...extra, artefact: unknownInOwn } : extra,
  };
}

export function hasOwnUuid({ uuid }: ArrowsDocument): boolean {
  return uuid !== undefined && uuid !== null;
}

/** Whether the file has the metadata and history that it was written with. arrows.app drops those when it saves. */
export function hasHistory({ artefact }: ArrowsDocument): boolean {
  return artefact?.metadata !== undefined;
}

/** Format 1 has no embedded metadata, so there `style.artefact` is a setting like any other. */
export function mayEmbed({ artefact }: ArrowsDocument): boolean {
  return artefact?.format !== 1;
}

export function refuseNewerFormat(own: unknown): void {
  if (!isRecord(own) || typeof own.format !== "number" || own.format <= FORMAT) return;
  const problem = `the file has format ${own.format}, and this version reads format ${FORMAT}; upgrade artefact-graph`;
  throw new InvalidError([`artefact.format: ${problem}`]);
}

/**
 * Turns `{ graph: drawing, ...others }` into one object, and leaves any other data as it is. If the wrapper and the
 * drawing have different values for a field of another tool, both are kept, the wrapper's under a free key.
 */
export function unwrapped(data: unknown): unknown {
  if (!isRecord(data) || data.nodes !== undefined) return data;
  const { graph, ...wrapper } = data;
  if (!isRecord(graph)) return data;
  const drawing = { ...wrapper, ...graph };
  for (const key in wrapper) {
    if (!Object.hasOwn(FIELDS, key) && !sameJson(wrapper[key], drawing[key])) {
      setOwn(drawing, freeKey(drawing, key), wrapper[key]);
    }
  }
  return drawing;
}

const isShared = (key: string) =>
  key === "id" || key === "properties" || key === "style" || key === "caption";
export const isNodeField = (key: string) => isShared(key) || key === "position" || key === "labels";
export const isRelationshipField = (key: string) =>
  isShared(key) || key === "type" || key === "fromId" || key === "toId";

/** The fields that other tools added to an object. */
export function extraFields(
  raw: RawObject,
  isKnown: (key: string) => boolean,
): Record<string, unknown> | undefined {
  let extra: Record<string, unknown> | undefined;
  for (const key in raw) {
    if (isKnown(key)) continue;
    extra ??= {};
    setOwn(extra, key, raw[key]);
  }
  return extra;
}
