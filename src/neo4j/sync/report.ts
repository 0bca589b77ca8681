import { nodeName } from "../../drawing/names.js";
import { makeNode, makeRelationship } from "../../model/artefact.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type { Warning } from "../../model/results/warnings.js";
import type { Message } from "../../model/results/wording.js";
import { forCommand, forProgram, hint, messageOf, withMessage, worded } from "../../model/results/wording.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import type { Values } from "../../model/values/values.js";
import { keysOf, NO_VALUES, typedAt, ValuesBuilder } from "../../model/values/values.js";
import type { Change, Changes, Diff } from "../../operations/compare/diff.js";
import type { DiffReport } from "../../operations/compare/diff-report.js";
import { listedValues, reportChanges } from "../../operations/compare/diff-report.js";
import { NODE_LABEL } from "../bookkeeping.js";
import type { Caution, Plan } from "../plan.js";
import type { RecordedRelationship } from "../records/record.js";
import type { ValueReader } from "../values.js";
import type { Decision } from "./decide.js";
import type { Ends, NodeUpdate, RelationshipUpdate, Update } from "./updates.js";

/** What the command needs to know of a plan, beyond what is public. */
export interface Explanation {
  /** The plan in the words of `diff`. */
  report(): DiffReport;
  /** Whether it deletes anything, or changes a value that another artefact holds. */
  readonly isDestructive: boolean;
  /** Whether the database has a record of an apply under this name, and no node has lost its uuid. */
  readonly isRecorded: boolean;
}

const explanations = new WeakMap<Diff, Explanation>();

/** The explanation of a plan. The plan must be the very object that a store returned. */
export function explain(plan: Diff): Explanation {
  return explanations.get(plan) as Explanation;
}

/** The updates of a decision as a diff of the database, showing only the labels and keys that the artefact concerns. */
export function planOf(decision: Decision, cautions: readonly Caution[]): Plan {
  const { reader, comparison } = decision;
  const nodes = changesOf(decision.nodes, (update) => nodeBeforeAndAfter(update, reader));
  const ends = new Map<Relationship, Ends>();
  const relationships = changesOf(decision.relationships, (update) => {
    const versions = relationshipBeforeAndAfter(update, reader);
    for (const each of versions) ends.set(each, update.ends);
    return versions;
  });
  const plan = { nodes, relationships, drift: Object.freeze(comparison.drift) };
  // An empty `cautions` is hidden, so that the plan still equals one that a program stored with an earlier release.
  Object.defineProperty(plan, "cautions", {
    value: Object.freeze(cautions),
    enumerable: cautions.length > 0,
  });
  explanations.set(plan, explanationOf(plan, decision, ends));
  return Object.freeze(plan);
}

/** `ends` has the ends of the plan's changed and removed relationships. Those of new ones are only added if needed. */
function explanationOf(plan: Plan, decision: Decision, ends: Map<Relationship, Ends>): Explanation {
  const { nodes, relationships, comparison, task } = decision;
  return {
    report() {
      for (const update of relationships)
        if (update.action === "create") ends.set(update.item as Relationship, update.ends);
      return withPrunedValues(
        reportChanges(plan, (relationship) => ends.get(relationship) as Ends),
        nodes,
      );
    },
    isDestructive: comparison.overridden.length > 0 || nodes.some(removes) || relationships.some(removes),
    isRecorded: task.previous?.name !== undefined && nodesRegainingUuid(decision).length === 0,
  };
}

/** Lists the values of each pruned node, because it takes some with it that the artefact never had. */
function withPrunedValues(report: DiffReport, updates: readonly NodeUpdate[]): DiffReport {
  const pruned = updates.filter(({ action, recorded }) => action === "delete" && !recorded);
  const uuids = new Set(pruned.map(({ shown }) => shown.uuid));
  const nodes = report.nodes.map((entry) =>
    uuids.has(entry.node.uuid) ? { ...entry, details: listedValues(entry.node) } : entry,
  );
  return { ...report, nodes };
}

