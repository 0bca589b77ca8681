import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf, seal } from "../../../model/artefact.js";
import type { ArtefactOptions } from "../../../model/checks/details.js";
import { checkDetails, headerFrom } from "../../../model/checks/details.js";
import { checkFields, oneOf } from "../../../model/checks/rules.js";
import { requireArtefact } from "../../../model/checks/validate.js";
import { provenanceFrom } from "../../../model/provenance.js";
import type { MergeConflict } from "../../../model/results/errors.js";
import { type InvalidError, OperationError } from "../../../model/results/errors.js";
import { count, firstFew, quote } from "../../../model/results/messages.js";
import type { Result } from "../../../model/results/result.js";
import { attempt } from "../../../model/results/result.js";
import { worded } from "../../../model/results/wording.js";
import type { Artefact, PropertyValue } from "../../../model/types.js";
import { sameJson } from "../../../model/values/properties.js";
import { Typed } from "../../../model/values/typed.js";
import { CONFLICT_ADVICE } from "../../join/conflicts.js";
import { show } from "../diff-report.js";
import { withoutBlankNodes, withUuidsOfCopies } from "../lineage/app-changes.js";
import { mergeGraphs } from "./graphs.js";
import { mergeHeaders, mergeStyles } from "./header.js";
import { MergeResolver } from "./resolver.js";
import type { Side } from "./sides.js";
import { sidesOf } from "./sides.js";
import type { Three, Winner } from "./three-way.js";
import { each } from "./three-way.js";

/** Options of `mergeVersions`. */
export interface MergeOptions extends ArtefactOptions {
  /**
   * What to do if both sides changed the same thing differently. By default (`"error"`) the merge fails. With `"ours"`
   * or `"theirs"` that side wins, and the conflicts are reported in one warning.
   */
  readonly onConflict?: "error" | "ours" | "theirs";
}

/** The ways in which `mergeVersions` can fail. */
export type MergeError = InvalidError | OperationError<"merge_conflict">;

const RULES = { onConflict: oneOf(["error", "ours", "theirs"]) };

/**
 * Merges two versions of an artefact that were both made from `base`, as git merges text. The result has the changes
 * of both, including deletions. Each label, value, caption, style setting, position and detail is merged separately.
 *
 * @example
 * ```ts
 * import { fromMermaid, mergeVersions, removeNodes, updateNode } from "artefact-graph";
 *
 * const base = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const [ada, bo] = base.graph.nodes;
 * const ours = removeNodes(base, [bo.uuid]).unwrap();
 * const theirs = updateNode(base, ada.uuid, { properties: { age: 36 } }).unwrap();
 * const merged = mergeVersions(base, ours, theirs).unwrap();
 * console.log(merged.graph.nodes.map((node) => node.properties)); // => [ { name: 'Ada', age: 36 } ]
 * ```
 */
export function mergeVersions(
  base: Artefact,
  ours: Artefact,
  theirs: Artefact,
  options: MergeOptions = {},
): Result<Artefact, MergeError> {
  return attempt(() => {
    const versions = each([base, ours, theirs], requireArtefact);
    const details = checkDetails(options, ["onConflict"]);
    const { onConflict = "error" } = checkFields(RULES, options);
    const { merged, conflicts } = mergeThree(versions, onConflict === "error" ? "keep" : onConflict, details);
    reportConflicts("mergeVersions", conflicts, { onConflict, onWarning: options.onWarning });
    return merged;
  });
}

/** Fails for conflicts, or warns of them where a side is to win. */
export function reportConflicts(
  op: string,
  conflicts: readonly MergeConflict[],
  { onConflict = "error", onWarning }: Pick<MergeOptions, "onConflict" | "onWarning">,
  inWords: (conflict: MergeConflict) => string = conflictInWords,
): void {
  if (conflicts.length === 0) return;
  const words = conflicts.slice(0, 5).map((conflict) => inWords(conflict));
  const message = `${count(conflicts.length, "conflict")}: ${firstFew(words, "; ", conflicts.length)}`;
  if (onConflict === "error") {
    throw new OperationError(op, "merge_conflict", { conflicts }, worded`${message}. ${CONFLICT_ADVICE}`);
  }
  onWarning?.({ code: "merge_conflict", message: `${message}. Kept ${onConflict}.` });
}

/** Merges three versions, and returns the conflicts beside the result, for the caller to report. */
export function mergeThree(versions: Three<Artefact>, winner: Winner, details: ArtefactOptions) {
  const resolver = new MergeResolver(winner);
  const [base, ...drawn] = each(versions, (version) => withoutBlankNodes(graphOf(version)));
  const [ourGraph, theirGraph] = drawn.map((side) => withUuidsOfCopies(base, side));
  const [ours, theirs] = sidesOf(base, ourGraph, theirGraph);
  const header = mergeHeaders(versions, details, resolver, mergeStyles(versions, ours, theirs));
  const graph = isFastForward(base, ours, theirs)
    ? theirGraph
    : mergeGraphs(base, ours, theirs, resolver, { drawing: header.appearance });
  const provenance = provenanceFrom({ source: "merged" }, [versions[1], versions[2]]);
  return { merged: seal(headerFrom(details, header, provenance), graph), conflicts: resolver.conflicts };
}

/** Whether their graph can be taken as it is, ids and order included: we changed nothing, and stored no uuid that they lack. */
function isFastForward(base: CheckedGraph, { graph: ours }: Side, { graph: theirs }: Side): boolean {
  const keepsUuids = !theirs.topology.derived || ours.topology.derived?.size === ours.nodes.length;
  return keepsUuids && sameJson(base.nodes, ours.nodes) && sameJson(base.relationships, ours.relationships);
}

/** A conflict by name, with all three values. */
export function conflictInWords(
  conflict: MergeConflict,
  [we, they] = ["ours", "theirs"],
  hasBase = true,
): string {
  const { name, what, key, types } = conflict;
  const subject = conflict.on === "artefact" ? "the artefact" : quote(name);
  if (what === "deletion") {
    if (conflict.ours === conflict.theirs)
      return `${subject} was changed or replaced in both ${we} and ${they}. It is not certain what became of it, so the result has what each side drew`;
    const did = (side: "ours" | "theirs") =>
      conflict[side] === "linked" ? "added or changed a relationship of it" : `${conflict[side]} it`;
    return `${subject} is in the base, but ${we} ${did("ours")} and ${they} ${did("theirs")}`;
  }
  const [base, ours, theirs] = (["base", "ours", "theirs"] as const).map((side) => {
    const value = conflict[side] ?? undefined;
    return show(value === undefined ? value : new Typed(value as PropertyValue, types?.[side]));
  });
  const was = hasBase ? `was ${base}, and ` : "";
  return `${key === undefined ? `the ${what}` : quote(key)} of ${subject} ${was}is ${ours} in ${we} and ${theirs} in ${they}`;
}
