import { batch, computed, effect, signal } from "@preact/signals";
import { InvalidError } from "../../../model/results/errors.js";
import type { Artefact, Relationship } from "../../../model/types.js";
import { type EditorData, patchBetween } from "../../editor-protocol.js";
import { type Item, isNode, keyOf } from "../../items.js";
import type { Mark } from "../../overlay.js";
import { Explorer } from "../../page/state/explorer.js";
import type { Edit } from "./edits.js";
import { History } from "./history.js";
import { asInFile } from "./normal-ids.js";
import { Session } from "./session.js";
import { sinceCommit } from "./since-commit.js";

const NO_MARKS: ReadonlyMap<string, Mark> = new Map();

interface ChangeOptions {
  /** Whether the change is undone together with the one before it. */
  readonly joinsLastStep?: boolean;
  /** What to select in the result. By default the selection stays. */
  readonly select?: (graph: Artefact["graph"]) => readonly Item[];
}

/** The state of the editor, and the one way in which an edit gets into it. */
export class Editor {
  readonly session: Session;
  readonly history: History;
  readonly explorer: Explorer;
  /** The key of the node or relationship whose name is being typed in the picture. */
  readonly naming = signal<{ readonly key: string; readonly isNew: boolean } | undefined>(undefined);
  /** Why the last command did nothing. */
  readonly refusal = signal<string | undefined>(undefined);
  private readonly firstKeys = new Map<string, string>();

  readonly sinceCommit = computed(() => {
    const committed = this.session.commit.value.artefact;
    return committed && sinceCommit(committed, this.session.current.value);
  });

  constructor(data: Omit<EditorData, "fileName">) {
    this.session = new Session(data);
    this.history = new History(this.session);
    const marks = computed(() => this.sinceCommit.value?.marks ?? NO_MARKS);
    this.explorer = new Explorer(this.session.current, marks);
    this.forgetHistoryOnLeaving();
  }

  /** Makes an edit, and starts to save it. One that the library refuses fails here, and changes nothing. */
  change(words: string, edit: Edit, { joinsLastStep = false, select }: ChangeOptions = {}): void {
    const before = this.session.current.value;
    const edited = edit(before);
    const after = asInFile(edited, before);
    if (!patchBetween(before, after)) return;
    const selected =
      select?.(after.graph) ??
      this.explorer.selected.value.flatMap<Item>((item) =>
        isNode(item) ? item : this.follow(item, edited, after),
      );
    batch(() => {
      this.session.set(after);
      this.history.record({ words, before, after }, joinsLastStep);
      this.refusal.value = undefined;
      this.explorer.select(selected.map(keyOf));
      if (select) this.explorer.draw(this.explorer.selected.value.filter(isNode));
    });
  }

  /** A key that an item keeps while it is edited here, so that its form keeps the focus. */
  lastingKeyOf(item: Item): string {
    return this.firstKeys.get(keyOf(item)) ?? keyOf(item);
  }

  /** Runs a command that has no field of its own in which to explain a failure. */
  attempt(command: () => void): void {
    try {
      batch(command);
    } catch (error) {
      this.refusal.value = explained(error);
    }
  }

  /** In the file, a relationship's id follows its type. This finds it there, unless the edit removed it. */
  private follow(relationship: Relationship, edited: Artefact, inFile: Artefact): Relationship[] {
    const now =
      inFile.graph.relationships[edited.graph.relationships.findIndex(({ id }) => id === relationship.id)];
    if (now) this.firstKeys.set(keyOf(now), this.lastingKeyOf(relationship));
    return now ? [now] : [];
  }

  /** Steps that were made on one branch, or in one drawing, must not be undone in another. */
  private forgetHistoryOnLeaving(): void {
    let last: { branch?: string; uuid: string } | undefined;
    effect(() => {
      const now = { branch: this.session.commit.value.branch, uuid: this.session.file.value.artefact.uuid };
      if (last && (last.uuid !== now.uuid || (last.branch ?? now.branch) !== now.branch))
        this.history.forget();
      last = now;
    });
  }
}

/** The library's reason for a refusal, without its account of where in a script the change stood. */
export function explained(error: unknown): string {
  if (!(error instanceof InvalidError)) return (error as Error).message;
  return error.reasons.map((reason) => reason.replace(/^change \d+, \w+\((?:"[^"]*"|…)\): /, "")).join("; ");
}
