import { extname } from "node:path";
import { nodeName } from "../../drawing/names.js";
import { rewriteNormally } from "../../formats/arrows/normal-form/rewrite.js";
import { isCertainlyDrawing } from "../../formats/arrows/recognise.js";
import { restoreDrawing } from "../../formats/arrows/restore/restore.js";
import { refuseLink } from "../../formats/arrows/rewrite.js";
import { readText } from "../../formats/text.js";
import { count, firstFew, quote } from "../../model/results/messages.js";
import type { Warning } from "../../model/results/warnings.js";
import { jsonOf, readBytes, writeAtomically } from "../files/files.js";
import type { OpenDrawing } from "../files/in-place.js";
import { isArrowsFile, openDrawing, unstamped } from "../files/in-place.js";
import { committedVersion } from "../git/committed.js";
import { print, say, warningsFor } from "../terminal/report.js";
import { restoredInWords } from "../terminal/restored-words.js";
import { findOwnerOfDetails } from "./pasted.js";

/** Puts a drawing in normal form, and says what that changed. With `isCheck`, a change is a failure, and is not made. */
export async function formatDrawing(path: string, isCheck: boolean): Promise<void> {
  const bytes = await readBytes(path);
  if (!isArrowsFile(path, bytes))
    throw new Error(`is no Arrows file. "artefact convert ${path} --to drawing -o name.arrows" makes one.`);
  refuseConflictMarkers(path, bytes);
  const warnings: Warning[] = [];
  const options = { onWarning: (warning: Warning) => warnings.push(warning) };
  let file = openDrawing(bytes, options);
  refuseLink(file);
  refuseOtherJson(path, file);

  const committed = await committedVersion(path, file.artefact.uuid);
  const owner = findOwnerOfDetails(path, file, committed);
  if (owner?.isPasted) file = openDrawing(bytes, {}, true);
  const restored = restoreDrawing(file, committed, { isFormatting: true });
  const formatted = Buffer.from(rewriteNormally(file, restored.artefact, restored.form, committed?.file));

  const mended = [
    "blank_node",
    ...(restored.artefact.uuid === file.artefact.uuid ? [] : ["details_lost", "pasted_details"]),
  ];
  for (const warning of warnings) if (!mended.includes(warning.code)) warningsFor(path).onWarning(warning);
  if (committed && !restored.deleted) {
    say(
      "warning",
      `${path}: is another drawing than the one that git has under this name. If it was the wrong download, "git checkout -- ${path}" brings that back.`,
    );
  }
  if (owner && !owner.isPasted) {
    say(
      "warning",
      `${path}: has the same uuid as ${owner.path}. If it is a copy, give it uuids of its own with "artefact stamp ${path} --fresh".`,
    );
  }
  if (formatted.equals(bytes)) return print(`${path}: is in normal form`);
  if (isCheck) throw new Error(`is not in normal form; run "artefact fmt ${path}"`);

  writeAtomically(path, formatted);
  const deleted = restored.deleted?.map((node) => quote(nodeName(node))) ?? [];
  const stamped = unstamped(restored);
  const changes = [
    ...(owner?.isPasted
      ? [`gave it a uuid of its own, without the title and details that came with nodes from ${owner.path}`]
      : []),
    ...(stamped > 0 ? [`stamped ${count(stamped, "node")}`] : []),
    ...restoredInWords(restored),
    // An export from an old tab lacks all that was merged since, and looks just like an edit.
    ...(deleted.length > 0
      ? [`it lacks ${count(deleted.length, "node")} of the last version in git: ${firstFew(deleted)}`]
      : []),
  ];
  print([`${path}: formatted`, ...changes.map((change) => `  ${change}`)]);
}

export function refuseConflictMarkers(path: string, bytes: Uint8Array): void {
  if (!/^<{7} .*^>{7} /ms.test(readText(bytes))) return;
  throw new Error(
    `has git's conflict markers. To merge it as a graph instead, run "artefact git-setup ${path}", and then "git checkout --merge -- ${path}".`,
  );
}

/** A shell's `*.json` also names files that only happen to have a list of nodes. */
export function refuseOtherJson(path: string, { bytes, artefact }: OpenDrawing): void {
  const hasOnlyNodes =
    artefact.graph.nodes.length > 0 &&
    !artefact.appearance?.extra &&
    !artefact.graph.nodes.some((node) => node.appearance?.extra);
  if (hasOnlyNodes || extname(path).toLowerCase() === ".arrows" || isCertainlyDrawing(jsonOf(bytes))) return;
  throw new Error(
    'has "nodes", but may not be a drawing, so it was left as it is. If it is one, name it *.arrows.',
  );
}
