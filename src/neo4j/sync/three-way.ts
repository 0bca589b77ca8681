import type { SLOT } from "../../formats/cypher/parallel-clause.js";
import type { Drift } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import { sameTyped, type Typed } from "../../model/values/typed.js";
import type { Values } from "../../model/values/values.js";
import { NO_VALUES, typedAt, ValuesBuilder } from "../../model/values/values.js";
import { show } from "../../operations/compare/diff-report.js";
import { NODE } from "../bookkeeping.js";
import { driftInWords } from "../drift-words.js";
import type { Caution } from "../plan.js";
import { isPlaceholderFor } from "../records/long-values.js";
import type { OwnedByOthers } from "../records/other-owners.js";
import type { OwnedParts, Ownership } from "../records/record.js";
import type { DbItem } from "../snapshot.js";
import { ownKeys } from "../snapshot.js";
import { standsFor, type ValueReader } from "../values.js";
import type { Fact } from "./history.js";
import { History } from "./history.js";
import type { Task } from "./task.js";
import { isThreeWay } from "./task.js";
import type { Edit, Subject } from "./updates.js";

/** Which node or relationship something is: for the record's history, and for a person. */
export interface Identity {
  id(): string;
  subject(): Subject;
}

/** The three versions of one node or relationship that the database has. */
export interface Versions extends Identity {
  readonly stored: DbItem;
  /** Undefined if the artefact's last version did not have it. */
  readonly recorded: Ownership | undefined;
  /** Undefined if the artefact no longer has it. */
  readonly wanted: (Values & { readonly labels: readonly string[] }) | undefined;
  ownedByOthers(): OwnedByOthers | undefined;
}

/** One value as it was last applied, as the artefact has it, and as the database has it. */
interface ValueVersions {
  readonly applied: Typed | undefined;
  readonly artefact: Typed | undefined;
  readonly database: Typed | undefined;
}

const NONE: readonly string[] = [];

/**
 * Compares, label by label and value by value, what was last applied, what the artefact says and what the database
 * has. It gives the edits to make, and gathers what people should be told.
 */
export class ThreeWayComparison {
  readonly drift: Drift[] = [];
  readonly cautions: Caution[] = [];
  /** What the artefact has given up that stays, each with the reason. */
  readonly kept: string[] = [];
  /** Values that change although another artefact holds them. */
  readonly overridden: string[] = [];
  readonly history: History;
  /** Whether the record has the values of the last apply, so that changes in the database can be seen. */
  readonly seesDrift: boolean;

  constructor(
    private readonly task: Task,
    private readonly reader: ValueReader,
  ) {
    this.history = new History(task.previous?.notes);
    this.seesDrift = task.previous?.name !== undefined && task.op !== "remove";
  }

  /** The edit that brings a stored item to what is wanted. With nothing wanted, it takes back what no one else has. */
  edit(item: Versions): Edit | undefined {
    const { recorded, wanted } = item;
    let set: ValuesBuilder | undefined;
    for (const key in wanted?.properties) {
      const ours = typedAt(wanted, key) as Typed;
      if (!this.settleValue(item, key, ours)) continue;
      set ??= new ValuesBuilder();
      set.set(key, ours);
    }
    const addLabels = (wanted?.labels ?? NONE).filter((label) => this.settleLabel(item, label));
    const unset = (recorded?.keys ?? NONE).filter(
      (key) => !(wanted && Object.hasOwn(wanted.properties, key)) && this.settleDroppedKey(item, key),
    );
    const removeLabels = (recorded?.labels ?? NONE).filter(
      (label) => !wanted?.labels.includes(label) && this.settleDroppedLabel(item, label),
    );
    if (!set && addLabels.length + unset.length + removeLabels.length === 0) return undefined;
    return { set: set?.build() ?? NO_VALUES, unset, addLabels, removeLabels };
  }

  /** Notes an item that the artefact's last version did not have. */
  noteAdded(item: Identity): void {
    if (this.seesDrift && this.history.reinstate([item.id()])) this.noteRevert(item, "would be added again");
  }

  noteDeleted(id: string): void {
    this.retract([id]);
  }

