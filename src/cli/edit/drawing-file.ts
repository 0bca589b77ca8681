import { randomUUID } from "node:crypto";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { DRAWING_FORM, type Form } from "../../formats/arrows/form.js";
import { conventionsOf } from "../../formats/arrows/normal-form/rewrite.js";
import {
  detailsNodesFor,
  type FileConventions,
  NEW_FILE,
  writeNormalForm,
} from "../../formats/arrows/normal-form/write.js";
import { type FileVersion, type Patch, patched } from "../../html/editor-protocol.js";
import { memoise } from "../../model/collections.js";
import { createArtefact } from "../../model/create.js";
import { uuidFromName } from "../../model/identity.js";
import { isUnchanged, readBytes, writeAtomically } from "../files/files.js";
import { openDrawing } from "../files/in-place.js";
import type { Committed } from "../git/committed.js";
import { formattingOf, refuseOtherName } from "../work/format-drawing.js";

/** A version of the file, with what it takes to write the next. */
interface Reading {
  readonly bytes: Uint8Array;
  /** What `fmt` would make of those bytes. */
  readonly formatted: Uint8Array;
  readonly file: FileVersion;
  readonly form: Form;
  readonly conventions: FileConventions;
}

/** The file changed while a save was on its way to the disk. */
export class Overtaken extends Error {}

/** The one file that the editor works on. It only ever replaces the bytes that it last read or wrote. */
export class DrawingFile {
  private readonly hash = memoise(uuidFromName);
  private broken: { readonly bytes: Uint8Array; readonly error: unknown } | undefined;

  private constructor(
    readonly path: string,
    private reading: Reading,
  ) {}

  /** Creates the file if it is missing. One that is there stays as it is, even an empty one, until the first save. */
  static async open(path: string): Promise<DrawingFile> {
    if (existsSync(path) && !statSync(path).isFile()) throw new Error("is not an ordinary file");
    const bytes = existsSync(path) ? await readBytes(path) : undefined;
    if (bytes?.length) return new DrawingFile(path, await read(path, bytes));
    refuseOtherName(path);
    const empty = Buffer.from(
      writeNormalForm(createArtefact({ nodes: {} }).unwrap(), DRAWING_FORM, NEW_FILE),
    );
    if (!bytes) writeAtomically(path, empty);
    return new DrawingFile(path, readingOf(bytes ?? empty, empty, { warnings: [] }));
  }

  /** The last version that could be read. */
  get latest(): FileVersion {
    return this.reading.file;
  }

  /** Looks at the disk. Fails while the file is missing or broken. */
  async refresh(): Promise<void> {
    const bytes = await readBytes(this.path);
    if (isSame(bytes, this.reading.bytes)) return;
    if (this.broken && isSame(bytes, this.broken.bytes)) throw this.broken.error;
    try {
      const lastSeen = openDrawing(this.reading.formatted, {});
      this.reading = await read(this.path, bytes, { ...lastSeen, file: lastSeen });
    } catch (error) {
      this.broken = { bytes, error };
      throw error;
    }
  }

  /** Writes the latest version with a patch in it. */
  save(patch: Patch): void {
    const { path, reading } = this;
    const artefact = patched(reading.file.artefact, patch);
    const conventions = {
      ...reading.conventions,
      detailsNodes: [...detailsNodesFor(artefact.graph.nodes, reading.conventions)],
    };
    const bytes = Buffer.from(writeNormalForm(artefact, reading.form, conventions, this.hash));
    refuseReadOnly(path);
    writeAtomically(path, bytes, () => {
      if (!isUnchanged(path, reading.bytes)) throw new Overtaken();
    });
    const file = { ...reading.file, version: randomUUID(), artefact, reformatting: undefined, warnings: [] };
    this.reading = { ...reading, bytes, formatted: bytes, file, conventions };
  }
}

async function read(path: string, bytes: Uint8Array, lastSeen?: Committed): Promise<Reading> {
  const { bytes: formatted, changes, warnings } = await formattingOf(path, bytes, lastSeen);
  return readingOf(bytes, formatted, {
    warnings,
    reformatting: isSame(bytes, formatted) ? undefined : changes,
  });
}

function readingOf(
  bytes: Uint8Array,
  formatted: Uint8Array,
  notes: Pick<FileVersion, "warnings" | "reformatting">,
): Reading {
  const drawing = openDrawing(formatted, {});
  const { artefact, form } = drawing;
  const file = { version: randomUUID(), artefact, captionsAreNames: form.captionsAreNames, ...notes };
  return { bytes, formatted, file, form, conventions: conventionsOf(drawing, form) };
}

/** Replacing a file needs only the folder's permission, so the file's own has to be asked for. */
function refuseReadOnly(path: string): void {
  if ((statSync(path).mode & 0o222) === 0) throw new Error("the file is read-only");
  accessSync(path, constants.W_OK);
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}
