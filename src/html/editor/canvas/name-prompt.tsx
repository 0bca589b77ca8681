import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { shownName } from "../../../drawing/names.js";
import { type Item, isNode, keyOf } from "../../items.js";
import type { Canvas } from "../../page/canvas/canvas.js";
import { useDraft } from "../panels/drafts.js";
import { changedMeanwhile, submitOnEnter } from "../panels/field.js";
import { type Editor, explained } from "../state/editor.js";
import * as edits from "../state/edits.js";

interface Props {
  readonly editor: Editor;
  readonly canvas: Canvas;
  readonly item: Item;
  /** A new item is taken back by Escape, and a new node is also asked for a label. */
  readonly isNew: boolean;
}

/** The box in the picture in which a node's name, or a relationship's type, is typed. */
export function NamePrompt({ editor, canvas, item, isNew }: Props) {
  const form = useRef<HTMLFormElement>(null);
  const problem = useSignal("");
  const opened = useRef({ focus: document.activeElement, artefact: editor.session.current.peek() }).current;
  const current = isNode(item) ? (shownName(item) ?? "") : editor.explorer.index.value.textOf(item);
  const first = useRef(current).current;
  /** The name that the person knows they are replacing. */
  const seen = useRef(first);
  const fields = () => Array.from(form.current?.elements ?? []) as HTMLInputElement[];
  useLayoutEffect(() => {
    const place = () => placeBeside(form.current as HTMLElement, canvas, keyOf(item));
    canvas.keepInView(keyOf(item));
    place();
    fields()[0].value = first;
    fields()[0].focus();
    fields()[0].select();
    canvas.view.on("viewport", place);
    return () => canvas.view.off("viewport", place);
  }, []);

  const isOpen = () => editor.naming.peek()?.key === keyOf(item);
  const entered = () => fields().map(({ value }) => value.trim());
  const isChanged = ([name, label = ""]: string[]) =>
    name !== first.trim().replaceAll("\r\n", "\n") || label !== "";
  const draft = useSignal<string | undefined>(undefined);
  useDraft(() => (isOpen() ? draft.value : undefined));
  const onInput = () => {
    problem.value = "";
    draft.value = isChanged(entered()) ? entered().join(" ").trim() || "(no name)" : undefined;
  };
  const close = (givesFocusBack: boolean) => {
    editor.naming.value = undefined;
    const back =
      opened.focus?.isConnected && opened.focus !== document.body ? opened.focus : canvas.view.container();
    if (givesFocusBack) (back as HTMLElement).focus({ preventScroll: true });
  };
  const save = (givesFocusBack: boolean) => {
    const [name, label = ""] = entered();
    if (draft.value !== undefined && current !== seen.current && current !== name) {
      seen.current = current;
      problem.value = `Not saved: ${changedMeanwhile(current)}`;
      return;
    }
    try {
      if (draft.value !== undefined)
        editor.change("rename", editOf(editor, item, name, label), { joinsLastStep: isNew });
      close(givesFocusBack);
    } catch (error) {
      problem.value = explained(error);
    }
  };
  const cancel = (givesFocusBack: boolean) => {
    close(givesFocusBack);
    if (isNew && editor.session.current.value === opened.artefact) editor.history.takeBack();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    submitOnEnter(event, () => save(true));
    if (event.key === "Escape") cancel(true);
  };
  const onSubmit = (event: Event) => {
    event.preventDefault();
    save(true);
  };
  const onFocusOut = ({ relatedTarget }: FocusEvent) => {
    if (!isOpen() || !document.hasFocus() || form.current?.contains(relatedTarget as Node)) return;
    // A stray double click must not leave a blank node.
    if (draft.value === undefined && editor.history.toUndo.value === "add node") cancel(false);
    else if (!problem.value) save(false);
  };
  return (
    <form
      id="name-prompt"
      ref={form}
      onInput={onInput}
      onKeyDown={onKeyDown}
      onFocusOut={onFocusOut}
      onSubmit={onSubmit}
    >
      {isNode(item) ? (
        <textarea rows={1} dir="auto" aria-label="Name" placeholder="Name" enterkeyhint="done" />
      ) : (
        <input dir="auto" aria-label="Type" placeholder="Type" list="types-in-use" autocomplete="off" />
      )}
      {isNode(item) && isNew && (
        <input
          dir="auto"
          aria-label="Label"
          placeholder="Label (optional)"
          list="labels-in-use"
          autocomplete="off"
        />
      )}
      {problem.value && (
        <p class="problem" role="alert">
          {problem.value}
        </p>
      )}
    </form>
  );
}

function editOf(editor: Editor, item: Item, name: string, label: string): edits.Edit {
  if (!isNode(item)) return edits.retype([item], name);
  const renamed = edits.rename(item, name, editor.session.file.value.captionsAreNames);
  return label === ""
    ? renamed
    : edits.inOrder(
        renamed,
        edits.relabel([item], (labels) => [...labels, label]),
      );
}

function placeBeside(box: HTMLElement, { view }: Canvas, key: string): void {
  const element = view.$id(key);
  if (element.empty()) return;
  const isOfNode = element.group() === "nodes";
  const { x, y } = isOfNode ? element.renderedPosition() : element.renderedMidpoint();
  const gap = isOfNode ? element.renderedWidth() / 2 + 8 : 8;
  const fitsBelow = y + gap + box.offsetHeight < view.height();
  const within = (wanted: number, most: number) => `${Math.max(4, Math.min(wanted, most - 4))}px`;
  box.style.left = within(x - box.offsetWidth / 2, view.width() - box.offsetWidth);
  box.style.top = within(fitsBelow ? y + gap : y - gap - box.offsetHeight, view.height() - box.offsetHeight);
}
