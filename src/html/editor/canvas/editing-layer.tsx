import { useMemo } from "preact/hooks";
import type { Canvas } from "../../page/canvas/canvas.js";
import type { Commands } from "../state/commands.js";
import type { Editor } from "../state/editor.js";
import { Gestures, RING } from "./gestures.js";
import { NamePrompt } from "./name-prompt.js";

interface Props {
  readonly editor: Editor;
  readonly commands: Commands;
  readonly canvas: Canvas;
}

/** What the editor draws over the picture. */
export function EditingLayer({ editor, commands, canvas }: Props) {
  const gestures = useMemo(() => new Gestures(canvas, commands), [canvas]);
  const naming = editor.naming.value;
  const item = naming && editor.explorer.index.value.get(naming.key);
  return (
    <>
      {editor.session.current.value.graph.nodes.length === 0 && (
        <p id="first-step" class="hint">
          Double-click here, or press “Add node”, to draw the first node.
        </p>
      )}
      <Connector gestures={gestures} />
      {item && <NamePrompt key={naming.key} {...{ editor, canvas, item }} isNew={naming.isNew} />}
    </>
  );
}

function Connector({ gestures }: { gestures: Gestures }) {
  const [node, arrow] = [gestures.hovered.value, gestures.arrow.value];
  return (
    <svg id="connector" aria-hidden="true">
      <marker id="head" viewBox="0 0 10 10" refX="8" refY="5" markerWidth="5" markerHeight="5" orient="auto">
        <path d="M0 0L10 5L0 10z" />
      </marker>
      {node && (
        <circle
          cx={node.renderedPosition().x}
          cy={node.renderedPosition().y}
          r={node.renderedWidth() / 2 + RING / 2}
          stroke-width={RING}
          onPointerDown={(event) => event.button === 0 && gestures.drawFromRing(node, event)}
        />
      )}
      {arrow && (
        <line x1={arrow.from.x} y1={arrow.from.y} x2={arrow.to.x} y2={arrow.to.y} marker-end="url(#head)" />
      )}
    </svg>
  );
}
