import { isCertainlyDrawing } from "../../formats/arrows/recognise.js";
import { jsonOf, readBytes, writeAtomically } from "../files/files.js";
import { reportFailure, say } from "../terminal/report.js";
import type { Version } from "../work/merge-files.js";
import { mergeFiles, reportMerge } from "../work/merge-files.js";
import { attributeOf, git } from "./git.js";
import { configureGit, hasOutdatedSettings } from "./settings.js";

const USUAL_MARKER_SIZE = 7;
/** `git merge-file` exits with the number of conflicts, up to this. A higher code is a failure. */
const MOST_CONFLICTS = 127;

type Paths = readonly [base: string, ours: string, theirs: string];

/** Merges the three temporary files that git gives. git takes the result from ours, and any exit code but 0 as a conflict. */
export async function mergeForGit(files: Paths, markerSize: number, path: string): Promise<void> {
  const [base, ours, theirs] = files;
  const version = async (file: string, side: string) => ({
    name: `${path} (${side})`,
    path: "drawing.json",
    bytes: await readBytes(file),
  });
  const versions = [
    await version(base, "base"),
    await version(ours, "ours"),
    await version(theirs, "theirs"),
  ] as const;
  if (!areDrawings(versions)) return mergeAsText(files, markerSize);
  updateSettings();
  if (isMergeOfAncestors(markerSize, path)) {
    // If these cannot be merged, their own ancestor is still a fair base.
    const merged = await mergeFiles(versions, "neither").catch(() => undefined);
    writeAtomically(ours, merged?.bytes ?? versions[0].bytes);
    return;
  }
  const result = await mergeFiles(versions, "keep").catch((error: unknown) => {
    reportFailure(error);
    throw new Error(
      `${path}: nothing was merged, and the file is as ours had it. Mend the broken side, and merge again.`,
    );
  });
  writeAtomically(ours, result.bytes as Uint8Array);
  reportMerge(result, "keep", path, 'Change any value for which you want theirs, then "git add" it.');
}

function mergeAsText([base, ours, theirs]: Paths, markerSize: number): void {
  const labels = ["ours", "base", "theirs"].flatMap((label) => ["-L", label]);
  const { status } = git(
    ["merge-file", `--marker-size=${markerSize}`, ...labels, ours, base, theirs],
    MOST_CONFLICTS,
  );
  process.exitCode = Math.min(status, 1);
}

/** A side that is not JSON counts as a broken drawing, as long as another version is certainly a drawing. */
function areDrawings(versions: readonly Version[]): boolean {
  const [base, ...sides] = versions.map(({ bytes }) => jsonOf(bytes));
  return (
    [base, ...sides].some(isCertainlyDrawing) &&
    sides.every((data) => data === undefined || isCertainlyDrawing(data))
  );
}

/**
 * Where two branches have merged each other, git first merges their common ancestors, and uses the result as the base
 * even if it had conflicts. It asks for markers that are longer by two for that merge, and gives no other sign.
 */
function isMergeOfAncestors(markerSize: number, path: string): boolean {
  return markerSize >= (Number(attributeOf(".", path, "conflict-marker-size")) || USUAL_MARKER_SIZE) + 2;
}

function updateSettings(): void {
  try {
    if (!hasOutdatedSettings()) return;
    configureGit();
  } catch {
    say("warning", 'The settings of git for drawings are out of date; run "artefact git-setup".');
  }
}
