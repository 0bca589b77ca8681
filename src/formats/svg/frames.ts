import { setting } from "../../drawing/flowchart-look.js";
import { history } from "../../model/history.js";
import { LIMITS } from "../../model/limits.js";
import type { Artefact, GraphNode, JsonValue } from "../../model/types.js";
import { getOwn, isRecord, valueText } from "../../model/values/properties.js";
import type { TextBlock } from "./text.js";
import { blockOf, wrap } from "./text.js";

/** Frames, each after the one that it lies in, and for each node its own frame. -1 is for none. */
export interface Frames {
  readonly frames: readonly { readonly title: TextBlock; readonly parent: number }[];
  readonly frameOf: readonly number[];
}

const TITLE = { size: 13, width: 240 };
/** The formats whose readers give the members of a subgraph, cluster or group the property `group`. */
const GROUPING_SOURCES = ["mermaid", "dot", "graphml"];

/** A frame for each value of `groupBy`, or else for each subgraph or cluster that the graph was written with. */
export function framesOf(artefact: Artefact, groupBy: string | undefined): Frames {
  const frames: Frames["frames"][number][] = [];
  const numbers = new Map<string, number>();
  const frame = (key: string, title: string, parent: () => number) => {
    if (!numbers.has(key)) {
      const own = { title: blockOf(wrap(title, TITLE.size, TITLE.width), [4, 2]), parent: parent() };
      numbers.set(key, frames.push(own) - 1);
    }
    return numbers.get(key) as number;
  };
  const subgraph = (key: JsonValue | undefined) => {
    const look = typeof key === "string" ? setting(artefact, `subgraph:${key}`) : undefined;
    return isRecord(look) && typeof look.title === "string"
      ? { title: look.title, outer: look.subgraph as JsonValue }
      : undefined;
  };
  const written = (key: JsonValue | undefined, depth: number): number => {
    const look = depth < LIMITS.nesting ? subgraph(key) : undefined;
    return look ? frame(`subgraph ${key}`, look.title, () => written(look.outer, depth + 1)) : -1;
  };

  const hasGroups = history(artefact).some(({ source }) => GROUPING_SOURCES.includes(source));
  const frameFor = (node: GraphNode) => {
    const value = getOwn(node.properties, groupBy ?? "group");
    const title = value === undefined ? "" : valueText(value);
    const key = setting(node, "subgraph");
    // A link to a subgraph ends at a node of its name, inside its frame.
    if (groupBy === undefined && setting(node, "shape") === "subgraph")
      return written(setting(node, "id"), 0);
    // A node whose `group` has been changed since has left its subgraph.
    if (groupBy === undefined && subgraph(key)?.title === title) return written(key, 0);
    const isFramed = groupBy === undefined ? hasGroups && typeof value === "string" : value !== undefined;
    return isFramed ? frame(`value ${title}`, title, () => -1) : -1;
  };
  const frameOf = artefact.graph.nodes.map(frameFor);
  return { frames, frameOf };
}

/** The same nodes, with none in a frame. */
export function withoutFrames({ frameOf }: Frames): Frames {
  return { frames: [], frameOf: frameOf.map(() => -1) };
}
