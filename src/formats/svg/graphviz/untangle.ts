import { Bounds } from "../../../drawing/space.js";
import type { Position } from "../../../model/types.js";
import type { Size } from "../scene.js";
import type { Spring } from "./straight-network.js";
import { crossingsOf, StraightNetwork } from "./straight-network.js";

/** The search ends after these rounds, or this much work. Counting work, and not time, keeps a picture the same. */
const BUDGET = { rounds: 40, work: 3_000_000 };
const SPOTS_IN_ROUND = 20;
/** neato spaces nodes more evenly, so its picture stays unless this many crossings are saved for each line. */
const LEAST_GAIN = 0.1;
/** How many more faults a move may bring at the start, on average, and the part of the search over which that falls to none. */
const TOLERANCE = { faults: 1.5, lasts: 0.8 };
/** What a line costs, in faults, at twice its length and at half of it. */
const STRAIN = { stretched: 0.15, squeezed: 2 };
/** Nodes need room to pass each other. A picture is stretched and given a margin, but sideways only while a page holds it. */
const ROOM = { stretch: 1.3, margin: 100, width: 750 };

/**
 * Positions at which straight lines cross less, or else the ones given. neato looks only at distances, and leaves many
 * crossings that need not be. This is simulated annealing: one node at a time moves to a free spot, and early moves may
 * make things worse, since a node must often cross a line to get to where it belongs.
 */
export function untangled(
  given: readonly Position[],
  boxes: readonly Size[],
  springs: readonly Spring[],
): readonly Position[] {
  const goal = crossingsOf(springs, given) - springs.length * LEAST_GAIN;
  if (goal < 0 || springs.length === 0) return given;

  const roomy = stretched(given);
  const network = new StraightNetwork(roomy, boxes, springs);
  anneal(network, withMargin(boundsOf(roomy)));
  const positions = boxes.map((_, node) => network.positionOf(node));
  return crossingsOf(springs, positions) <= goal ? positions : given;
}

function anneal(network: StraightNetwork, bounds: Bounds): void {
  const random = randomNumbers();
  const moved = new Set<number>();
  for (let round = 0; round < BUDGET.rounds; round++) {
    for (const [node, lines] of network.linesAt.entries()) {
      const progress = Math.max(round / BUDGET.rounds, network.work / BUDGET.work);
      if (progress >= 1) return;
      const tolerance = TOLERANCE.faults * Math.max(0, 1 - progress / TOLERANCE.lasts);
      // What neato placed without fault stays as even as neato made it.
      const isSettled = !moved.has(node) && network.faultsAt(node, network.positionOf(node), 1) === 0;
      if (lines.length > 0 && !isSettled && trySpots(network, node, { bounds, tolerance, random }))
        moved.add(node);
    }
  }
}

/** Moves a node to each of some random spots that is free and costs little more than the last. Says whether it moved. */
function trySpots(
  network: StraightNetwork,
  node: number,
  { bounds, tolerance, random }: { bounds: Bounds; tolerance: number; random: () => number },
): boolean {
  const start = network.positionOf(node);
  let cost = network.faultsAt(node, start) + strainAt(network, node, start);
  let hasMoved = false;
  for (let i = 0; i < SPOTS_IN_ROUND; i++) {
    const spot = spotFor(network, node, random);
    const strain = strainAt(network, node, spot);
    const allowed = cost - tolerance * Math.log(1 - random()) - strain;
    if (allowed <= 0 || !isWithin(bounds, spot) || !network.isFree(node, spot)) continue;
    const faults = network.faultsAt(node, spot, allowed);
    if (faults >= allowed) continue;
    network.move(node, spot);
    cost = faults + strain;
    hasMoved = true;
  }
  return hasMoved;
}

/** A short step from where a node is, or as often a spot on any side of one of its neighbours. */
function spotFor(network: StraightNetwork, node: number, random: () => number): Position {
  const lines = network.linesAt[node];
  const { to, length } = lines[Math.floor(random() * lines.length)];
  const isStep = random() < 0.5;
  const { x, y } = network.positionOf(isStep ? node : to);
  const distance = length * ROOM.stretch * (isStep ? 0.7 * random() : 0.7 + 1.6 * random());
  const angle = 2 * Math.PI * random();
  return { x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle) };
}

/** The cost of a node's lines being longer or shorter than suits them. */
function strainAt(network: StraightNetwork, node: number, spot: Position): number {
  let strain = 0;
  for (const { to, length } of network.linesAt[node]) {
    const { x, y } = network.positionOf(to);
    const ratio = Math.sqrt((x - spot.x) ** 2 + (y - spot.y) ** 2) / (length * ROOM.stretch);
    strain += ratio > 1 ? STRAIN.stretched * (ratio - 1) ** 2 : STRAIN.squeezed * (1 / ratio - 1) ** 2;
  }
  return strain;
}

function stretched(positions: readonly Position[]): Position[] {
  const { left, right } = boundsOf(positions);
  const across = Math.max(1, Math.min(ROOM.stretch, ROOM.width / (right - left)));
  return positions.map(({ x, y }) => ({ x: x * across, y: y * ROOM.stretch }));
}

function withMargin({ left, right, top, bottom }: Bounds): Bounds {
  const beside = Math.max(0, Math.min(ROOM.margin, (ROOM.width - (right - left)) / 2));
  return boundsOf([
    { x: left - beside, y: top - ROOM.margin },
    { x: right + beside, y: bottom + ROOM.margin },
  ]);
}

function boundsOf(positions: readonly Position[]): Bounds {
  const bounds = new Bounds();
  for (const position of positions) bounds.add(position);
  return bounds;
}

function isWithin({ left, right, top, bottom }: Bounds, { x, y }: Position): boolean {
  return x >= left && x <= right && y >= top && y <= bottom;
}

/** Numbers from 0 up to 1, the same ones every time, from a linear congruential generator. */
function randomNumbers(): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 0) / 2 ** 32;
  };
}
