import { addTo } from "../../model/collections.js";
import type { Rectangle } from "./scene.js";

/** Things with a place and a size, found by the cells that they touch. Routing asks this some 100,000 times. */
export class Grid<T> {
  private readonly columns = new Map<number, Map<number, T[]>>();

  constructor(private readonly cellSize: number) {}

  add(area: Rectangle, item: T): void {
    this.eachCell(area, (column, row) => {
      if (!this.columns.has(column)) this.columns.set(column, new Map());
      addTo(this.columns.get(column) as Map<number, T[]>, row, item);
    });
  }

  /** What may overlap an area. Something in several cells is there several times. */
  near(area: Rectangle): T[] {
    const found: T[] = [];
    this.eachCell(area, (column, row) => {
      for (const item of this.columns.get(column)?.get(row) ?? []) found.push(item);
    });
    return found;
  }

  private eachCell({ x, y, width, height }: Rectangle, visit: (column: number, row: number) => void): void {
    const { cellSize } = this;
    for (
      let column = Math.floor((x - width / 2) / cellSize);
      column <= (x + width / 2) / cellSize;
      column++
    ) {
      for (let row = Math.floor((y - height / 2) / cellSize); row <= (y + height / 2) / cellSize; row++)
        visit(column, row);
    }
  }
}
