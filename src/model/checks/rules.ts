import { InvalidError } from "../results/errors.js";
import { describe, pathTo } from "../results/messages.js";
import { isObject } from "../values/properties.js";
import { checked } from "./checker.js";

/** What a field may hold, where it is given. */
export interface Rule<T> {
  readonly wanted: string;
  readonly fits: (value: unknown) => value is T;
}

/** The fields of an object that has passed these rules. */
export type CheckedFields<Rules> = {
  -readonly [K in keyof Rules]?: Rules[K] extends Rule<infer T> ? T : never;
};

export function rule<T>(wanted: string, fits: (value: unknown) => boolean): Rule<T> {
  return { wanted, fits } as Rule<T>;
}

export const ANYTHING = rule<unknown>("anything", () => true);
export const FLAG = rule<boolean>("a boolean", (value) => typeof value === "boolean");
export const TEXT = rule<string>("a string", (value) => typeof value === "string");
export const TEXT_OR_NULL = rule<string | null>("a string", (value) => value === null || TEXT.fits(value));
export const COUNT = rule<number>(
  "a whole number, 1 or more",
  (value) => Number.isSafeInteger(value) && (value as number) > 0,
);

export function isTextList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && Array.from(value).every(TEXT.fits);
}

export function oneOf<const T>(choices: readonly T[]): Rule<T> {
  return rule(`one of ${choices.map(describe).join(", ")}`, (value) => choices.includes(value as T));
}

export function callback<T>(): Rule<T> {
  return rule("a function", (value) => typeof value === "function");
}

/** The fields of an object that have rules, or an InvalidError. Every function checks its options this way. */
export function checkFields<Rules extends Record<string, Rule<unknown>>>(
  rules: Rules,
  value: unknown,
  path = "",
  required?: keyof Rules,
): CheckedFields<Rules> {
  if (!isObject(value))
    throw new InvalidError([`${path || "input"}: expected an object, found ${describe(value)}`]);
  return checked((check) => {
    const fields: Record<string, unknown> = {};
    for (const key in rules) {
      const given = value[key];
      if (given === undefined && key !== required) continue;
      if (rules[key].fits(given)) fields[key] = given;
      else check.expected(rules[key].wanted, given, pathTo(path, key));
    }
    return fields as CheckedFields<Rules>;
  });
}

/** As `checkFields`, but refuses a field that has no rule, since ignoring one would answer a different question. */
export function checkExactFields<Rules extends Record<string, Rule<unknown>>>(
  rules: Rules,
  value: unknown,
  path = "",
): CheckedFields<Rules> {
  checked((check) => {
    check.enter(path);
    return check.instanceFields(value, Object.keys(rules));
  });
  return checkFields(rules, value, path);
}
