import { useSignal } from "@preact/signals";
import { shownName } from "../../../drawing/names.js";
import { hexColour, PALETTE } from "../../../drawing/palette.js";
import { UNTYPED } from "../../../model/artefact.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import { type Item, isNode } from "../../items.js";
import { focusPanel } from "../../page/panels/selection.js";
import type { Commands } from "../state/commands.js";
import type { Editor } from "../state/editor.js";
import * as edits from "../state/edits.js";
import { Field } from "./field.js";
import { Fuse } from "./fuse.js";
import { Properties } from "./properties.js";

interface Props {
  readonly editor: Editor;
  readonly commands: Commands;
  readonly items: readonly Item[];
}

/** The form for whatever is selected. */
export function ItemForm({ editor, commands, items }: Props) {
  const nodes = items.filter(isNode);
  const relationships = items.filter((item): item is Relationship => !isNode(item));
  const one = items.length === 1 ? items[0] : undefined;
  const isFusing = useSignal(false);
  const rename = (name: string) =>
    editor.change("rename", edits.rename(nodes[0], name.trim(), editor.session.file.value.captionsAreNames));
  const connect = () => {
    commands.askWhatToConnect(nodes[0]);
    document.getElementById("search")?.focus({ preventScroll: true });
    // On a phone the picture is above the form, and may be out of sight.
    document.getElementById("graph-panel")?.scrollIntoView({ block: "nearest" });
  };
  const remove = () => {
    commands.remove();
    focusPanel();
  };
  const showFuse = (isShown: boolean) => {
    isFusing.value = isShown;
  };
  return (
    <div class="form">
      {one && isNode(one) && (
        <div class="row">
          <span>Name</span>
          <Field label="Name" value={shownName(one) ?? ""} save={rename} />
        </div>
      )}
      {nodes.length > 0 && <Labels editor={editor} nodes={nodes} />}
      {relationships.length > 0 && <Type editor={editor} relationships={relationships} />}
      {one && <Properties editor={editor} item={one} />}
      <Colours editor={editor} items={items} />
      <div class="toolbar">
        {one && isNode(one) && (
          <button type="button" onClick={connect}>
            Connect to…
          </button>
        )}
        {relationships.length > 0 && (
          <button type="button" onClick={() => commands.reverse()}>
            Reverse
          </button>
        )}
        {nodes.length > 0 && (
          <button type="button" onClick={() => commands.duplicate()}>
            Duplicate
          </button>
        )}
        {nodes.length > 1 && (
          <button type="button" aria-expanded={isFusing.value} onClick={() => showFuse(!isFusing.value)}>
            Fuse…
          </button>
        )}
        <button type="button" onClick={remove}>
          Delete
        </button>
      </div>
      {isFusing.value && nodes.length > 1 && <Fuse editor={editor} nodes={nodes} />}
    </div>
  );
}

function Labels({ editor, nodes }: { editor: Editor; nodes: readonly GraphNode[] }) {
  const relabel = (change: (labels: readonly string[]) => string[]) =>
    editor.change("relabel", edits.relabel(nodes, change));
  const add = (label: string) => label.trim() !== "" && relabel((labels) => [...labels, label.trim()]);
  const remove = (label: string) => {
    relabel((labels) => labels.filter((each) => each !== label));
    document.querySelector<HTMLElement>(".chips input")?.focus();
  };
  return (
    <div class="row">
      <span>Labels</span>
      <div class="chips">
        {[...new Set(nodes.flatMap(({ labels }) => labels))].map((label) => (
          <button
            key={label}
            type="button"
            aria-label={`Remove the label ${label}`}
            onClick={() => remove(label)}
          >
            <bdi>{label}</bdi> ×
          </button>
        ))}
        <Field label="Add a label" placeholder="Add a label" value="" save={add} list="labels-in-use" />
      </div>
    </div>
  );
}

function Type({ editor, relationships }: { editor: Editor; relationships: readonly Relationship[] }) {
  const [type, ...others] = new Set(relationships.map((each) => each.type));
  return (
    <div class="row">
      <span>Type</span>
      <Field
        label="Type"
        value={others.length > 0 || type === UNTYPED ? "" : type}
        placeholder={others.length > 0 ? "Several types" : undefined}
        save={(text) => editor.change("change the type", edits.retype(relationships, text.trim()))}
        list="types-in-use"
      />
    </div>
  );
}

function Colours({ editor, items }: Omit<Props, "commands">) {
  const colours = items.map((item) =>
    hexColour(item.appearance?.style?.[isNode(item) ? "node-color" : "arrow-color"]),
  );
  const hasAll = (colour: string | undefined) => colours.every((each) => each?.toLowerCase() === colour);
  const choose = (colour: string | undefined) => editor.change("recolour", edits.recolour(items, colour));
  return (
    <div class="row">
      <span>Colour</span>
      <div class="colours">
        <button
          type="button"
          aria-label="Usual colour"
          title="Usual colour"
          aria-pressed={hasAll(undefined)}
          onClick={() => choose(undefined)}
        />
        {Object.entries(PALETTE).map(([name, colour]) => (
          <button
            key={name}
            type="button"
            aria-label={name}
            title={name}
            aria-pressed={hasAll(colour)}
            style={{ background: colour }}
            onClick={() => choose(colour)}
          />
        ))}
        <input
          type="color"
          aria-label="Another colour"
          title="Another colour"
          value={colours[0] ?? "#ffffff"}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        />
      </div>
    </div>
  );
}
