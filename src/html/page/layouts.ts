import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { layOut } from "../../drawing/layout.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { relationshipsAt } from "../../model/graph/adjacency.js";
import type { Position } from "../../model/types.js";
import { breathe } from "./dom.js";

export type LayoutName = "drawn" | "force" | "hierarchical" | "radial";

/** The most nodes for which the force layout settles without a wait. */
const QUICK_FORCE = 300;
const SLICE_MILLISECONDS = 30;
/** Arrows draws nodes at twice the size that they have here, or more, so drawings are drawn closer together. */
const ARROWS_SCALE = 0.7;
const USUAL_GAP = 150;

export function firstLayout({ nodes }: CheckedGraph): LayoutName {
  if (nodes.some((node) => node.position)) return "drawn";
  return nodes.length <= QUICK_FORCE ? "force" : "hierarchical";
}

/** A position for each node. The slow layout works in slices, and gives up once `isWanted` turns false. */
export async function positionsFor(
  name: LayoutName,
  graph: CheckedGraph,
  isWanted: () => boolean,
): Promise<Position[]> {
  if (name === "force") return force(graph, isWanted);
  if (name === "radial") return radial(graph);
  if (name === "drawn") return tightened(layOut(graph));
  const unplaced = { ...graph, nodes: graph.nodes.map((node) => ({ ...node, position: null })) };
  return layOut(unplaced).map(({ x, y }) => ({ x: y * 0.8, y: x * 0.45 }));
}

/** The same picture, scaled so that the usual gap between neighbours leaves names as large as can be. */
function tightened(positions: readonly Position[]): Position[] {
  const gapAt = (from: Position) =>
    positions.reduce(
      (least, { x, y }) => Math.min(least, Math.hypot(x - from.x, y - from.y) || least),
      Infinity,
    );
  const gaps = positions
    .slice(0, 100)
    .map(gapAt)
    .sort((a, b) => a - b);
  const scale = Math.min(ARROWS_SCALE, USUAL_GAP / gaps[gaps.length >> 2]) || ARROWS_SCALE;
  return positions.map(({ x, y }) => ({ x: x * scale, y: y * scale }));
}

async function force({ nodes, topology }: CheckedGraph, isWanted: () => boolean): Promise<Position[]> {
  const bodies = nodes.map(() => ({ x: Number.NaN, y: Number.NaN }));
  const links = Array.from(topology.from, (source, r) => ({ source, target: topology.to[r] }));
  const ticks = nodes.length <= QUICK_FORCE ? 250 : 100;
  const simulation = forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.001 ** (1 / ticks))
    .force("links", forceLink(links.filter(({ source, target }) => source !== target)).distance(190))
    .force("charge", forceManyBody().strength(-1400))
    .force("apart", forceCollide(70))
    .force("x", forceX().strength(0.04))
    .force("y", forceY().strength(0.07));
  let sliceStart = performance.now();
  for (let tick = 0; tick < ticks && isWanted(); tick++) {
    simulation.tick();
    if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
    await breathe();
    sliceStart = performance.now();
  }
  return bodies.map(({ x, y }) => ({ x, y }));
}

/** Rings by distance from the best-connected node, with whatever it cannot reach on the outermost. */
function radial(graph: CheckedGraph): Position[] {
  const { from, to } = graph.topology;
  const degree = (node: number) => relationshipsAt(graph, node).length;
  const unseen = new Set(graph.nodes.keys());
  const positions: Position[] = [];
  let ring =
    unseen.size > 0 ? [[...unseen].reduce((best, node) => (degree(node) > degree(best) ? node : best))] : [];
  unseen.delete(ring[0]);
  const angles: number[] = [];
  const parents: number[] = [];
  for (let radius = 0; ring.length > 0; ) {
    const step = (2 * Math.PI) / ring.length;
    // The ring is turned by the mean of what would put each node in line with its parent.
    const turns = ring.map((node, i) => (angles[parents[node]] ?? 0) - i * step);
    const total = (wave: (angle: number) => number) => turns.reduce((sum, each) => sum + wave(each), 0);
    const turn = Math.atan2(total(Math.sin), total(Math.cos));
    const next: number[] = [];
    for (const [i, node] of ring.entries()) {
      angles[node] = turn + i * step;
      positions[node] = { x: radius * Math.cos(angles[node]), y: radius * Math.sin(angles[node]) };
      for (const r of relationshipsAt(graph, node)) {
        const other = from[r] === node ? to[r] : from[r];
        if (!unseen.delete(other)) continue;
        parents[other] = node;
        next.push(other);
      }
    }
    ring = next.length > 0 ? next : [...unseen].filter((node) => unseen.delete(node));
    radius = Math.max(radius + 190, (ring.length * 110) / (2 * Math.PI));
  }
  return positions;
}
