import { computed, effect, signal } from "@preact/signals";
import { layOut } from "../../../drawing/layout.js";
import { hexColour } from "../../../drawing/palette.js";
import { type CheckedGraph, graphOf, seal } from "../../../model/artefact.js";
import { shorten } from "../../../model/results/messages.js";
import type { Position } from "../../../model/types.js";
import { isUndirected } from "../../../model/undirected.js";
import type { ChangeKind } from "../../../operations/compare/diff-report.js";
import { type Item, isNode, keyOf } from "../../items.js";
import { type Explorer, isLarge } from "./explorer.js";
import { GraphIndex } from "./graph-index.js";
import { firstLayout, type LayoutName, type Places, placesFor, placesOf } from "./layouts.js";
import { summaryOf, withAmount } from "./summary.js";

/** The sign before the name of what has changed, so that the change shows without colour. */
export const SIGNS: Record<ChangeKind, string> = { added: "+", removed: "−", changed: "~" };

interface Shape {
  readonly key: string;
  readonly text: string;
  readonly colour: string | undefined;
  readonly mark: ChangeKind | undefined;
}

export interface SceneNode extends Shape {
  readonly position: Position;
}

export interface SceneLink extends Shape {
  readonly from: number;
  readonly to: number;
  readonly isUndirected: boolean;
}

/** All that the picture shows. */
export interface Scene {
  readonly nodes: readonly SceneNode[];
  readonly links: readonly SceneLink[];
  readonly isSummary: boolean;
}

/** Works out the scene from what is being explored, in the layout that is chosen. */
export class Stage {
  readonly layout;
  readonly isLayingOut = signal(false);
  private readonly computedPlaces = signal<Places>(new Map());

  /** With `isAsDrawn`, nodes are always where the file has them, as the editor needs. */
  constructor(
    private readonly explorer: Explorer,
    isAsDrawn: boolean,
  ) {
    const { graph } = explorer.index.value;
    this.layout = signal<LayoutName>(isAsDrawn ? "drawn" : isLarge(graph) ? "force" : firstLayout(graph));
    this.keepLayingOut();
  }

  /** The summary of a graph that is too large to draw, while that is what is shown. */
  readonly summary = computed(() => {
    const { showsSummary, artefact, filtered } = this.explorer;
    if (!showsSummary.value) return undefined;
    return new GraphIndex(summaryOf(seal(artefact.value, filtered.value)));
  });

  private readonly drawnPlaces = computed(() => {
    const graph = graphOf(this.explorer.artefact.value);
    return placesOf(graph, layOut(graph));
  });

  /** The whole graph is laid out where it can be, so that hiding some nodes does not move the others. */
  private readonly laidOut = computed(() => {
    const { graph } = this.explorer.index.value;
    return this.summary.value?.graph ?? (isLarge(graph) ? this.explorer.drawn.value : graph);
  });

  /** Undefined while some node has no place yet. */
  readonly scene = computed((): Scene | undefined => {
    const summary = this.summary.value;
    const index = summary ?? this.explorer.index.value;
    const { nodes, relationships, topology } = summary?.graph ?? this.explorer.drawn.value;
    const places =
      this.layout.value === "drawn" && !summary ? this.drawnPlaces.value : this.computedPlaces.value;
    if (!nodes.every(({ uuid }) => places.has(uuid))) return undefined;
    const marks = summary ? undefined : this.explorer.marks.value;
    const shape = (item: Item, colour: string | undefined): Shape => {
      const mark = marks?.get(keyOf(item))?.kind;
      const name = shorten(index.textOf(item), isNode(item) ? 60 : 40);
      const text = summary ? withAmount(name, item) : mark ? `${SIGNS[mark]} ${name}` : name;
      return { key: summary ? `summary ${keyOf(item)}` : keyOf(item), text, colour, mark };
    };
    return {
      isSummary: summary !== undefined,
      nodes: nodes.map((node) => ({
        ...shape(node, index.fills.of(node)),
        position: places.get(node.uuid) as Position,
      })),
      links: relationships.map((each, r) => ({
        ...shape(each, hexColour(each.appearance?.style?.["arrow-color"])),
        from: topology.from[r],
        to: topology.to[r],
        isUndirected: isUndirected(each),
      })),
    };
  });

  private keepLayingOut(): void {
    let earlier: { name: LayoutName; graph: CheckedGraph } | undefined;
    effect(() => {
      const name = this.summary.value ? "force" : this.layout.value;
      if (name === "drawn") {
        this.isLayingOut.value = false;
        earlier = undefined;
        return;
      }
      // Nodes that are drawn already stay, so that expanding one adds to the picture.
      const settled = earlier?.name === name ? this.computedPlaces.peek() : new Map();
      const wanted = { name, graph: this.laidOut.value };
      earlier = wanted;
      this.isLayingOut.value = true;
      void placesFor(name, wanted.graph, settled, () => earlier === wanted).then((places) => {
        if (earlier !== wanted) return;
        this.computedPlaces.value = places;
        this.isLayingOut.value = false;
      });
    });
  }
}
