import { readText } from "../../formats/text.js";
import type { Artefact } from "../../model/types.js";
import type { DetailFlags, ReadFlags } from "../flags.js";
import type { ReadOptions } from "../formats.js";
import { formatOfFile, onlyWritten, READABLE } from "../formats.js";
import { at, warningsFor } from "../terminal/report.js";
import { displayName, namesOf, readBytes } from "./files.js";

/** The files of one graph: a single file, or all the tables that a command names. */
export interface Source {
  readonly paths: readonly string[];
  /** What a message calls it. */
  readonly name: string;
  /** The bytes of its first file. */
  bytes(): Promise<Uint8Array>;
  read(flags: ReadFlags, details?: DetailFlags): Promise<Artefact>;
}

/** Sorts files into graphs. A file that cannot be opened fails when it is read. */
export async function sourcesOf(paths: readonly string[]): Promise<Source[]> {
  const groups: { path: string; bytes: Promise<Uint8Array> }[][] = [];
  let tables: (typeof groups)[number] | undefined;
  for (const path of paths) {
    const file = { path, bytes: readBytes(path) };
    const text = await file.bytes.then((bytes) => (paths.length > 1 ? readText(bytes) : "")).catch(() => "");
    const isTable = formatOfFile(path, text).readTogether !== undefined;
    if (isTable && tables) tables.push(file);
    else groups.push([file]);
    if (isTable) tables ??= groups.at(-1);
  }
  return groups.map((files) => {
    const own = files.map(({ path }) => path);
    const read = async (flags: ReadFlags, details: DetailFlags = {}) => {
      if (files.length === 1) return parse(own[0], await files[0].bytes, flags, details);
      const texts: [string, string][] = [];
      for (const { path, bytes } of files) {
        const name = displayName(path);
        texts.push([name, await at(name, async () => readText(await bytes, warningsFor(name)))]);
      }
      const { readTogether } = formatOfFile(own[0], texts[0][1]);
      return readTogether?.(
        Object.fromEntries(texts),
        optionsFor(namesOf(own), flags, details),
      ) as Promise<Artefact>;
    };
    return { paths: own, name: namesOf(own), bytes: () => files[0].bytes, read };
  });
}

/** Reads an artefact from a file in any format. */
export function load(path: string, flags: ReadFlags): Promise<Artefact> {
  return at(displayName(path), async () => parse(path, await readBytes(path), flags));
}

export function parse(
  path: string,
  bytes: Uint8Array,
  flags: ReadFlags,
  details: DetailFlags = {},
): Promise<Artefact> {
  const options = optionsFor(displayName(path), flags, details);
  const text = readText(bytes, options);
  if (text.trim() === "") throw new Error(`is empty; expected ${READABLE}`);
  const picture = onlyWritten(text);
  if (picture) throw new Error(`is ${picture}, which cannot be read; give the file that it was made from`);
  return formatOfFile(path, text).read(text, options);
}

function optionsFor(place: string, flags: ReadFlags, details: DetailFlags): ReadOptions {
  const { captionAs, namespace, inferTypes, tidy, columns, header, delimiter } = flags;
  return {
    ...details,
    ...warningsFor(place),
    namespace,
    captionAs,
    inferTypes,
    keepLook: tidy,
    columns,
    header,
    delimiter,
  };
}
