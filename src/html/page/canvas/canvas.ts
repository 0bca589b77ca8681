import cytoscape from "cytoscape";
import { outlineOf } from "../../../drawing/palette.js";
import type { Position } from "../../../model/types.js";
import { sameJson } from "../../../model/values/properties.js";
import { themeColour } from "../browser.js";
import type { Scene } from "../state/scene.js";
import { farPixel, farStyle } from "./far-style.js";
import { nameFromAfar, namesAbove } from "./names.js";
import { stylesheet } from "./style.js";
import { fit, reveal } from "./viewport.js";

/** Arrows draws nodes at twice the size that they have here, or more, so drawings are drawn closer together. */
const ARROWS_SCALE = 0.7;
const GAP = { least: 80, most: 150, inSummary: 300 };
const SETTLE_MILLISECONDS = 60;

/** The picture. It keeps Cytoscape's elements in step with a scene, and touches only those that differ. */
export class Canvas {
  readonly view: cytoscape.Core;
  /** Cytoscape's units for each of the scene's. */
  private scale = ARROWS_SCALE;
  private shown = new Map<string, cytoscape.ElementDefinition>();
  private hasShownScene = false;
  private naming: ReturnType<typeof setTimeout> | undefined;

  /** What `farPixel` gave for the zoom that the styles were made for. */
  private pixel: number | undefined;

  constructor(
    container: HTMLElement,
    private readonly faded: number,
  ) {
    this.view = cytoscape({ container, style: stylesheet(faded), minZoom: 0.002, maxZoom: 4 });
    this.view.on("viewport", () => this.nameSoon());
    this.refitOnNewWidth();
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.restyle());
  }

  show(scene: Scene): void {
    const [before, after] = [this.shown, definitionsOf(scene)];
    const isNewPicture = this.isNewPicture(scene);
    if (isNewPicture) this.scale = scaleFor(scene);
    this.shown = after;
    this.hasShownScene = true;
    const hasSameEnds = (key: string) =>
      ["source", "target"].every((end) => before.get(key)?.data[end] === after.get(key)?.data[end]);
    this.view.batch(() => {
      for (const key of before.keys()) if (!after.has(key) || !hasSameEnds(key)) this.view.$id(key).remove();
      const added: cytoscape.ElementDefinition[] = [];
      for (const [key, { data, position }] of after) {
        const [element, earlier] = [this.view.$id(key), before.get(key)];
        if (element.empty()) added.push({ data: { ...data }, position: position && this.toView(position) });
        else if (!sameJson(data, earlier?.data)) element.data({ ...data });
        // A node that was only dragged stays where it was dropped.
        if (position && earlier && (isNewPicture || !sameJson(position, earlier.position)))
          element.position(this.toView(position));
      }
      this.view.add(added);
    });
    if (!isNewPicture) this.nameSoon();
    else this.fit();
  }

  /** Marks the selection, and fades all but the highlighted, if there are any. */
  emphasise(selected: ReadonlySet<string>, highlighted: ReadonlySet<string> | undefined): void {
    this.view.batch(() => {
      for (const element of this.view.elements()) {
        const key = element.id();
        if (element.selected() !== selected.has(key)) element[selected.has(key) ? "select" : "unselect"]();
        element.toggleClass("faded", highlighted?.has(key) === false);
        element.toggleClass("highlighted", highlighted?.has(key) === true);
      }
    });
    this.nameSoon();
  }

  fit(): void {
    fit(this.view);
    this.name();
  }

  reveal(keys: readonly string[]): void {
    const wanted = new Set(keys);
    if (wanted.size > 0)
      reveal(
        this.view,
        this.view.filter((element) => wanted.has(element.id())),
      );
  }

  /** Pans to an element that is out of sight, at the same zoom. */
  keepInView(key: string): void {
    const element = this.view.$id(key);
    if (element.empty()) return;
    const { x, y } = element.group() === "nodes" ? element.position() : element.midpoint();
    const { x1, x2, y1, y2 } = this.view.extent();
    if (x < x1 || x > x2 || y < y1 || y > y2) this.view.center(element);
  }

  toView({ x, y }: Position): Position {
    return { x: x * this.scale, y: y * this.scale };
  }

  toScene({ x, y }: Position): Position {
    return { x: Math.round(x / this.scale), y: Math.round(y / this.scale) };
  }

  picture(): Promise<Blob> {
    const { w, h } = this.view.elements().boundingBox();
    const scale = Math.min(2, 4000 / Math.max(w, h, 1));
    return this.view.png({
      output: "blob-promise",
      full: this.shown.size > 0,
      scale,
      bg: themeColour("panel"),
    });
  }

  /** Whether so much is new or elsewhere that the view should start afresh. One new node, or a drag, is not that. */
  private isNewPicture({ nodes }: Scene): boolean {
    const kept = nodes.filter(({ key }) => this.shown.has(key));
    if (kept.length === 0) return nodes.length > 1 || !this.hasShownScene;
    const moved = kept.filter(({ key, position }) => {
      const [from, to] = [this.view.$id(key).position(), this.toView(position)];
      const hasMoved = !sameJson(position, this.shown.get(key)?.position);
      return hasMoved && Math.hypot(to.x - from.x, to.y - from.y) > GAP.least / 2;
    });
    return moved.length > Math.max(1, kept.length / 2);
  }

  /** A phone's keyboard changes only the height, and must not move the picture. */
  private refitOnNewWidth(): void {
    let width = innerWidth;
    addEventListener("resize", () => {
      if (innerWidth !== width) this.fit();
      width = innerWidth;
    });
  }

  private nameSoon(): void {
    clearTimeout(this.naming);
    this.naming = setTimeout(() => this.name(), SETTLE_MILLISECONDS);
  }

  private name(): void {
    const before = this.pixel;
    this.pixel = farPixel(this.view.zoom());
    if (this.pixel !== before) this.restyle();
    if (this.pixel) nameFromAfar(this.view);
  }

  private restyle(): void {
    const { faded, pixel } = this;
    this.view.style(pixel ? [...stylesheet(faded, true), ...farStyle(pixel)] : stylesheet(faded));
  }
}

function definitionsOf(scene: Scene): Map<string, cytoscape.ElementDefinition> {
  const definitions = new Map<string, cytoscape.ElementDefinition>();
  const above = namesAbove(scene);
  for (const [i, { key, text, colour = "", mark = "", position }] of scene.nodes.entries()) {
    const data = { id: key, text, mark, above: above[i], fill: colour, outline: colour && outlineOf(colour) };
    definitions.set(key, { data, position });
  }
  for (const { key, text, colour = "", mark = "", from, to, isUndirected } of scene.links) {
    const [source, target] = [scene.nodes[from].key, scene.nodes[to].key];
    definitions.set(key, { data: { id: key, source, target, text, mark, stroke: colour, isUndirected } });
  }
  return definitions;
}

/** The scale at which the usual gap between neighbours leaves room for names, and no more. */
function scaleFor({ nodes, isSummary }: Scene): number {
  const positions = nodes.map(({ position }) => position);
  const gapAt = (from: Position) =>
    positions.reduce(
      (least, { x, y }) => Math.min(least, Math.hypot(x - from.x, y - from.y) || least),
      Infinity,
    );
  const gaps = positions
    .slice(0, 100)
    .map(gapAt)
    .sort((a, b) => a - b);
  const gap = gaps[gaps.length >> 2];
  if (!Number.isFinite(gap)) return ARROWS_SCALE;
  if (isSummary) return GAP.inSummary / gap;
  return Math.max(GAP.least / gap, Math.min(ARROWS_SCALE, GAP.most / gap));
}
