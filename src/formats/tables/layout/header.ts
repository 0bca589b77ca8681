import type { Column } from "../headers.js";
import { columnOf } from "../headers.js";
import type { TableSettings } from "../options.js";
import type { Row, Table } from "../table.js";
import { isBlank, trimmed } from "../table.js";
import { NODE_HEADER, OWN_ID, RELATIONSHIP_HEADER } from "../write.js";
import { firstRowIsHeader } from "./header-evidence.js";
import { giveNamedRoles, giveRolesByHeader } from "./header-roles.js";
import type { HeaderDialect, Layout } from "./layout.js";
import { topRowOf } from "./layout.js";
import { areEndTitles } from "./words.js";

const MOST_TITLE_ROWS = 9;

/** Finds a table's header, and the id or ends that it names. `previous` is the table before it. */
export function findHeader(table: Table, settings: TableSettings, previous?: Layout): Layout {
  const filled = [...table.firstRows.keys()].filter((r) => !isBlank(table.firstRows[r]));
  if (filled.length === 0) throw table.error(0, "the table is empty");
  const layout = headerAmong(filled, table, settings, previous);
  const top = topRowOf(layout);
  for (const r of filled) if (r < top) layout.skippedRows.add(r);
  return layout;
}

function headerAmong(
  filled: readonly number[],
  table: Table,
  settings: TableSettings,
  previous?: Layout,
): Layout {
  if (settings.header === false) return withoutHeader(table, settings, filled[0]);
  if (typeof settings.header === "number") return pinnedHeader(table, settings, settings.header);
  const tops = rowsDownToHeader(table, filled);
  for (const r of tops) {
    const layout = withHeader(table, settings, table.firstRows[r], r);
    if (giveRolesByHeader(layout)) return layout;
  }
  return (
    borrowedHeader(table, settings, filled[0], previous) ??
    commentedHeader(table, settings, filled[0]) ??
    unknownHeader(table, settings, tops.find((r) => !isTitle(table, r, filled)) ?? filled[0])
  );
}

function pinnedHeader(table: Table, settings: TableSettings, number: number): Layout {
  const r = number - table.firstRowNumber;
  const cells = table.firstRows[r] as Row | undefined;
  if (!cells || isBlank(cells)) throw table.error(0, `row ${number} is named as the header, but holds none`);
  const layout = withHeader(table, settings, cells, r);
  giveRolesByHeader(layout);
  return layout;
}

/**
 * The rows that could be the header. Only titles may stand above it, so the search ends at the first row that is more
 * than half full.
 */
function rowsDownToHeader({ firstRows }: Table, filled: readonly number[]): number[] {
  const tops = filled.slice(0, MOST_TITLE_ROWS + 1);
  const full = tops.findIndex((r) => filledCells(firstRows[r]) > Math.max(1, firstRows[r].length / 2));
  return full < 0 ? tops : tops.slice(0, full + 1);
}

/** Whether a row is a single cell above a table whose rows mostly have several, or stands above the headers of ends. */
function isTitle({ firstRows }: Table, r: number, filled: readonly number[]): boolean {
  const [row, next = []] = [firstRows[r], firstRows[filled[filled.indexOf(r) + 1]]];
  if (filledCells(row) * 2 <= row.length && areEndTitles(next[0] ?? "", next[1] ?? "")) return true;
  // The header of two columns may lack the first, as pandas writes its index.
  const isAlone = filledCells(row) === 1 && (row.length > 2 || trimmed(row[0]) !== "");
  return isAlone && filled.filter((each) => filledCells(firstRows[each]) > 1).length * 2 > filled.length;
}

function filledCells(row: Row): number {
  return row.filter((cell) => trimmed(cell) !== "").length;
}

/** `neo4j-admin` takes a header in a file of its own, before the files of data. */
function borrowedHeader(
  table: Table,
  settings: TableSettings,
  firstRow: number,
  previous?: Layout,
): Layout | undefined {
  if (previous?.dialect !== "admin" || table.firstRows[firstRow].length !== previous.columns.length)
    return undefined;
  return { ...previous, table, settings, header: "borrowed", firstRow, skippedRows: new Set(), guesses: [] };
}

