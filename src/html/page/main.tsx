import { signal } from "@preact/signals";
import { render } from "preact";
import type { ViewerData } from "../viewer-data.js";
import { pageData } from "./browser.js";
import type { Canvas } from "./canvas/canvas.js";
import { listenForKeys } from "./keys.js";
import { About, LabelSets } from "./panels/about.js";
import { ChangedItems } from "./panels/changed-items.js";
import { Export } from "./panels/export.js";
import { GraphPanel } from "./panels/graph-panel.js";
import { Heading } from "./panels/heading.js";
import { Selection } from "./panels/selection.js";
import { Tables } from "./panels/tables.js";
import { Explorer } from "./state/explorer.js";
import type { LayoutName } from "./state/layouts.js";
import { Stage } from "./state/scene.js";
import { VERSION_NAMES, versionsOf } from "./state/versions.js";

const data = pageData<ViewerData>();
const versions = versionsOf(data);
const explorer = new Explorer(versions.artefact, versions.marks);
const stage = new Stage(explorer, false);
const canvas = signal<Canvas | undefined>(undefined);

listenForKeys(explorer);
render(<Viewer />, document.getElementById("page") as HTMLElement);

function Viewer() {
  const artefact = versions.exported.value;
  const title = artefact.title || data.name;
  return (
    <>
      <header>
        <Heading title={title} description={artefact.description} />
        {data.earlier && <VersionChoice />}
      </header>
      <main>
        <GraphPanel {...{ explorer, stage, canvas }} faded={0.2} tools={<LayoutChoice />} />
        <div id="side">
          <Selection explorer={explorer}>
            <h2>{versions.summary ?? "Nothing is selected"}</h2>
            <LabelSets explorer={explorer} stage={stage} />
            <ChangedItems explorer={explorer} />
            <Hint />
            <About artefact={artefact} />
          </Selection>
          <Tables explorer={explorer} />
          <Export
            artefact={versions.exported}
            title={title}
            picture={() => (canvas.value as Canvas).picture()}
          />
        </div>
      </main>
    </>
  );
}

function Hint() {
  if (explorer.showsSummary.value) return null;
  return (
    <p class="hint">
      Choose a node to see what it is connected to. Hold Shift and choose a second to see the path between
      them.
    </p>
  );
}

function LayoutChoice() {
  const choose = ({ currentTarget }: { currentTarget: HTMLSelectElement }) => {
    stage.layout.value = currentTarget.value as LayoutName;
  };
  return (
    <select id="layout" aria-label="Layout" value={stage.layout.value} onChange={choose}>
      {explorer.artefact.value.graph.nodes.some((node) => node.position) && (
        <option value="drawn">As drawn</option>
      )}
      <option value="force">Force</option>
      <option value="hierarchical">Hierarchical</option>
      <option value="radial">Radial</option>
    </select>
  );
}

function VersionChoice() {
  const choose = (name: (typeof VERSION_NAMES)[number]) => {
    versions.chosen.value = name;
  };
  return (
    <span class="group choice">
      {VERSION_NAMES.map((name) => (
        <button
          key={name}
          type="button"
          aria-pressed={versions.chosen.value === name}
          onClick={() => choose(name)}
        >
          {name}
        </button>
      ))}
    </span>
  );
}
