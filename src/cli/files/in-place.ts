import type { ArrowsFile } from "../../formats/arrows/file.js";
import { stampedForm } from "../../formats/arrows/file.js";
import type { Form } from "../../formats/arrows/form.js";
import { isLaidOutNormally } from "../../formats/arrows/normal-form/recognise.js";
import type { ArrowsOptions } from "../../formats/arrows/read/read.js";
import { fromArrows, readArrows } from "../../formats/arrows/read/read.js";
import { rewriteArrows } from "../../formats/arrows/rewrite.js";
import { decode, readText } from "../../formats/text.js";
import { graphOf } from "../../model/artefact.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { uuidV7 } from "../../model/identity.js";
import { attempt } from "../../model/results/result.js";
import type { Artefact } from "../../model/types.js";
import { sameJson } from "../../model/values/properties.js";
import { withRenamedMemory } from "../../operations/compare/import/memory.js";
import { formatOfFile, isWorkbook } from "../formats.js";
import { encode } from "./encode.js";
import { readBytes } from "./files.js";

/** An Arrows file that can be written again as it was saved: in its form, its layout and its encoding. */
export interface OpenDrawing extends ArrowsFile {
  readonly bytes: Uint8Array;
  /** The bytes of the file with `next` in it. The arguments are those of `rewriteArrows`. */
  bytesFor(next: Artefact, form?: Form, stampAll?: boolean): Uint8Array;
}

/** Reads an Arrows file so that it can be changed in place. With `isPasted`, the details that its nodes carry are not its own. */
export function openDrawing(bytes: Uint8Array, options: ArrowsOptions, isPasted = false): OpenDrawing {
  const { text: whole, encoding } = decode(bytes);
  const text = readText(whole);
  const file = { text, ...readArrows(bytes, options, isPasted) };
  const mark = whole.slice(0, whole.length - text.length);
  return { ...file, bytes, bytesFor: (...change) => encode(mark + rewriteArrows(file, ...change), encoding) };
}

/** Whether a file is, by its name or content, in Arrows JSON. */
export function isArrowsFile(path: string, bytes: Uint8Array): boolean {
  return !isWorkbook(path, bytes) && formatOfFile(path, readText(bytes)).name === "arrows";
}

/** How many nodes have a uuid that is only derived, and not written in the file. */
export function unstamped({ artefact }: Pick<ArrowsFile, "artefact">): number {
  return graphOf(artefact).topology.derived?.size ?? 0;
}

/**
 * The bytes of an existing drawing once it holds `next`. Undefined unless it is in normal form, or is in the drawing
 * form and is also the source.
 */
export async function keepingDrawingForm(
  path: string,
  next: Artefact,
  isSource: boolean,
): Promise<Uint8Array | undefined> {
  const bytes = await readBytes(path);
  const text = attempt(() => readText(bytes));
  if (!text.ok || !(isSource || isLaidOutNormally(text.value))) return undefined;
  const file = attempt(() => openDrawing(bytes, {}));
  return file.ok && file.value.form.kind === "drawing"
    ? file.value.bytesFor(next, undefined, true)
    : undefined;
}

/** The bytes of a file once it is stamped, or undefined if it needs no change. */
export function stampedBytes(
  file: OpenDrawing,
  { fresh, ...options }: Pick<ArrowsOptions, "namespace" | "captionAs" | "inferTypes"> & { fresh?: boolean },
): Uint8Array | undefined {
  const read =
    options.captionAs || options.inferTypes ? fromArrows(file.text, options).unwrap() : file.artefact;
  return bytesOnceHolding(file, fresh ? withFreshUuids(read) : read, stampedForm(file, options.captionAs));
}

/** The bytes of a file that is to hold `next` with every node stamped, or undefined if it does so already. */
export function bytesOnceHolding(file: OpenDrawing, next: Artefact, form: Form): Uint8Array | undefined {
  if (form.kind === "data" && unstamped(file) === 0 && sameJson(next, file.artefact)) return undefined;
  const stamped = file.bytesFor(next, form, true);
  return Buffer.compare(stamped, file.bytes) === 0 ? undefined : stamped;
}

function withFreshUuids(artefact: Artefact): Artefact {
  const nodes = artefact.graph.nodes.map((node) => ({ ...node, uuid: uuidV7() }));
  const uuids = new Map(artefact.graph.nodes.map(({ uuid }, i) => [uuid, nodes[i].uuid]));
  const metadata = withRenamedMemory(artefact.metadata, uuids);
  return requireArtefact({ ...artefact, uuid: uuidV7(), metadata, graph: { ...artefact.graph, nodes } });
}
