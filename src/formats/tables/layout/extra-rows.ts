import type { Column } from "../headers.js";
import type { Row } from "../table.js";
import { isBlank, trimmed } from "../table.js";
import type { Layout } from "./layout.js";
import { holds, isDataRow, neededColumns } from "./layout.js";
import { everyCell } from "./values.js";
import { NUMBER, TOTAL } from "./words.js";

const BRACKETED = /^(?:\(.*\)|\[.*\]|-+)$/;

/** Finds the rows beside the data: a second row of the header, units, and a footnote. */
export function findExtraRows(layout: Layout): void {
  const { firstRows, sheet, firstRowNumber } = layout.table;
  const data = [...firstRows.keys()].filter((r) => isDataRow(layout, firstRows[r], r));
  if (data.length === 0 || layout.dialect || layout.header === "none") return;
  // A header cell that is merged down is repeated below itself.
  const isRepeated = ({ at, title }: Column) => trimmed(firstRows[data[0]][at]) === title;
  if (sheet !== undefined && neededColumns(layout, firstRows[data[0]]).every(isRepeated))
    layout.skippedRows.add(data[0]);
  else findUnitsRow(layout, data[0]);

  const last = data[data.length - 1];
  const [first, ...others] = firstRows[last];
  const isApart = data.length > 1 && isBlank(firstRows[last - 1]) && others.length > 0 && isBlank(others);
  if (isApart && holds(layout) === "nodes" && first.includes(" "))
    layout.guesses.push(`row ${last + firstRowNumber} is a node, though it may be a footnote`);
}

/** Marks a row of units under the header as skipped. It names no node, and has only words over numbers, or brackets. */
function findUnitsRow(layout: Layout, r: number): void {
  const cell = (at: number) => trimmed(layout.table.firstRows[r][at]);
  const needed = neededColumns(layout, layout.table.firstRows[r]);
  if (!needed.every(({ at }) => cell(at) === "" || BRACKETED.test(cell(at)))) return;

  const below: Layout = { ...layout, firstRow: r + 1 };
  const filled = layout.columns.filter(({ at }) => cell(at) !== "");
  const overNumbers = filled.filter(
    (column) => !NUMBER.test(cell(column.at)) && everyCell(below, column, (each) => NUMBER.test(each)),
  );
  const isOnlyBracketed = (column: Column) =>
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
