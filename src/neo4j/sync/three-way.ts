import type { Drift } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Typed } from "../../model/values/typed.js";
import { sameTyped } from "../../model/values/typed.js";
import type { Values } from "../../model/values/values.js";
import { NO_VALUES, typedAt, ValuesBuilder } from "../../model/values/values.js";
import { show } from "../../operations/compare/diff-report.js";
import type { BookkeepingKey } from "../bookkeeping.js";
import { NODE_LABEL } from "../bookkeeping.js";
import type { DbItem } from "../db-items.js";
import { ownKeys } from "../db-items.js";
import { driftInWords } from "../drift-words.js";
import type { Caution } from "../plan.js";
import { isPlaceholderFor } from "../records/long-values.js";
import type { OwnedByOthers } from "../records/other-owners.js";
import type { OwnedParts, Ownership } from "../records/record.js";
import type { ValueReader } from "../values.js";
import { matchesStored } from "../values.js";
import type { Fact } from "./history.js";
import { History } from "./history.js";
import type { Task } from "./task.js";
import { isThreeWay } from "./task.js";
import type { Edit, Subject } from "./updates.js";

/** Names a node or relationship: `id` for the record's history, and `subject` for a message. Both are seldom needed. */
export interface ItemReference {
  id(): string;
  subject(): Subject;
}

/** A stored node or relationship in its three versions: in the database, in the record and in the artefact. */
export interface Versions extends ItemReference {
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
  /** What the artefact has dropped but the database keeps, each with the reason. */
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

  /**
   * The edit that makes a stored item what the artefact wants, if it needs one. For an item that the artefact has
   * dropped, the edit removes the labels and keys that only this artefact holds.
   */
  edit(item: Versions): Edit | undefined {
    const { recorded, wanted } = item;
    let set: ValuesBuilder | undefined;
    for (const key in wanted?.properties) {
      const ours = typedAt(wanted, key) as Typed;
      if (!this.shouldSetValue(item, key, ours)) continue;
      set ??= new ValuesBuilder();
      set.set(key, ours);
    }
    const addLabels = (wanted?.labels ?? NONE).filter((label) => this.shouldAddLabel(item, label));
    const unset = (recorded?.keys ?? NONE).filter(
      (key) => !(wanted && Object.hasOwn(wanted.properties, key)) && this.shouldRemoveKey(item, key),
    );
    const removeLabels = (recorded?.labels ?? NONE).filter(
      (label) => !wanted?.labels.includes(label) && this.shouldRemoveLabel(item, label),
    );
    if (!set && addLabels.length + unset.length + removeLabels.length === 0) return undefined;
    return { set: set?.build() ?? NO_VALUES, unset, addLabels, removeLabels };
  }

  /** Notes an item that the artefact's last version did not have. */
  noteAdded(item: ItemReference): void {
    if (this.seesDrift && this.history.reinstate([item.id()])) this.noteRevert(item, "would be added again");
  }

  noteDeleted(id: string): void {
    this.retract([id]);
  }

  /** Whether to create an item again that the last apply wrote and someone has deleted from the database. */
  shouldRestore({ subject }: ItemReference, isChanged: boolean): boolean {
    const artefact = isChanged ? "changed" : "present";
    const deletion = { what: "deletion", applied: "present", artefact, database: "deleted" } as const;
    return !this.seesDrift || this.shouldUndoDrift({ ...subject(), ...deletion, conflict: isChanged });
  }

  /** Says whether the database has changed or added to an item that the artefact has dropped. If so, it must stay. */
  obstacleToDeleting(item: Versions, hidden: BookkeepingKey): "changed" | "added to" | undefined {
    const { stored, subject } = item;
    const { keys, labels, written = NO_VALUES } = item.recorded as Ownership;
    const isChanged = (key: string) =>
      Object.hasOwn(stored.raw, key) && !matchesStored(typedAt(written, key), this.storedAt(stored, key));
    if (this.seesDrift && keys.some(isChanged) && !this.shouldUndoDrift(deletionDrift(subject(), true)))
      return "changed";
    const isOurs =
      ownKeys(stored.raw, hidden).every((key) => keys.includes(key) || this.task.ignored.includes(key)) &&
      stored.labels.every((label) => label === NODE_LABEL || labels.includes(label));
    return isOurs ? undefined : "added to";
  }

  noteKept(name: string, reason: string): void {
    this.kept.push(`${quote(name)} (${reason})`);
  }

  // Each `should…` method returns whether the database is to change, and notes the drift, cautions and history that it
  // finds. The history follows the artefact, so it is also noted where the database has made the same change already.

  private shouldSetValue(item: Versions, key: string, artefact: Typed): boolean {
    const database = this.storedAt(item.stored, key);
    const applied = item.recorded?.written && typedAt(item.recorded.written, key);
    const isOurChange = this.seesDrift && item.recorded !== undefined && !sameTyped(artefact, applied);
    // An untyped value matches a typed one in the database, unless the artefact had that type and has dropped it.
    const differs = !(applied?.type ? sameTyped(artefact, database) : matchesStored(artefact, database));
    if (differs && !this.shouldReplaceValue(item, key, { applied, artefact, database }, isOurChange))
      return false;
    if (isOurChange) this.noteValueChange(item, key, applied, artefact, differs);
    return differs;
  }

  /** Adds the artefact's change of a value to the history, with a caution if it writes an earlier value back. */
  private noteValueChange(
    item: Versions,
    key: string,
    applied: Typed | undefined,
    artefact: Typed,
    isWritten: boolean,
  ): void {
    const isEarlierValue = this.history.reinstate([item.id(), key, artefact]);
    if (isEarlierValue && isWritten) {
      const change = `would have ${quote(key)} put back from ${show(applied)} to ${show(artefact)}`;
      this.noteRevert(item, change, key);
    }
    if (applied) this.retract([item.id(), key, applied]);
    if (this.task.op === "write") this.history.notePush(item.id(), key);
  }

