import type { CellValue, Sheet } from "hucre/xlsx";
import { cellRef } from "hucre/xlsx";
import { InvalidError } from "../../model/results/errors.js";
import { type Message, worded } from "../../model/results/wording.js";
import type { PropertyValue } from "../../model/types.js";
import { Typed } from "../../model/values/typed.js";
import type { Row, Table } from "../tables/table.js";
import { FIRST_ROWS, QUOTED_EMPTY } from "../tables/table.js";
import type { TableWarnings } from "../tables/warnings.js";
import { NODE_HEADER, RELATIONSHIP_HEADER } from "../tables/write.js";
import type { DateSystem } from "./dates.js";
import { clockValue, dateValue, hasTime, isAmbiguous1900Date, isClockFormat } from "./dates.js";
import { unescaped } from "./escape.js";

const HEADER_ROWS = 20;

/** One sheet as a table. It starts at the first column that has anything in it. */
export class SheetTable implements Table {
  readonly sheet: string;
  readonly shownName: string;
  readonly firstRows: readonly Row[];
  readonly firstRowNumber = 1;
  /** Whether the sheet is one that its workbook does not show. */
  readonly isHidden: boolean;
  private readonly rows: readonly Row[];
  private readonly left: number;
  /** For each column that has dates, whether any has a time of day. */
  private readonly hasTimes = new Map<number, boolean>();

  constructor(
    readonly name: string,
    private readonly source: Sheet,
    private readonly dateSystem: DateSystem,
  ) {
    this.sheet = source.name;
    this.shownName = name === source.name ? `sheet ${JSON.stringify(name)}` : name;
    this.isHidden = Boolean(source.hidden || source.veryHidden);
    fillMergedRows(source);
    const [left, right] = this.scanColumns();
    this.left = left;
    // People add titles and columns to a sheet that this library wrote, so its header is looked for in any of the
    // first rows.
    const isOwnHeader = (row: readonly CellValue[]) =>
      [NODE_HEADER, RELATIONSHIP_HEADER].some((header) => header.every((title) => row.includes(title)));
    const isOwnExport = source.rows.slice(0, HEADER_ROWS).some(isOwnHeader);
    const text = (cell: string) => (isOwnExport && cell !== "" ? unescaped(cell) || QUOTED_EMPTY : cell);
    this.rows = source.rows.map((row, r) =>
      row
        .slice(left, right + 1)
        .map((cell, at) => (typeof cell === "string" ? text(cell.toWellFormed()) : this.textAt(r, at))),
    );
    this.firstRows = this.rows.slice(0, FIRST_ROWS);
  }

  each(visit: (row: Row, r: number) => void): void {
    for (let r = 0; r < this.rows.length; r++) visit(this.rows[r], r);
  }

  isComment(): boolean {
    return false;
  }

  valueAt(r: number, at: number): PropertyValue | Typed | undefined {
    const column = at + this.left;
    const cell = this.source.rows[r][column];
    if (typeof cell === "number") return Number.isFinite(cell) ? cell + 0 : String(cell);
    if (!(cell instanceof Date)) return typeof cell === "boolean" ? cell : undefined;
    if (Number.isNaN(cell.getTime())) return "#NUM!";
    const format = this.formatAt(r, column);
    return format && isClockFormat(format)
      ? clockValue(cell, format, this.dateSystem)
      : dateValue(cell, this.hasTimes.get(column) ?? false, this.dateSystem);
  }

  error(r: number, problem: Message): InvalidError {
    return new InvalidError([worded`${this.shownName}, row ${r + 1}: ${problem}`]);
  }

  /** Warns of the cells whose values may not be what a spreadsheet shows. */
  warnOfCells(warnings: TableWarnings): void {
    for (const [key, { formula, value, type, style, comment, hyperlink }] of this.source.cells ?? []) {
      const place = () =>
        `${this.shownName}, ${cellRef(...(key.split(",").map(Number) as [number, number]))}`;
      if (comment || (hyperlink?.target && !hyperlink.target.includes(String(value))))
        warnings.add("cell_extras", place());
      if (type === "error") warnings.add("error_cell", place());
      else if (formula !== undefined && value === null) warnings.add("formula_without_result", place());
      else if (
        value instanceof Date &&
        !isClockFormat(style?.numFmt) &&
        isAmbiguous1900Date(value, this.dateSystem)
      )
        warnings.add("early_date", place());
    }
  }

  /** Finds the first and last columns that have values, and those whose dates have times. */
  private scanColumns(): [left: number, right: number] {
    let [left, right] = [Infinity, -1];
    for (const [r, row] of this.source.rows.entries()) {
      for (let at = 0; at < row.length; at++) {
        const cell = row[at];
        if (cell === null || cell === "") continue;
        if (at < left) left = at;
        if (at > right) right = at;
        if (cell instanceof Date && hasTime(cell) && !isClockFormat(this.formatAt(r, at)))
          this.hasTimes.set(at, true);
      }
    }
    return [left, right];
  }

  private formatAt(r: number, column: number): string | undefined {
    return this.source.cells?.get(`${r},${column}`)?.style?.numFmt;
  }

  private textAt(r: number, at: number): string {
    const value = this.valueAt(r, at) ?? "";
    return String(value instanceof Typed ? value.value : value);
  }
}

/**
 * Copies the value of a cell that is merged down one column into each of its rows. A cell that is merged across is a
 * title, and is left alone.
 */
function fillMergedRows({ rows, merges = [] }: Sheet): void {
  let budget = rows.length * (rows[0]?.length ?? 0);
  for (const { startRow, endRow, startCol, endCol } of merges) {
    const value: CellValue = rows[startRow]?.[startCol] ?? null;
    if (startCol !== endCol || value === null) continue;
    // Merges do not overlap, so they cannot cover more cells than the sheet has.
    for (let r = startRow + 1; r <= endRow && r < rows.length && budget-- > 0; r++)
      rows[r][startCol] ??= value;
  }
}
