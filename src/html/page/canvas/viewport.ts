import type cytoscape from "cytoscape";
import { FAR } from "./far-style.js";

const PADDING = 40;
const CLOSEST_FIT = 1.1;
const PAN_STEP = 60;
export const ZOOM_STEP = 1.3;
/** Measuring every label and curve of more elements than this takes longer than drawing them. */
const MANY = 500;

export function fit(view: cytoscape.Core, elements = view.elements(), closest = CLOSEST_FIT): void {
  view.resize();
  if (elements.empty()) return;
  const box = elements.length > MANY ? centresOf(elements.nodes()) : boxOf(view, elements);
  const fitting = Math.min(
    (view.width() - 2 * PADDING) / box.w,
    (view.height() - 2 * PADDING) / box.h,
    closest,
  );
  const zoom = Math.max(fitting, view.minZoom());
  const pan = {
    x: (view.width() - zoom * (box.x1 + box.x2)) / 2,
    y: (view.height() - zoom * (box.y1 + box.y2)) / 2,
  };
  view.viewport({ zoom, pan });
}

/** Brings elements into view. One by itself comes at a size that can be read, with its neighbours if they fit. */
export function reveal(view: cytoscape.Core, elements: cytoscape.CollectionReturnValue): void {
  if (elements.empty()) return;
  const [box, seen] = [boxOf(view, elements), view.extent()];
  const isInView = box.x1 >= seen.x1 && box.x2 <= seen.x2 && box.y1 >= seen.y1 && box.y2 <= seen.y2;
  if (isInView && view.zoom() >= FAR) return;
  const isAlone = elements.length === 1;
  fit(
    view,
    isAlone ? elements.closedNeighborhood().union(elements.connectedNodes()) : elements,
    Math.max(view.zoom(), 0.8),
  );
  if (!isAlone || view.zoom() >= FAR / 3) return;
  view.zoom(0.8);
  view.center(elements);
}

export function zoomBy(view: cytoscape.Core, factor: number): void {
  view.zoom({ level: view.zoom() * factor, renderedPosition: { x: view.width() / 2, y: view.height() / 2 } });
}

export function steerByKey(view: cytoscape.Core, event: KeyboardEvent): void {
  const actions: Record<string, () => unknown> = {
    ArrowLeft: () => view.panBy({ x: PAN_STEP, y: 0 }),
    ArrowRight: () => view.panBy({ x: -PAN_STEP, y: 0 }),
    ArrowUp: () => view.panBy({ x: 0, y: PAN_STEP }),
    ArrowDown: () => view.panBy({ x: 0, y: -PAN_STEP }),
    "+": () => zoomBy(view, ZOOM_STEP),
    "=": () => zoomBy(view, ZOOM_STEP),
    "-": () => zoomBy(view, 1 / ZOOM_STEP),
    "0": () => fit(view),
  };
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented || !actions[event.key]) return;
  event.preventDefault();
  actions[event.key]();
}

/** Names that are written from afar grow as the view shrinks, so they must not decide how far it does. */
function boxOf(view: cytoscape.Core, elements: cytoscape.Collection) {
  return elements.boundingBox({ includeLabels: view.zoom() >= FAR });
}

function centresOf(nodes: cytoscape.NodeCollection) {
  const [xs, ys] = (["x", "y"] as const).map((axis) => nodes.map((node) => node.position(axis)));
  const [x1, x2, y1, y2] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return { x1, x2, y1, y2, w: x2 - x1, h: y2 - y1 };
}
