import type { SLOT } from "../../formats/cypher/parallel-clause.js";
import type { Drift } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import { sameTyped, type Typed } from "../../model/values/typed.js";
import type { Values } from "../../model/values/values.js";
import { NO_VALUES, typedAt, ValuesBuilder } from "../../model/values/values.js";
import type { Three } from "../../operations/compare/merge/referee.js";
import { NODE } from "../bookkeeping.js";
import type { Claim, Share } from "../records/holding.js";
import type { DbItem } from "../snapshot.js";
import { ownKeys } from "../snapshot.js";
import { standsFor, type ValueReader } from "../values.js";
import type { Task } from "./task.js";
import { isThreeWay } from "./task.js";

/** What to change on a node or relationship that is there. */
export interface Edit {
  readonly set: Values;
  readonly unset: readonly string[];
  readonly addLabels: readonly string[];
  readonly removeLabels: readonly string[];
}

/** A node or relationship, as far as judging it goes. */
export interface Case {
  readonly stored: DbItem;
  readonly claim: Claim | undefined;
  /** Whether the artefact, which may want none of it, still has it. */
  readonly wanted: (Values & { readonly labels: readonly string[] }) | undefined;
  subject(): Pick<Drift, "on" | "uuid" | "name">;
  heldByOthers(): Share | undefined;
}

const NONE: readonly string[] = [];

/** Decides, fact by fact, between what was last written, what the artefact says and what the database has. */
export class Judge {
  readonly drift: Drift[] = [];
  /** What the artefact has given up that stays, each with the reason. */
  readonly kept: string[] = [];
  /** Values that change although another artefact holds them. */
  readonly overridden: string[] = [];
  private readonly isThreeWay: boolean;

  constructor(
    private readonly task: Task,
    private readonly reader: ValueReader,
  ) {
    this.isThreeWay = isThreeWay(task);
  }

  /** The edit that brings a stored item to what is wanted. With nothing wanted, it takes back what no one else has. */
  edit(item: Case): Edit | undefined {
    const { stored, claim, wanted } = item;
    let set: ValuesBuilder | undefined;
    for (const key in wanted?.properties) {
      const ours = typedAt(wanted, key) as Typed;
      if (!this.mustSet(item, key, ours)) continue;
      set ??= new ValuesBuilder();
      set.set(key, ours);
    }
    const addLabels = (wanted?.labels ?? NONE).filter(
      (label) => !stored.labels.includes(label) && this.mustAdd(item, label),
    );
    const unset = (claim?.keys ?? NONE).filter(
      (key) =>
        !(wanted && Object.hasOwn(wanted.properties, key)) &&
        Object.hasOwn(stored.raw, key) &&
        this.mustUnset(item, key),
    );
    const removeLabels = (claim?.labels ?? NONE).filter(
      (label) =>
        !wanted?.labels.includes(label) &&
        stored.labels.includes(label) &&
        this.isOnlyOurs(item, "labels", label),
    );
    if (!set && addLabels.length + unset.length + removeLabels.length === 0) return undefined;
    return { set: set?.build() ?? NO_VALUES, unset, addLabels, removeLabels };
  }

  /** Whether to make again something that the last apply made and the database has lost. */
  restores(subject: Case["subject"], isChanged: boolean): boolean {
    if (!this.isThreeWay) return true;
    const artefact = isChanged ? "changed" : "present";
    return this.drifted({
      ...subject(),
      what: "deletion",
      applied: "present",
      artefact,
      database: "deleted",
      conflict: isChanged,
    });
  }

  /** Whether something may go that the artefact has given up and no one else holds. */
  deletes({ stored, claim, subject }: Case, hidden: "uuid" | typeof SLOT): boolean {
    const { keys, labels, written = NO_VALUES } = claim as Claim;
    const isChanged = (key: string) =>
      Object.hasOwn(stored.raw, key) && !standsFor(typedAt(written, key), this.storedAt(stored, key));
    if (this.isThreeWay && keys.some(isChanged)) {
      const drift = {
        what: "deletion",
        applied: "present",
        artefact: "deleted",
        database: "changed",
        conflict: true,
      } as const;
      if (!this.drifted({ ...subject(), ...drift })) return false;
    }
    const isOurs =
      ownKeys(stored.raw, hidden).every((key) => keys.includes(key)) &&
      stored.labels.every((label) => label === NODE || labels.includes(label));
    if (!isOurs) this.keep(subject().name, "has labels or properties from elsewhere");
    return isOurs;
  }

  keep(name: string, reason: string): void {
    this.kept.push(`${quote(name)} (${reason})`);
  }

  private mustSet(item: Case, key: string, ours: Typed): boolean {
    const theirs = this.storedAt(item.stored, key);
    const base = item.claim?.written && typedAt(item.claim.written, key);
    // A plain value stands for a typed one, unless the artefact had the type and has dropped it.
    if (base?.type ? sameTyped(ours, theirs) : standsFor(ours, theirs)) return false;
    if (this.isThreeWay && item.claim) {
      if (sameTyped(ours, base)) return this.valueDrifted(item, key, [base, ours, theirs], false);
      const isTheirChange = base
        ? !standsFor(base, theirs)
        : theirs && !item.heldByOthers()?.keys.includes(key) && !item.claim.prior?.keys.includes(key);
      if (isTheirChange && !this.valueDrifted(item, key, [base, ours, theirs], true)) return false;
    }
    if (theirs && this.task.op !== "write" && item.heldByOthers()?.keys.includes(key)) {
      this.overridden.push(`${quote(key)} of ${quote(item.subject().name)}`);
    }
    return true;
  }

  private mustUnset(item: Case, key: string): boolean {
    if (!this.isOnlyOurs(item, "keys", key)) return false;
    const [base, theirs] = [typedAt(item.claim?.written ?? NO_VALUES, key), this.storedAt(item.stored, key)];
    return (
      !this.isThreeWay ||
      standsFor(base, theirs) ||
      this.valueDrifted(item, key, [base, undefined, theirs], true)
    );
  }

  private mustAdd({ claim, subject }: Case, label: string): boolean {
    if (!this.isThreeWay || !claim?.labels.includes(label)) return true;
    return this.drifted({
      ...subject(),
      what: "label",
      key: label,
      applied: true,
      artefact: true,
      database: false,
      conflict: false,
    });
  }

  /** What was there before an adoption only goes when an apply takes it off something that the artefact still has. */
  private isOnlyOurs(item: Case, part: keyof Share, name: string): boolean {
    if (item.claim?.prior?.[part].includes(name) && !(this.isThreeWay && item.wanted)) return false;
    const isShared = item.heldByOthers()?.[part].includes(name);
    if (isShared && item.wanted)
      this.kept.push(`${quote(name)} of ${quote(item.subject().name)} (another artefact holds it)`);
    return !isShared;
  }

  private valueDrifted(
    { subject }: Case,
    key: string,
    versions: Three<Typed | undefined>,
    conflict: boolean,
  ): boolean {
    const [applied, artefact, database] = versions;
    return this.drifted({
      ...subject(),
      what: "property",
      key,
      applied: applied?.value,
      artefact: artefact?.value,
      database: database?.value,
      ...(versions.some((one) => one?.type) && {
        types: { applied: applied?.type, artefact: artefact?.type, database: database?.type },
      }),
      conflict,
    });
  }

  /** Notes a change in the database, and says whether the artefact overrules it. */
  private drifted(drift: Drift): boolean {
    this.drift.push(drift);
    return this.task.onDrift === "overwrite";
  }

  private storedAt({ raw }: DbItem, key: string): Typed | undefined {
    return this.reader.typed(raw, key);
  }
}
