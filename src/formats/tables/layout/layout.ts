import type { Column, Role } from "../headers.js";
import type { TableSettings } from "../options.js";
import type { Row, Table } from "../table.js";
import { isBlank, trimmed } from "../table.js";

/** A database's format, whose headers say all that there is to know. */
export type HeaderDialect = "admin" | "neptune" | "apoc";

/** How a table is to be read. The steps in this folder fill it in, and reading then guesses nothing. */
export interface Layout {
  readonly table: Table;
  /** What the user said about this table. */
  settings: TableSettings;
  columns: Column[];
  /** The row that is the header, or where else it was found. */
  header: number | "comment" | "borrowed" | "none";
  /** The first row is taken for the header, but nothing shows yet that it is one. */
  isHeaderInDoubt?: boolean;
  firstRow: number;
  readonly dialect?: HeaderDialect;
  /** Whether the header is as this library writes it. Such a table is taken at its word, and its ids such as `n7` are not kept. */
  readonly isOwnExport?: boolean;
  /** Whether the header has more than one reading, such as two pairs of ends. */
  isAmbiguous?: boolean;
  /** Whether it was the values that showed the ends, and not the header or the user. */
  hasEndsFromValues?: boolean;
  /** For a matrix: whether its cells say more than that there is a link. */
  isWeighted?: boolean;
  /** For a matrix: the signs that fill its diagonal, and are no links. */
  diagonalMarks?: ReadonlySet<string>;
  /** Rows of titles, units or totals. */
  readonly skippedRows: Set<number>;
  /** What was concluded without certainty, for a warning. */
  readonly guesses: string[];
}

export function columnWith({ columns }: Layout, role: Role): Column | undefined {
  return columns.find((column) => column.role === role);
}

export function endsOf(layout: Layout): [from: Column, to: Column] | undefined {
  const [from, to] = [columnWith(layout, "from"), columnWith(layout, "to")];
  return from && to && [from, to];
}

export function isMatrix(layout: Layout): boolean {
  return columnWith(layout, "matrix") !== undefined;
}

/** What a table holds, or undefined while that is unclear. */
export function holds(layout: Layout): "nodes" | "relationships" | "matrix" | undefined {
  if (isMatrix(layout)) return "matrix";
  if (endsOf(layout)) return "relationships";
  const hasOneId = layout.columns.filter(({ role }) => role === "id").length === 1;
  return hasOneId && !columnWith(layout, "from") && !columnWith(layout, "to") ? "nodes" : undefined;
}

/** Gives a column a role, unless another column has it. */
export function giveRole(layout: Layout, column: Column | undefined, role: Role): void {
  if (column && !columnWith(layout, role)) column.role = role;
}

/** Takes a role away from the column that has it. */
export function clearRole(layout: Layout, role: Role): void {
  const column = columnWith(layout, role);
  if (column) column.role = undefined;
}

export function giveEnds(layout: Layout, [from, to]: readonly Column[]): void {
  if (layout.settings.columns?.id === undefined) clearRole(layout, "id");
  giveRole(layout, from, "from");
  giveRole(layout, to, "to");
}

/** The columns that have no role yet, and no declared kind. */
export function freeColumns({ columns }: Layout): Column[] {
  return columns.filter(({ role, kind }) => !role && !kind);
}

/** Whether a row holds data, and is no header, blank row, comment or skipped row. */
export function isDataRow({ table, firstRow, skippedRows, columns }: Layout, row: Row, r: number): boolean {
  return r >= firstRow && !skippedRows.has(r) && !isBlank(row) && !table.isComment(row, columns.length);
}

/** The columns that a row must fill. In APOC's one table, that depends on what the row is. */
export function neededColumns(layout: Layout, row: Row): Column[] {
  const [id, from, to] = (["id", "from", "to"] as const).map((role) => columnWith(layout, role));
  const isNode = !from || (layout.dialect === "apoc" && trimmed(row[from.at]) === "");
  return (isNode ? [id] : [from, to]).filter((column) => column !== undefined);
}

export function isTooWide({ columns }: Layout, row: Row): boolean {
  return row.length > columns.length && !isBlank(row.slice(columns.length));
}