  /** Whether to make again something that the last apply made and the database has lost. */
  restores({ subject }: Identity, isChanged: boolean): boolean {
    const artefact = isChanged ? "changed" : "present";
    const deletion = { what: "deletion", applied: "present", artefact, database: "deleted" } as const;
    return !this.seesDrift || this.overrules({ ...subject(), ...deletion, conflict: isChanged });
  }

  /** Why something must stay that the artefact has given up and no one else holds, if it must. */
  obstacleToDeleting(item: Versions, hidden: "uuid" | typeof SLOT): "changed" | "added to" | undefined {
    const { stored, subject } = item;
    const { keys, labels, written = NO_VALUES } = item.recorded as Ownership;
    const isChanged = (key: string) =>
      Object.hasOwn(stored.raw, key) && !standsFor(typedAt(written, key), this.storedAt(stored, key));
    if (this.seesDrift && keys.some(isChanged) && !this.overrules(changedAfterLeaving(subject(), true)))
      return "changed";
    const isOurs =
      ownKeys(stored.raw, hidden).every((key) => keys.includes(key) || this.task.ignored.includes(key)) &&
      stored.labels.every((label) => label === NODE || labels.includes(label));
    return isOurs ? undefined : "added to";
  }

  keep(name: string, reason: string): void {
    this.kept.push(`${quote(name)} (${reason})`);
  }

  // Each `settle…` method gives whether the database is to change, and notes the drift, cautions and history that it
  // finds. History follows the artefact, so it is also noted where the database has made the same change already.

  private settleValue(item: Versions, key: string, artefact: Typed): boolean {
    const database = this.storedAt(item.stored, key);
    const applied = item.recorded?.written && typedAt(item.recorded.written, key);
    const isOurChange = this.seesDrift && item.recorded !== undefined && !sameTyped(artefact, applied);
    // A plain value stands for a typed one, unless the artefact had the type and has dropped it.
    const isThere = applied?.type ? sameTyped(artefact, database) : standsFor(artefact, database);
    if (!isThere && !this.settleReplacing(item, key, { applied, artefact, database }, isOurChange))
      return false;
    if (!isOurChange) return !isThere;
    const isOldValue = this.history.reinstate([item.id(), key, artefact]);
    if (isOldValue && !isThere)
      this.noteRevert(
        item,
        `would have ${quote(key)} put back from ${show(applied)} to ${show(artefact)}`,
        key,
      );
    if (applied) this.retract([item.id(), key, applied]);
    if (this.task.op === "write") this.history.notePush(item.id(), key);
    return !isThere;
  }

  /** Settles a value that the artefact and the database disagree on. */
  private settleReplacing(item: Versions, key: string, values: ValueVersions, isOurChange: boolean): boolean {
    const { applied, artefact, database } = values;
    const place = () => `${quote(key)} of ${quote(item.subject().name)}`;
    if (this.seesDrift && item.recorded && (!isOurChange || this.isTheirChange(item, key, values))) {
      if (!this.overrulesValue(item, key, values, isOurChange)) return false;
    } else if (database && this.isSomeoneElsesValue(item, key, database, applied)) {
      const message = `${place()} is ${show(database)} in the database, and would become ${show(artefact)}`;
      this.cautions.push({ kind: "overwrite", message, uuid: item.subject().uuid, key });
    }
    if (database && this.task.op !== "write" && item.ownedByOthers()?.keys.includes(key))
      this.overridden.push(place());
    return true;
  }

  private settleDroppedKey(item: Versions, key: string): boolean {
    const applied = typedAt(item.recorded?.written ?? NO_VALUES, key);
    const isStored = Object.hasOwn(item.stored.raw, key);
    if (isStored) {
      if (!this.isOnlyOurs(item, "keys", key)) return false;
      const database = this.storedAt(item.stored, key);
      const hasDrifted = this.seesDrift && !standsFor(applied, database);
      if (hasDrifted && !this.overrulesValue(item, key, { applied, artefact: undefined, database }, true))
        return false;
    }
    if (applied) this.retract([item.id(), key, applied]);
    return isStored;
  }

