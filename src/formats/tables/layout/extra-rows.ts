import type { Row } from "../table.js";
import { trimmed } from "../table.js";
import type { Layout } from "./layout.js";
import { isDataRow, neededColumns } from "./layout.js";
import { everyCell } from "./values.js";
import { NUMBER, TOTAL } from "./words.js";

const BRACKETED = /^(?:\(.*\)|\[.*\]|-+)$/;

/** Marks a row of units under the header as skipped. It names no node, and has only words over numbers, or brackets. */
export function findUnitsRow(layout: Layout): void {
  const r = layout.table.firstRows.findIndex((row, at) => isDataRow(layout, row, at));
  if (r < 0 || layout.dialect || layout.header === "none") return;
  const cell = (at: number) => trimmed(layout.table.firstRows[r][at]);
  const needed = neededColumns(layout, layout.table.firstRows[r]);
  if (!needed.every(({ at }) => cell(at) === "" || BRACKETED.test(cell(at)))) return;

  const below: Layout = { ...layout, firstRow: r + 1 };
  const filled = layout.columns.filter(({ at }) => cell(at) !== "");
  const overNumbers = filled.filter(
    (column) => !NUMBER.test(cell(column.at)) && everyCell(below, column, (each) => NUMBER.test(each)),
  );
  const isOnlyBracketed = (column: (typeof filled)[number]) =>
    BRACKETED.test(cell(column.at)) && everyCell(below, column, (each) => !BRACKETED.test(each));
  if (
    overNumbers.length > 0 &&
    filled.every((column) => overNumbers.includes(column) || isOnlyBracketed(column))
  )
    layout.skippedRows.add(r);
}

/** Whether a row that lacks an id or an end is one of totals: it says so, and all else in it is numbers. */
export function isTotalsRow(row: Row): boolean {
  const words = row.map(trimmed).filter((cell) => cell !== "" && !NUMBER.test(cell));
  return words.length === 1 && TOTAL.test(words[0]);
}
