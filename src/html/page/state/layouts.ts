import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { layOut } from "../../../drawing/layout.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { relationshipsAt } from "../../../model/graph/adjacency.js";
import type { Position } from "../../../model/types.js";
import { letPageRespond } from "../browser.js";

export type LayoutName = "drawn" | "force" | "hierarchical" | "radial";

/** The most nodes for which the force layout settles without a wait. */
const QUICK_FORCE = 300;
const SLICE_MILLISECONDS = 30;
/** The length of a relationship, in the units of an Arrows drawing. */
const LENGTH = 270;

/** Positions by uuid. */
export type Places = ReadonlyMap<string, Position>;

export function firstLayout({ nodes }: CheckedGraph): LayoutName {
  if (nodes.some((node) => node.position)) return "drawn";
  return nodes.length <= QUICK_FORCE ? "force" : "hierarchical";
}

export function placesOf({ nodes }: CheckedGraph, positions: readonly Position[]): Places {
  return new Map(nodes.map(({ uuid }, i) => [uuid, positions[i]]));
}

/** A place for each node. The force layout leaves `settled` nodes where they are, and gives up once `isWanted` turns false. */
export async function placesFor(
  name: Exclude<LayoutName, "drawn">,
  graph: CheckedGraph,
  settled: Places,
  isWanted: () => boolean,
): Promise<Places> {
  if (name === "force") return placesOf(graph, await force(graph, settled, isWanted));
  return placesOf(graph, name === "radial" ? radial(graph) : hierarchical(graph));
}

function hierarchical(graph: CheckedGraph): Position[] {
  const unplaced = { ...graph, nodes: graph.nodes.map((node) => ({ ...node, position: null })) };
  return layOut(unplaced).map(({ x, y }) => ({ x: y * 1.15, y: x * 0.65 }));
}

async function force(graph: CheckedGraph, settled: Places, isWanted: () => boolean): Promise<Position[]> {
  const { nodes, topology } = graph;
  const bodies = startingBodies(graph, settled);
  const links = Array.from(topology.from, (source, r) => ({ source, target: topology.to[r] }));
  const ticks = nodes.length <= QUICK_FORCE ? 250 : 100;
  const pull = bodies.some((body) => "fx" in body) ? 0 : 1;
  const simulation = forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.001 ** (1 / ticks))
    .force("links", forceLink(links.filter(({ source, target }) => source !== target)).distance(LENGTH))
    .force("charge", forceManyBody().strength(pull ? -2800 : -600))
    .force("apart", forceCollide(100))
    .force("x", forceX().strength(0.04 * pull))
    .force("y", forceY().strength(0.07 * pull));
  let sliceStart = performance.now();
  for (let tick = 0; tick < ticks && isWanted(); tick++) {
    simulation.tick();
    if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
    await letPageRespond();
    sliceStart = performance.now();
  }
  return bodies.map(({ x, y }) => ({ x, y }));
}

/** A settled node is pinned, and its new neighbours start around it. d3 chooses a start for any other. */
function startingBodies(graph: CheckedGraph, settled: Places): Position[] {
  const { nodes, topology } = graph;
  return nodes.map(({ uuid }, i) => {
    const own = settled.get(uuid);
    if (own) return { ...own, fx: own.x, fy: own.y };
    const ends = Array.from(relationshipsAt(graph, i), (r) => topology.from[r] + topology.to[r] - i);
    const { x, y } = ends.map((end) => settled.get(nodes[end].uuid)).find(Boolean) ?? { x: NaN, y: NaN };
    return { x: x + LENGTH * Math.cos(i), y: y + LENGTH * Math.sin(i) };
  });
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
    radius = Math.max(radius + LENGTH, (ring.length * 160) / (2 * Math.PI));
  }
  return positions;
}
