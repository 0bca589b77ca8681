import type { Column } from "../headers.js";
import { trimmed } from "../table.js";
import type { Layout } from "./layout.js";
import { sampleCells, sampleRows, searchable } from "./values.js";
import { areAlike, areEndTitles, isUsualHeader, NUMBER } from "./words.js";

/** With this many rows, a first row that has nothing in common with the others stands out. */
const MANY_ROWS = 20;

/** Whether the row that a layout takes for its header is one, or undefined if nothing shows it. */
export function firstRowIsHeader(layout: Layout): boolean | undefined {
  const columns = searchable(layout.columns);
  const below = (column: Column) => sampleCells(layout, column);
  const isOverNumbers = (column: Column) => allOf(below(column), (cell) => NUMBER.test(cell));

  if (columns.some(({ title }) => NUMBER.test(title)))
    return (
      hasPandasNumbers(layout) && columns.some((column) => allOf(below(column), (cell) => !NUMBER.test(cell)))
    );
  if (
    columns.some(
      (column) =>
        column.at > 1 &&
        (isUsualHeader(column.title) || columns[0].title === columns[1].title) &&
        isOverNumbers(column),
    )
  )
    return true;
  if (hasRecurringCell(layout))
    return columns.length > 1 && columns.slice(0, 2).every(({ title }) => isUsualHeader(title));
  const [first, second = ""] = columns.map(({ title }) => title);
  const standsOut = (column: Column) => {
    const shapes = new Set(below(column).map(shapeOf));
    return column.title !== "" && shapes.size > 0 && !shapes.has(shapeOf(column.title));
  };
  const isHeader =
    areAlike(first, second) ||
    areEndTitles(first, second) ||
    columns.some((column) => column.kind !== undefined || isUsualHeader(column.title)) ||
    columns.some((column) => column.title !== "" && isOverNumbers(column)) ||
    columns.every(standsOut) ||
    isOnlyUnconnectedRow(layout);
  return isHeader || undefined;
}

function allOf(cells: readonly string[], test: (cell: string) => boolean): boolean {
  return cells.length > 0 && cells.every(test);
}

/** pandas heads columns that have no names with 0, 1, 2, after a blank for its index. */
function hasPandasNumbers({ columns }: Layout): boolean {
  const named = columns[0].title === "" ? columns.slice(1) : columns;
  return named.length > 1 && named.every(({ title }, i) => title === String(i));
}

function hasRecurringCell(layout: Layout): boolean {
  const [first, second] = layout.columns.map(({ title }) => title);
  if (first === second && first !== "") return true;
  const titles = new Set(layout.columns.map(({ title }) => title).filter(Boolean));
  return sampleRows(layout).some((row) => row.some((cell) => titles.has(trimmed(cell))));
}

/** Whether every other row shares a value with some row, in a table long enough for that to be no chance. */
function isOnlyUnconnectedRow(layout: Layout): boolean {
  const rows = sampleRows(layout).map((row) => row.map(trimmed).filter(Boolean));
  const counts = new Map<string, number>();
  for (const cell of rows.flat()) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  return rows.length >= MANY_ROWS && rows.every((row) => row.some((cell) => (counts.get(cell) ?? 0) > 1));
}

/** Whether a text starts with a capital, and whether it has digits. */
function shapeOf(text: string): string {
  return `${/^\p{Lu}/u.test(text)} ${/\d/.test(text)}`;
}
