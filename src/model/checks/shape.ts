import type * as z from "zod/mini";
import { describe, pathTo } from "../results/messages.js";
import { checked } from "./checker.js";

/** Checks nested data against a zod schema, and throws an InvalidError in the library's own words. */
export function parseShape<T>(schema: z.ZodMiniType<T>, value: unknown, path = ""): T {
  return checked((check) => {
    const parsed = schema.safeParse(value, { error: explain });
    for (const issue of parsed.error?.issues ?? []) {
      const steps = issue.path.map((step) => (typeof step === "number" ? step : String(step)));
      check.fail(issue.message, steps.reduce<string>(pathTo, path));
    }
    return parsed.data as T;
  });
}

function explain(issue: z.core.$ZodRawIssue): string {
  const found = `found ${describe(issue.input)}`;
  if (issue.code === "invalid_value")
    return `expected one of ${issue.values.map(describe).join(", ")}, ${found}`;
  if (issue.code === "unrecognized_keys") return `has no field ${issue.keys.map(describe).join(", ")}`;
  if (issue.code !== "invalid_type") return `cannot be ${describe(issue.input)}`;
  const kind = issue.expected === "record" ? "object" : issue.expected;
  return `expected ${kind === "array" ? "a list" : `${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind}`}, ${found}`;
}
