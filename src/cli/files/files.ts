import {
  chmodSync,
  createReadStream,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { jsonIn } from "../../formats/json.js";
import { readText, refuseOversize } from "../../formats/text.js";
import { firstFew } from "../../model/results/messages.js";
import { attempt } from "../../model/results/result.js";

/** What a message calls a file. */
export function displayName(path: string): string {
  return path === "-" ? "stdin" : path;
}

/** What a message calls several files. */
export function namesOf(paths: readonly string[]): string {
  return firstFew(paths.map(displayName));
}

/** The name that a file's graph has in a database, unless it is given another. */
export function nameOfFile(path: string): string {
  return basename(path, extname(path));
}

/** The title of a page whose graph has none, from the files that it came from. */
export function titleFor(paths: readonly string[]): string {
  const files = paths.filter((path) => path !== "-");
  const names = files.map((path) => nameOfFile(path).replace(/\.(?:nodes|edges|relationships)$/i, ""));
  return [...new Set(names)].join(", ") || "Untitled artefact";
}

/** The bytes of a file, or of stdin for `-`. Reading stops at the limit on input. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const stats = path === "-" ? undefined : statSync(path);
  if (stats?.isFile()) {
    refuseOversize(stats.size);
    return readFileSync(path);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stats ? createReadStream(path) : process.stdin) {
    size += (chunk as Buffer).length;
    refuseOversize(size);
    chunks.push(chunk as Buffer);
  }
  return Buffer.concat(chunks);
}

/** The data in a file's bytes, or undefined if they are no JSON. */
export function jsonOf(bytes: Uint8Array): unknown {
  const text = attempt(() => readText(bytes));
  return text.ok ? jsonIn(text.value) : undefined;
}

/** Whether a file is still as it was read, so that replacing it loses nothing that someone has saved since. */
export function isUnchanged(path: string, bytes: Uint8Array): boolean {
  return existsSync(path) && readFileSync(path).equals(bytes);
}

/**
 * Replaces a file in one step, so that a failure leaves the old one whole. Its mode, and links to it, stay.
 * `lastCheck` runs once the data is on the disk, and can still stop the replacement by throwing.
 */
export function writeAtomically(path: string, data: string | Uint8Array, lastCheck?: () => void): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) {
    writeFileSync(path, data);
    return;
  }
  if (!stats && !existsSync(dirname(path)))
    throw new Error(`there is no folder ${dirname(path)}; make it first`);
  const target = stats ? realpathSync(path) : path;
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 50)}.${process.pid}.${Date.now()}.tmp`,
  );
  try {
    writeFileSync(temporary, data, { flag: "wx", flush: true, mode: stats?.mode });
    if (stats) chmodSync(temporary, stats.mode);
    lastCheck?.();
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
