const RUN = 500;

/**
 * Joins many short texts. Each run of them is joined at once, while its pieces are still young: holding them all
 * to the end has the garbage collector copy each several times, which took as long as writing them.
 */
export class Clauses {
  private readonly runs: string[] = [];
  private run: string[] = [];

  constructor(private readonly separator: string) {}

  add(clause: string): void {
    if (this.run.length === RUN) {
      this.runs.push(this.run.join(this.separator));
      this.run = [];
    }
    this.run.push(clause);
  }

  /** The whole text, after some clauses that could only be written last. Adding those afterwards would copy it all again. */
  toString(...leading: string[]): string {
    return [...leading, ...this.runs, this.run.join(this.separator)].join(this.separator);
  }
}
