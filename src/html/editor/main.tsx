import { signal, useSignal } from "@preact/signals";
import { render } from "preact";
import type { EditorData } from "../editor-protocol.js";
import { pageData } from "../page/browser.js";
import type { Canvas } from "../page/canvas/canvas.js";
import { listenForKeys } from "../page/keys.js";
import { About, LabelSets } from "../page/panels/about.js";
import { Export } from "../page/panels/export.js";
import { GraphPanel } from "../page/panels/graph-panel.js";
import { Heading } from "../page/panels/heading.js";
import { Selection } from "../page/panels/selection.js";
import { Tables } from "../page/panels/tables.js";
import { Stage } from "../page/state/scene.js";
import { EditingLayer } from "./canvas/editing-layer.js";
import { guardAgainstLeaving, listenForEditingKeys } from "./keys.js";
import { saveDraftsBeforeClicks } from "./panels/drafts.js";
import { Completions, DrawingForm } from "./panels/drawing-form.js";
import { ItemForm } from "./panels/item-form.js";
import { Notices, SaveState } from "./panels/notices.js";
import { Commands } from "./state/commands.js";
import { Editor } from "./state/editor.js";

const { fileName, ...opened } = pageData<EditorData>();
const editor = new Editor(opened);
const { explorer, session, history } = editor;
const stage = new Stage(explorer, true);
const canvas = signal<Canvas | undefined>(undefined);
const commands = new Commands(editor, canvas);

listenForKeys(explorer);
listenForEditingKeys(commands);
guardAgainstLeaving(session);
saveDraftsBeforeClicks();
render(<EditorPage />, document.getElementById("page") as HTMLElement);

function EditorPage() {
  const artefact = session.current.value;
  const title = artefact.title || fileName.replace(/\.\w+$/, "");
  const overlay = canvas.value && <EditingLayer editor={editor} commands={commands} canvas={canvas.value} />;
  return (
    <>
      <header>
        <Heading title={title} description={artefact.description} />
        <SaveState session={session} fileName={fileName} />
        <Notices editor={editor} fileName={fileName} />
      </header>
      <main>
        <GraphPanel {...{ explorer, stage, canvas, overlay }} faded={0.55} tools={<Tools />} />
        <div id="side">
          <Selection
            explorer={explorer}
            form={(items) => (
              <ItemForm
                key={items.map((item) => editor.lastingKeyOf(item)).join()}
                {...{ editor, commands, items }}
              />
            )}
          >
            <DrawingForm editor={editor} />
            <LabelSets explorer={explorer} stage={stage} />
            <About artefact={artefact} />
          </Selection>
          <Tables explorer={explorer} hasBoxes />
          <Export
            artefact={session.current}
            title={title}
            picture={() => (canvas.value as Canvas).picture()}
          />
        </div>
      </main>
      <Completions editor={editor} />
    </>
  );
}

function Tools() {
  const isLayingOut = useSignal(false);
  const layOut = async () => {
    isLayingOut.value = true;
    await commands.layOut();
    isLayingOut.value = false;
  };
  const [toUndo, toRedo] = [history.toUndo.value, history.toRedo.value];
  return (
    <>
      <button type="button" class="primary" onClick={() => commands.addNode()}>
        Add node
      </button>
      <span class="group">
        <button
          type="button"
          title={toUndo && `Undo: ${toUndo}`}
          disabled={!toUndo}
          onClick={() => commands.undo()}
        >
          Undo
        </button>
        <button
          type="button"
          title={toRedo && `Redo: ${toRedo}`}
          disabled={!toRedo}
          onClick={() => commands.redo()}
        >
          Redo
        </button>
      </span>
      <button type="button" title="Give every node a new position" onClick={layOut}>
        {isLayingOut.value ? "Laying out…" : "Lay out"}
      </button>
    </>
  );
}
