import type { Column } from "../headers.js";
import { trimmed } from "../table.js";
import type { Layout } from "./layout.js";
import { sampleCells, sampleRows, searchable } from "./values.js";
import { areAlike, areEndTitles, isUsualHeader, NUMBER } from "./words.js";

/** With this many rows, a first row that has nothing in common with the others stands out. */
const MANY_ROWS = 20;

/** Whether the row that a layout takes for its header really is one. It is undefined if nothing shows either way. */
export function firstRowIsHeader(layout: Layout): boolean | undefined {
  const columns = searchable(layout.columns);
  if (columns.some(({ title }) => NUMBER.test(title))) {
    const isOverText = (column: Column) => allOf(sampleCells(layout, column), (cell) => !NUMBER.test(cell));
    return hasPandasNumbers(layout) && columns.some(isOverText);
  }
  if (hasHeadedNumbers(layout, columns)) return true;
  // A cell that recurs below is a node's name, unless the first two cells are both common headers.
  if (hasRecurringCell(layout))
    return columns.length > 1 && columns.slice(0, 2).every(({ title }) => isUsualHeader(title));
  return hasHeaderWords(columns) || differsFromRowsBelow(layout, columns) || undefined;
}

/** Whether a column after the ends holds numbers under a word, as in `a,b,weight` or `person,person,meetings`. */
function hasHeadedNumbers(layout: Layout, columns: readonly Column[]): boolean {
  return columns.some(
    (column) =>
      column.at > 1 &&
      (isUsualHeader(column.title) || columns[0].title === columns[1].title) &&
      isOverNumbers(layout, column),
  );
}

function hasHeaderWords(columns: readonly Column[]): boolean {
  const [first, second = ""] = columns.map(({ title }) => title);
  return (
    areAlike(first, second) ||
    areEndTitles(first, second) ||
    columns.some((column) => column.kind !== undefined || isUsualHeader(column.title))
  );
}

function differsFromRowsBelow(layout: Layout, columns: readonly Column[]): boolean {
  const hasOtherShape = (column: Column) => {
    const shapes = new Set(sampleCells(layout, column).map(shapeOf));
    return column.title !== "" && shapes.size > 0 && !shapes.has(shapeOf(column.title));
  };
  return (
    columns.some((column) => column.title !== "" && isOverNumbers(layout, column)) ||
    columns.every(hasOtherShape) ||
    isOnlyUnconnectedRow(layout)
  );
}

function isOverNumbers(layout: Layout, column: Column): boolean {
  return allOf(sampleCells(layout, column), (cell) => NUMBER.test(cell));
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

/** Sorts texts into four groups, by whether they start with a capital and whether they have digits. */
function shapeOf(text: string): string {
  return `${/^\p{Lu}/u.test(text)} ${/\d/.test(text)}`;
}
