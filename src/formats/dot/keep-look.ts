import { DIRECTIONS, prefixed } from "../../drawing/flowchart-look.js";
import type { JsonValue } from "../../model/types.js";
import { getOwn } from "../../model/values/properties.js";
import { clustersAround, titleOf } from "./clusters.js";
import type { DotAttributes, Subgraph } from "./parser.js";

type Style = Record<string, JsonValue>;

/** The shapes that a flowchart has too. */
const SHAPES: Readonly<Record<string, string>> = {
  box: "rectangle",
  rect: "rectangle",
  rectangle: "rectangle",
  square: "rectangle",
  circle: "circle",
  doublecircle: "double-circle",
  cylinder: "cylinder",
  diamond: "diamond",
  hexagon: "hexagon",
  parallelogram: "lean-right",
  trapezium: "trapezoid",
  invtrapezium: "inv-trapezoid",
};

/** A DOT graph's look, in the settings that keep a flowchart's. */
export class LookKeeper {
  private readonly keys = new Map<Subgraph, string>();

  node(settings: DotAttributes, cluster: Subgraph | undefined): Style {
    const isRounded = settings.get("style")?.text.includes("rounded");
    const shape = getOwn(SHAPES, settings.get("shape")?.text ?? "");
    return prefixed({
      shape: isRounded && shape === "rectangle" ? undefined : shape,
      subgraph: cluster && this.keyOf(cluster),
      hidden: isInvisible(settings) || undefined,
    });
  }

  link(settings: DotAttributes, isDirected: boolean): Style {
    const text = (key: string) => settings.get(key)?.text;
    const dir = text("dir") ?? (isDirected ? "forward" : "none");
    const hasHead = (dir === "forward" || dir === "both") && isDrawnHead(text("arrowhead"));
    const hasTail = (dir === "back" || dir === "both") && isDrawnHead(text("arrowtail"));
    const style = text("style") ?? "";
    const [open, headed] = /dashed|dotted/.test(style)
      ? ["-.-", "-.->"]
      : style.includes("bold")
        ? ["===", "==>"]
        : ["---", "-->"];
    return prefixed({
      arrow: hasHead ? headed : open,
      tail: hasTail || undefined,
      hidden: isInvisible(settings) || undefined,
    });
  }

  /** Call it last, since it lists the clusters that nodes were in. */
  whole(root: Subgraph): Style {
    const rankdir = root.own.graph.get("rankdir")?.text.toUpperCase();
    const all: Record<string, JsonValue | undefined> = {
      direction: DIRECTIONS.find((each) => each === rankdir),
    };
    for (const [cluster, key] of this.keys) {
      const outer = clustersAround(cluster).at(1);
      all[`subgraph:${key}`] = {
        title: titleOf(cluster) ?? "",
        ...(outer && { subgraph: this.keyOf(outer) }),
      };
    }
    return prefixed(all);
  }

  private keyOf(cluster: Subgraph): string {
    if (!this.keys.has(cluster)) this.keys.set(cluster, `cluster${this.keys.size}`);
    return this.keys.get(cluster) as string;
  }
}

function isInvisible(settings: DotAttributes): boolean {
  return /\binvis(?:ible)?\b/.test(settings.get("style")?.text ?? "");
}

/** Graphviz builds a head from up to four shapes, and `none` is an empty one. */
function isDrawnHead(shapes = "normal"): boolean {
  return !/^(?:none)+$/.test(shapes);
}

/** Whether a picture draws a head as it is written. It draws any other as a plain arrowhead. */
export function isKeptHead(shapes = "normal"): boolean {
  return shapes === "normal" || !isDrawnHead(shapes);
}