function nodeBeforeAndAfter(update: NodeUpdate, reader: ValueReader): GraphNode[] {
  const { id, uuid, labels, position, appearance } = update.shown;
  const { addLabels = [], removeLabels = [] } = update.edit ?? {};
  const before = [...new Set([...labels, ...removeLabels])].filter((label) =>
    update.stored?.labels.includes(label),
  );
  const after = [...before.filter((label) => !removeLabels.includes(label)), ...addLabels];
  return valuesBeforeAndAfter(update, update.shown, reader).map((values, i) =>
    makeNode(id, uuid, i === 0 ? before : after, values, position, appearance),
  );
}

function relationshipBeforeAndAfter(update: RelationshipUpdate, reader: ValueReader): Relationship[] {
  const { id, type, appearance } = (update.item ?? update.recorded) as RecordedRelationship;
  const [from, to] = update.ends;
  return valuesBeforeAndAfter(update, update.item ?? NO_VALUES, reader).map((values) =>
    makeRelationship(id, type, from.id, to.id, values, appearance),
  );
}

export function warningsOf(decision: Decision, { cautions = [] }: Plan): Warning[] {
  const { comparison, survey, task } = decision;
  const warnings: Warning[] = [];
  const add = (code: string, items: readonly string[], words: (list: string) => string) => {
    if (items.length > 0) warnings.push({ code, message: words(firstFew(items)) });
  };
  add(
    "not_adopted",
    survey.unrecognised.map((node) => quote(nodeName(node))),
    (list) =>
      `The nodes that these were pulled from have changed or been replaced, so they count as new: ${list}`,
  );
  add("kept", comparison.kept, (list) => `No longer the artefact's, but kept in the database: ${list}`);
  add(
    "shared_value",
    comparison.overridden,
    (list) => `Another artefact also holds ${list}, and will read the new value`,
  );
  const lost = nodesRegainingUuid(decision).map(({ shown }) => quote(nodeName(shown)));
  add("lost_uuid", lost, (list) => `These have lost their uuids in the database, and get them back: ${list}`);
  // A plan lists its cautions, so only what is done needs the warning.
  if (task.op !== "plan" && cautions.length > 0) {
    const listed = (spell: (message: Message) => string) =>
      firstFew(cautions.map(messageOf).map(spell), "; ");
    const message = worded`Check that this is meant: ${hint(listed(forProgram), listed(forCommand))}`;
    warnings.push(withMessage({ code: "caution" }, message));
  }
  return warnings;
}

function nodesRegainingUuid({ nodes }: Decision): NodeUpdate[] {
  return nodes.filter(({ stored, item }) => item && stored?.elementId && stored.labels.includes(NODE_LABEL));
}

function removes({ action, edit }: NodeUpdate | RelationshipUpdate): boolean {
  return action === "delete" || (edit !== undefined && edit.unset.length + edit.removeLabels.length > 0);
}

function valuesBeforeAndAfter(
  { recorded, stored, edit }: NodeUpdate | RelationshipUpdate,
  shown: Values,
  reader: ValueReader,
): Values[] {
  const keys = new Set([...(recorded?.keys ?? []), ...keysOf(shown)]);
  const before = reader.values(stored?.raw ?? {}, keys, recorded?.written);
  const after = new ValuesBuilder(before);
  for (const key of edit?.unset ?? []) after.set(key, undefined);
  for (const key in edit?.set.properties) after.set(key, typedAt(edit.set, key));
  return [before, after.build()];
}

function changesOf<T, S extends Update<T, unknown, unknown>>(
  updates: readonly S[],
  sidesOf: (update: S) => T[],
): Changes<T> {
  const changes = { added: [] as T[], removed: [] as T[], changed: [] as Change<T>[] };
  for (const update of updates) {
    if (update.action === "create") changes.added.push(update.item as T);
    else if (update.action === "delete") changes.removed.push(sidesOf(update)[0]);
    else if (update.edit) {
      const [before, after] = sidesOf(update);
      changes.changed.push({ before, after });
    }
  }
  return changes;
}
