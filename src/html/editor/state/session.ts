import { batch, computed, signal } from "@preact/signals";
import { requireArtefact } from "../../../model/checks/validate.js";
import type { Artefact } from "../../../model/types.js";
import { conflictInWords, mergeThree } from "../../../operations/compare/merge/merge-versions.js";
import type { Commit, EditorData, FileVersion, SyncReply, SyncRequest } from "../../editor-protocol.js";
import { patchBetween } from "../../editor-protocol.js";
import { asInFile } from "./normal-ids.js";
import { ask } from "./server.js";

const POLL_MILLISECONDS = 400;

/** A version of the file that cannot be merged with the page's unsaved edits until a person decides. */
export interface Conflict {
  readonly file: FileVersion;
  /** Empty where the file holds another drawing altogether. */
  readonly reasons: readonly string[];
}

/** Keeps the page and the file in step. Edits stay in `current` until the server says that they are on the disk. */
export class Session {
  readonly current;
  /** The version that `current` descends from. */
  readonly file;
  readonly commit;
  readonly conflict = signal<Conflict | undefined>(undefined);
  /** Why the file cannot be read or written at present. */
  readonly problem = signal<string | undefined>(undefined);
  readonly isSaved = computed(() => this.current.value === this.file.value.artefact);
  private isBusy = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(data: Omit<EditorData, "fileName">) {
    this.file = signal(checkedFile(data.file));
    this.current = signal(this.file.value.artefact);
    this.commit = signal(checkedCommit(data.commit));
    this.syncIn(POLL_MILLISECONDS);
  }

  /** Takes an edited version, and starts to save it. */
  set(next: Artefact): void {
    batch(() => {
      this.current.value = next;
      if (this.conflict.value) this.mergeWith(this.conflict.value.file);
      void this.sync();
    });
  }

  /** Settles the conflict. What is in no dispute is kept from both sides. */
  settle(winner: "ours" | "theirs"): void {
    const { file, reasons } = this.conflict.value as Conflict;
    const isDropping = winner === "theirs" && reasons.length === 0;
    this.adopt(file, isDropping ? file.artefact : this.merged(file, winner).merged);
    void this.sync();
  }

  private async sync(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    clearTimeout(this.timer);
    try {
      await this.exchange();
    } catch (error) {
      this.problem.value = (error as Error).message;
    }
    this.isBusy = false;
    if (this.isSaved.value || this.conflict.value || this.problem.value) this.syncIn(POLL_MILLISECONDS);
    else void this.sync();
  }

  private syncIn(milliseconds: number): void {
    this.timer = setTimeout(() => this.sync(), milliseconds);
  }

  private async exchange(): Promise<void> {
    const [sent, file, conflict] = [this.current.value, this.file.value, this.conflict.value];
    const patch = conflict || this.isSaved.value ? undefined : patchBetween(file.artefact, sent);
    // Edits that have cancelled each other out need no save.
    if (!conflict && !patch && !this.isSaved.value) this.file.value = { ...file, artefact: sent };
    const request: SyncRequest = {
      version: (conflict?.file ?? file).version,
      commit: this.commit.value.id,
      patch,
    };
    const reply = await ask<SyncReply>("sync", request);
    batch(() => {
      this.problem.value = reply.problem;
      if (reply.commit) this.commit.value = checkedCommit(reply.commit);
      if (reply.file) this.mergeWith(checkedFile(reply.file));
      if (reply.saved)
        this.file.value = {
          ...file,
          version: reply.saved,
          artefact: sent,
          reformatting: undefined,
          warnings: [],
        };
    });
  }

  private mergeWith(file: FileVersion): void {
    const base = this.file.value.artefact;
    if (!patchBetween(base, this.current.value)) this.adopt(file, file.artefact);
    else if (!isSameDrawing(base, file.artefact)) this.conflict.value = { file, reasons: [] };
    else {
      const { merged, conflicts } = this.merged(file, "keep");
      const reasons = conflicts.map((each) => conflictInWords(each, ["this page", "the file"]));
      if (reasons.length > 0) this.conflict.value = { file, reasons };
      else this.adopt(file, merged);
    }
  }

  private merged(file: FileVersion, winner: "ours" | "theirs" | "keep") {
    const { merged, conflicts } = mergeThree(
      [this.file.value.artefact, this.current.value, file.artefact],
      winner,
      {},
    );
    return { merged: asInFile(merged, file.artefact), conflicts };
  }

  private adopt(file: FileVersion, current: Artefact): void {
    batch(() => {
      [this.file.value, this.current.value, this.conflict.value] = [file, current, undefined];
    });
  }
}

function isSameDrawing(a: Artefact, b: Artefact): boolean {
  const uuids = new Set(a.graph.nodes.map(({ uuid }) => uuid));
  return a.uuid === b.uuid || b.graph.nodes.some(({ uuid }) => uuids.has(uuid));
}

function checkedFile(file: FileVersion): FileVersion {
  return { ...file, artefact: requireArtefact(file.artefact) };
}

function checkedCommit(commit: Commit): Commit {
  return { ...commit, artefact: commit.artefact && requireArtefact(commit.artefact) };
}
