import type { Viz } from "@viz-js/viz";
import type { Position } from "../../../model/types.js";
import type { Curve } from "../curve.js";
import type { Rectangle, Size } from "../scene.js";

/** What Graphviz made of a graph, by the names of its nodes and clusters, and the ids of its edges. */
export interface Output {
  position(name: string): Position;
  curve(id: string): Curve;
  cluster(name: string): { area: Rectangle; title: Position };
}

/** Lays out a graph in DOT. It throws if Graphviz fails, or leaves something out. */
export type Engine = (engine: "dot" | "neato" | "nop", dot: string) => Output;

interface Item {
  readonly name?: string;
  readonly id?: string;
  readonly pos?: string;
  readonly bb?: string;
  readonly lp?: string;
}

const POINTS_IN_INCH = 72;

let loading: Promise<Viz> | undefined;

/** Graphviz is a megabyte of WebAssembly, so it is loaded when it is first needed. */
export async function loadGraphviz(): Promise<Engine> {
  loading ??= import("@viz-js/viz").then(({ instance }) => instance());
  const viz = await loading;
  return (engine, dot) => {
    try {
      return outputOf(JSON.parse(viz.renderString(dot, { engine, format: "json0" })));
    } catch (error) {
      // After a crash its memory cannot be trusted.
      loading = undefined;
      throw error;
    }
  };
}

function outputOf({ objects = [], edges = [] }: { objects?: Item[]; edges?: Item[] }): Output {
  const items = new Map([...objects, ...edges].map((item) => [item.name ?? item.id, item]));
  const pointsIn = (text: string | undefined) => {
    // Graphviz has y upwards.
    const points = (text ?? "")
      .split(" ")
      .map((pair) => pair.split(",").map(Number))
      .map(([x, y]) => ({ x, y: -y }));
    if (points.some(({ x, y }) => !Number.isFinite(x + y))) throw new Error("Graphviz left something out");
    return points;
  };
  return {
    position: (name) => pointsIn(items.get(name)?.pos)[0],
    curve: (id) => pointsIn(items.get(id)?.pos),
    cluster(name) {
      const { bb, lp } = items.get(name) ?? {};
      const [a, b] = pointsIn(bb?.replace(/^([^,]*,[^,]*),/, "$1 "));
      const area = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, width: b.x - a.x, height: a.y - b.y };
      return { area, title: pointsIn(lp)[0] };
    },
  };
}

/** A length in pixels as inches, which is the unit of Graphviz. */
export function inches(pixels: number): string {
  return (pixels / POINTS_IN_INCH).toFixed(3);
}

/** The attributes that give a node of Graphviz a box's size. */
export function sized({ width, height }: Size): string {
  return `width=${inches(width)},height=${inches(height)}`;
}

/** Lines run from centre to centre, since only we know each node's true outline. */
export const DEFAULTS =
  'node[shape=box,fixedsize=true,label=""];edge[dir=none,headclip=false,tailclip=false];';
