import { Refusal } from "./values.js";

/** A refusal for want of steps or memory, which nothing that is evaluated later can make good. */
export class Exhausted extends Refusal {}

/** Counts work, so that no script or pattern can run for long. */
export class Budget {
  /** About how many bytes the values in use take. The matcher sets it back when it has done with some. */
  held = 0;

  constructor(
    private steps: number,
    private readonly tooManySteps: string,
  ) {}

  readonly spend = (steps: number): void => {
    this.steps -= steps;
    if (this.steps < 0) throw new Exhausted(this.tooManySteps);
  };

  /** Counts memory. A script's is bounded by its steps and rows instead. */
  hold(_bytes: number): void {}

  /** Counts the memory of matches, which outlasts what the matcher holds. */
  keep(_bytes: number): void {}

  /** Counts the work around the steps. A script's limit leaves that out, so that what was once read is always read. */
  spendOverhead(_steps: number): void {}
}