/** The last comment above a table may be its header, as in `# FromNodeId ToNodeId`. */
function commentedHeader(table: Table, settings: TableSettings, firstRow: number): Layout | undefined {
  const cells = table.linesAbove
    ?.findLast((line) => line.trim() !== "")
    ?.trimEnd()
    .replace(/^[#%/ \t]+/, "")
    .split(table.delimiter ?? ",");
  if (cells?.length !== table.firstRows[firstRow].length) return undefined;
  const layout: Layout = { ...withHeader(table, settings, cells, firstRow - 1), header: "comment" };
  return giveRolesByHeader(layout) ? layout : undefined;
}

/** Where no word in the first row gives a role, comparing it with the rows below shows whether it is a header. */
function unknownHeader(table: Table, settings: TableSettings, r: number): Layout {
  const layout = withHeader(table, settings, table.firstRows[r], r);
  const isHeader = settings.header ?? firstRowIsHeader(layout);
  if (isHeader === false) return withoutHeader(table, settings, r);
  layout.isHeaderInDoubt = isHeader === undefined;
  return layout;
}

function withHeader(table: Table, settings: TableSettings, cells: Row, r: number): Layout {
  const dialect = dialectOf(cells);
  const columns = cells.map((cell, at) => columnOf(cell, at, !dialect && table.sheet === undefined));
  // A lone "_id" or "_type", as MongoDB and others export, is an ordinary column.
  for (const column of dialect ? [] : columns)
    if (column.title[0] === "_" && column.role) Object.assign(column, { key: column.title, role: undefined });
  const isOwnExport = isOwnHeader(cells, columns, table.firstRows[r + 1]);
  return {
    table,
    settings,
    columns,
    header: r,
    firstRow: r + 1,
    dialect,
    isOwnExport,
    skippedRows: new Set(),
    guesses: [],
  };
}

/** Whether this library wrote a header. If someone has moved its columns about, the ids below it still show that. */
function isOwnHeader(cells: Row, columns: readonly Column[], nextRow: Row | undefined): boolean {
  if ([NODE_HEADER, RELATIONSHIP_HEADER].some((header) => header.join() === cells.slice(0, 3).join()))
    return true;
  const id = columns.find(({ title }) => title === "id");
  const hasOwnId = id !== undefined && OWN_ID.test(nextRow?.[id.at] ?? "");
  return hasOwnId && NODE_HEADER.every((title) => cells.includes(title));
}

function dialectOf(cells: Row): HeaderDialect | undefined {
  const has = (pattern: RegExp) => cells.some((cell) => pattern.test(cell.trim()));
  if (has(/^~(?:id|from)$/i)) return "neptune";
  if (has(/^_(?:labels|start)$/)) return "apoc";
  return has(/:(?:START_)?ID(?:[({].*)?$|^:(?:start_)?id\b/) ? "admin" : undefined;
}

function withoutHeader(table: Table, settings: TableSettings, firstRow: number): Layout {
  const columns = numberedColumns(table.firstRows[firstRow]);
  const layout: Layout = {
    table,
    settings,
    columns,
    header: "none",
    firstRow,
    skippedRows: new Set(),
    guesses: [],
  };
  if (typeof settings.header === "boolean") giveNamedRoles(layout);
  return layout;
}

function numberedColumns(top: Row): Column[] {
  const isWeight = (at: number) =>
    top.length === 3 && at === 2 && /^[+-]?[\d.]+(?:e[+-]?\d+)?$/i.test(top[at]);
  return top.map((_, at) => ({ at, title: "", key: isWeight(at) ? "weight" : `column${at + 1}` }));
}

/** Makes data of a row that was taken for the header. The columns keep their roles. */
export function dropHeader(layout: Layout): void {
  const { columns, table } = layout;
  layout.firstRow--;
  layout.header = "none";
  layout.isHeaderInDoubt = false;
  layout.columns = numberedColumns(table.firstRows[layout.firstRow]).map((column) => ({
    ...column,
    role: columns[column.at].role,
  }));
}
