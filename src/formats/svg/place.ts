import { type EdgeLabel, type GraphLabel, Graph as Layers, layout, type NodeLabel } from "@dagrejs/dagre";
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { simplePositions } from "../../drawing/layout.js";
import { isNear } from "../../drawing/space.js";
import type { CheckedGraph } from "../../model/artefact.js";
import type { Position } from "../../model/types.js";
import { evenlyOn, steeredBy } from "./curve.js";
import { Grid } from "./grid.js";
import { cheapest, clipped, sizesWithLoops } from "./route.js";
import type { Placement, Route, Scene, Size } from "./scene.js";

/** Layers read best, but take seconds past this, and tangle when there are many more relationships than nodes. */
const LAYERED = { nodes: 100, relationships: 150, density: 1.8 };
/** Past this, the linear layout takes over. */
const FORCED = { nodes: 1000, relationships: 10_000 };
const GAP = 24;
/** How far from the middle of its text a line may pass. */
const ON_LINE = 3.5;
const SCALES = { least: 0.3, most: 4 };

/** Places nodes without Graphviz: as they were drawn, or else in layers by dagre, or else by d3's forces. */
export function place(scene: Scene): Placement {
  const { nodes, relationships } = scene.graph;
  if (isDrawn(scene.graph) || nodes.length > FORCED.nodes || relationships.length > FORCED.relationships)
    return { positions: asDrawn(scene) };
  return legibleLayers(scene) ?? { positions: scaledToFit(scene, forceLayout(scene)) };
}

/** The better of layers across and layers down, unless layers do not suit the graph. */
function legibleLayers(scene: Scene): Placement | undefined {
  const { nodes, relationships } = scene.graph;
  const isSparse =
    relationships.length <= Math.min(LAYERED.relationships, Math.max(30, nodes.length * LAYERED.density));
  if (!isSparse || nodes.length > LAYERED.nodes) return undefined;
  // A page is about 900 wide, and a picture that fits it keeps its text readable.
  const shrinkage = ({ width, height }: Size) => Math.max(width / 900, height / 700, 1);
  const [best] = (["LR", "TB"] as const)
    .flatMap((direction) => layered(scene, direction) ?? [])
    .sort((a, b) => shrinkage(a) - shrinkage(b));
  // A long chain is best left in order, but a hundred nodes in one layer are not.
  const isStrip = best && best.rankSize > 1600 && shrinkage(best) > 1 + Math.sqrt(nodes.length) / 4;
  return isStrip ? undefined : best;
}

/** Whether enough nodes have a place of their own for the graph to count as drawn. */
export function isDrawn(graph: CheckedGraph): boolean {
  return withoutStacks(graph).nodes.filter(({ position }) => position).length > 1;
}

/** The positions that the nodes have, and columns for the rest, scaled to fit the boxes. It takes linear time. */
export function asDrawn(scene: Scene): Position[] {
  return scaledToFit(scene, simplePositions(withoutStacks(scene.graph)));
}

/** A node that lies exactly on another, or absurdly far out, was not really placed. */
function withoutStacks(graph: CheckedGraph): CheckedGraph {
  const spots = new Set<string>();
  const nodes = graph.nodes.map((node) => {
    const { position } = node;
    const isOwn =
      isNear(position) &&
      spots.size < spots.add(`${Math.round(position.x / 10)} ${Math.round(position.y / 10)}`).size;
    return isOwn || !position ? node : { ...node, position: null };
  });
  return { ...graph, nodes };
}

function layered(scene: Scene, rankdir: "LR" | "TB"): (Placement & Size & { rankSize: number }) | undefined {
  const { from, to } = scene.graph.topology;
  const layers = new Layers<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  layers.setGraph({ rankdir, nodesep: 28, edgesep: 16, ranksep: 56 });
  for (const [i, size] of sizesWithLoops(scene).entries()) layers.setNode(`${i}`, { ...size });
  for (const [r, lineText] of scene.lineTexts.entries()) {
    if (from[r] !== to[r])
      layers.setEdge(
        `${from[r]}`,
        `${to[r]}`,
        { width: lineText?.width ?? 0, height: lineText?.height ?? 0, labelpos: "c" },
        `${r}`,
      );
  }
  try {
    layout(layers);
  } catch {
    // dagre gives up on some bundles of parallel edges.
    return undefined;
  }
  const positions = scene.boxes.map((_, i) => layers.node(`${i}`) as Position);
  const routes = scene.lineTexts.map((lineText, r) => {
    if (from[r] === to[r]) return undefined;
    const { points = [], x = 0, y = 0 } = layers.edge(`${from[r]}`, `${to[r]}`, `${r}`);
    const between = points.slice(1, -1);
    const ends = [from[r], to[r]].map((node) => ({
      ...scene.boxes[node],
      x: positions[node].x,
      y: positions[node].y,
    }));
    const line = clipped(ends[0], between, ends[1]);
    return lineText ? bentThrough(line, { x, y }) : { points: line };
  });
  const { width = 0, height = 0 } = layers.graph();
  const isSound = routes.every((route) => !route || route.points.every(({ x, y }) => Number.isFinite(x + y)));
  return isSound
    ? { positions, routes, width, height, rankSize: rankdir === "LR" ? height : width }
    : undefined;
}

