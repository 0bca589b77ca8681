import { fromArrows } from "../../formats/arrows/read/read.js";
import type { MergeConflict } from "../../model/results/errors.js";
import { count } from "../../model/results/messages.js";
import type { Artefact } from "../../model/types.js";
import { sameJson } from "../../model/values/properties.js";
import { conflictInWords, mergeThree } from "../../operations/compare/merge/merge-versions.js";
import type { Three, Winner } from "../../operations/compare/merge/referee.js";
import { each } from "../../operations/compare/merge/referee.js";
import type { OpenDrawing } from "../files/in-place.js";
import { isArrowsFile, openDrawing } from "../files/in-place.js";
import { parse } from "../files/input.js";
import { at, reportFailure, say, warningsFor } from "../terminal/report.js";

/** One of the three files of a merge. `name` is what messages call it. */
export interface Version {
  readonly name: string;
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface MergedFiles {
  readonly merged: Artefact;
  /** Our file with their changes in it, if it is an Arrows file. */
  readonly bytes: Uint8Array | undefined;
  readonly conflicts: readonly MergeConflict[];
}

type Opened = OpenDrawing | { readonly artefact: Artefact; readonly form?: never };

const EMPTY = new TextEncoder().encode('{"nodes":[]}');

/** Merges three files. The base may be empty, as git's is for a file that both sides added. */
export async function mergeFiles([given, ...sides]: Three<Version>, winner: Winner): Promise<MergedFiles> {
  const hasBase = given.bytes.length > 0;
  const files = [hasBase ? given : { ...given, path: "-", bytes: EMPTY }, ...sides];
  const opened: Opened[] = [];
  for (const file of files) opened.push(await at(file.name, () => open(file)));
  // Once a side has made captions names, they are names in every version, or a rename on the other would be lost.
  const hasNames = opened.slice(1).some(({ form }) => form?.captionsAreNames);
  const [base, ours, theirs] = opened;
  const versions = each([0, 1, 2], (i) => {
    const { artefact, form } = opened[i];
    return hasNames && form?.captionsAreNames === false
      ? fromArrows(files[i].bytes, { captionAs: "name" }).unwrap()
      : artefact;
  });

  // A uuid that was only derived changes with every edit, so theirs counts where they stamped or renewed the file.
  const isStampedByThem = ours.form?.kind === "unstamped" && theirs.form?.kind !== "unstamped";
  const uuid =
    isStampedByThem || ours.artefact.uuid === base.artefact.uuid ? theirs.artefact.uuid : ours.artefact.uuid;
  const { merged, conflicts } = mergeThree(versions, winner, { uuid });
  if (!ours.form) return { merged, conflicts, bytes: undefined };
  const form = isStampedByThem || sameJson(base.form, ours.form) ? (theirs.form ?? ours.form) : ours.form;
  const isOurs = form.kind === "unstamped" || (!hasBase && !isStampedByThem);
  return {
    merged,
    conflicts,
    bytes: await at(sides[0].name, () => ours.bytesFor(merged, isOurs ? ours.form : form)),
  };
}

async function open({ name, path, bytes }: Version): Promise<Opened> {
  if (isArrowsFile(path, bytes)) return openDrawing(bytes, warningsFor(name));
  // A flowchart's own ids say which node is which.
  return { artefact: await parse(path, bytes, { namespace: "" }) };
}

/** Lists each conflict. Unless a side was chosen, that is a failure, which `advice` says how to settle. */
export function reportConflicts(
  conflicts: readonly MergeConflict[],
  winner: Winner,
  place: string,
  advice: string,
): void {
  for (const conflict of conflicts) {
    const words = `${place}: ${conflictInWords(conflict)}`;
    if (winner === "keep") say("conflict", words);
    else say("warning", `${words}; kept ${winner}`);
  }
  if (conflicts.length === 0 || winner !== "keep") return;
  reportFailure(
    `${place}: ${count(conflicts.length, "conflict")}. The result has our values, and nothing in dispute is deleted. ${advice}`,
  );
}
