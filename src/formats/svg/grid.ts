import { addTo } from "../../model/collections.js";
import type { Rectangle } from "./scene.js";

/** Things with a place and a size, found by the cells that they touch. */
export class Grid<T> {
  private readonly cells = new Map<string, T[]>();

  constructor(private readonly cellSize: number) {}

  add(area: Rectangle, item: T): void {
    for (const cell of this.cellsOf(area)) addTo(this.cells, cell, item);
  }

  /** What may overlap an area. Something in several cells is there several times. */
  near(area: Rectangle): T[] {
    return this.cellsOf(area).flatMap((cell) => this.cells.get(cell) ?? []);
  }

  private cellsOf({ x, y, width, height }: Rectangle): string[] {
    const at = (coordinate: number) => Math.floor(coordinate / this.cellSize);
    const cells: string[] = [];
    for (let column = at(x - width / 2); column <= at(x + width / 2); column++) {
      for (let row = at(y - height / 2); row <= at(y + height / 2); row++) cells.push(`${column} ${row}`);
    }
    return cells;
  }
}
