import type { Message } from "../../model/results/wording.js";
import type { PropertyValue } from "../../model/types.js";
import type { Typed } from "../../model/values/typed.js";

/**
 * Stands for the cell `""`, which holds empty text. The parser would give the same for it as for a cell with no
 * value. This is half of a surrogate pair, so no well-formed text contains it.
 */
export const QUOTED_EMPTY = "\ud800";

/**
 * How many rows are kept in memory as a sample. They suggest a layout, which is then checked against all the rows.
 */
export const FIRST_ROWS = 2000;

export type Row = readonly string[];

/** The cells of a CSV file or a sheet, before it is known what its columns are. Rows count from 0. */
export interface Table {
  /** What the option `tables` calls it. */
  readonly name: string;
  /** What a message calls it. This is empty if it is the only table. */
  readonly shownName: string;
  /** Its name within its workbook, if it is a sheet. */
  readonly sheet?: string;
  readonly delimiter?: string;
  /** The lines above the table that start like comments. The last may be the header, as in `# FromNodeId ToNodeId`. */
  readonly linesAbove?: readonly string[];
  readonly firstRows: readonly Row[];
  /** The number that a person would give to row 0. */
  readonly firstRowNumber: number;
  each(visit: (row: Row, r: number) => void): void;
  isComment(row: Row, width: number): boolean;
  /** A cell's value, if the file itself says that it is a number, a date or the like, as a workbook does. */
  valueAt?(r: number, at: number): PropertyValue | Typed | undefined;
  error(r: number, problem: Message): Error;
}

export function isBlank(cells: Row): boolean {
  for (const cell of cells) if (cell !== QUOTED_EMPTY && cell.trim() !== "") return false;
  return true;
}

/** A cell without the space around it. A short row lacks its last cells. */
export function trimmed(cell: string | undefined): string {
  return cell === undefined || cell === QUOTED_EMPTY ? "" : cell.trim();
}

/** Names a row in a warning. */
export function placeOf({ shownName, firstRowNumber }: Table, r: number): string {
  return `${shownName && `${shownName}, `}row ${r + firstRowNumber}`;
}

/** Starts a sentence about a table. */
export function inTable({ shownName }: Table): string {
  return shownName && `in ${shownName}, `;
}
