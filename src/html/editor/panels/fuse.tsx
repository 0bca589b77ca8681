import { useSignal } from "@preact/signals";
import { shownName } from "../../../drawing/names.js";
import { quote } from "../../../model/results/messages.js";
import type { Artefact, GraphNode } from "../../../model/types.js";
import { Typed } from "../../../model/values/typed.js";
import { show } from "../../../operations/compare/diff-report.js";
import { focusPanel } from "../../page/panels/selection.js";
import type { Editor } from "../state/editor.js";
import { fuse, keyOfName } from "../state/edits.js";

/** Fusing keeps one value where there were two, so it first says which go. */
export function Fuse({ editor, nodes }: { editor: Editor; nodes: readonly GraphNode[] }) {
  const chosen = useSignal("");
  const kept = nodes.find(({ uuid }) => uuid === chosen.value) ?? nodes[0];
  const ordered = [kept, ...nodes.filter((node) => node !== kept)];
  const losses = lossesOf(editor.session.current.value, ordered);
  const choose = ({ currentTarget }: { currentTarget: HTMLSelectElement }) => {
    chosen.value = currentTarget.value;
  };
  const confirm = () => {
    editor.attempt(() => editor.change("fuse", fuse(ordered)));
    focusPanel();
  };
  return (
    <div id="fuse">
      <label class="toolbar">
        Keep
        <select value={kept.uuid} onChange={choose}>
          {nodes.map((node) => (
            <option key={node.uuid} value={node.uuid}>
              {editor.explorer.index.value.nameOf(node)}
            </option>
          ))}
        </select>
      </label>
      <p>
        It gets the labels, properties and relationships of the others.
        {losses.length > 0 && " These values are dropped:"}
      </p>
      <ul>
        {losses.map((loss) => (
          <li key={loss}>{loss}</li>
        ))}
      </ul>
      <button type="button" onClick={confirm}>
        Fuse into one
      </button>
    </div>
  );
}

function lossesOf(artefact: Artefact, nodes: readonly GraphNode[]): string[] {
  const captions = nodes
    .slice(1)
    .flatMap((node) => (keyOfName(node) === undefined ? (shownName(node) ?? []) : []));
  const losses = captions
    .filter((each) => each !== shownName(nodes[0]))
    .map((each) => `the caption ${quote(each)}`);
  fuse(nodes, ({ key, left, right, leftType, rightType }) => {
    losses.push(`${key}: ${show(new Typed(right, rightType))} (${show(new Typed(left, leftType))} stays)`);
    return left;
  })(artefact);
  return [...new Set(losses)];
}
