import { graphOf, seal } from "../../model/artefact.js";
import { InvalidError } from "../../model/results/errors.js";
import type { Artefact } from "../../model/types.js";
import { setOwn } from "../../model/values/properties.js";
import { patchJson } from "../json-patch.js";
import type { ArrowsFile } from "./file.js";
import { decodeLink } from "./link.js";
import { isLaidOutNormally } from "./normal-form/recognise.js";
import { rewriteNormally } from "./normal-form/rewrite.js";
import { changedFields } from "./patch/top-level.js";
import { isArtefactJson } from "./read/artefact-json.js";
import type { RawObject } from "./read/document.js";
import { unwrapped } from "./read/document.js";
import type { OutputObject } from "./write/items.js";

/**
 * Changes a file's text as little as it takes to make it hold `next`. The file's history is left as it is. A node whose
 * uuid was only derived stays unstamped, unless `stampAll` is set. A file in normal form stays in normal form, and so
 * has every node stamped.
 */
export function rewriteArrows(file: ArrowsFile, next: Artefact, form = file.form, stampAll = false): string {
  refuseLink(file);
  if (isLaidOutNormally(file.text))
    return rewriteNormally(file, withHistoryOf(file, next), form.kind === "drawing" ? form : file.form);
  const data = JSON.parse(file.text) as RawObject;
  if (isArtefactJson(data)) return patchJson(file.text, data, next);
  const changed = changedFields({ file, raw: unwrapped(data) as RawObject, next, form, stampAll });
  return patchJson(file.text, data, withFields(data, changed));
}

export function refuseLink({ text }: ArrowsFile): void {
  if (decodeLink(text) === undefined) return;
  throw new InvalidError([
    'input: is a link, which cannot be changed in place; save it as a file with "artefact convert"',
  ]);
}

function withHistoryOf(file: ArrowsFile, next: Artefact): Artefact {
  const metadata = { ...next.metadata, provenance: file.artefact.metadata.provenance };
  return seal({ ...next, metadata }, graphOf(next));
}

/** Sets top-level fields. In a wrapped drawing, a field that only the wrapper has is changed there. */
function withFields(data: RawObject, fields: OutputObject): OutputObject {
  if (data.nodes !== undefined) return { ...data, ...fields };
  const [wrapper, drawing] = [{ ...data }, { ...(data.graph as RawObject) }];
  for (const [key, value] of Object.entries(fields))
    setOwn(key in wrapper && !(key in drawing) ? wrapper : drawing, key, value);
  return { ...wrapper, graph: drawing };
}
