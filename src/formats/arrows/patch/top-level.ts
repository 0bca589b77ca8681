import type { Artefact } from "../../../model/types.js";
import { isEmpty, isRecord, sameJson, setOwn } from "../../../model/values/properties.js";
import type { RawObject } from "../read/document.js";
import type { OutputObject } from "../write/items.js";
import { ItemWriter } from "../write/items.js";
import { formatFor, topLevel } from "../write/top-level.js";
import type { FileChange } from "./items.js";
import { ItemPatcher } from "./items.js";

/** The top-level fields that a file needs set for a change. A field that is undefined is to be removed. */
export function changedFields(change: FileChange): OutputObject {
  const { file, raw, next, form } = change;
  const oldFormat = ownFieldOf(change)?.format as number | undefined;
  const format = Math.max(oldFormat ?? 1, formatFor(next, form));
  const writer = new ItemWriter(form, next.baseLabel, format > 1 || oldFormat === undefined);
  const changesForm = (file.form.kind === "drawing") !== (form.kind === "drawing");
  const items = new ItemPatcher(change, writer, changesForm || (oldFormat === 1 && format > 1));

  const fields: OutputObject = { nodes: items.nodes() };
  if (raw.relationships || next.graph.relationships.length > 0) fields.relationships = items.relationships();
  const before = topLevel(file.artefact, file.form, format, {}, {});
  const after = topLevel(next, form, format, {}, writer.ownBaseLabel);
  for (const key of Object.keys({ ...before, ...after })) {
    if (key !== "artefact" && mustWrite(change, key, before[key], after[key]))
      setOwn(fields, key, after[key]);
  }
  return { ...fields, artefact: nextOwnField(change, after.artefact as RawObject) };
}

/** Whether the new text has nodes that hold the details. */
function embedsDetails({ form, next }: FileChange): boolean {
  return form.kind === "drawing" && next.graph.nodes.length > 0;
}

function ownFieldOf({ raw }: FileChange): RawObject | undefined {
  return isRecord(raw.artefact) ? raw.artefact : undefined;
}

/** Whether one of the details, such as the title, is to be set at the top level. */
function mustWrite(change: FileChange, key: string, before: unknown, after: unknown): boolean {
  const { file, raw, form } = change;
  const isNeeded = key === "uuid" ? form.kind !== "unstamped" : !sameJson(before, after);
  if (!embedsDetails(change)) {
    // The nodes that held the details until now are gone, or no longer hold them.
    const wouldBeLost = file.form.kind === "drawing" && after !== null;
    return isNeeded || wouldBeLost;
  }
  // A field that the nodes hold is not added to a file that has done without it.
  const isEmbeddingEnough = key === "uuid" || (key !== "style" && !raw.artefact);
  return isNeeded && (key in raw || !isEmbeddingEnough);
}

/**
 * The new value of the top-level key `artefact`, where `whole` is what `toArrows` would write there. A file that has
 * no metadata there gets no more than it needs.
 */
function nextOwnField(change: FileChange, whole: RawObject): RawObject | undefined {
  const { file, next, form } = change;
  const old = ownFieldOf(change);
  const { provenance: _, ...metadata } = next.metadata;
  const hasNoOtherPlace = !embedsDetails(change) && (!isEmpty(metadata) || next.style !== null);
  if (old?.metadata !== undefined || hasNoOtherPlace) {
    const { provenance } = file.artefact.metadata;
    const edited = old?.edited ?? (isEdit(file.artefact, next) || undefined);
    return { ...whole, metadata: { ...metadata, provenance }, edited };
  }
  const mustStateForm = form.kind === "drawing" && (file.form.kind !== "drawing" || !embedsDetails(change));
  if (!old && !mustStateForm && !whole.ownBaseLabel) return undefined;
  return { ...old, format: whole.format, form: whole.form, ownBaseLabel: whole.ownBaseLabel };
}

/** Whether the file will hold work that the program which wrote it could not make again. */
function isEdit(before: Artefact, after: Artefact): boolean {
  const content = (artefact: Artefact) => ({ ...artefact, uuid: "", metadata: {} });
  return !sameJson(content(before), content(after));
}
