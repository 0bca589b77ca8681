import type { Form } from "../formats/arrows/form.js";
import type { ArrowsOptions } from "../formats/arrows/read/read.js";
import { readArrows } from "../formats/arrows/read/read.js";
import type { ArrowsFile } from "../formats/arrows/rewrite.js";
import { rewriteArrows } from "../formats/arrows/rewrite.js";
import { decode, readText } from "../formats/text.js";
import { graphOf } from "../model/artefact.js";
import { attempt } from "../model/results/result.js";
import type { Artefact } from "../model/types.js";
import { encode } from "./encode.js";
import { readBytes } from "./files.js";
import { formatOfFile } from "./formats.js";

/** An Arrows file that can be written again as it was saved: in its form, its layout and its encoding. */
export interface OpenDrawing extends ArrowsFile {
  /** The bytes of the file with `next` in it. The arguments are those of `rewriteArrows`. */
  bytesFor(next: Artefact, form?: Form, stampAll?: boolean): Uint8Array;
}

export function openDrawing(bytes: Uint8Array, options: ArrowsOptions): OpenDrawing {
  const { text: whole, encoding } = decode(bytes);
  const text = readText(whole);
  const file = { text, ...readArrows(bytes, options) };
  const mark = whole.slice(0, whole.length - text.length);
  return { ...file, bytesFor: (...change) => encode(mark + rewriteArrows(file, ...change), encoding) };
}

/** Whether a file is, by its name or content, in Arrows JSON. */
export function isArrowsFile(path: string, bytes: Uint8Array): boolean {
  return formatOfFile(path, readText(bytes)).name === "arrows";
}

/** The nodes whose uuids the file does not hold. */
export function unstamped({ artefact }: ArrowsFile): number {
  return graphOf(artefact).topology.derived?.size ?? 0;
}

/** The form that a file has once it is stamped. A drawing's captions become names only when that is asked for. */
export function stampedForm({ form, artefact }: ArrowsFile, captionAs?: string): Form {
  if (form.kind === "data") return form;
  const showsBaseLabel = form.showsBaseLabel && artefact.baseLabel !== null;
  return { kind: "drawing", captionsAreNames: form.captionsAreNames || captionAs === "name", showsBaseLabel };
}

/** A file in the drawing form, with `next` in it. Undefined for any other file. */
export async function keepingDrawingForm(path: string, next: Artefact): Promise<Uint8Array | undefined> {
  const bytes = await readBytes(path);
  const file = attempt(() => openDrawing(bytes, {}));
  return file.ok && file.value.form.kind === "drawing"
    ? file.value.bytesFor(next, undefined, true)
    : undefined;
}
