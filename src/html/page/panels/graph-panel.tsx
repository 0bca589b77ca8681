import type { Signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { count, graphSize } from "../../../model/results/messages.js";
import { Canvas } from "../canvas/canvas.js";
import { connectCanvas } from "../canvas/connect-canvas.js";
import { steerByKey, ZOOM_STEP, zoomBy } from "../canvas/viewport.js";
import { type Explorer, isLarge } from "../state/explorer.js";
import type { Stage } from "../state/scene.js";
import { Legend } from "./legend.js";

interface Props {
  readonly explorer: Explorer;
  readonly stage: Stage;
  /** Gets the picture, once there is one. */
  readonly canvas: Signal<Canvas | undefined>;
  /** The opacity of what is not highlighted. */
  readonly faded: number;
  readonly tools: ComponentChildren;
  /** What lies over the picture. */
  readonly overlay?: ComponentChildren;
}

export function GraphPanel({ explorer, stage, canvas, faded, tools, overlay }: Props) {
  const container = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    canvas.value = new Canvas(container.current as HTMLElement, faded);
    connectCanvas(canvas.value, explorer, stage);
  }, []);
  const picture = () => canvas.peek() as Canvas;
  return (
    <section id="graph-panel" aria-label="Graph">
      <div class="toolbar">
        <Search explorer={explorer} />
        {tools}
      </div>
      <div id="picture">
        <div
          id="canvas"
          ref={container}
          role="application"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the picture is steered by keys
          tabIndex={0}
          aria-label="Graph. Arrow keys pan, plus and minus zoom, 0 fits. The tables have the same content."
          onKeyDown={(event) => steerByKey(picture().view, event)}
          onPointerUp={() => container.current?.focus({ preventScroll: true })}
        />
        <Request explorer={explorer} />
        {overlay}
        <span id="zoom" class="group">
          <button
            id="zoom-out"
            type="button"
            aria-label="Zoom out"
            onClick={() => zoomBy(picture().view, 1 / ZOOM_STEP)}
          >
            −
          </button>
          <button
            id="zoom-in"
            type="button"
            aria-label="Zoom in"
            onClick={() => zoomBy(picture().view, ZOOM_STEP)}
          >
            +
          </button>
          <button id="fit" type="button" onClick={() => picture().fit()}>
            Fit
          </button>
        </span>
      </div>
      <div class="footer">
        <Legend explorer={explorer} />
        <Status explorer={explorer} stage={stage} />
      </div>
    </section>
  );
}

function Search({ explorer }: { explorer: Explorer }) {
  const goToNextOnEnter = (event: KeyboardEvent) => {
    if (event.key !== "Enter" || event.isComposing) return;
    // Choosing a node may move the focus to a form, which the same key would then submit.
    event.preventDefault();
    const { nodes = [], relationships = [] } = explorer.matches.value ?? {};
    const found = [...nodes, ...relationships];
    const last = explorer.request.value ? -1 : found.indexOf(explorer.selected.value[0]);
    if (found.length > 0) explorer.goTo(found[(last + 1) % found.length]);
  };
  return (
    <input
      id="search"
      type="search"
      placeholder="Search"
      aria-label="Search names, labels and properties"
      autocomplete="off"
      value={explorer.query.value}
      onInput={({ currentTarget }) => {
        if (!explorer.request.value) explorer.select([]);
        explorer.query.value = currentTarget.value;
      }}
      onKeyDown={goToNextOnEnter}
    />
  );
}

function Request({ explorer: { request } }: { explorer: Explorer }) {
  const cancel = () => {
    request.value = undefined;
  };
  return (
    <div id="request" role="status">
      {request.value && (
        <p>
          {request.value.prompt}{" "}
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        </p>
      )}
    </div>
  );
}

function Status({ explorer, stage }: Pick<Props, "explorer" | "stage">) {
  const [whole, drawn] = [explorer.index.value.graph, explorer.drawn.value];
  const isFiltered = explorer.filtered.value !== whole;
  const isFirstView = drawn === whole || (explorer.showsSummary.value && !isFiltered);
  const hidesSome = drawn.nodes.length < whole.nodes.length || isFiltered;
  return (
    <div id="status-line" class="toolbar">
      <p id="status" role="status">
        {stage.isLayingOut.value ? "Laying out…" : statusWords(explorer)}
      </p>
      {hidesSome && !isFirstView && (
        <button type="button" onClick={() => explorer.showAll()}>
          {isLarge(whole) ? "Back to the summary" : "Show all"}
        </button>
      )}
    </div>
  );
}

function statusWords({ index, drawn, matches, showsSummary }: Explorer): string {
  const { nodes, relationships } = index.value.graph;
  if (matches.value) {
    const found = [
      count(matches.value.nodes.length, "node"),
      count(matches.value.relationships.length, "relationship"),
    ].filter((words) => !words.startsWith("0"));
    return found.length > 0 ? `${found.join(" and ")} found. Press Enter to go to each.` : "Nothing matches.";
  }
  const size = graphSize(nodes.length, relationships.length);
  if (showsSummary.value) return `A summary of ${size}, which are too many to draw at once.`;
  const shown = drawn.value.nodes.length;
  return shown < nodes.length ? `${size}, with ${count(shown, "node")} drawn` : size;
}
