import { nodeName } from "../../drawing/names.js";
import type { Form } from "../../formats/arrows/form.js";
import { isLaidOutNormally } from "../../formats/arrows/normal-form/recognise.js";
import { rewriteNormally } from "../../formats/arrows/normal-form/rewrite.js";
import { restoreDrawing } from "../../formats/arrows/restore/restore.js";
import { graphOf, seal } from "../../model/artefact.js";
import { addTo } from "../../model/collections.js";
import type { MergeConflict } from "../../model/results/errors.js";
import { count, quote } from "../../model/results/messages.js";
import type { Warning } from "../../model/results/warnings.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { sameJson } from "../../model/values/properties.js";
import { nameAndLabels } from "../../operations/compare/lineage/match-nodes.js";
import { conflictInWords, mergeThree } from "../../operations/compare/merge/merge-versions.js";
import type { Three, Winner } from "../../operations/compare/merge/three-way.js";
import type { OpenDrawing } from "../files/in-place.js";
import { isArrowsFile, openDrawing } from "../files/in-place.js";
import { parse } from "../files/input.js";
import { at, inCommandWords, reportFailure, say } from "../terminal/report.js";
import { kindsInWords } from "../terminal/restored-words.js";

/** One of the three files of a merge. `name` is what messages call it. */
export interface Version {
  readonly name: string;
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** The outcome of merging three files. */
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
  const [base, ours, theirs] = restored(
    opened,
    { hasBase, isFormatting: normal !== undefined },
    (side, line) => warnings.push(`${sides[side].name}: ${line}`),
  );

  const versions = [base.artefact, ours.artefact, theirs.artefact] as const;
  const { merged, conflicts } = mergeThree(versions, winner, { uuid: mergedUuid(base, ours, theirs) });
  for (const name of newNamesakes(merged, ours.artefact, theirs.artefact))
    warnings.push(
      `${sides[0].name}: each side added a node called ${quote(name)}, and the result has both. Delete one if they are the same.`,
    );
  const file = opened[1];
  if (!file.form || !ours.form) return { merged, conflicts, warnings, bytes: undefined };

  const onlyTheyChangedForm =
    hasBase && sameJson(opened[0].form, file.form) && !sameJson(opened[2].form, file.form);
  const takesTheirForm = isStamped(theirs) && (!isStamped(ours) || onlyTheyChangedForm);
  const form = takesTheirForm ? (theirs.form ?? ours.form) : ours.form;
  const bytes = await at(sides[0].name, () =>
    !normal || normal === file ? file.bytesFor(merged, form) : inTheirNormalForm(file, merged, form, normal),
  );
  return { merged, conflicts, warnings, bytes };
}

/** The base and the two sides, with what arrows.app did to each by itself undone, so that only people's edits are merged. */
function restored(
  versions: readonly Opened[],
  { hasBase, isFormatting }: { hasBase: boolean; isFormatting: boolean },
  warn: (side: number, line: string) => void,
): GraphInForm[] {
  const [read, ...sides] = withCaptionsAsNames(versions);
  // The base gets the same kinds of value as the sides, or giving them would count as an edit.
  const base = read.form && isFormatting ? restoreDrawing(read, undefined, { isFormatting }) : read;
  const restoredSides = sides.map((side, i) => {
    if (!side.form || !base.form) return side;
    const drawing = restoreDrawing(side, hasBase ? base : undefined, { isFormatting });
    for (const line of kindsInWords(drawing.kinds)) warn(i, line);
    return drawing;
  });
  return [base, ...restoredSides];
}

type GraphInForm = { readonly artefact: Artefact; readonly form?: Form };

const isStamped = ({ form }: GraphInForm) => form?.kind !== "unstamped";

/** A uuid that was only derived changes with every edit, so theirs counts only where they stamped or renewed the file. */
function mergedUuid(base: GraphInForm, ours: GraphInForm, theirs: GraphInForm): string {
  const oursGivesWay = !isStamped(ours) || ours.artefact.uuid === base.artefact.uuid;
  return (oursGivesWay && isStamped(theirs) ? theirs : ours).artefact.uuid;
}

function inTheirNormalForm(ours: OpenDrawing, merged: Artefact, form: Form, theirs: OpenDrawing): Uint8Array {
  const metadata = { ...merged.metadata, provenance: theirs.artefact.metadata.provenance };
  const next = seal({ ...merged, metadata }, graphOf(merged));
  return Buffer.from(rewriteNormally(ours, next, form.kind === "drawing" ? form : theirs.form, theirs));
}

/** The names that more nodes with the same labels have in the result than on either side. */
function newNamesakes(merged: Artefact, ...sides: Artefact[]): string[] {
  const [now, ...before] = [merged, ...sides].map(({ graph }) => {
    const groups = new Map<string | undefined, GraphNode[]>();
    for (const node of graph.nodes) addTo(groups, nameAndLabels(node), node);
    return groups;
  });
  return [...now].flatMap(([key, nodes]) => {
    const isNew =
      key !== undefined &&
      before.every((side) => side.has(key) && (side.get(key)?.length ?? 0) < nodes.length);
    return isNew ? nodeName(nodes[0]) : [];
  });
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
  const onWarning = (warning: Warning) =>
    warning.code !== "blank_node" && warnings.push(`${name}: ${inCommandWords(warning)}`);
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
