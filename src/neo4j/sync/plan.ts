import { makeNode, makeRelationship } from "../../model/artefact.js";
import type { Drift } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Relationship } from "../../model/types.js";
import { Typed } from "../../model/values/typed.js";
import { keysOf, NO_VALUES, typedAt, ValuesBuilder } from "../../model/values/values.js";
import type { Change, Changes, Diff } from "../../operations/compare/diff.js";
import type { DiffReport } from "../../operations/compare/diff-report.js";
import { reportChanges, show } from "../../operations/compare/diff-report.js";
import type { HeldNode, HeldRelationship } from "../records/holding.js";
import type { Decision, NodeStep, RelationshipStep, Step } from "./decide.js";

/** What an apply changes in the database, and what has changed there since the last one. */
export interface Plan extends Diff {
  readonly drift: readonly Drift[];
}

interface Explanation {
  readonly report: DiffReport;
  /** Whether it deletes anything, or changes a value that another artefact holds. */
  readonly isDestructive: boolean;
}

const explanations = new WeakMap<Diff, () => Explanation>();

/** A plan that this store made, in the words of `diff`. */
export function explain(plan: Diff): Explanation {
  return (explanations.get(plan) as () => Explanation)();
}

/** The steps of a decision as a diff of the database, showing only the labels and keys that the artefact concerns. */
export function planOf(decision: Decision): Plan {
  const { reader, judge } = decision;
  const sides = ({ item, claim, stored, edit }: NodeStep | RelationshipStep) => {
    const keys = new Set([...(claim?.keys ?? []), ...keysOf(item ?? NO_VALUES)]);
    const before = reader.values(stored?.raw ?? {}, keys, claim?.written);
    const after = new ValuesBuilder(before);
    for (const key of edit?.unset ?? []) after.set(key, undefined);
    for (const key in edit?.set.properties) after.set(key, typedAt(edit.set, key));
    return [before, after.build()];
  };
  const nodes = changesOf(decision.nodes, (step) => {
    const { id, uuid, labels, position, appearance } = step.item ?? decision.shown(step.claim as HeldNode);
    const { addLabels = [], removeLabels = [] } = step.edit ?? {};
    const before = [...new Set([...labels, ...removeLabels])].filter((label) =>
      step.stored?.labels.includes(label),
    );
    const after = [...before.filter((label) => !removeLabels.includes(label)), ...addLabels];
    return sides(step).map((values, i) =>
      makeNode(id, uuid, i === 0 ? before : after, values, position, appearance),
    );
  });
  const ends = new Map<Relationship, RelationshipStep["ends"]>();
  const relationships = changesOf(decision.relationships, (step) => {
    const { id, type, appearance } = (step.item ?? step.claim) as HeldRelationship;
    const both = sides(step).map((values) =>
      makeRelationship(id, type, step.ends[0].id, step.ends[1].id, values, appearance),
    );
    for (const each of both) ends.set(each, step.ends);
    return both;
  });

  const plan = Object.freeze({ nodes, relationships, drift: Object.freeze(judge.drift) });
  explanations.set(plan, () => {
    for (const step of decision.relationships)
      if (step.action === "create") ends.set(step.item as Relationship, step.ends);
    const removes = ({ action, edit }: NodeStep | RelationshipStep) =>
      action === "delete" || (edit !== undefined && edit.unset.length + edit.removeLabels.length > 0);
    return {
      report: reportChanges(plan, (relationship) => ends.get(relationship) as RelationshipStep["ends"]),
      isDestructive:
        judge.overridden.length > 0 || decision.nodes.some(removes) || decision.relationships.some(removes),
    };
  });
  return plan;
}

function changesOf<T, S extends Step<T, unknown, unknown>>(
  steps: readonly S[],
  sidesOf: (step: S) => T[],
): Changes<T> {
  const changes = { added: [] as T[], removed: [] as T[], changed: [] as Change<T>[] };
  for (const step of steps) {
    if (step.action === "create") changes.added.push(step.item as T);
    else if (step.action === "delete") changes.removed.push(sidesOf(step)[0]);
    else if (step.edit) {
      const [before, after] = sidesOf(step);
      changes.changed.push({ before, after });
    }
  }
  return changes;
}

/** One change in the database, by name. */
export function driftInWords(drift: Drift): string {
  const { what, key = "", conflict } = drift;
  const name = quote(drift.name);
  if (what === "label") return `${name} has lost the label ${quote(key)} in the database`;
  if (what === "deletion")
    return `${name} was ${drift.database} in the database${conflict ? `, and ${drift.artefact} here` : ""}`;
  const [applied, artefact, database] = (["applied", "artefact", "database"] as const).map((side) => {
    const value = drift[side];
    return show(value === undefined ? value : new Typed(value, drift.types?.[side]));
  });
  return `${quote(key)} of ${name} was applied as ${applied}, and is ${database} in the database${conflict ? ` and ${artefact} here` : ""}`;
}
