import { extname } from "node:path";
import { readText } from "../../formats/text.js";
import { unreadFormat } from "../../formats/unread.js";
import type { Artefact } from "../../model/types.js";
import type { DetailFlags, ReadFlags } from "../flags.js";
import type { ReadOptions } from "../formats.js";
import {
  choosesReader,
  formatOfFile,
  isWorkbook,
  READABLE,
  tableOptions,
  writeOnlyFormatOf,
} from "../formats.js";
import { at, warningsFor } from "../terminal/report.js";
import { displayName, namesOf, readBytes } from "./files.js";
import { noteDiagram } from "./written-direction.js";

/** The files of one graph: a single file, or the tables that a command names. */
export interface Source {
  readonly paths: readonly string[];
  /** What a message calls it. */
  readonly name: string;
  /** The bytes of its first file. */
  bytes(): Promise<Uint8Array>;
  read(flags: ReadFlags, details?: DetailFlags): Promise<Artefact>;
}

interface OpenFile {
  readonly path: string;
  readonly bytes: Promise<Uint8Array>;
}

const tableReader = () => import("./read-tables.js");

/** Sorts files into graphs. A file that cannot be opened fails when it is read. */
export async function sourcesOf(paths: readonly string[]): Promise<Source[]> {
  const files: OpenFile[] = [];
  for (const path of paths) {
    files.push({ path, bytes: readBytes(path) });
    await files[files.length - 1].bytes.catch(() => undefined);
  }
  const tables = files.length > 1 ? await tablesOfOneGraph(files) : [];
  return files.flatMap((file) => {
    if (!tables.includes(file)) return sourceOf([file]);
    return file === tables[0] ? sourceOf(tables) : [];
  });
}

/** All the tables form one graph, unless several workbooks each hold a whole one. */
async function tablesOfOneGraph(files: readonly OpenFile[]): Promise<OpenFile[]> {
  const tables = await filesWhere(files, async ({ path, bytes }) =>
    isTables(path, await bytes.catch(() => undefined)),
  );
  const workbooks = await filesWhere(tables, async ({ path, bytes }) => isWorkbook(path, await bytes));
  if (workbooks.length < 2) return tables;
  const { holdsWholeGraph } = await tableReader();
  const whole = await filesWhere(workbooks, async ({ path, bytes }) =>
    holdsWholeGraph({ path, bytes: await bytes }),
  );
  return whole.length > 1 ? tables.filter((file) => !whole.includes(file)) : tables;
}

/** The files that pass a test. A broken one does not, and says why when it is read. */
async function filesWhere(
  files: readonly OpenFile[],
  test: (file: OpenFile) => Promise<boolean>,
): Promise<OpenFile[]> {
  const passed = await Promise.all(files.map((file) => test(file).catch(() => false)));
  return files.filter((_, i) => passed[i]);
}

function isTables(path: string, bytes: Uint8Array | undefined, encoding?: string): boolean {
  if (isWorkbook(path, bytes)) return true;
  const extension = extname(path).toLowerCase();
  // Where the extension says what a file is, it need not be decoded.
  if (!bytes || choosesReader(extension)) return formatOfFile(path, "").name === "csv";
  const text = readText(bytes, { encoding });
  return unreadFormat(text, extension) === undefined && formatOfFile(path, text).name === "csv";
}

function sourceOf(files: readonly OpenFile[]): Source {
  const paths = files.map(({ path }) => path);
  const name = namesOf(paths);
  const read = async (flags: ReadFlags, details: DetailFlags = {}) => {
    if (files.length === 1) return parse(paths[0], await files[0].bytes, flags, details);
    const opened = [];
    for (const { path, bytes } of files)
      opened.push({ path, bytes: await at(displayName(path), () => bytes) });
    return (await tableReader()).readTableFiles(
      opened,
      tableOptions(optionsFor(name, flags, details)),
      flags.explain,
    );
  };
  return { paths, name, bytes: () => files[0].bytes, read };
}

/** Reads an artefact from a file in any format. */
export function load(path: string, flags: ReadFlags): Promise<Artefact> {
  return at(displayName(path), async () => parse(path, await readBytes(path), flags));
}

/** Reads an artefact from a file's bytes, in whichever format its name or content shows. */
export async function parse(
  path: string,
  bytes: Uint8Array,
  flags: ReadFlags,
  details: DetailFlags = {},
): Promise<Artefact> {
  const options = optionsFor(displayName(path), flags, details);
  if (bytes.length > 0 && isTables(path, bytes, flags.encoding))
    return (await tableReader()).readTableFiles([{ path, bytes }], tableOptions(options), flags.explain);
  const text = readText(bytes, options);
  if (text.trim() === "") throw new Error(`is empty; expected ${READABLE}`);
  const writeOnly = writeOnlyFormatOf(text);
  if (writeOnly)
    throw new Error(`is ${writeOnly}, which cannot be read; give the file that it was made from`);
  const unread = unreadFormat(text, extname(path));
  if (unread) throw new Error(unread);
  const format = formatOfFile(path, text);
  noteDiagram(path, text, format.name);
  return format.read(text, options);
}

function optionsFor(place: string, flags: ReadFlags, details: DetailFlags): ReadOptions {
  const { captionAs, namespace, inferTypes, tidy, columns, header, delimiter, table, skipBadRows, encoding } =
    flags;
  return {
    ...details,
    ...warningsFor(place),
    namespace,
    captionAs,
    inferTypes,
    keepLook: tidy ?? flags.keepLook,
    keepDotLook: flags.keepLook,
    columns,
    header,
    delimiter,
    tables: table,
    skipBadRows,
    encoding,
  };
}
