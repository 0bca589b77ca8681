import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf, seal } from "../../../model/artefact.js";
import type { ArtefactOptions, HeaderDefaults } from "../../../model/checks/details.js";
import { checkDetails, headerFrom } from "../../../model/checks/details.js";
import { checkFields, oneOf } from "../../../model/checks/rules.js";
import { trusted } from "../../../model/checks/validate.js";
import { provenanceFrom } from "../../../model/provenance.js";
import type { MergeConflict } from "../../../model/results/errors.js";
import { type InvalidError, OperationError } from "../../../model/results/errors.js";
import { count, firstFew, quote } from "../../../model/results/messages.js";
import type { Result } from "../../../model/results/result.js";
import { attempt } from "../../../model/results/result.js";
import type { Appearance, Artefact, PropertyValue } from "../../../model/types.js";
import { sameJson } from "../../../model/values/properties.js";
import { Typed } from "../../../model/values/typed.js";
import { show } from "../diff-report.js";
import { mergeLooks } from "./items.js";
import { NodeMerge } from "./nodes.js";
import type { Three, Winner } from "./referee.js";
import { changedSide, each, mergeEntries, Referee } from "./referee.js";
import { RelationshipMerge } from "./relationships.js";
import { sideOf } from "./sides.js";

/** Options of `mergeVersions`. */
export interface MergeOptions extends ArtefactOptions {
  /** `"error"` by default. Where a side wins, the conflicts are reported in one warning. */
  readonly onConflict?: "error" | "ours" | "theirs";
}

/** The ways in which `mergeVersions` can fail. */
export type MergeError = InvalidError | OperationError<"merge_conflict">;

const RULES = { onConflict: oneOf(["error", "ours", "theirs"]) };

/**
 * Merges two versions of an artefact that both descend from `base`, as git merges text. Each label, value, caption,
 * setting, position and detail is merged by itself, and a change on one side wins.
 */
export function mergeVersions(
  base: Artefact,
  ours: Artefact,
  theirs: Artefact,
  options: MergeOptions = {},
): Result<Artefact, MergeError> {
  return attempt(() => {
    const versions = each([base, ours, theirs], trusted);
    const details = checkDetails(options, ["onConflict"]);
    const { onConflict = "error" } = checkFields(RULES, options);
    const { merged, conflicts } = mergeThree(versions, onConflict === "error" ? "keep" : onConflict, details);
    if (conflicts.length === 0) return merged;
    const listed = firstFew(
      conflicts.slice(0, 5).map((conflict) => conflictInWords(conflict)),
      "; ",
      conflicts.length,
    );
    const message = `${count(conflicts.length, "conflict")}: ${listed}`;
    if (onConflict === "error") {
      const advice = "Make them agree, or let a side win (onConflict).";
      throw new OperationError("mergeVersions", "merge_conflict", { conflicts }, `${message}. ${advice}`);
    }
    options.onWarning?.({ code: "merge_conflict", message: `${message}. Kept ${onConflict}.` });
    return merged;
  });
}

export function mergeThree(versions: Three<Artefact>, winner: Winner, details: ArtefactOptions) {
  const [base, ours, theirs] = versions;
  const referee = new Referee(winner);
  const header = mergeHeaders(versions, details, referee);
  // Where we changed nothing, their ids and order stand too.
  const graph = sameJson(base.graph, ours.graph)
    ? graphOf(theirs)
    : mergeGraphs(each(versions, graphOf), referee, header.appearance);
  const merged = seal(
    headerFrom(details, header, provenanceFrom({ source: "merged" }, [ours, theirs])),
    graph,
  );
  return { merged, conflicts: referee.conflicts };
}

function mergeGraphs(
  [base, ...graphs]: Three<CheckedGraph>,
  referee: Referee,
  drawing?: Appearance,
): CheckedGraph {
  const [ours, theirs] = [sideOf("ours", base, graphs[0]), sideOf("theirs", base, graphs[1])];
  const { nodes, derived } = new NodeMerge(base, ours, theirs, referee).run(drawing);
  const { relationships, from, to } = new RelationshipMerge(base, ours, theirs, referee, nodes).run();
  return { nodes, relationships, topology: { from, to, derived: derived.size > 0 ? derived : undefined } };
}

/** A conflict by name, with all three values. */
export function conflictInWords(conflict: MergeConflict, [we, they] = ["ours", "theirs"]): string {
  const { name, what, key, types } = conflict;
  const subject = conflict.on === "artefact" ? "the artefact" : quote(name);
  if (what === "deletion") {
    const did = (side: "ours" | "theirs") =>
      conflict[side] === "linked" ? "added or changed a relationship of it" : `${conflict[side]} it`;
    return `${subject} is in the base, but ${we} ${did("ours")} and ${they} ${did("theirs")}`;
  }
  const [base, ours, theirs] = (["base", "ours", "theirs"] as const).map((side) => {
    const value = conflict[side] ?? undefined;
    return show(value === undefined ? value : new Typed(value as PropertyValue, types?.[side]));
  });
  return `${key === undefined ? `the ${what}` : quote(key)} of ${subject} was ${base}, and is ${ours} in ${we} and ${theirs} in ${they}`;
}

/** A detail that the caller gives is in no dispute. */
function mergeHeaders(versions: Three<Artefact>, given: ArtefactOptions, referee: Referee): HeaderDefaults {
  const [base, ours, theirs] = versions;
  const subject = () => ({ on: "artefact" as const, uuid: base.uuid, name: base.title ?? base.uuid });
  const detail = (key: "title" | "description" | "baseLabel") =>
    given[key] === undefined
      ? referee.one(
          each(versions, (one) => one[key]),
          subject,
          "detail",
          key,
        )
      : undefined;
  const metadata = mergeEntries(
    each(versions, (one) => one.metadata),
    (values, key) =>
      key === "provenance" || Object.hasOwn(given.metadata ?? {}, key)
        ? undefined
        : referee.one(values, subject, "detail", `metadata.${key}`),
  );
  const caption = referee.one(
    each(versions, (one) => one.appearance?.caption),
    subject,
    "caption",
  );
  // Versions of one file share a uuid, which stays. Edits in a script each mint one, and so does their merge.
  const isNew = new Set([base.uuid, ours.uuid, theirs.uuid]).size === 3;
  return {
    uuid: isNew
      ? undefined
      : changedSide(
          each(versions, (one) => one.uuid),
          Object.is,
        ),
    title: detail("title"),
    description: detail("description"),
    baseLabel: detail("baseLabel"),
    style: changedSide(
      each(versions, (one) => one.style),
      Object.is,
    ),
    metadata,
    appearance: mergeLooks(versions, caption),
  };
}
