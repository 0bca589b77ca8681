// A draft is text that has been typed into a field and not saved yet. A field in the side panel has the attribute `data-draft` meanwhile.
import { signal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Session } from "../state/session.js";

/** Drafts whose fields have gone from the page, in words. A notice shows them until it is closed. */
export const strandedDrafts = signal<readonly string[]>([]);

const draftCount = signal(0);

/** Whether the file has every edit, and no draft is left in a field or in the notice. */
export function isAllSaved(session: Session): boolean {
  return session.isSaved.value && draftCount.value === 0 && strandedDrafts.value.length === 0;
}

/**
 * Keeps track of a field's draft. `inWords` describes the draft, or gives undefined while there is none. If the field goes,
 * as it does when something else is selected or another tab deletes the node, that description is shown in a notice.
 */
export function useDraft(inWords: () => string | undefined): void {
  const latest = useRef(inWords);
  latest.current = inWords;
  const hasDraft = inWords() !== undefined;
  useLayoutEffect(() => {
    if (!hasDraft) return;
    draftCount.value++;
    return () => draftCount.value--;
  }, [hasDraft]);
  useLayoutEffect(
    () => () => {
      const words = latest.current();
      if (words !== undefined) strandedDrafts.value = [...strandedDrafts.peek(), words];
    },
    [],
  );
}

/**
 * Saving a draft can add a row, which would move a button from under the pointer between the press and the release. So the
 * draft is saved on the release, and the button is clicked once the panel has been drawn again.
 */
export function saveDraftsBeforeClicks(): void {
  const buttonBesideDraft = ({ target }: Event) =>
    document.activeElement?.closest("#side [data-draft]")
      ? (target as Element).closest<HTMLElement>("#side button")
      : null;
  addEventListener("mousedown", (event) => buttonBesideDraft(event) && event.preventDefault(), true);
  addEventListener(
    "click",
    (event) => {
      const button = buttonBesideDraft(event);
      if (!button || button === document.activeElement || !event.isTrusted) return;
      event.preventDefault();
      event.stopPropagation();
      button.focus({ preventScroll: true });
      setTimeout(() => button.click());
    },
    true,
  );
}
