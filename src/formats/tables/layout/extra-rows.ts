import type { Column } from "../headers.js";
import type { Row } from "../table.js";
import { isBlank, trimmed } from "../table.js";
import type { Layout } from "./layout.js";
import { contentOf, isDataRow, neededColumns } from "./layout.js";
import { everyCell } from "./values.js";
import { NUMBER, TOTAL } from "./words.js";

const BRACKETED = /^(?:\(.*\)|\[.*\]|-+)$/;

/** Finds the rows that are not data: a second row of the header, a row of units, and a footnote. */
export function findExtraRows(layout: Layout): void {
  const { firstRows, firstRowNumber } = layout.table;
  if (layout.dialect || layout.header === "none") return;
  const data = [...firstRows.keys()].filter((r) => isDataRow(layout, firstRows[r], r));
  if (data.length === 0) return;
  const [first, last] = [data[0], data[data.length - 1]];
  if (continuesHeader(layout, firstRows[first]) || isUnitsRow(layout, first)) layout.skippedRows.add(first);
  if (data.length > 1 && mayBeFootnote(layout, last))
    layout.guesses.push(`row ${last + firstRowNumber} is a node, though it may be a footnote`);
}

/** In a sheet, a header cell that is merged down is repeated in the row below it. */
function continuesHeader(layout: Layout, row: Row): boolean {
  const isRepeated = ({ at, title }: Column) => trimmed(row[at]) === title;
  return layout.table.sheet !== undefined && neededColumns(layout, row).every(isRepeated);
}

/** A footnote is a phrase that stands alone in its row, after a blank row. */
function mayBeFootnote(layout: Layout, r: number): boolean {
  const { firstRows } = layout.table;
  const [first, ...others] = firstRows[r];
  const standsAlone = isBlank(firstRows[r - 1]) && others.length > 0 && isBlank(others);
  return standsAlone && contentOf(layout) === "nodes" && first.includes(" ");
}

/** A row of units names no node. Each of its cells is a word above a column of numbers, or is in brackets. */
function isUnitsRow(layout: Layout, r: number): boolean {
  const cell = (at: number) => trimmed(layout.table.firstRows[r][at]);
  const needed = neededColumns(layout, layout.table.firstRows[r]);
  if (!needed.every(({ at }) => cell(at) === "" || BRACKETED.test(cell(at)))) return false;

  const below: Layout = { ...layout, firstRow: r + 1 };
  const filled = layout.columns.filter(({ at }) => cell(at) !== "");
  const overNumbers = filled.filter(
    (column) => !NUMBER.test(cell(column.at)) && everyCell(below, column, (each) => NUMBER.test(each)),
  );
  const isOnlyBracketed = (column: Column) =>
    BRACKETED.test(cell(column.at)) && everyCell(below, column, (each) => !BRACKETED.test(each));
  return (
    overNumbers.length > 0 &&
    filled.every((column) => overNumbers.includes(column) || isOnlyBracketed(column))
  );
}

/** Whether a row that lacks an id or an end is one of totals: it says so, and all else in it is numbers. */
export function isTotalsRow(row: Row): boolean {
  const words = row.map(trimmed).filter((cell) => cell !== "" && !NUMBER.test(cell));
  return words.length === 1 && TOTAL.test(words[0]);
}