  private settleLabel(item: Versions, label: string): boolean {
    const isMissing = !item.stored.labels.includes(label);
    if (!this.seesDrift) return isMissing;
    if (item.recorded?.labels.includes(label)) {
      const lost = { what: "label", key: label, applied: true, artefact: true, database: false } as const;
      return isMissing && this.overrules({ ...item.subject(), ...lost, conflict: false });
    }
    if (this.history.reinstate([item.id(), `:${label}`]) && isMissing)
      this.noteRevert(item, `would get the label ${quote(label)} again`);
    return isMissing;
  }

  private settleDroppedLabel(item: Versions, label: string): boolean {
    const isStored = item.stored.labels.includes(label);
    if (isStored && !this.isOnlyOurs(item, "labels", label)) return false;
    this.retract([item.id(), `:${label}`]);
    return isStored;
  }

  /** Whether the database's value came after the last apply, and not from another artefact or before an adoption. */
  private isTheirChange(item: Versions, key: string, { applied, database }: ValueVersions): boolean {
    if (applied) return !standsFor(applied, database);
    const isExplained = () =>
      item.ownedByOthers()?.keys.includes(key) || item.recorded?.prior?.keys.includes(key);
    return database !== undefined && !isExplained();
  }

  /** A `write` is meant to replace values, so it only minds one that has drifted from what another name applied. */
  private isSomeoneElsesValue(
    item: Versions,
    key: string,
    database: Typed,
    applied: Typed | undefined,
  ): boolean {
    if (this.task.op !== "write")
      return !this.seesDrift || !applied || this.history.wasPushed(item.id(), key);
    const others = (item.ownedByOthers()?.applied ?? []).flatMap((values) => typedAt(values, key) ?? []);
    const isExplained = (value: Typed) => standsFor(value, database) || isPlaceholderFor(value, database);
    return others.length > 0 && !others.some(isExplained) && !(applied && isExplained(applied));
  }

  private noteRevert({ subject }: Identity, change: string, key?: string): void {
    const { name, uuid } = subject();
    const message = `${quote(name)} ${change}, as in an earlier version of the graph`;
    this.cautions.push({ kind: "revert", message, uuid, ...(key !== undefined && { key }) });
  }

  private retract(fact: Fact): void {
    if (this.seesDrift) this.history.retract(fact);
  }

  /** What was there before an adoption only goes when an apply takes it off something that the artefact still has. */
  private isOnlyOurs(item: Versions, part: keyof OwnedParts, name: string): boolean {
    if (item.recorded?.prior?.[part].includes(name) && !(isThreeWay(this.task) && item.wanted)) return false;
    const isShared = item.ownedByOthers()?.[part].includes(name);
    if (isShared && item.wanted)
      this.kept.push(`${quote(name)} of ${quote(item.subject().name)} (another artefact holds it)`);
    return !isShared;
  }

  private overrulesValue(
    { subject }: Versions,
    key: string,
    values: ValueVersions,
    conflict: boolean,
  ): boolean {
    const { applied, artefact, database } = values;
    return this.overrules({
      ...subject(),
      what: "property",
      key,
      applied: applied?.value,
      artefact: artefact?.value,
      database: database?.value,
      ...([applied, artefact, database].some((one) => one?.type) && {
        types: { applied: applied?.type, artefact: artefact?.type, database: database?.type },
      }),
      conflict,
    });
  }

  /** Notes a change in the database, and says whether the artefact overrules it. A `write` always does. */
  private overrules(drift: Drift): boolean {
    if (this.task.op !== "write") {
      this.drift.push(drift);
      return this.task.onDrift === "overwrite";
    }
    const { uuid, key } = drift;
    this.cautions.push({
      kind: "overwrite",
      message: `${driftInWords(drift)}; that would be undone`,
      uuid,
      ...(key !== undefined && { key }),
    });
    return true;
  }

  private storedAt({ raw }: DbItem, key: string): Typed | undefined {
    return this.reader.typed(raw, key);
  }
}

/** The drift of something that the artefact has deleted, and the database has changed or added to. */
export function changedAfterLeaving(subject: Subject, conflict: boolean): Drift {
  return {
    ...subject,
    what: "deletion",
    applied: "present",
    artefact: "deleted",
    database: "changed",
    conflict,
  };
}
