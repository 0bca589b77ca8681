import { useSignal } from "@preact/signals";
import { useId } from "preact/hooks";
import { quote } from "../../../model/results/messages.js";
import { explained } from "../state/editor.js";
import { useDraft } from "./drafts.js";

interface Props {
  readonly label: string;
  readonly value: string;
  /** Throws where the text cannot be saved. */
  save(text: string): void;
  /** The id of the words in use to complete from. Only a field without them takes several lines. */
  readonly list?: string;
  readonly placeholder?: string;
  /** A reason that is known from outside why the value cannot be saved. */
  readonly problem?: string;
}

/** Text that is saved on Enter, or on leaving it. Until then it is a draft, which Escape drops. */
export function Field(props: Props) {
  return useField(props).element;
}

/** A `Field`, for an owner that also needs its draft. */
export function useField({ label, value, save, list, placeholder, problem: given }: Props) {
  const draft = useSignal<{ readonly text: string; readonly over: string } | undefined>(undefined);
  const problem = useSignal("");
  const problemId = useId();
  useDraft(() => draft.value && `${label}: ${draft.value.text}`);
  const commit = (isAskedFor: boolean) => {
    if (!draft.value || (problem.value && !isAskedFor)) return;
    const { text, over } = draft.value;
    if (over !== value && text !== value) {
      draft.value = { text, over: value };
      problem.value = changedMeanwhile(value);
      return;
    }
    try {
      save(withLineEndsOf(value, text));
      drop();
    } catch (error) {
      problem.value = explained(error);
    }
  };
  const drop = () => {
    [draft.value, problem.value] = [undefined, ""];
  };
  const shownProblem = problem.value || given;
  const control = {
    dir: "auto" as const,
    "aria-label": label,
    "aria-invalid": Boolean(shownProblem),
    "aria-describedby": shownProblem ? problemId : undefined,
    "data-draft": draft.value ? "" : undefined,
    placeholder,
    value: draft.value?.text ?? value,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => {
      const text = currentTarget.value;
      if (withLineEndsOf(value, text) === value) drop();
      else [draft.value, problem.value] = [{ text, over: draft.value?.over ?? value }, ""];
    },
    onBlur: () => commit(false),
    onKeyDown: (event: KeyboardEvent) => {
      submitOnEnter(event, () => commit(true));
      if (event.key !== "Escape" || !draft.value) return;
      event.preventDefault();
      drop();
    },
  };
  const element = (
    <>
      {list ? <input {...control} list={list} autocomplete="off" /> : <textarea {...control} rows={1} />}
      <Problem id={problemId} words={shownProblem} />
    </>
  );
  return { element, draft: draft.value?.text, drop };
}

export function Problem({ id, words }: { id: string; words: string | undefined }) {
  if (!words) return null;
  return (
    <p id={id} class="problem" role="alert">
      Not saved: {words}
    </p>
  );
}

/** Why a draft was not saved over a value that another tab, or the file, has changed. */
export function changedMeanwhile(value: string): string {
  return `this became ${quote(value)} while you typed. Press Enter to replace that, or Escape to keep it.`;
}

/** Ctrl+S does what Enter does. Shift and Enter make a new line, and an input method has its own use for Enter. */
export function submitOnEnter(event: KeyboardEvent, submit: () => void): void {
  const isEnter = event.key === "Enter" && !event.shiftKey;
  const isSave = event.key === "s" && (event.ctrlKey || event.metaKey);
  if (!(isEnter || isSave) || event.isComposing) return;
  event.preventDefault();
  submit();
}

/** A browser turns each line end in a field into a line feed. */
function withLineEndsOf(original: string, text: string): string {
  return original.includes("\r\n") && !/(?<!\r)\n/.test(original) ? text.replace(/\r?\n/g, "\r\n") : text;
}
