import type { MergeConflict } from "../../../model/results/errors.js";
import type { JsonObject, JsonValue } from "../../../model/types.js";
import { getOwn, sameJson, sameValue } from "../../../model/values/properties.js";
import { asType, sameTyped, Typed } from "../../../model/values/typed.js";
import type { Values } from "../../../model/values/values.js";
import { keysOf, sameValues, typedAt, ValuesBuilder } from "../../../model/values/values.js";

/**
 * Who wins a conflict. `"keep"` is our values, with nothing in dispute deleted. `"neither"` is for a result that will
 * be the base of another merge: what is in dispute gets a value that no side has, so that it conflicts there again.
 */
export type Winner = "ours" | "theirs" | "keep" | "neither";
export type Subject = Pick<MergeConflict, "on" | "uuid" | "name">;
/** One thing as the base, our side and their side have it. */
export type Three<T> = readonly [base: T, ours: T, theirs: T];

const IN_DISPUTE = "(in dispute)";

/** Merges the parts of an artefact one by one, and keeps account of those that both sides changed differently. */
export class Referee {
  readonly conflicts: MergeConflict[] = [];

  constructor(readonly winner: Winner) {}

  /** A caption, a relationship's type, or one of the artefact's details. */
  one<T extends JsonValue | undefined>(
    versions: Three<T>,
    subject: () => Subject,
    what: MergeConflict["what"],
    key?: string,
  ): T {
    if (!isDisputed(versions, sameJson)) return changedSide(versions, sameJson);
    const [base, ours, theirs] = versions;
    this.conflicts.push({ ...subject(), what, ...(key !== undefined && { key }), base, ours, theirs });
    if (this.winner === "neither") return IN_DISPUTE as T;
    return this.winner === "theirs" ? theirs : ours;
  }

  values(versions: Three<Values>, subject: () => Subject): Values {
    const [base, ours, theirs] = versions;
    if (sameValues(base, theirs)) return ours;
    if (sameValues(base, ours)) return theirs;
    const merged = new ValuesBuilder(ours);
    for (const key of keysOf(ours, theirs)) {
      const typed = [typedAt(base, key), typedAt(ours, key), typedAt(theirs, key)] as const;
      merged.set(
        key,
        isDisputed(typed, sameTyped) ? this.value(typed, subject, key) : changedSide(typed, sameTyped),
      );
    }
    return merged.build();
  }

  /** Whether something stays that one side deleted and the other changed or linked to. */
  survives(subject: Subject, deleter: "ours" | "theirs", other: "changed" | "linked"): boolean {
    const [ours, theirs] = deleter === "ours" ? ["deleted", other] : [other, "deleted"];
    this.conflicts.push({ ...subject, what: "deletion", base: "present", ours, theirs });
    return this.winner !== deleter;
  }

  /** Notes something that neither side has any more, where one or both may only have changed it beyond recognition. */
  doubt(subject: Subject, oursHasLookAlike: boolean, theirsHasLookAlike: boolean): void {
    const [ours, theirs] = [oursHasLookAlike, theirsHasLookAlike].map((has) => (has ? "changed" : "deleted"));
    this.conflicts.push({ ...subject, what: "deletion", base: "present", ours, theirs });
  }

  /** A node or relationship that stays although one side deleted it. */
  survivor<T extends Values>(item: T): T {
    if (this.winner !== "neither") return item;
    return { ...item, ...new ValuesBuilder(item).set(IN_DISPUTE, true).build() };
  }

  private value(versions: Three<Typed | undefined>, subject: () => Subject, key: string): Typed | undefined {
    const [base, ours, theirs] = versions;
    if (base && ours && theirs) {
      // One side may have changed only the value, and the other only its type.
      const values = [base.value, ours.value, theirs.value] as const;
      const types = [base.type, ours.type, theirs.type] as const;
      const isApart = !isDisputed(values, sameValue) && !isDisputed(types, Object.is);
      const both = isApart && asType(changedSide(values, sameValue), changedSide(types, Object.is));
      if (both) return both;
    }
    this.conflicts.push({
      ...subject(),
      what: "property",
      key,
      base: base?.value,
      ours: ours?.value,
      theirs: theirs?.value,
      ...(versions.some((each) => each?.type) && {
        types: { base: base?.type, ours: ours?.type, theirs: theirs?.type },
      }),
    });
    if (this.winner === "neither") return new Typed(IN_DISPUTE);
    return this.winner === "theirs" ? theirs : ours;
  }
}

/** The side that changed, and ours if both did. */
export function changedSide<T>([base, ours, theirs]: Three<T>, same: (a: T, b: T) => boolean): T {
  return same(base, ours) && !same(base, theirs) ? theirs : ours;
}

function isDisputed<T>([base, ours, theirs]: Three<T>, same: (a: T, b: T) => boolean): boolean {
  return !same(ours, theirs) && !same(base, ours) && !same(base, theirs);
}

/** A map whose entries are each merged by themselves; undefined if none is left. */
export function mergeEntries(
  [base = {}, ours = {}, theirs = {}]: Three<JsonObject | undefined>,
  choose: (versions: Three<JsonValue | undefined>, key: string) => JsonValue | undefined = (versions) =>
    changedSide(versions, sameJson),
): JsonObject | undefined {
  const entries = Object.keys({ ...ours, ...theirs }).flatMap((key) => {
    const value = choose([getOwn(base, key), getOwn(ours, key), getOwn(theirs, key)], key);
    return value === undefined ? [] : [[key, value] as const];
  });
  return entries.length > 0 ? Object.freeze(Object.fromEntries(entries)) : undefined;
}

export function each<T, U>([base, ours, theirs]: Three<T>, part: (version: T) => U): Three<U> {
  return [part(base), part(ours), part(theirs)];
}
