import { isLaidOutNormally } from "../../formats/arrows/normal-form/recognise.js";
import { rewriteNormally } from "../../formats/arrows/normal-form/rewrite.js";
import { restoreDrawing } from "../../formats/arrows/restore/restore.js";
import { graphOf, seal } from "../../model/artefact.js";
import type { MergeConflict } from "../../model/results/errors.js";
import { count } from "../../model/results/messages.js";
import type { Warning } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import { sameJson } from "../../model/values/properties.js";
import { conflictInWords, mergeThree } from "../../operations/compare/merge/merge-versions.js";
import type { Three, Winner } from "../../operations/compare/merge/referee.js";
import type { OpenDrawing } from "../files/in-place.js";
import { isArrowsFile, openDrawing } from "../files/in-place.js";
import { parse } from "../files/input.js";
import { at, reportFailure, say } from "../terminal/report.js";
import { kindsInWords } from "../terminal/restored-words.js";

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
  readonly warnings: readonly string[];
}

type Opened = OpenDrawing | { readonly artefact: Artefact; readonly form?: never };

const EMPTY = new TextEncoder().encode('{"nodes":[]}');

/**
 * Merges three files. The base may be empty, as git's is for a file that both sides added. If either side is in
 * normal form, so is the result, and a side that is not is first treated as `fmt` would treat it.
 */
export async function mergeFiles([given, ...sides]: Three<Version>, winner: Winner): Promise<MergedFiles> {
  const hasBase = given.bytes.length > 0;
  const warnings: string[] = [];
  const opened: Opened[] = [];
  for (const file of [hasBase ? given : { ...given, path: "-", bytes: EMPTY }, ...sides])
    opened.push(await at(file.name, () => open(file, warnings)));
  const normal = opened
    .slice(1)
    .find((file): file is OpenDrawing => file.form !== undefined && isLaidOutNormally(file.text));
  const [base, ...named] = withCaptionsAsNames(opened);
  const [ours, theirs] = named.map((side, i) => {
    if (!side.form || !base.form) return side;
    const restored = restoreDrawing(side, hasBase ? base : undefined, { isFormatting: normal !== undefined });
    for (const line of kindsInWords(restored.kinds)) warnings.push(`${sides[i].name}: ${line}`);
    return restored;
  });

  // A uuid that was only derived changes with every edit, so theirs counts where they stamped or renewed the file.
  const isStampedByThem = ours.form?.kind === "unstamped" && theirs.form?.kind !== "unstamped";
  const isRenewedByThem = ours.artefact.uuid === base.artefact.uuid && theirs.form?.kind !== "unstamped";
  const { uuid } = (isStampedByThem || isRenewedByThem ? theirs : ours).artefact;
  const { merged, conflicts } = mergeThree([base.artefact, ours.artefact, theirs.artefact], winner, { uuid });
  const file = opened[1];
  if (!file.form || !ours.form) return { merged, conflicts, warnings, bytes: undefined };

  const theirForm = theirs.form?.kind === "unstamped" ? undefined : theirs.form;
  const takesTheirForm =
    isStampedByThem ||
    (hasBase && sameJson(opened[0].form, file.form) && !sameJson(opened[2].form, file.form));
  const form =
    (takesTheirForm ? theirForm : undefined) ?? (ours.form.kind === "unstamped" ? file.form : ours.form);
  const bytes = await at(sides[0].name, () => {
    if (!normal || normal === file) return file.bytesFor(merged, form);
    const metadata = { ...merged.metadata, provenance: normal.artefact.metadata.provenance };
    return Buffer.from(
      rewriteNormally(
        file,
        seal({ ...merged, metadata }, graphOf(merged)),
        form.kind === "drawing" ? form : normal.form,
        normal,
      ),
    );
  });
  return { merged, conflicts, warnings, bytes };
}

/** Once a side has made captions names, they are names in every version, or a rename on the other would be lost. */
function withCaptionsAsNames(versions: readonly Opened[]): readonly Opened[] {
  if (!versions.slice(1).some(({ form }) => form?.captionsAreNames)) return versions;
  return versions.map((version) =>
    version.form && !version.form.captionsAreNames
      ? openDrawing(version.bytes, { captionAs: "name" })
      : version,
  );
}

async function open({ name, path, bytes }: Version, warnings: string[]): Promise<Opened> {
  const onWarning = ({ code, message }: Warning) =>
    code !== "blank_node" && warnings.push(`${name}: ${message}`);
  if (isArrowsFile(path, bytes)) return openDrawing(bytes, { onWarning });
  // A flowchart's own ids say which node is which.
  return { artefact: await parse(path, bytes, { namespace: "" }) };
}

/** Lists each warning and conflict. Unless a side was chosen, a conflict is a failure, which `advice` says how to settle. */
export function reportMerge(
  { conflicts, warnings }: MergedFiles,
  winner: Winner,
  place: string,
  advice: string,
): void {
  for (const warning of warnings) say("warning", warning);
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
