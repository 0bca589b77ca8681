import { extname } from "node:path";
import { nodeName } from "../../drawing/names.js";
import { rewriteNormally } from "../../formats/arrows/normal-form/rewrite.js";
import { isCertainlyDrawing } from "../../formats/arrows/recognise.js";
import { type Restored, restoreDrawing } from "../../formats/arrows/restore/restore.js";
import { refuseLink } from "../../formats/arrows/rewrite.js";
import { readText } from "../../formats/text.js";
import { count, firstFew, quote } from "../../model/results/messages.js";
import type { Warning } from "../../model/results/warnings.js";
import { jsonOf, readBytes, writeAtomically } from "../files/files.js";
import type { OpenDrawing } from "../files/in-place.js";
import { isArrowsFile, openDrawing, unstamped } from "../files/in-place.js";
import { type Committed, committedVersion } from "../git/committed.js";
import { inCommandWords, print, say } from "../terminal/report.js";
import { restoredInWords } from "../terminal/restored-words.js";
import { findOwnerOfDetails } from "./pasted.js";

/** What formatting a file would give. `changes` says what that does besides laying it out. */
export interface Formatting {
  readonly bytes: Buffer;
  readonly changes: readonly string[];
  readonly warnings: readonly string[];
}

/** Puts a drawing in normal form, and says what that changed. With `isCheck`, a change is a failure, and is not made. */
export async function formatDrawing(path: string, isCheck: boolean): Promise<void> {
  const saved = await readBytes(path);
  const { bytes, changes, warnings } = await formattingOf(path, saved);
  for (const warning of warnings) say("warning", `${path}: ${warning}`);
  if (bytes.equals(saved)) return print(`${path}: is in normal form`);
  if (isCheck) throw new Error(`is not in normal form; run "artefact fmt ${path}"`);
  writeAtomically(path, bytes);
  print([`${path}: formatted`, ...changes.map((change) => `  ${change}`)]);
}

/**
 * Works out what `artefact fmt` would make of a file. Where git has no earlier version to show what arrows.app
 * changed, `lastSeen` is used instead.
 */
export async function formattingOf(
  path: string,
  bytes: Uint8Array,
  lastSeen?: Committed,
): Promise<Formatting> {
  if (!isArrowsFile(path, bytes))
    throw new Error(
      `is not an Arrows file. "artefact convert ${path} --to drawing -o name.arrows" makes one.`,
    );
  refuseConflictMarkers(path, bytes);
  const noticed: Warning[] = [];
  let file = openDrawing(bytes, { onWarning: (warning) => noticed.push(warning) });
  refuseLink(file);
  refuseOtherJson(path, file);

  const committed = await committedVersion(path, file.artefact.uuid);
  const earlier = committed ?? lastSeen;
  const owner = findOwnerOfDetails(path, file, earlier);
  if (owner?.isPasted) file = openDrawing(bytes, {}, true);
  const restored = restoreDrawing(file, earlier, { isFormatting: true });

  const hasDetailsBack = restored.artefact.uuid !== file.artefact.uuid;
  const mended = ["blank_node", ...(hasDetailsBack ? ["details_lost", "pasted_details"] : [])];
  const warnings = noticed.filter(({ code }) => !mended.includes(code)).map(inCommandWords);
  if (committed && !restored.deleted)
    warnings.push(
      `is another drawing than the one that git has under this name. If it was the wrong download, "git checkout -- ${path}" brings that back.`,
    );
  if (owner && !owner.isPasted)
    warnings.push(
      `has the same uuid as ${owner.path}. If it is a copy, give it uuids of its own with "artefact stamp ${path} --fresh".`,
    );
  return {
    bytes: Buffer.from(rewriteNormally(file, restored.artefact, restored.form, earlier?.file)),
    changes: changesInWords(restored, owner?.isPasted ? owner.path : undefined, committed !== undefined),
    warnings,
  };
}

function changesInWords(restored: Restored, pastedFrom: string | undefined, isInGit: boolean): string[] {
  const deleted = restored.deleted?.map((node) => quote(nodeName(node))) ?? [];
  const stamped = unstamped(restored);
  return [
    ...(pastedFrom
      ? [`gave it a uuid of its own, without the title and details that came with nodes from ${pastedFrom}`]
      : []),
    ...(stamped > 0 ? [`stamped ${count(stamped, "node")}`] : []),
    ...restoredInWords(restored),
    // An export from an old tab lacks all that was merged since, and looks just like an edit.
    ...(deleted.length > 0 && isInGit
      ? [`it lacks ${count(deleted.length, "node")} of the last version in git: ${firstFew(deleted)}`]
      : []),
  ];
}

/** Refuses to create a drawing under a name that would not be read as one. */
export function refuseOtherName(path: string): void {
  if (!/^\.(?:arrows|json)$/i.test(extname(path)))
    throw new Error("would be an Arrows drawing; name it *.arrows");
}

/** Refuses a file that a failed merge by lines has left with conflict markers. */
export function refuseConflictMarkers(path: string, bytes: Uint8Array): void {
  if (!/^<{7} .*^>{7} /ms.test(readText(bytes))) return;
  throw new Error(
    `has git's conflict markers. To merge it as a graph instead, run "artefact git-setup ${path}", and then "git checkout --merge -- ${path}".`,
  );
}

/** Refuses JSON that may only happen to have a list of nodes, as a shell's `*.json` can name. */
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
