import { quote } from "../../../model/results/messages.js";
import type { Column } from "../headers.js";
import type { Row } from "../table.js";
import { isBlank, trimmed } from "../table.js";
import type { Layout } from "./layout.js";
import { columnWith, endsOf, topRowOf } from "./layout.js";
import { countAmong, eachDataRow, everyCell, sampleRows } from "./values.js";
import { NUMBER, TOTAL } from "./words.js";

/** A square of numbers that is any smaller is as likely to be a list of edges. */
const SMALLEST_UNNAMED = 4;

/** A table seen as a matrix. `top` is its first row, and `rows` are the rest. */
interface Grid {
  readonly layout: Layout;
  readonly topRow: number;
  readonly top: readonly string[];
  readonly rows: readonly Row[];
}

/** Whether a cell of a matrix says that there is no edge. */
export function isNoEdge(cell: string): boolean {
  return (
    cell === "" || cell === "0" || /^(?:-?0*[.,]?0+(?:e[+-]?\d+)?|0\.|-|na|n\/a|nan|false|no)$/i.test(cell)
  );
}

/** Lays a table out as an adjacency matrix, if it is one. `isNode` says whether a node table has a name. */
export function findMatrix(layout: Layout, isNode: (name: string) => boolean): void {
  if (!(layout.settings.matrix ?? mayBeMatrix(layout))) return;
  const topRow = topRowOf(layout);
  const below: Layout = { ...layout, firstRow: topRow + 1 };
  const top = layout.table.firstRows[topRow].map(trimmed);
  if (!layOutMatrix(layout, { layout: below, topRow, top, rows: sampleRows(below) }, isNode)) return;
  layout.isHeaderInDoubt = false;
  findWhatCellsMean(layout);
}

function mayBeMatrix(layout: Layout): boolean {
  const hasNamedColumns = Object.values(layout.settings.columns ?? {}).some((column) => column !== undefined);
  return !layout.dialect && !layout.isOwnExport && !endsOf(layout) && !hasNamedColumns;
}

/** Tries each form of matrix, the most certain first, and returns whether one fits. */
function layOutMatrix(layout: Layout, grid: Grid, isNode: (name: string) => boolean): boolean {
  const names = columnNames(grid);
  const mayHaveHeader = layout.settings.header !== false;
  if (mayHaveHeader && hasSameNames(grid, names)) {
    layOutNamed(layout, grid, names);
    findValueColumns(layout, new Set(rowNames(grid)));
  } else if (mayHaveHeader && joinsKnownNodes(grid, names, isNode)) {
    layOutNamed(layout, grid, names);
  } else if (isUnnamedSquare(grid, mayHaveHeader && grid.rows.length === grid.top.length)) {
    layOutUnnamed(layout, grid);
  } else if (layout.settings.matrix) {
    layOutNamed(layout, grid, names);
  } else if (grid.top[0] === "" && !columnWith(layout, "id") && isBinary(grid, names)) {
    layOutNamed(layout, grid, names);
    layout.guesses.push("the rows and columns are nodes, and each 1 links two of them");
  } else return false;
  return true;
}

/** Finds the signs that only fill the diagonal, and whether the other cells are weights or only say yes or no. */
function findWhatCellsMean(layout: Layout): void {
  const marks = marksOnDiagonalOnly(layout);
  layout.diagonalMarks = marks;
  if (marks.size > 0) layout.guesses.push(`${quote([...marks][0])} on the diagonal is not a link`);
  const isYes = (cell: string) => /^(?:1(?:[.,]0*)?|x|true|yes)$/i.test(cell);
  layout.isWeighted = !everyEntry(layout, (cell) => isNoEdge(cell) || isYes(cell) || marks.has(cell));
}

/** In a matrix of numbers, the signs such as `*` that stand only where a node meets itself. */
function marksOnDiagonalOnly(layout: Layout): Set<string> {
  const marks = new Set<string>();
  let hasNumbers = false;
  let isElsewhere = false;
  eachDataRow(layout, (row) => {
    for (const { at, title, role } of layout.columns) {
      const cell = role === "matrix" ? trimmed(row[at]) : "";
      if (isNoEdge(cell)) continue;
      if (NUMBER.test(cell)) hasNumbers = true;
      else if (title === trimmed(row[0])) marks.add(cell);
      else isElsewhere = true;
    }
  });
  return hasNumbers && !isElsewhere ? marks : new Set();
}

/** The names above the entries. R leaves out the corner, so that its first row is one cell short. */
function columnNames({ top, rows }: Grid): readonly string[] {
  const hasNoCorner =
    rows.length > 0 && top[0] !== "" && rows.every(({ length }) => length === top.length + 1);
  return hasNoCorner ? top : top.slice(1);
}

function rowNames({ layout }: Grid): string[] {
  const names: string[] = [];
  eachDataRow(layout, (row) => names.push(trimmed(row[0])));
  return names.filter(isName);
}

function isName(text: string): boolean {
  return text !== "" && !TOTAL.test(text);
}

/** R makes `Ann.Lee` of the column `Ann Lee`, and `X1` of `1`. A header may also be in another case. */
function asRColumnName(name: string): string {
  return name
    .replace(/[^\p{L}\d_]/gu, ".")
    .replace(/^(?=[\d_.])/, "X")
    .toLowerCase();
}