  /** Decides about a value that the artefact and the database disagree on. */
  private shouldReplaceValue(
    item: Versions,
    key: string,
    values: ValueVersions,
    isOurChange: boolean,
  ): boolean {
    const { applied, artefact, database } = values;
    const inWords = () => `${quote(key)} of ${quote(item.subject().name)}`;
    const isDrift = this.seesDrift && item.recorded && (!isOurChange || this.hasDrifted(item, key, values));
    if (isDrift) {
      if (!this.shouldUndoValueDrift(item, key, values, isOurChange)) return false;
    } else if (database && this.isSomeoneElsesValue(item, key, database, applied)) {
      const message = `${inWords()} is ${show(database)} in the database, and would become ${show(artefact)}`;
      this.cautions.push({ kind: "overwrite", message, uuid: item.subject().uuid, key });
    }
    if (database && this.task.op !== "write" && item.ownedByOthers()?.keys.includes(key))
      this.overridden.push(inWords());
    return true;
  }

  private shouldRemoveKey(item: Versions, key: string): boolean {
    const applied = typedAt(item.recorded?.written ?? NO_VALUES, key);
    const isStored = Object.hasOwn(item.stored.raw, key);
    if (isStored) {
      if (!this.isOnlyOurs(item, "keys", key)) return false;
      const database = this.storedAt(item.stored, key);
      const hasDrifted = this.seesDrift && !matchesStored(applied, database);
      if (
        hasDrifted &&
        !this.shouldUndoValueDrift(item, key, { applied, artefact: undefined, database }, true)
      )
        return false;
    }
    if (applied) this.retract([item.id(), key, applied]);
    return isStored;
  }

  private shouldAddLabel(item: Versions, label: string): boolean {
    const isMissing = !item.stored.labels.includes(label);
    if (!this.seesDrift) return isMissing;
    if (item.recorded?.labels.includes(label)) {
      const lost = { what: "label", key: label, applied: true, artefact: true, database: false } as const;
      return isMissing && this.shouldUndoDrift({ ...item.subject(), ...lost, conflict: false });
    }
    if (this.history.reinstate([item.id(), `:${label}`]) && isMissing)
      this.noteRevert(item, `would get the label ${quote(label)} again`);
    return isMissing;
  }

  private shouldRemoveLabel(item: Versions, label: string): boolean {
    const isStored = item.stored.labels.includes(label);
    if (isStored && !this.isOnlyOurs(item, "labels", label)) return false;
    this.retract([item.id(), `:${label}`]);
    return isStored;
  }

  /** Whether the database's value was set after the last apply. Another artefact's or an adopted value was not. */
  private hasDrifted(item: Versions, key: string, { applied, database }: ValueVersions): boolean {
    if (applied) return !matchesStored(applied, database);
    const isExplained = () =>
      item.ownedByOthers()?.keys.includes(key) || item.recorded?.prior?.keys.includes(key);
    return database !== undefined && !isExplained();
  }

  /**
   * Whether replacing the database's value needs a caution. For an apply it does, unless the last apply wrote that
   * value. A `write` is meant to replace values, so it only minds one that has drifted from what another name applied.
   */
  private isSomeoneElsesValue(
    item: Versions,
    key: string,
    database: Typed,
    applied: Typed | undefined,
  ): boolean {
    if (this.task.op !== "write")
      return !this.seesDrift || !applied || this.history.wasPushed(item.id(), key);
    const others = (item.ownedByOthers()?.applied ?? []).flatMap((values) => typedAt(values, key) ?? []);
    const isExplained = (value: Typed) => matchesStored(value, database) || isPlaceholderFor(value, database);
    return others.length > 0 && !others.some(isExplained) && !(applied && isExplained(applied));
  }

  private noteRevert({ subject }: ItemReference, change: string, key?: string): void {
    const { name, uuid } = subject();
    const message = `${quote(name)} ${change}, as in an earlier version of the graph`;
    this.cautions.push({ kind: "revert", message, uuid, ...(key !== undefined && { key }) });
  }

  private retract(fact: Fact): void {
    if (this.seesDrift) this.history.retract(fact);
  }

  /**
   * Whether a label or key is this artefact's to remove. One that the item had before its adoption is only removed
   * when an apply drops it from an item that the artefact still has.
   */
  private isOnlyOurs(item: Versions, part: keyof OwnedParts, name: string): boolean {
    if (item.recorded?.prior?.[part].includes(name) && !(isThreeWay(this.task) && item.wanted)) return false;
    const isShared = item.ownedByOthers()?.[part].includes(name);
    if (isShared && item.wanted)
      this.kept.push(`${quote(name)} of ${quote(item.subject().name)} (another artefact holds it)`);
    return !isShared;
  }

  private shouldUndoValueDrift(
    { subject }: Versions,
    key: string,
    values: ValueVersions,
    conflict: boolean,
  ): boolean {
    const { applied, artefact, database } = values;
    return this.shouldUndoDrift({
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

  /** Notes a change in the database, and returns whether to undo it. A `write` always does, with a caution. */
  private shouldUndoDrift(drift: Drift): boolean {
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
export function deletionDrift(subject: Subject, conflict: boolean): Drift {
  return {
    ...subject,
    what: "deletion",
    applied: "present",
    artefact: "deleted",
    database: "changed",
    conflict,
  };
}
