import { LIMITS } from "../../../model/limits.js";
import { count } from "../../../model/results/messages.js";
import { Budget, Exhausted } from "../read/budget.js";

/** The limits on one search for a pattern. */
export const PATTERN_LIMITS = {
  characters: 100_000,
  /** The steps that any search may take, and those for each node and relationship of the graph. */
  steps: { free: 20_000_000, each: 20 },
  bytes: 256 * 2 ** 20,
  rows: LIMITS.cypherRows,
};

/** The steps and the memory that one search may take. */
export class PatternBudget extends Budget {
  private kept = 0;

  /** `items` counts the graph's nodes and relationships. */
  constructor(items: number) {
    const steps = PATTERN_LIMITS.steps.free + PATTERN_LIMITS.steps.each * items;
    super(steps, `takes more than the limit of ${count(steps, "step")}`);
  }

  override hold(bytes: number): void {
    if (bytes === 0) return;
    this.held += bytes;
    this.spend(bytes / 64);
    this.refuseTooMuch();
  }

  override keep(bytes: number): void {
    this.kept += bytes;
    this.refuseTooMuch();
  }

  override spendOverhead(steps: number): void {
    this.spend(steps);
  }

  private refuseTooMuch(): void {
    if (this.held + this.kept > PATTERN_LIMITS.bytes)
      throw new Exhausted(`needs more than the limit of ${PATTERN_LIMITS.bytes / 2 ** 20} MiB of memory`);
  }
}
