import { readText } from "../formats/text.js";
import type { Artefact } from "../model/types.js";
import { displayName, readBytes } from "./files.js";
import type { DetailFlags, ReadFlags } from "./flags.js";
import { formatOfFile, READABLE } from "./formats.js";
import { at, warningsFor } from "./report.js";

/** Reads an artefact from a file in any format. */
export function load(path: string, flags: ReadFlags, details: DetailFlags = {}): Promise<Artefact> {
  return at(displayName(path), async () => parse(path, await readBytes(path), flags, details));
}

export function parse(
  path: string,
  bytes: Uint8Array,
  flags: ReadFlags,
  details: DetailFlags = {},
): Promise<Artefact> {
  const { captionAs, namespace, inferTypes, tidy } = flags;
  const options = { ...details, namespace, ...warningsFor(displayName(path)) };
  const text = readText(bytes, options);
  if (text.trim() === "") throw new Error(`is empty; expected ${READABLE}`);
  return formatOfFile(path, text).read(text, { ...options, captionAs, inferTypes, keepLook: tidy });
}
