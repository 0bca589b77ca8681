import type { Position } from "../model/types.js";

/** Nodes further out than this cannot be in the way, and arithmetic near them would lose its precision. */
const FAR = 1e12;
/** A cell with more nodes than this counts as full, so that no search is long. */
const CROWD = 64;

/** Whether there is a position, and it is not so far out that it must be ignored. */
export function isNear(position: Position | null): position is Position {
  return position !== null && Math.abs(position.x) < FAR && Math.abs(position.y) < FAR;
}

/** The mean of some positions. */
export class Centre {
  count = 0;
  private x = 0;
  private y = 0;

  add({ x, y }: Position): this {
    this.count++;
    this.x += x;
    this.y += y;
    return this;
  }

  position(): Position {
    return { x: this.x / (this.count || 1), y: this.y / (this.count || 1) };
  }
}

/** The box around some positions. */
export class Bounds {
  left = Infinity;
  right = -Infinity;
  top = Infinity;
  bottom = -Infinity;

  add({ x, y }: Position): void {
    this.left = Math.min(this.left, x);
    this.right = Math.max(this.right, x);
    this.top = Math.min(this.top, y);
    this.bottom = Math.max(this.bottom, y);
  }
}

/** The circles on a canvas, in a hashed grid, so that asking what is at a spot takes constant time. */
export class Space {
  readonly bounds = new Bounds();
  private size = 0;
  /** Three numbers a circle: x, y, radius. */
  private readonly circles: Float64Array;
  /** The last circle in each cell, and the one before each circle, counting from 1. */
  private readonly last: Int32Array;
  private readonly before: Int32Array;

  /** `reach` is the greatest distance between two centres that will be asked about. */
  constructor(
    capacity: number,
    private readonly reach: number,
  ) {
    this.circles = new Float64Array(capacity * 3);
    this.last = new Int32Array(2 ** Math.ceil(Math.log2(capacity * 2 + 2)));
    this.before = new Int32Array(capacity);
  }

  add(position: Position, radius: number): void {
    const { x, y } = position;
    const { circles, last } = this;
    const cell = this.cell(Math.floor(x / this.reach), Math.floor(y / this.reach));
    const latest = (last[cell] - 1) * 3;
    // Generated files often put every node on one spot.
    if (circles[latest] === x && circles[latest + 1] === y && circles[latest + 2] >= radius) return;
    const at = this.size++;
    circles[at * 3] = x;
    circles[at * 3 + 1] = y;
    circles[at * 3 + 2] = radius;
    this.before[at] = last[cell];
    last[cell] = at + 1;
    this.bounds.add(position);
  }

  /** Whether a circle would overlap one that is here. */
  isTaken(x: number, y: number, radius: number): boolean {
    const { circles, reach } = this;
    const column = Math.floor(x / reach);
    const row = Math.floor(y / reach);
    for (let near = 0; near < 9; near++) {
      let seen = 0;
      const cell = this.cell(column + (near % 3) - 1, row + Math.floor(near / 3) - 1);
      for (let at = this.last[cell] - 1; at >= 0; at = this.before[at] - 1) {
        const apart = (circles[at * 3] - x) ** 2 + (circles[at * 3 + 1] - y) ** 2;
        if (apart < (radius + circles[at * 3 + 2]) ** 2 || ++seen > CROWD) return true;
      }
    }
    return false;
  }

  private cell(column: number, row: number): number {
    // Sixteen neighbours in a row stay together, in one line of the processor's cache.
    const hash = Math.imul(column >> 4, 0x9e3779b1) ^ Math.imul(row, 0x85ebca6b);
    return ((hash ^ (hash >>> 15)) + column) & (this.last.length - 1);
  }
}
