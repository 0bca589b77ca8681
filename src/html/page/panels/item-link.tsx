import { type Item, keyOf } from "../../items.js";
import type { Explorer } from "../state/explorer.js";
import { SIGNS } from "../state/scene.js";

/** An item's name, which selects it. With Shift, Ctrl or ⌘ it adds to the selection. */
export function ItemLink({ explorer, item }: { explorer: Explorer; item: Item }) {
  const mark = explorer.marks.value.get(keyOf(item))?.kind;
  const go = (event: MouseEvent) => {
    const isAdding = event.shiftKey || event.ctrlKey || event.metaKey;
    const isAnswer = explorer.request.value !== undefined;
    event.stopPropagation();
    explorer.goTo(item, isAdding);
    // From the keyboard, the way to what was chosen must not lead through the rest of a table.
    if (event.detail === 0 && !isAdding && !isAnswer) document.getElementById("selection")?.focus();
  };
  return (
    <>
      {mark && (
        <span class={`mark ${mark}`} role="img" aria-label={mark} title={mark}>
          {SIGNS[mark]}
        </span>
      )}
      <button type="button" class="link" dir="auto" onClick={go}>
        {explorer.index.value.nameOf(item)}
      </button>
    </>
  );
}
