import type { ReadError } from "../../../model/results/errors.js";
import { InvalidError } from "../../../model/results/errors.js";
import { errorAt } from "../../text.js";
import { Exhausted } from "../read/budget.js";
import { Refusal } from "../read/values.js";

/** A `ReadError` has the place in the pattern that cannot be read. An `InvalidError` is a bad argument, or a search past a limit. */
export type PatternError = InvalidError | ReadError;

const ADVICE = "narrow it with labels, types or properties, or give each * an upper bound such as *1..4";

/** Runs `work`, and turns the engine's refusals into the library's errors. */
export function explained<T>(pattern: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Exhausted) throw new InvalidError([`pattern: ${error.message}; ${ADVICE}`]);
    if (error instanceof Refusal) throw errorAt("cypher", pattern, error.at ?? 0, error.message);
    if (error instanceof RangeError) throw new InvalidError(["pattern: is too long or too deeply nested"]);
    throw error;
  }
}
