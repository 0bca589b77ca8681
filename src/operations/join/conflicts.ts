import { checkValue } from "../../model/checks/check-values.js";
import { checked } from "../../model/checks/checker.js";
import { checkFields, rule } from "../../model/checks/rules.js";
import { OperationError, type PropertyConflict } from "../../model/results/errors.js";
import { count, firstFew, quote, shorten, visible } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { hint, worded } from "../../model/results/wording.js";
import type { Mutable, PropertyValue, ValueType } from "../../model/types.js";
import { sameValue } from "../../model/values/properties.js";
import { asType, showTyped, Typed } from "../../model/values/typed.js";
import type { Values } from "../../model/values/values.js";
import { sameAt, typedAt, ValuesBuilder } from "../../model/values/values.js";

/** Chooses the value to keep. `null` or `undefined` removes the property. */
export type ConflictResolver = (conflict: PropertyConflict) => PropertyValue | null | undefined;

/** What to do where both sides hold a property with different values. */
export interface ConflictOptions extends WarningOptions {
  /**
   * Which value to keep where the two sides differ in a property. It is `"left"` by default. With `"error"` the
   * operation fails, and a function chooses each value. The values that are lost are reported in one warning.
   */
  readonly onConflict?: "left" | "right" | "error" | ConflictResolver;
}

export type Subject = Pick<PropertyConflict, "on" | "uuid" | "name">;

/** How every error about conflicts ends. */
export const CONFLICT_ADVICE = worded`Make them agree, or let a side win ${hint("(onConflict)", "(--on-conflict)")}.`;

const RULES = {
  onConflict: rule<ConflictOptions["onConflict"]>(
    '"left", "right", "error" or a function',
    (value) => typeof value === "function" || value === "left" || value === "right" || value === "error",
  ),
};

/** Merges properties under the caller's policy, and keeps account of the values that differed. */
export class Conflicts {
  private readonly found: { conflict: PropertyConflict; kept: Typed | undefined }[] = [];
  private readonly policy;

  constructor(private readonly options: ConflictOptions = {}) {
    this.policy = checkFields(RULES, options).onConflict ?? "left";
  }

  /** Returns `left` itself where `right` changes nothing. `subject` is only asked on a conflict. */
  merge(left: Values, right: Values, subject: () => Subject): Values {
    let merged: ValuesBuilder | undefined;
    for (const key in right.properties) {
      if (sameAt(left, right, key)) continue;
      const [own, other] = [typedAt(left, key), typedAt(right, key) as Typed];
      const kept = own ? this.resolve(subject(), key, own, other) : other;
      if (kept === own) continue;
      merged ??= new ValuesBuilder(left);
      merged.set(key, kept);
    }
    return merged?.build() ?? left;
  }

  /** Fails or warns, once, for all the conflicts of an operation. */
  report(op: string): void {
    const { found, policy } = this;
    if (found.length === 0 || (policy !== "error" && !this.options.onWarning)) return;
    const lines = found
      .slice(0, 5)
      .map(({ conflict: { name, key, left, right, leftType, rightType }, kept }) => {
        const values = `${quote(key)} of ${quote(name)} is ${show(left, leftType)} or ${show(right, rightType)}`;
        return policy === "error"
          ? values
          : `${values}, ${kept === undefined ? "removed" : `kept ${show(kept.value, kept.type)}`}`;
      });
    const message = `${count(found.length, "property conflict")}: ${firstFew(lines, "; ", found.length)}`;
    if (policy === "error") {
      const conflicts = found.map(({ conflict }) => conflict);
      throw new OperationError(
        op,
        "property_conflict",
        { conflicts },
        worded`${message}. ${CONFLICT_ADVICE}`,
      );
    }
    this.options.onWarning?.({ code: "property_conflict", message });
  }

  private resolve(subject: Subject, key: string, left: Typed, right: Typed): Typed | undefined {
    const { policy } = this;
    const conflict: Mutable<PropertyConflict> = { ...subject, key, left: left.value, right: right.value };
    if (left.type) conflict.leftType = left.type;
    if (right.type) conflict.rightType = right.type;
    let kept: Typed | undefined = policy === "right" ? right : left;
    if (typeof policy === "function") kept = chosenValue(policy(Object.freeze(conflict)), key, [left, right]);
    this.found.push({ conflict, kept });
    return kept;
  }
}

/** What a resolver returned. It has the type of the side that it equals, or else the first type that it fits. */
function chosenValue(chosen: unknown, key: string, sides: readonly Typed[]): Typed | undefined {
  if (chosen === undefined || chosen === null) return undefined;
  const value = checked((check) => {
    check.enter("onConflict");
    return checkValue(check, chosen, key);
  });
  if (value instanceof Typed) return value;
  return (
    sides.find((side) => sameValue(side.value, value)) ??
    sides.map(({ type }) => type && asType(value, type)).find(Boolean) ??
    new Typed(value)
  );
}

function show(value: PropertyValue, type?: ValueType): string {
  return visible(shorten(showTyped(new Typed(value, type)), 60));
}
