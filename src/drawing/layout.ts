import type { CheckedGraph } from "../model/artefact.js";
import { addTo } from "../model/collections.js";
import { relationshipsAt } from "../model/graph/adjacency.js";
import type { Position } from "../model/types.js";
import { isNear } from "./space.js";

/** Distances between centres, for nodes of radius 50 with their labels and properties beside them. */
const COLUMN = 400;
const ROW = 250;
const CLEARANCE = 240;
const TALLEST_COLUMN = 12;
const AROUND = [1, 2].flatMap((ring) =>
  [0, 2, 6, 4, 1, 7, 3, 5].map((eighth) => ({
    x: Math.round(ring * COLUMN * Math.cos((eighth * Math.PI) / 4)),
    y: Math.round(ring * COLUMN * Math.sin((eighth * Math.PI) / 4)),
  })),
);

type Positions = (Position | null)[];

/**
 * A position for every node, in linear time and always the same. Drawn nodes stay; a new node goes beside a
 * drawn neighbour where there is room; the rest go below the drawing, in columns by distance from a source.
 */
export function simplePositions(graph: CheckedGraph): Position[] {
  const positions: Positions = Array.from(graph.nodes, (node) => node.position);
  if (positions.includes(null)) {
    if (positions.some(isNear)) placeBesideNeighbours(graph, positions);
    placeComponents(graph, positions);
  }
  return positions as Position[];
}

function placeBesideNeighbours({ topology: { from, to } }: CheckedGraph, positions: Positions): void {
  const grid = new Map<string, Position[]>();
  const cell = (x: number, y: number) => `${Math.floor(x / CLEARANCE)},${Math.floor(y / CLEARANCE)}`;
  const steps = [-CLEARANCE, 0, CLEARANCE];
  const isTaken = ({ x, y }: Position) =>
    steps.some((dx) =>
      steps.some((dy) => {
        const others = grid.get(cell(x + dx, y + dy)) ?? [];
        return others.length > 8 || others.some((other) => Math.hypot(other.x - x, other.y - y) < CLEARANCE);
      }),
    );
  for (const position of positions) if (isNear(position)) addTo(grid, cell(position.x, position.y), position);

  const tried = new Uint8Array(positions.length);
  for (let r = 0; r < from.length; r++) {
    const [anchor, node] = positions[from[r]] ? [from[r], to[r]] : [to[r], from[r]];
    const centre = positions[anchor];
    while (isNear(centre) && !positions[node] && tried[anchor] < AROUND.length) {
      const offset = AROUND[tried[anchor]++];
      const spot = { x: Math.round(centre.x) + offset.x, y: Math.round(centre.y) + offset.y };
      if (isTaken(spot)) continue;
      positions[node] = spot;
      addTo(grid, cell(spot.x, spot.y), spot);
    }
  }
}

/** Lays out each connected group of unplaced nodes, and puts the groups on shelves. */
function placeComponents(graph: CheckedGraph, positions: Positions): void {
  const drawn = positions.filter(isNear);
  const margin = Math.round(drawn.reduce((least, { x }) => Math.min(least, x), drawn[0]?.x ?? 0));
  const shelfWidth = Math.ceil(Math.sqrt(positions.length - drawn.length)) * COLUMN;
  let top = Math.round(drawn.reduce((most, { y }) => Math.max(most, y + COLUMN), drawn[0]?.y ?? 0));
  let left = 0;
  let shelfHeight = 0;

  const seen = Uint8Array.from(positions, (position) => (position ? 1 : 0));
  const isPointedAt = new Uint8Array(positions.length);
  for (const node of graph.topology.to) isPointedAt[node] = 1;
  for (const sourcesOnly of [true, false]) {
    for (let root = 0; root < positions.length; root++) {
      if (seen[root] || (sourcesOnly && isPointedAt[root])) continue;
      if (left >= shelfWidth) [left, top, shelfHeight] = [0, top + shelfHeight, 0];
      const { width, height } = placeColumns(columnsFrom(graph, root, seen), margin + left, top, positions);
      left += width;
      shelfHeight = Math.max(shelfHeight, height);
    }
  }
}

/** Breadth first, so that no relationship spans more than one step. Very tall steps are folded. */
function columnsFrom(graph: CheckedGraph, root: number, seen: Uint8Array): number[][] {
  const { from, to } = graph.topology;
  const columns: number[][] = [];
  seen[root] = 1;
  for (let step = [root]; step.length > 0; ) {
    const next: number[] = [];
    for (const node of step) {
      for (const r of relationshipsAt(graph, node)) {
        const other = from[r] === node ? to[r] : from[r];
        if (!seen[other]) next.push(other);
        seen[other] = 1;
      }
    }
    const tallest = Math.max(TALLEST_COLUMN, Math.ceil(2 * Math.sqrt(step.length)));
    for (let at = 0; at < step.length; at += tallest) columns.push(step.slice(at, at + tallest));
    step = next;
  }
  return columns;
}

/** Columns bulge to the right, so that a line between two nodes of one misses those in between. */
function placeColumns(columns: readonly number[][], left: number, top: number, positions: Positions) {
  const rows = columns.reduce((most, column) => Math.max(most, column.length), 0);
  let width = 0;
  for (const column of columns) {
    const middle = (column.length - 1) / 2;
    const bulge = column.length > 2 ? Math.min(column.length * 40, ROW) : 0;
    for (let row = 0; row < column.length; row++) {
      const x = left + width + (bulge && Math.round(bulge * (1 - ((row - middle) / middle) ** 2)));
      positions[column[row]] = { x, y: top + (row + (rows - column.length) / 2) * ROW };
    }
    width += COLUMN + bulge;
  }
  return { width, height: rows * ROW };
}
