import type { Column, Role } from "../headers.js";
import type { TableSettings } from "../options.js";
import type { Row, Table } from "../table.js";
import { isBlank, trimmed } from "../table.js";

/** The export format of a database. Its headers give every column's role, so nothing is guessed. */
export type HeaderDialect = "admin" | "neptune" | "apoc";

/** How a table is to be read. The steps in this folder fill it in, and reading then guesses nothing. */
export interface Layout {
  readonly table: Table;
  /** What the user said about this table. */
  settings: TableSettings;
  columns: Column[];
  /**
   * The index of the header's row. A header may also stand in a comment above the table, or be borrowed from the file
   * before it.
   */
  header: number | "comment" | "borrowed" | "none";
  /** The first row is taken for the header, but nothing shows yet that it is one. */
  isHeaderInDoubt?: boolean;
  firstRow: number;
  readonly dialect?: HeaderDialect;
  /**
   * Whether this library wrote the header. Nothing is then guessed from the values, and ids such as `n7` are not
   * kept.
   */
  readonly isOwnExport?: boolean;
  /** Whether the header has more than one reading, such as two pairs of ends. */
  isAmbiguous?: boolean;
  /** Whether it was the values that showed the ends, and not the header or the user. */
  hasEndsFromValues?: boolean;
  /** For a matrix: whether its cells hold values, and do not only say whether there is an edge. */
  isWeighted?: boolean;
  /** For a matrix: the signs, such as `*`, that fill its diagonal and are not edges. */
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

/** The index of the header's row, or else of the first row of data. */
export function topRowOf({ header, firstRow }: Layout): number {
  return typeof header === "number" ? header : firstRow;
}

export function isMatrix(layout: Layout): boolean {
  return columnWith(layout, "matrix") !== undefined;
}

/** What a table holds, or undefined while that is unclear. */
export function contentOf(layout: Layout): "nodes" | "relationships" | "matrix" | undefined {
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

/** Makes two columns the ends. The table then has no id, unless the user named one. */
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