/** A line cuts the corners of the points that steer it, so it is bent to pass through a text that it would miss. */
function bentThrough(points: readonly Position[], textCentre: Position): Route {
  const distance = ({ x, y }: Position) => Math.hypot(x - textCentre.x, y - textCentre.y);
  const nearest = cheapest(evenlyOn(steeredBy(points), 400), distance);
  if (distance(nearest) <= ON_LINE) return { points, textCentre };
  const i = points.findIndex((point) => distance(point) === 0);
  if (i <= 0 || i === points.length - 1) return { points, textCentre: nearest };
  const [before, after] = [points[i - 1], points[i + 1]];
  const share =
    Math.min(distance(before), distance(after)) /
    2 /
    (Math.hypot(after.x - before.x, after.y - before.y) || 1);
  const beside = (side: number) => ({
    x: textCentre.x + side * share * (after.x - before.x),
    y: textCentre.y + side * share * (after.y - before.y),
  });
  return { points: points.toSpliced(i, 1, beside(-1), beside(1)), textCentre };
}

function forceLayout({ graph: { topology }, boxes, lineTexts }: Scene): Position[] {
  const bodies = boxes.map(({ width, height }) => ({
    x: Number.NaN,
    y: Number.NaN,
    radius: Math.hypot(width, height) / 2,
  }));
  const links = Array.from(topology.from, (source, r) => ({
    source,
    target: topology.to[r],
    length: bodies[source].radius + bodies[topology.to[r]].radius + (lineTexts[r]?.width ?? 0) + 40,
  })).filter(({ source, target }) => source !== target);
  const ticks = bodies.length <= 300 ? 240 : 120;
  forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.001 ** (1 / ticks))
    .force(
      "links",
      forceLink<(typeof bodies)[0], (typeof links)[0]>(links).distance(({ length }) => length),
    )
    .force("charge", forceManyBody().strength(links.length > bodies.length / 2 ? -900 : -60))
    .force("apart", forceCollide<(typeof bodies)[0]>(({ radius }) => radius + GAP / 2).iterations(2))
    .force("x", forceX().strength(0.05))
    .force("y", forceY().strength(0.08))
    .tick(ticks);
  return bodies;
}

/** The same picture, as small as it can be with no two boxes touching, and room for the text of nearly every line. */
function scaledToFit(
  { graph: { topology }, boxes, lineTexts }: Scene,
  positions: readonly Position[],
): Position[] {
  const needed = (a: number, b: number, { width, height }: Size) =>
    Math.min(
      ((boxes[a].width + boxes[b].width) / 2 + width) / Math.abs(positions[a].x - positions[b].x),
      ((boxes[a].height + boxes[b].height) / 2 + height) / Math.abs(positions[a].y - positions[b].y),
    );
  const forLines = Array.from(topology.from, (from, r) => {
    const { width = 0, height = 0 } = lineTexts[r] ?? {};
    return from === topology.to[r]
      ? 0
      : needed(from, topology.to[r], { width: width + 2 * GAP, height: height + 2 * GAP });
  }).sort((a, b) => a - b);
  let scale = Math.min(
    Math.max(SCALES.least, forLines[Math.floor(forLines.length * 0.95)] ?? 0),
    SCALES.most,
  );

  const largest = boxes.reduce((most, { width, height }) => Math.max(most, width, height), 0);
  const grid = new Grid<number>((largest + GAP) / scale);
  const reach = (largest + GAP) / scale;
  for (const [a, position] of positions.entries()) {
    for (const b of grid.near({ ...position, width: reach * 2, height: reach * 2 })) {
      scale = Math.min(Math.max(scale, needed(a, b, { width: GAP, height: GAP / 2 })), SCALES.most);
    }
    grid.add({ ...position, width: 0, height: 0 }, a);
  }
  return positions.map(({ x, y }) => ({ x: x * scale, y: y * scale }));
}
