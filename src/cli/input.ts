import { readText } from "../formats/text.js";
import type { Artefact } from "../model/types.js";
import { displayName, readBytes } from "./files.js";
import type { DetailFlags, ReadFlags } from "./flags.js";
import { formatOfFile, READABLE } from "./formats.js";
import { at, warningsFor } from "./report.js";

/** Reads an artefact from a file in any format. */
export function load(
  path: string,
  { captionAs, namespace, inferTypes }: ReadFlags,
  details: DetailFlags = {},
): Promise<Artefact> {
  const name = displayName(path);
  return at(name, async () => {
    const options = { ...details, namespace, ...warningsFor(name) };
    const text = readText(await readBytes(path), options);
    if (text.trim() === "") throw new Error(`is empty; expected ${READABLE}`);
    const { read } = formatOfFile(path, text);
    return read(text, { ...options, captionAs, inferTypes });
  });
}
