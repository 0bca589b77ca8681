import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { relationshipsAt } from "../../model/adjacency.js";
import type { CheckedGraph } from "../../model/artefact.js";
import { layOut } from "../../model/layout.js";
import type { Position } from "../../model/types.js";
import { breathe } from "./dom.js";

export type LayoutName = "drawn" | "force" | "hierarchical" | "radial";

/** The most nodes for which the force layout settles without a wait. */
const QUICK_FORCE = 300;
const SLICE_MILLISECONDS = 30;
/** Arrows draws nodes at twice the size that they have here. */
const ARROWS_SCALE = 0.7;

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
  if (name === "drawn")
    return layOut(graph).map(({ x, y }) => ({ x: x * ARROWS_SCALE, y: y * ARROWS_SCALE }));
  const unplaced = { ...graph, nodes: graph.nodes.map((node) => ({ ...node, position: null })) };
  return layOut(unplaced).map(({ x, y }) => ({ x: y * 0.8, y: x * 0.45 }));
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
  for (let radius = 0, turn = 0; ring.length > 0; turn += 0.4) {
    for (const [i, node] of ring.entries()) {
      const angle = turn + (2 * Math.PI * i) / ring.length;
      positions[node] = { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
    }
    const neighbours = ring.flatMap((node) =>
      Array.from(relationshipsAt(graph, node), (r) => (from[r] === node ? to[r] : from[r])),
    );
    ring = neighbours.filter((node) => unseen.delete(node));
    if (ring.length === 0) ring = [...unseen].filter((node) => unseen.delete(node));
    radius = Math.max(radius + 220, (ring.length * 110) / (2 * Math.PI));
  }
  return positions;
}
