import cytoscape from "cytoscape";
import { hexColour, outlineOf } from "../../drawing/palette.js";
import type { PicturedNames } from "../../drawing/pictured-names.js";
import type { Topology } from "../../model/artefact.js";
import { type CheckedGraph, UNTYPED } from "../../model/artefact.js";
import { shorten } from "../../model/results/messages.js";
import type { GraphNode, Position, Relationship } from "../../model/types.js";
import type { Colours } from "./colours.js";
import { themeColour } from "./dom.js";
import { drawingStyle } from "./drawing-style.js";

export type Item = GraphNode | Relationship;

const MANY = 500;
const PADDING = 36;
const CLOSEST_FIT = 1.25;
const PAN_STEP = 60;
/** Below this zoom, nodes and their names are drawn larger, so that they can still be made out. */
const FAR = 0.45;

/** The picture: Cytoscape.js, and the way between its elements and the artefact's items. */
export class Drawing {
  private readonly view: cytoscape.Core;
  private topology: Topology | undefined;
  private isFar = false;
  private items: Item[] = [];
  private ids = new Map<Item, string>();

  constructor(
    container: HTMLElement,
    private readonly colours: Colours,
    private readonly pictured: PicturedNames,
    onChoose: (item: Item | undefined) => void,
  ) {
    this.view = cytoscape({
      container,
      style: drawingStyle(),
      minZoom: 0.002,
      maxZoom: 4,
      boxSelectionEnabled: false,
    });
    this.view.on("tap", ({ target }) =>
      onChoose(target === this.view ? undefined : this.items[Number(target.id())]),
    );
    this.view.on("zoom", () => {
      if (this.isFar === this.view.zoom() < FAR) return;
      this.isFar = !this.isFar;
      this.view.nodes().toggleClass("far", this.isFar);
    });
    container.tabIndex = 0;
    container.addEventListener("keydown", (event) => this.onKey(event));
  }

  show({ nodes, relationships, topology }: CheckedGraph, positions: readonly Position[]): void {
    const line = themeColour("line");
    const above = namesAbove(topology, positions);
    this.topology = topology;
    this.items = [...nodes, ...relationships];
    this.ids = new Map(this.items.map((item, i) => [item, String(i)]));
    this.view.elements().remove();
    // A large graph will be seen from afar, and restyling it once it is there takes long.
    if (this.items.length > MANY) this.view.zoom(FAR / 2);
    this.view.add([
      ...nodes.map((node, i) => {
        const fill = this.colours.fillOf(node);
        const data = {
          id: String(i),
          text: shorten(this.pictured(node)?.name ?? node.labels.join(", "), 60),
          above: above[i],
          fill,
          outline: outlineOf(hexColour(fill) ?? line),
        };
        return { data, position: { ...positions[i] }, classes: this.isFar ? "far" : "" };
      }),
      ...relationships.map(({ type, appearance }, r) => ({
        data: {
          id: String(nodes.length + r),
          source: String(topology.from[r]),
          target: String(topology.to[r]),
          text: type === UNTYPED ? "" : shorten(type, 40),
          stroke: hexColour(appearance?.style?.["arrow-color"]) ?? line,
        },
      })),
    ]);
    this.fit();
  }

  move(positions: readonly Position[]): void {
    const above = this.topology && namesAbove(this.topology, positions);
    this.view.batch(() => {
      for (const node of this.view.nodes()) node.data("above", above?.[Number(node.id())]);
    });
    this.view.nodes().positions((node) => ({ ...positions[Number(node.id())] }));
    this.fit();
  }

  fit(): void {
    const { view } = this;
    view.resize();
    // Measuring every label and curve of a large graph takes longer than drawing it.
    const box =
      this.items.length > MANY
        ? view.nodes().boundingBox({ includeLabels: false })
        : view.elements().boundingBox();
    const zoom = Math.min(
      (view.width() - 2 * PADDING) / box.w,
      (view.height() - 2 * PADDING) / box.h,
      CLOSEST_FIT,
    );
    const level = Math.max(zoom, view.minZoom());
    const pan = {
      x: (view.width() - level * (box.x1 + box.x2)) / 2,
      y: (view.height() - level * (box.y1 + box.y2)) / 2,
    };
    view.viewport({ zoom: level, pan });
  }

  zoomBy(factor: number): void {
    const { view } = this;
    view.zoom({
      level: view.zoom() * factor,
      renderedPosition: { x: view.width() / 2, y: view.height() / 2 },
    });
  }

  /** Marks an item, and with `reveal` brings it into view at a size that can be read. */
  select(item: Item | undefined, reveal: boolean): void {
    const { view } = this;
    view.$(":selected").unselect();
    const chosen = view.getElementById((item && this.ids.get(item)) ?? "none").select();
    if (!reveal || chosen.empty()) return;
    const [box, seen] = [chosen.boundingBox(), view.extent()];
    const isInView = box.x1 >= seen.x1 && box.x2 <= seen.x2 && box.y1 >= seen.y1 && box.y2 <= seen.y2;
    if (view.zoom() < FAR) view.zoom(0.8);
    else if (isInView) return;
    view.center(chosen);
  }

  /** Fades all but these nodes; with none given, nothing. */
  highlight(nodes: ReadonlySet<Item> | undefined): void {
    this.view.batch(() => {
      for (const each of this.view.elements()) {
        each.toggleClass("faded", nodes !== undefined && !nodes.has(this.items[Number(each.id())]));
      }
    });
  }

  picture(): Promise<Blob> {
    const { w, h } = this.view.elements().boundingBox();
    const scale = Math.min(2, 4000 / Math.max(w, h, 1));
    return this.view.png({
      output: "blob-promise",
      full: this.items.length > 0,
      scale,
      bg: themeColour("panel"),
    });
  }

  private onKey(event: KeyboardEvent): void {
    const actions: Record<string, () => unknown> = {
      ArrowLeft: () => this.view.panBy({ x: PAN_STEP, y: 0 }),
      ArrowRight: () => this.view.panBy({ x: -PAN_STEP, y: 0 }),
      ArrowUp: () => this.view.panBy({ x: 0, y: PAN_STEP }),
      ArrowDown: () => this.view.panBy({ x: 0, y: -PAN_STEP }),
      "+": () => this.zoomBy(1.3),
      "=": () => this.zoomBy(1.3),
      "-": () => this.zoomBy(1 / 1.3),
      "0": () => this.fit(),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key]();
  }
}

/** A name goes under its node, or over it where that side has fewer relationships and no loop. */
function namesAbove({ from, to }: Topology, positions: readonly Position[]): boolean[] {
  const downwards = new Float64Array(positions.length);
  for (let r = 0; r < from.length; r++) {
    const [start, end] = [positions[from[r]], positions[to[r]]];
    const fall =
      from[r] === to[r] ? 0 : (end.y - start.y) / (Math.hypot(end.x - start.x, end.y - start.y) || 1);
    downwards[from[r]] += from[r] === to[r] ? -Infinity : fall;
    downwards[to[r]] -= fall;
  }
  return Array.from(downwards, (pull) => pull > 0.2);
}
