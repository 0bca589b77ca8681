import { firstFew } from "../../../model/results/messages.js";
import { ChangedItems } from "../../page/panels/changed-items.js";
import type { Editor } from "../state/editor.js";
import { setDetails } from "../state/edits.js";
import { vocabularyOf } from "../state/vocabulary.js";
import { Field } from "./field.js";

const HOW_TO = [
  ["Add a node", "Double-click, or press N. Type its name, and press Enter."],
  ["Connect", "Drag from the ring around a node, or drop one node on another."],
  ["Rename", "Double-click it, or press F2."],
  ["Select several", "Hold Shift, and click or drag a box. Or tick them in the tables."],
  ["Move", "Drag, or press Alt and an arrow key."],
  ["Delete", "Press Delete."],
  ["Undo, redo", "Press Ctrl+Z, or Ctrl+Shift+Z. On a Mac, use ⌘."],
];

/** What the side panel holds while nothing is selected. */
export function DrawingForm({ editor }: { editor: Editor }) {
  const { title, description, graph } = editor.session.current.value;
  const save = (detail: "title" | "description") => (text: string) =>
    editor.change(`change the ${detail}`, setDetails({ [detail]: text.trim() === "" ? null : text }));
  return (
    <>
      <h2>Drawing</h2>
      <div id="details" class="form">
        <div class="row">
          <span>Title</span>
          <Field label="Title" value={title ?? ""} save={save("title")} />
        </div>
        <div class="row">
          <span>Description</span>
          <Field label="Description" value={description ?? ""} save={save("description")} />
        </div>
      </div>
      <SinceCommit editor={editor} />
      <details id="how-to" open={graph.nodes.length < 3}>
        <summary>
          <h3>How to draw</h3>
        </summary>
        <dl>{HOW_TO.flatMap(([task, way]) => [<dt key={task}>{task}</dt>, <dd key={way}>{way}</dd>])}</dl>
      </details>
    </>
  );
}

function SinceCommit({ editor }: { editor: Editor }) {
  const changes = editor.sinceCommit.value;
  if (!changes)
    return editor.session.commit.value.branch ? (
      <p class="hint">This file has not been committed yet.</p>
    ) : null;
  return (
    <div id="since-commit">
      <h3>Since the last commit</h3>
      <p>{changes.summary}</p>
      <ChangedItems explorer={editor.explorer} />
      {changes.removed.length > 0 && <p class="removed">Removed: {firstFew(changes.removed)}</p>}
    </div>
  );
}

/** The words in use, from which fields complete. */
export function Completions({ editor }: { editor: Editor }) {
  return (
    <>
      {Object.entries(vocabularyOf(editor.session.current.value.graph)).map(([name, words]) => (
        <datalist key={name} id={`${name}-in-use`}>
          {words.map((word) => (
            <option key={word} value={word} />
          ))}
        </datalist>
      ))}
    </>
  );
}
