import type { MergeConflict } from "../../../model/results/errors.js";
import type { JsonValue } from "../../../model/types.js";
import { sameJson, sameValue } from "../../../model/values/properties.js";
import { asType, sameTyped, Typed } from "../../../model/values/typed.js";
import type { Values } from "../../../model/values/values.js";
import { keysOf, sameValues, typedAt, ValuesBuilder } from "../../../model/values/values.js";
import { changedSide, isConflict, type Three, type Winner } from "./three-way.js";

/** The node, relationship or artefact that a conflict is about. */
export type Subject = Pick<MergeConflict, "on" | "uuid" | "name">;

/** The value that a conflict leaves where neither side wins. */
const IN_DISPUTE = "(in dispute)";

/** Merges the parts of an artefact one by one. Where both sides changed one, it records a conflict and picks the winner. */
export class MergeResolver {
  readonly conflicts: MergeConflict[] = [];

  constructor(readonly winner: Winner) {}

  /** Merges a caption, a relationship's type, or one of the artefact's details. */
  mergeField<T extends JsonValue | undefined>(
    versions: Three<T>,
    subject: () => Subject,
    what: MergeConflict["what"],
    key?: string,
  ): T {
    if (!isConflict(versions, sameJson)) return changedSide(versions, sameJson);
    const [base, ours, theirs] = versions;
    this.conflicts.push({ ...subject(), what, ...(key !== undefined && { key }), base, ours, theirs });
    if (this.winner === "neither") return IN_DISPUTE as T;
    return this.winner === "theirs" ? theirs : ours;
  }

  /** Merges properties, with their types, key by key. */
  mergeValues(versions: Three<Values>, subject: () => Subject): Values {
    const [base, ours, theirs] = versions;
    if (sameValues(base, theirs)) return ours;
    if (sameValues(base, ours)) return theirs;
    const merged = new ValuesBuilder(ours);
    for (const key of keysOf(ours, theirs)) {
      const typed = [typedAt(base, key), typedAt(ours, key), typedAt(theirs, key)] as const;
      merged.set(
        key,
        isConflict(typed, sameTyped) ? this.resolveValue(typed, subject, key) : changedSide(typed, sameTyped),
      );
    }
    return merged.build();
  }

  /** Records that one side deleted what the other changed or linked to, and says whether it stays. */
  keepsDeleted(subject: Subject, deleter: "ours" | "theirs", other: "changed" | "linked"): boolean {
    const [ours, theirs] = deleter === "ours" ? ["deleted", other] : [other, "deleted"];
    this.conflicts.push({ ...subject, what: "deletion", base: "present", ours, theirs });
    return this.winner !== deleter;
  }

  /** Records that both sides seem to have deleted something, which one or both may only have changed a great deal. */
  reportUncertainDeletion(subject: Subject, oursHasLookAlike: boolean, theirsHasLookAlike: boolean): void {
    const [ours, theirs] = [oursHasLookAlike, theirsHasLookAlike].map((has) => (has ? "changed" : "deleted"));
    this.conflicts.push({ ...subject, what: "deletion", base: "present", ours, theirs });
  }

  /** Prepares a node or relationship that stays although one side deleted it. If neither side wins, it is marked. */
  markIfUndecided<T extends Values>(item: T): T {
    if (this.winner !== "neither") return item;
    return { ...item, ...new ValuesBuilder(item).set(IN_DISPUTE, true).build() };
  }

  private resolveValue(
    versions: Three<Typed | undefined>,
    subject: () => Subject,
    key: string,
  ): Typed | undefined {
    const [base, ours, theirs] = versions;
    if (base && ours && theirs) {
      // One side may have changed only the value, and the other only its type.
      const values = [base.value, ours.value, theirs.value] as const;
      const types = [base.type, ours.type, theirs.type] as const;
      const areIndependent = !isConflict(values, sameValue) && !isConflict(types, Object.is);
      const both = areIndependent && asType(changedSide(values, sameValue), changedSide(types, Object.is));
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
