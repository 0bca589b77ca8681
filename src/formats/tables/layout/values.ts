import type { Column } from "../headers.js";
import type { Row } from "../table.js";
import { FIRST_ROWS, trimmed } from "../table.js";
import type { Layout } from "./layout.js";
import { isDataRow } from "./layout.js";
import { NUMBER, TOTAL } from "./words.js";

/** Ids and ends are looked for in this many columns, which keeps the search linear in a very wide table. */
const SEARCHED_COLUMNS = 40;

/** What one column holds. A whole number counts as the same with `.0` after it, as pandas writes it. */
export interface ColumnValues {
  readonly distinct: ReadonlySet<string>;
  readonly filled: number;
  readonly blank: number;
}

/**
 * Remembers what `allValues` found for each column. An entry is out of date once the table's first row of data
 * changes.
 */
const cache = new WeakMap<Column, { readonly firstRow: number; readonly values: ColumnValues }>();

/** Leaves out the columns in which ids and ends are not looked for. */
export function searchable(columns: readonly Column[]): Column[] {
  return columns.filter(({ at, holdsDates }) => at < SEARCHED_COLUMNS && !holdsDates);
}

/** The data among the first rows. */
export function sampleRows(layout: Layout): Row[] {
  return layout.table.firstRows.filter((row, r) => isDataRow(layout, row, r));
}

/** The filled cells of a column in the first rows. */
export function sampleCells(layout: Layout, { at }: Column): string[] {
  return sampleRows(layout)
    .map((row) => trimmed(row[at]))
    .filter(Boolean);
}

export function eachDataRow(layout: Layout, visit: (row: Row, r: number) => void): void {
  const { table } = layout;
  const visitData = (row: Row, r: number) => void (isDataRow(layout, row, r) && visit(row, r));
  if (table.firstRows.length < FIRST_ROWS) table.firstRows.forEach(visitData);
  else table.each(visitData);
}

/**
 * Whether every filled cell of a column passes a test. Most tests fail in the first rows, which saves reading the
 * rest.
 */
export function everyCell(layout: Layout, column: Column, test: (cell: string) => boolean): boolean {
  let passes = sampleCells(layout, column).every(test);
  if (passes)
    eachDataRow(layout, (row) => {
      const cell = trimmed(row[column.at]);
      passes &&= cell === "" || test(cell);
    });
  return passes;
}

/** A column's values in the first rows. They only suggest where to look. */
export function sampleValues(layout: Layout, column: Column): ColumnValues {
  return tally(column, (visit) => sampleRows(layout).forEach(visit));
}

/** A column's values in every row. */
export function allValues(layout: Layout, column: Column): ColumnValues {
  const known = cache.get(column);
  if (known?.firstRow === layout.firstRow) return known.values;
  const values = tally(column, (visit) => eachDataRow(layout, visit));
  cache.set(column, { firstRow: layout.firstRow, values });
  return values;
}

function tally({ at }: Column, each: (visit: (row: Row) => void) => void): ColumnValues {
  const values = { distinct: new Set<string>(), filled: 0, blank: 0 };
  each((row) => {
    const cell = trimmed(row[at]);
    if (cell === "") values.blank++;
    else if (!TOTAL.test(cell)) {
      values.filled++;
      values.distinct.add(withoutFraction(cell));
    }
  });
  return values;
}

export function withoutFraction(cell: string): string {
  return cell.endsWith("0") ? cell.replace(/^(-?\d+)\.0+$/, "$1") : cell;
}

export function isUnique({ distinct, filled }: ColumnValues): boolean {
  return filled > 0 && distinct.size === filled;
}

export function isMostlyUnique({ distinct, filled }: ColumnValues): boolean {
  return distinct.size * 3 >= filled * 2;
}

export function isNumeric({ distinct }: ColumnValues): boolean {
  for (const value of distinct) if (!NUMBER.test(value)) return false;
  return distinct.size > 0;
}

/** How many of some values are among others. */
export function countAmong(values: Iterable<string>, others: ReadonlySet<string>): number {
  let count = 0;
  for (const value of values) if (others.has(value)) count++;
  return count;
}

/** The share of a column's distinct values that are among others, from 0 to 1. */
export function shareAmong(
  { distinct }: Pick<ColumnValues, "distinct">,
  others: ReadonlySet<string>,
): number {
  return distinct.size === 0 ? 0 : countAmong(distinct, others) / distinct.size;
}