/** Whether the rows and columns have mostly the same names, and none of those names is also in a cell. */
function hasSameNames(grid: Grid, names: readonly string[]): boolean {
  const across = new Set(names.filter(isName).map(asRColumnName));
  const isNearlyAll = (count: number, total: number) => count * 3 >= total * 2;
  const hasNumberInCorner = names.length < grid.top.length && NUMBER.test(grid.top[0]);
  const firstNames = grid.rows.map((row) => asRColumnName(trimmed(row[0])));
  if (across.size < 2 || hasNumberInCorner || countAmong(firstNames, across) < 2) return false;

  const down = rowNames(grid).map(asRColumnName);
  const shared = countAmong(new Set(down), across);
  const largest = Math.max(across.size, down.length);
  // Numbered rows and columns meet by chance, as in a table of features.
  const isMatch = names.some((name) => NUMBER.test(name)) ? shared === largest : isNearlyAll(shared, largest);
  return (
    isMatch && everyEntry(grid.layout, (cell) => NUMBER.test(cell) || !across.has(asRColumnName(cell)), 1)
  );
}

/** Whether the cells are numbers, and every row and column is named after a node in another table. */
function joinsKnownNodes(grid: Grid, names: readonly string[], isNode: (name: string) => boolean): boolean {
  const isCorner = names.length === grid.top.length || !NUMBER.test(grid.top[0]);
  if (names.length < 2 || !isCorner || !grid.rows.every((row) => row.slice(1).every(isEntry))) return false;
  return names.every(isNode) && rowNames(grid).every(isNode) && everyEntry(grid.layout, isEntry, 1);
}

function isOneOrNone(cell: string): boolean {
  return cell === "1" || isNoEdge(cell);
}

function isEntry(cell: string): boolean {
  return NUMBER.test(cell.trim()) || isNoEdge(trimmed(cell));
}

/** Whether a table of names against other names has nothing but noughts and ones. */
function isBinary(grid: Grid, names: readonly string[]): boolean {
  const hasNames = names.length > 2 && grid.rows.some((row) => !NUMBER.test(trimmed(row[0])));
  return hasNames && everyEntry(grid.layout, isOneOrNone, 1);
}

/** Whether the rows have no names, and are a square of numbers in which no node is linked to itself. */
function isUnnamedSquare({ layout, top, rows }: Grid, hasNames: boolean): boolean {
  const square = hasNames ? rows : [top, ...rows];
  if (square.length !== top.length || !square.every((row) => row.every(isEntry))) return false;
  if (layout.settings.matrix) return true;
  const isLarge = top.length >= SMALLEST_UNNAMED;
  return isLarge && !columnWith(layout, "id") && square.every((row, i) => isNoEdge(trimmed(row[i])));
}

/** Whether every cell passes a test: in the matrix's columns, or in all the columns from the index `from` on. */
function everyEntry(layout: Layout, test: (cell: string) => boolean, from?: number): boolean {
  const entries = layout.columns.filter(({ role }) => role === "matrix");
  let passes = true;
  eachDataRow(layout, (row) => {
    const cells = from === undefined ? entries.map(({ at }) => row[at]) : row.slice(from);
    passes &&= cells.every((cell) => test(trimmed(cell)));
  });
  return passes;
}

function layOutNamed(layout: Layout, grid: Grid, names: readonly string[]): void {
  const down = rowNames(grid);
  const [exact, fromR] = [new Set(down), new Map(down.map((name) => [asRColumnName(name), name]))];
  const entries = names.map((name, i) =>
    entryColumn(exact.has(name) ? name : (fromR.get(asRColumnName(name)) ?? name), i + 1),
  );
  const corner: Column = {
    at: 0,
    title: names.length < grid.top.length ? grid.top[0] : "",
    key: undefined,
    role: "from",
  };
  // A delimiter at the end of each line gives a last column with nothing in it.
  while (entries.at(-1)?.title === "" && grid.rows.every((row) => isBlank(row.slice(entries.length))))
    entries.pop();
  Object.assign(layout, { header: grid.topRow, firstRow: grid.topRow + 1, columns: [corner, ...entries] });
  eachDataRow(layout, (row, r) => TOTAL.test(trimmed(row[0])) && layout.skippedRows.add(r));
}

/** A column that no row is named after, such as `age`, holds a property if its cells are unlike the others. */
function findValueColumns(layout: Layout, rows: ReadonlySet<string>): void {
  const extra = layout.columns.filter(({ role, title }) => role === "matrix" && !rows.has(title));
  if (extra.length === 0) return;
  const square = {
    ...layout,
    columns: layout.columns.map((column) =>
      extra.includes(column) ? { ...column, role: undefined } : column,
    ),
  };
  const fits = [isOneOrNone, isEntry].find((test) => everyEntry(square, test));
  for (const column of extra) {
    const isValue = fits !== undefined && !everyCell(layout, column, fits);
    if (isValue) Object.assign(column, { role: undefined, key: column.title });
    layout.guesses.push(`${quote(column.title)} has no row, and is ${isValue ? "a property" : "a node"}`);
  }
}

function layOutUnnamed(layout: Layout, { top, topRow, rows }: Grid): void {
  const hasNames = rows.length === top.length;
  layout.header = hasNames ? topRow : "none";
  layout.firstRow = topRow + Number(hasNames);
  layout.columns = top.map((name, at) => entryColumn(hasNames ? name : String(at + 1), at));
  if (!layout.settings.matrix)
    layout.guesses.push("the rows are the same nodes as the columns, in the same order");
}

function entryColumn(title: string, at: number): Column {
  return { at, title, key: undefined, role: isName(title) ? "matrix" : "ignored" };
}
