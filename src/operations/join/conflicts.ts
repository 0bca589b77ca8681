import * as z from "zod/mini";
import { checked } from "../../model/checks/checker.js";
import { callback, parseShape } from "../../model/checks/shape.js";
import { OperationError, type PropertyConflict } from "../../model/results/errors.js";
import { count, firstFew, quote, shorten, visible } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Properties, PropertyValue } from "../../model/types.js";
import { getOwn, sameValue, setOwn } from "../../model/values/properties.js";

/** Chooses the value to keep. `null` or `undefined` removes the property. */
export type ConflictResolver = (conflict: PropertyConflict) => PropertyValue | null | undefined;

/** What to do where both sides hold a property with different values. */
export interface ConflictOptions extends WarningOptions {
  /** `"left"` by default. Values that lose are reported in one warning. */
  readonly onConflict?: "left" | "right" | "error" | ConflictResolver;
}

export type Subject = Pick<PropertyConflict, "on" | "uuid" | "name">;

const schema = z.object({
  onConflict: z.optional(
    z.union(
      [z.enum(["left", "right", "error"]), callback<ConflictResolver>()],
      'expected "left", "right", "error" or a function',
    ),
  ),
});

/** Merges properties under the caller's policy, and keeps account of the values that differed. */
export class Conflicts {
  private readonly found: { conflict: PropertyConflict; kept: PropertyValue | undefined }[] = [];
  private readonly policy;

  constructor(private readonly options: ConflictOptions = {}) {
    this.policy = parseShape(schema, options).onConflict ?? "left";
  }

  /** Returns `left` itself where `right` changes nothing. `subject` is only asked on a conflict. */
  merge(left: Properties, right: Properties, subject: () => Subject): Properties {
    let merged: Record<string, PropertyValue> | undefined;
    for (const key in right) {
      const own = getOwn(left, key);
      if (sameValue(own, right[key])) continue;
      const kept =
        own === undefined ? right[key] : this.resolve({ ...subject(), key, left: own, right: right[key] });
      if (kept === own) continue;
      merged ??= { ...left };
      if (kept === undefined) delete merged[key];
      else setOwn(merged, key, kept);
    }
    return merged ? Object.freeze(merged) : left;
  }

  /** Fails or warns, once, for all the conflicts of an operation. */
  settle(op: string): void {
    const { found, policy } = this;
    if (found.length === 0 || (policy !== "error" && !this.options.onWarning)) return;
    const lines = found.slice(0, 5).map(({ conflict: { name, key, left, right }, kept }) => {
      const values = `${quote(key)} of ${quote(name)} is ${show(left)} or ${show(right)}`;
      return policy === "error"
        ? values
        : `${values}, ${kept === undefined ? "removed" : `kept ${show(kept)}`}`;
    });
    const message = `${count(found.length, "property conflict")}: ${firstFew(lines, "; ", found.length)}`;
    if (policy === "error") {
      const conflicts = found.map(({ conflict }) => conflict);
      const advice = "Make them agree, or let a side win (onConflict).";
      throw new OperationError(op, "property_conflict", { conflicts }, `${message}. ${advice}`);
    }
    this.options.onWarning?.({ code: "property_conflict", message });
  }

  private resolve(conflict: PropertyConflict): PropertyValue | undefined {
    const { policy } = this;
    let kept: PropertyValue | undefined = policy === "right" ? conflict.right : conflict.left;
    if (typeof policy === "function") {
      const chosen = policy(Object.freeze(conflict)) ?? undefined;
      kept =
        chosen === undefined
          ? undefined
          : checked((check) => {
              check.enter("onConflict");
              return check.value(chosen, conflict.key);
            });
    }
    this.found.push({ conflict, kept });
    return kept;
  }
}

function show(value: PropertyValue): string {
  return visible(shorten(JSON.stringify(value), 60));
}
