import type { Position } from "../../../model/types.js";
import type { Size } from "../scene.js";
import { countCrossings } from "./crossings.js";

/** A straight line between two nodes, with the length that suits it. */
export interface Spring {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

/** How many pairs of straight lines cross. */
export function crossingsOf(springs: readonly Spring[], positions: readonly Position[]): number {
  return countCrossings(springs.map(({ from, to }) => [positions[from], positions[to]]));
}

/** The room that a node keeps from other nodes, and from lines. */
const GAPS = { node: 26, line: 6 };

/**
 * Boxes joined by straight lines, which says what faults a node would have at another spot. A fault is a crossing, or a
 * line through a box. It is asked thousands of times for one picture, so it keeps its numbers in typed arrays.
 */
export class StraightNetwork {
  /** How many times a line or a node has been compared with another. */
  work = 0;
  /** For each node, its lines, turned to start at it. */
  readonly linesAt: readonly Spring[][];
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly halfWidth: Float64Array;
  private readonly halfHeight: Float64Array;
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  /** Which side of the line in hand each node is on, by its sign. */
  private readonly sides: Float64Array;

  constructor(positions: readonly Position[], boxes: readonly Size[], springs: readonly Spring[]) {
    this.x = Float64Array.from(positions, ({ x }) => x);
    this.y = Float64Array.from(positions, ({ y }) => y);
    this.halfWidth = Float64Array.from(boxes, ({ width }) => width / 2);
    this.halfHeight = Float64Array.from(boxes, ({ height }) => height / 2);
    this.from = Int32Array.from(springs, ({ from }) => from);
    this.to = Int32Array.from(springs, ({ to }) => to);
    this.sides = new Float64Array(boxes.length);
    this.linesAt = boxes.map(() => []);
    for (const { from, to, length } of springs) {
      this.linesAt[from].push({ from, to, length });
      this.linesAt[to].push({ from: to, to: from, length });
    }
  }

  positionOf(node: number): Position {
    return { x: this.x[node], y: this.y[node] };
  }

  move(node: number, { x, y }: Position): void {
    this.x[node] = x;
    this.y[node] = y;
  }

  /** Whether a node at a spot would be clear of the others. */
  isFree(node: number, spot: Position): boolean {
    const { x, y, halfWidth, halfHeight } = this;
    this.work += x.length;
    for (let i = 0; i < x.length; i++)
      if (
        Math.abs(y[i] - spot.y) < halfHeight[node] + halfHeight[i] + GAPS.node &&
        Math.abs(x[i] - spot.x) < halfWidth[node] + halfWidth[i] + GAPS.node &&
        i !== node
      )
        return false;
    return true;
  }

  /** The faults that a node at a spot would have part in. Counting may stop once there are `limit`. */
  faultsAt(node: number, spot: Position, limit = Infinity): number {
    const lines = this.linesAt[node];
    let faults = this.linesThrough(node, spot);
    for (let i = 0; i < lines.length && faults < limit; i++)
      faults += this.faultsOfLine(node, spot, lines[i].to);
    return faults;
  }

  /** How many lines of other nodes would pass through a node at a spot. */
  private linesThrough(node: number, { x: centreX, y: centreY }: Position): number {
    const { x, y, from, to } = this;
    this.work += from.length;
    const across = this.halfWidth[node] + GAPS.line;
    const down = this.halfHeight[node] + GAPS.line;
    let count = 0;
    for (let r = 0; r < from.length; r++) {
      const a = from[r];
      const b = to[r];
      const dx = x[b] - x[a];
      const dy = y[b] - y[a];
      if (meets(dx, dy, centreX - x[a], centreY - y[a], across, down) && a !== node && b !== node) count++;
    }
    return count;
  }

  /** How many boxes and lines would be in the way from a node at a spot to its neighbour. */
  private faultsOfLine(node: number, { x: startX, y: startY }: Position, neighbour: number): number {
    const { x, y, from, to, sides, halfWidth, halfHeight } = this;
    this.work += x.length + from.length;
    const dx = x[neighbour] - startX;
    const dy = y[neighbour] - startY;
    let count = 0;
    for (let i = 0; i < x.length; i++) {
      const right = x[i] - startX;
      const below = y[i] - startY;
      sides[i] = turn(dx, dy, right, below);
      if (
        meets(dx, dy, right, below, halfWidth[i] + GAPS.line, halfHeight[i] + GAPS.line) &&
        i !== node &&
        i !== neighbour
      )
        count++;
    }
    // Lines that share an end with this one cannot cross it.
    sides[node] = 0;
    sides[neighbour] = 0;
    for (let r = 0; r < from.length; r++) {
      const a = from[r];
      const b = to[r];
      if (sides[a] * sides[b] >= 0) continue;
      const sideOfStart = turn(x[b] - x[a], y[b] - y[a], startX - x[a], startY - y[a]);
      const sideOfEnd = sideOfStart + sides[a] - sides[b];
      if (sideOfStart * sideOfEnd < 0) count++;
    }
    return count;
  }
}

/** Whether the line from the origin to `dx, dy` meets the box that reaches `across` and `down` from `x, y`. */
function meets(dx: number, dy: number, x: number, y: number, across: number, down: number): boolean {
  return (
    Math.abs(turn(dx, dy, x, y)) < across * Math.abs(dy) + down * Math.abs(dx) &&
    Math.abs(2 * x - dx) < 2 * across + Math.abs(dx) &&
    Math.abs(2 * y - dy) < 2 * down + Math.abs(dy)
  );
}

/** The cross product of two vectors, whose sign says which way the second turns from the first. */
function turn(ax: number, ay: number, bx: number, by: number): number {
  return ax * by - ay * bx;
}
