import { isTyping } from "../page/browser.js";
import { isAllSaved } from "./panels/drafts.js";
import type { Commands } from "./state/commands.js";
import type { Session } from "./state/session.js";

const PAUSE_MILLISECONDS = 1500;

/** The editor's keys. They work anywhere but in a field, which has its own use for them. */
export function listenForEditingKeys(commands: Commands): void {
  const actions: Record<string, () => void> = {
    n: () => commands.addNode(),
    f2: () => commands.rename(),
    delete: () => commands.remove(),
    backspace: () => commands.remove(),
    "ctrl z": () => commands.undo(),
    "ctrl shift z": () => commands.redo(),
    "ctrl y": () => commands.redo(),
    "ctrl d": () => commands.duplicate(),
    "ctrl a": () => commands.selectAll(),
    "alt arrowleft": () => commands.nudge(-1, 0),
    "alt arrowright": () => commands.nudge(1, 0),
    "alt arrowup": () => commands.nudge(0, -1),
    "alt arrowdown": () => commands.nudge(0, 1),
  };
  const isAmidWords = watchForWords();
  document.addEventListener("keydown", (event) => {
    const { ctrlKey, metaKey, altKey, shiftKey, key = "" } = event;
    const chord = [(ctrlKey || metaKey) && "ctrl", altKey && "alt", shiftKey && "shift", key.toLowerCase()]
      .filter(Boolean)
      .join(" ");
    // A field saves its own draft on this key, and the browser would offer to save the page.
    if (chord === "ctrl s") event.preventDefault();
    const isText = isTyping(event) ? !isUndoInSavedField(chord, event) : isAmidWords();
    if (!Object.hasOwn(actions, chord) || isText) return;
    event.preventDefault();
    actions[chord]();
  });
}

/** Someone who types words with no field in focus does not mean their N to add a node, or their Backspace to delete one. */
function watchForWords(): () => boolean {
  let [lastTyped, isAmidWords] = [-Infinity, false];
  const forget = () => {
    lastTyped = -Infinity;
  };
  const onKeyDown = ({ key = "", ctrlKey, metaKey, timeStamp }: KeyboardEvent) => {
    if (ctrlKey || metaKey || !/^(?:.|Backspace|Shift)$/u.test(key)) forget();
    isAmidWords = timeStamp - lastTyped < PAUSE_MILLISECONDS;
    if (isAmidWords || (/^\p{L}$/u.test(key) && !ctrlKey && !metaKey)) lastTyped = timeStamp;
  };
  addEventListener("keydown", onKeyDown, true);
  addEventListener("pointerdown", forget, true);
  return () => isAmidWords;
}

/** Once a field's text is saved, undoing it is the editor's job. */
function isUndoInSavedField(chord: string, { target }: KeyboardEvent): boolean {
  const field = target as Element;
  return (
    /^ctrl (shift )?[zy]$/.test(chord) && field.matches("#selection *") && !field.closest("[data-draft]")
  );
}

/** Makes the browser ask before the page is left with anything that the file lacks. */
export function guardAgainstLeaving(session: Session): void {
  addEventListener("beforeunload", (event) => {
    if (!isAllSaved(session)) event.preventDefault();
  });
}
