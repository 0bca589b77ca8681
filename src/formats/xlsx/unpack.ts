import { unzipSync } from "fflate";
import type { Workbook } from "hucre/xlsx";
import { cellRef, parseCellRef, readXlsx } from "hucre/xlsx";
import { InvalidError } from "../../model/results/errors.js";
import { count, describe, quote } from "../../model/results/messages.js";

/** What a workbook may hold once it is unpacked. `cells` counts the rectangle from A1 to each sheet's last value. */
export const WORKBOOK_LIMITS = { bytes: 128 * 2 ** 20, cells: 10_000_000, sheets: 256 };

/** The start of a cell that is not empty, with its column and row. */
const FILLED_CELL = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3}\d{1,7})["'][^<>]*(?<!\/)>/g;
/** A time of day or a length of time is stored as a date within a year or so of the workbook's first day. */
const EARLY = { 1900: Date.UTC(1901, 0), 1904: Date.UTC(1905, 0) };

/** The sheets of a workbook, which is first checked to be of a size that can be read. */
export async function openWorkbook(input: unknown): Promise<Workbook> {
  const bytes = bytesOf(input);
  refuseOtherFiles(bytes);
  try {
    const range = filledRange(bytes);
    const workbook = await readXlsx(bytes, { range });
    // Only its format tells such a time from a date, and reading formats takes much longer.
    return hasEarlyDates(workbook) ? await readXlsx(bytes, { range, readStyles: true }) : workbook;
  } catch (error) {
    if (error instanceof InvalidError || !(error instanceof Error)) throw error;
    throw new InvalidError([
      `input: is a damaged workbook, or another kind of archive: ${quote(error.message)}`,
    ]);
  }
}

function bytesOf(input: unknown): Uint8Array {
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  throw new InvalidError([`input: expected the bytes of a workbook, found ${describe(input)}`]);
}

function refuseOtherFiles(bytes: Uint8Array): void {
  const start = String.fromCharCode(...bytes.subarray(0, 100));
  const problem = start.startsWith("\xd0\xcf\x11\xe0")
    ? "is an old .xls workbook, or has a password; save it as .xlsx without one"
    : start.includes("vnd.oasis.opendocument")
      ? "is an OpenDocument file; save it as .xlsx"
      : !start.startsWith("PK") && "is no .xlsx workbook; if it is CSV, read it as that";
  if (problem) throw new InvalidError([`input: ${problem}`]);
}

/**
 * The range that has every value. The library would also make room for formatted cells with nothing in them, of
 * which people's workbooks can have millions.
 */
function filledRange(bytes: Uint8Array): string | undefined {
  refuseOversizeArchive(bytes);
  const parts = unzipSync(bytes, {
    filter: ({ name }) => /\.xml$/i.test(name) && !/sharedStrings/i.test(name),
  });
  const texts = Object.values(parts).map((part) => new TextDecoder().decode(part));
  const sheets = texts.reduce((sum, text) => sum + (text.match(/<(?:\w+:)?sheet\s/g)?.length ?? 0), 0);
  const corners = texts.filter((text) => text.includes("sheetData")).map(lastCell);
  // Sheets that share one part would each be read in full.
  if (
    sheets > WORKBOOK_LIMITS.sheets ||
    sheets > 2 * Object.keys(parts).filter((name) => /sheet/i.test(name)).length + 2
  )
    throw tooLarge(`lists more sheets than it holds, or than the limit of ${WORKBOOK_LIMITS.sheets}`);
  const cells = corners.reduce((sum, { row, col }) => sum + (row + 1) * (col + 1), 0);
  if (cells > WORKBOOK_LIMITS.cells)
    throw tooLarge(`spans more than the limit of ${count(WORKBOOK_LIMITS.cells, "cell")}`);
  // A cell need not say where it is, and then nothing can be left out.
  if (texts.some((text) => /<(?:\w+:)?c(?=[\s>])(?![^<>]*\br=)/.test(text) && text.includes("sheetData")))
    return undefined;
  const furthest = (axis: "row" | "col") => Math.max(0, ...corners.map((corner) => corner[axis]));
  return `A1:${cellRef(furthest("row"), furthest("col"))}`;
}

/** The library unpacks no part past the size that the archive gives for it, unless that is nought. */
function refuseOversizeArchive(bytes: Uint8Array): void {
  const DEFLATE_RATIO = 1032;
  let total = 0;
  unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (!/\.(?:png|jpe?g|gif|emf)$/i.test(name) || originalSize > 2 * size)
        total += originalSize || size * DEFLATE_RATIO;
      return false;
    },
  });
  if (total > WORKBOOK_LIMITS.bytes)
    throw tooLarge(`unpacks to more than the limit of ${WORKBOOK_LIMITS.bytes / 2 ** 20} MiB`);
}

function lastCell(sheet: string): { row: number; col: number } {
  const last = { row: 0, col: 0 };
  for (const [, reference] of sheet.matchAll(FILLED_CELL)) {
    const { row, col } = parseCellRef(reference);
    last.row = Math.max(last.row, row);
    last.col = Math.max(last.col, col);
  }
  return last;
}

function tooLarge(problem: string): InvalidError {
  return new InvalidError([`input: the workbook ${problem}; split it up, or save its sheets as CSV`]);
}

function hasEarlyDates({ sheets, dateSystem = "1900" }: Workbook): boolean {
  const isEarly = (cell: unknown) => cell instanceof Date && cell.getTime() < EARLY[dateSystem];
  return sheets.some(({ rows }) => rows.some((row) => row.some(isEarly)));
}
