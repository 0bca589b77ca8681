import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { ArrowsFile } from "../../formats/arrows/file.js";
import { isLaidOutNormally } from "../../formats/arrows/normal-form/recognise.js";
import type { EarlierVersion } from "../../formats/arrows/restore/restore.js";
import { restoreDrawing } from "../../formats/arrows/restore/restore.js";
import { attempt } from "../../model/results/result.js";
import { openDrawing } from "../files/in-place.js";
import { mergeFiles } from "../work/merge-files.js";
import { askGit } from "./git.js";

/** How many commits to search back for a version from which to restore what arrows.app lost. */
const MOST_COMMITS = 20;

/** What git knows of a drawing. `file` is its last version in normal form, or else its last version. */
export interface Committed extends EarlierVersion {
  readonly file: ArrowsFile;
}

/**
 * The last version that git has of the drawing with this path and uuid, which may only have been added or merged so far.
 * If raw exports from the app were committed after a version in normal form, the result is what formatting each of
 * them in turn would have given.
 */
export async function committedVersion(path: string, uuid: string): Promise<Committed | undefined> {
  const history = new FileHistory(path);
  const mergeInProgress = await history.mergeInProgress();
  const pending = mergeInProgress ?? history.open(history.inIndex(0));
  if (pending && isLaidOutNormally(pending.text)) return { ...pending, file: pending };
  return latestCommitted(history, uuid, mergeInProgress) ?? (pending && { ...pending, file: pending });
}

/** As `committedVersion`, but leaves out a version that has only been added, or is being merged. */
export function versionInHead(path: string, uuid: string): Committed | undefined {
  return latestCommitted(new FileHistory(path), uuid);
}

/** If no committed version is in normal form, this gives `mergeInProgress`, or else the latest commit's version. */
function latestCommitted(
  history: FileHistory,
  uuid: string,
  mergeInProgress?: ArrowsFile,
): Committed | undefined {
  const exports: ArrowsFile[] = [];
  for (const file of history.committed(uuid)) {
    if (isLaidOutNormally(file.text)) {
      const format = (earlier: EarlierVersion, next: ArrowsFile) =>
        restoreDrawing(next, earlier, { isFormatting: true });
      return { ...exports.reduceRight(format, file), file };
    }
    exports.push(file);
    // A program wrote this version anew, so the ones before it say nothing about it.
    if (file.hasHistory) break;
  }
  const file = mergeInProgress ?? exports[0];
  return file && { ...file, file };
}

/** The versions that git has of one file. Outside a repository there are none. */
class FileHistory {
  private readonly folder: string;
  private readonly name: string;

  constructor(path: string) {
    const real = realpathSync(path);
    [this.folder, this.name] = [dirname(real), `./${basename(real)}`];
  }

  /** Stage 0 is what was added. During a conflict, 1, 2 and 3 are the base, ours and theirs. */
  inIndex(stage: number): Buffer | undefined {
    return this.read(`:${stage}:${this.name}`);
  }

  /** While the file has a conflict, this is the merged drawing that the person was given to mend. */
  async mergeInProgress(): Promise<ArrowsFile | undefined> {
    const ours = this.inIndex(2);
    const theirs = ours && this.inIndex(3);
    if (!ours || !theirs) return undefined;
    const version = (bytes: Uint8Array) => ({ name: this.name, path: "drawing.json", bytes });
    const versions = [version(this.inIndex(1) ?? new Uint8Array()), version(ours), version(theirs)] as const;
    return this.open((await mergeFiles(versions, "keep").catch(() => undefined))?.bytes);
  }

  /** The committed versions that can be read, the latest first. The last may be from before the file was renamed. */
  *committed(uuid: string): Generator<ArrowsFile> {
    const log = this.ask(
      "rev-list",
      "--first-parent",
      `--max-count=${MOST_COMMITS}`,
      "HEAD",
      "--",
      this.name,
    );
    const commits = log.match(/\w+/g) ?? [];
    for (const commit of commits) {
      const file = this.open(this.read(`${commit}:${this.name}`));
      if (file) yield file;
    }
    const renamed = this.underFormerName(commits.length > 0 ? `${commits.at(-1)}^` : "HEAD", uuid);
    if (renamed) yield renamed;
  }

  open(bytes: Uint8Array | undefined): ArrowsFile | undefined {
    const read = bytes && attempt(() => openDrawing(bytes, {}));
    return read?.ok ? read.value : undefined;
  }

  /** An export looks too unlike the normal form for git to see a renaming, but the drawing's uuid shows it. */
  private underFormerName(commit: string, uuid: string): ArrowsFile | undefined {
    const top = this.ask("rev-parse", "--show-cdup").trim() || ".";
    const found = this.ask("grep", "-lzF", "--no-full-name", uuid, commit, "--", top)
      .split("\0")
      .filter(Boolean);
    return found
      .map((each) => each.slice(commit.length + 1))
      .filter((name) => !existsSync(join(this.folder, name)))
      .map((name) => this.open(this.read(`${commit}:./${name}`)))
      .find((file) => file?.artefact.uuid === uuid);
  }

  private read(object: string): Buffer | undefined {
    return askGit(this.folder, ["cat-file", "--filters", object]);
  }

  private ask(...args: string[]): string {
    return askGit(this.folder, args)?.toString() ?? "";
  }
}
