import { computed, signal } from "@preact/signals";
import type { Artefact } from "../../../model/types.js";
import { conflictInWords, mergeThree } from "../../../operations/compare/merge/merge-versions.js";
import { asInFile } from "./normal-ids.js";
import type { Session } from "./session.js";

const MOST_STEPS = 200;

interface UndoStep {
  /** What was done, as in "Undo: delete". */
  readonly words: string;
  readonly before: Artefact;
  readonly after: Artefact;
}

/** Undo and redo of this page's own edits. What came from the file in between stays. */
export class History {
  private readonly done = signal<readonly UndoStep[]>([]);
  private readonly undone = signal<readonly UndoStep[]>([]);
  /** What could be redone before the last step was recorded. */
  private undoneBefore: readonly UndoStep[] = [];
  readonly toUndo = computed(() => this.done.value.at(-1)?.words);
  readonly toRedo = computed(() => this.undone.value.at(-1)?.words);

  constructor(private readonly session: Session) {}

  /** With `joinsLastStep`, the step becomes part of the last one, as naming a new node is part of adding it. */
  record(step: UndoStep, joinsLastStep: boolean): void {
    const steps = this.done.value;
    const last = steps.at(-1);
    this.done.value =
      joinsLastStep && last?.after === step.before
        ? steps.with(-1, { ...last, after: step.after })
        : [...steps.slice(1 - MOST_STEPS), step];
    this.undoneBefore = this.undone.value;
    this.undone.value = [];
  }

  /** Undoes the step that was just recorded, as if it had never been made. */
  takeBack(): void {
    this.undo();
    this.undone.value = this.undoneBefore;
  }

  undo(): void {
    const step = this.done.value.at(-1);
    if (!step) return;
    // A step that can no longer be undone must not block those before it.
    this.done.value = this.done.value.slice(0, -1);
    this.go(step.after, step.before);
    this.undone.value = [...this.undone.value, step];
  }

  redo(): void {
    const step = this.undone.value.at(-1);
    if (!step) return;
    this.undone.value = this.undone.value.slice(0, -1);
    this.go(step.before, step.after);
    this.done.value = [...this.done.value, step];
  }

  forget(): void {
    [this.done.value, this.undone.value, this.undoneBefore] = [[], [], []];
  }

  private go(from: Artefact, to: Artefact): void {
    const current = this.session.current.value;
    const { merged, conflicts } =
      current === from ? { merged: to, conflicts: [] } : mergeThree([from, current, to], "keep", {});
    if (conflicts.length > 0) {
      const reason = conflictInWords(conflicts[0], ["the file", "that step"], false);
      throw new Error(`That step was skipped, because the file has changed since: ${reason}.`);
    }
    this.session.set(merged === to ? to : asInFile(merged, current));
  }
}
