import { realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { ArrowsFile } from "../../formats/arrows/file.js";
import { isLaidOutNormally } from "../../formats/arrows/normal-form/recognise.js";
import type { EarlierVersion } from "../../formats/arrows/restore/restore.js";
import { restoreDrawing } from "../../formats/arrows/restore/restore.js";
import { attempt } from "../../model/results/result.js";
import { openDrawing } from "../files/in-place.js";
import { askGit } from "./git.js";

/** How many commits in a row someone may have made without `fmt`, and still get back what the app lost in the first. */
const MOST_COMMITS = 20;

/** What git knows of a drawing. `file` is its last version in normal form, or else its last version. */
export interface Committed extends EarlierVersion {
  readonly file: ArrowsFile;
}

/**
 * The last committed version of a drawing, or the staged one of a new file. If exports were committed as they came
 * from the app, after a version in normal form, it is what formatting each of them would have given.
 */
export function committedVersion(path: string): Committed | undefined {
  const real = realpathSync(path);
  const [folder, name] = [dirname(real), `./${basename(real)}`];
  const open = (revision: string) => {
    const bytes = askGit(folder, ["cat-file", "--filters", `${revision}:${name}`]);
    const read = bytes && attempt(() => openDrawing(bytes, {}));
    return read?.ok ? read.value : undefined;
  };
  const log = askGit(folder, [
    "rev-list",
    "--first-parent",
    `--max-count=${MOST_COMMITS}`,
    "HEAD",
    "--",
    name,
  ]);
  const versions: ArrowsFile[] = [];
  for (const commit of log?.toString().match(/\w+/g) ?? []) {
    const file = open(commit);
    if (!file) continue;
    if (isLaidOutNormally(file.text)) {
      const formatted = versions.reduceRight<EarlierVersion>(
        (earlier, next) => restoreDrawing(next, earlier, { isFormatting: true }),
        file,
      );
      return { ...formatted, file };
    }
    versions.push(file);
    if (file.hasHistory) break;
  }
  const file = versions[0] ?? open(":0");
  return file && { ...file, file };
}
