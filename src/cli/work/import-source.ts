import { existsSync } from "node:fs";
import { stampedForm } from "../../formats/arrows/file.js";
import { DRAWING_FORM } from "../../formats/arrows/form.js";
import { NEW_FILE, writeNormalForm } from "../../formats/arrows/normal-form/write.js";
import { restoreDrawing } from "../../formats/arrows/restore/restore.js";
import { refuseLink } from "../../formats/arrows/rewrite.js";
import { createArtefact } from "../../model/create.js";
import { count, firstFew, quote } from "../../model/results/messages.js";
import type { Warning } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import type { Values } from "../../model/values/values.js";
import { diff } from "../../operations/compare/diff.js";
import { reportDiff } from "../../operations/compare/diff-report.js";
import { IMPORT_SIDES, importConflictInWords } from "../../operations/compare/import/conflict-words.js";
import type { Imported } from "../../operations/compare/import/import-into.js";
import { mergeSource } from "../../operations/compare/import/import-into.js";
import { rememberedSources } from "../../operations/compare/import/memory.js";
import { isUnchanged, nameOfFile, readBytes, writeAtomically } from "../files/files.js";
import { isArrowsFile, openDrawing } from "../files/in-place.js";
import type { Source } from "../files/input.js";
import { withPositions } from "../files/output.js";
import { isAmong } from "../files/overwrite.js";
import type { ReadFlags } from "../flags.js";
import { committedVersion } from "../git/committed.js";
import { confirm } from "../terminal/ask.js";
import { reportLines } from "../terminal/diff-words.js";
import { at, print, say, shellWords, warningsFor } from "../terminal/report.js";
import { refuseConflictMarkers, refuseOtherJson, refuseOtherName } from "./format-drawing.js";

/** The flags of `artefact import`. */
export interface ImportFlags extends ReadFlags {
  readonly into: string;
  readonly as?: string;
  readonly dryRun?: boolean;
  readonly yes?: boolean;
  readonly force?: boolean;
  readonly matchOn?: string[];
  readonly onConflict?: "ours" | "theirs";
}

/** The file that is imported into. `bytes` are those that were read, if it exists. */
interface Target {
  readonly artefact: Artefact;
  readonly bytes?: Uint8Array;
  serialise(next: Artefact): Uint8Array | string;
}

/** Merges a source into a drawing's file. It shows the changes, and asks before a first import and before it deletes. */
export async function importSource(source: Source, flags: ImportFlags): Promise<void> {
  const { into: path, as: name = nameOfFile(source.paths[0]), matchOn, force, onConflict } = flags;
  const latest = await at(source.name, () => source.read({ ...flags, namespace: flags.namespace ?? name }));
  await at(path, async () => {
    if (isAmong(path, source.paths)) throw new Error("is the source as well; give --into the drawing");
    const target = existsSync(path) ? await openTarget(path) : newTarget(path, latest);
    const imported = mergeSource(target.artefact, latest, { name, matchOn, force }, onConflict ?? "ours");
    if (imported.artefact === target.artefact) return print(`${path}: is up to date with ${quote(name)}`);
    if (imported.similarSource !== undefined && flags.as === undefined)
      throw renamedSource(name, imported.similarSource);

    const report = reportDiff(target.artefact, imported.artefact, []);
    const isFirst = imported.isFirst && target.artefact.graph.nodes.length > 0;
    const isAllInConflict =
      imported.conflicts.length > 0 && report.nodes.length + report.relationships.length === 0;
    if (!isAllInConflict) print([`${path}:`, ...reportLines(report)]);
    if (isFirst) print(firstImportWords(name, target.artefact));
    settleConflicts(imported, onConflict);
    if (flags.dryRun) return print("Nothing was written (--dry-run).");
    if (!flags.yes && (isFirst || deletes(target.artefact, imported.artefact)))
      await confirm(`Change ${path}?`, "Nothing was imported");
    const placed = await withPositions(imported.artefact, {});
    refuseIfChanged(path, target);
    writeAtomically(path, target.serialise(placed));
    print(`${target.bytes ? "Imported" : "Created it from"} ${quote(name)}.`);
  });
}

/** An export that has not been formatted first gets back the uuids and the memory that git knows of. */
async function openTarget(path: string): Promise<Target> {
  const bytes = await readBytes(path);
  if (!isArrowsFile(path, bytes))
    throw new Error(
      `is not an Arrows file, so it cannot remember a source. "artefact convert ${path} --to drawing -o name.arrows" makes one.`,
    );
  refuseConflictMarkers(path, bytes);
  const warnings: Warning[] = [];
  const file = openDrawing(bytes, { onWarning: (warning) => warnings.push(warning) });
  refuseLink(file);
  refuseOtherJson(path, file);
  const restored = restoreDrawing(file, await committedVersion(path, file.artefact.uuid));
  const hasDetailsBack = restored.artefact.uuid !== file.artefact.uuid;
  for (const warning of warnings)
    if (warning.code !== "details_lost" || !hasDetailsBack) warningsFor(path).onWarning(warning);
  return {
    bytes,
    artefact: restored.artefact,
    serialise: (next) => file.bytesFor(next, stampedForm(restored), true),
  };
}

function newTarget(path: string, { title, description, baseLabel }: Artefact): Target {
  refuseOtherName(path);
  return {
    artefact: createArtefact({ title, description, baseLabel, nodes: {} }).unwrap(),
    serialise: (next) => writeNormalForm(next, DRAWING_FORM, NEW_FILE),
  };
}

/** A file that is named after its month would otherwise bring back all that people have deleted or renamed. */
function renamedSource(name: string, earlier: string): Error {
  const flag = (as: string) => shellWords(["--as", as]);
  return new Error(
    `already has most of these nodes, from the source ${quote(earlier)}. If this is its next version, add ${flag(earlier)}. If it is another source, add ${flag(name)}.`,
  );
}

function firstImportWords(name: string, drawing: Artefact): string {
  const others = rememberedSources(drawing).map(quote);
  const known = others.length > 0 ? ` (it remembers ${firstFew(others)})` : "";
  return `This is the first import of ${quote(name)} into this drawing${known}, so a node that was renamed or deleted by hand would be added again.`;
}

function settleConflicts({ conflicts }: Imported, winner: ImportFlags["onConflict"]): void {
  const kept = winner && IMPORT_SIDES[winner];
  for (const conflict of conflicts) {
    const words = importConflictInWords(conflict);
    if (kept) say("warning", `${words}; ${kept} won`);
    else say("conflict", words);
  }
  if (conflicts.length === 0 || kept) return;
  throw new Error(
    `has ${count(conflicts.length, "conflict")} with the source, so nothing was imported. Make the two agree, or add --on-conflict ours to keep what is drawn, or --on-conflict theirs to take the source's.`,
  );
}

/** Whether a node, a relationship, a label or a value goes. */
function deletes(before: Artefact, after: Artefact): boolean {
  const { nodes, relationships } = diff(before, after);
  const losesValue = (change: { before: Values; after: Values }) =>
    Object.keys(change.before.properties).some((key) => !Object.hasOwn(change.after.properties, key));
  return (
    [nodes, relationships].some(({ removed, changed }) => removed.length > 0 || changed.some(losesValue)) ||
    nodes.changed.some((change) => change.before.labels.some((label) => !change.after.labels.includes(label)))
  );
}

/** Someone may have saved the drawing while the question was open. */
function refuseIfChanged(path: string, { bytes }: Target): void {
  const isSame = bytes ? isUnchanged(path, bytes) : !existsSync(path);
  if (!isSame)
    throw new Error("has changed since it was read, so nothing was imported. Run the command again.");
}
