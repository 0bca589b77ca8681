import { unzipSync } from "fflate";
import type { Workbook } from "hucre/xlsx";
import { cellRef, parseCellRef, readXlsx } from "hucre/xlsx";
import { LIMITS } from "../../model/limits.js";
import { InvalidError } from "../../model/results/errors.js";
import { count, describe, quote } from "../../model/results/messages.js";
import { occurs } from "../text.js";

const WORKBOOK_LIMITS = LIMITS.workbook;

/** The start of a cell that says where it is, and of one that also is not empty. */
const PLACED_CELL = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3}\d{1,7})["']/g;
const FILLED_CELL = new RegExp(`${PLACED_CELL.source}[^<>]*(?<!/)>`, "g");
const UNPLACED_CELL = /<(?:\w+:)?c(?=[\s>/])(?![^<>]*\br=)/;
const PICTURE = /\.(?:png|jpe?g|gif|emf)$/i;
/** A time of day or a length of time is stored as a date within a year or so of the workbook's first day. */
const EARLY = { 1900: Date.UTC(1901, 0), 1904: Date.UTC(1905, 0) };

/** The sheets of a workbook, which is first checked to be of a size that can be read. */
export async function openWorkbook(input: unknown): Promise<Workbook> {
  const bytes = bytesOf(input);
  refuseOtherFiles(bytes);
  try {
    const range = filledRange(bytes);
    const workbook = await readXlsx(bytes, { range });
    if (!hasEarlyDates(workbook)) return workbook;
    // Only its format tells such a time from a date, and reading formats takes much more time and memory.
    const cells = workbook.sheets.reduce((sum, { rows }) => sum + rows.length * (rows[0]?.length ?? 0), 0);
    if (cells > WORKBOOK_LIMITS.cellsBesideTimes)
      throw tooLarge(
        `has times of day, and more than the limit of ${count(WORKBOOK_LIMITS.cellsBesideTimes, "cell")} for that`,
      );
    return await readXlsx(bytes, { range, readStyles: true });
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
  const problem = otherFormat(String.fromCharCode(...bytes.subarray(0, 100)));
  if (problem) throw new InvalidError([`input: ${problem}`]);
}

function otherFormat(start: string): string | undefined {
  if (start.startsWith("\xd0\xcf\x11\xe0"))
    return "is an old .xls workbook, or has a password; save it as .xlsx without one";
  if (start.includes("vnd.oasis.opendocument")) return "is an OpenDocument file; save it as .xlsx";
  return start.startsWith("PK") ? undefined : "is no .xlsx workbook; if it is CSV, read it as that";
}

/**
 * The range of cells that covers every value. Without it, hucre would also make room for empty cells that only have a
 * format, and a workbook can have millions of those.
 */
function filledRange(bytes: Uint8Array): string | undefined {
  refuseOversizeArchive(bytes);
  const parts = Object.values(unzipSync(bytes, { filter: ({ name }) => !PICTURE.test(name) }));
  const texts = parts.map((part) => new TextDecoder().decode(part));
  const isSheet = (text: string) => /<(?:\w+:)?(?:work|chart|dialog)sheet[\s>]/.test(text.slice(0, 4096));
  const sheets = texts.filter(isSheet);
  refuseLargeParts(texts.filter((text) => !isSheet(text)).join(""), sheets.length);

  // A cell need not say where it is, and then nothing can be left out.
  const isWhole = sheets.some((sheet) => UNPLACED_CELL.test(sheet));
  const corners = sheets.map((sheet) => lastCell(sheet, isWhole ? PLACED_CELL : FILLED_CELL));
  const cells = corners.reduce((sum, { row, col }) => sum + (row + 1) * (col + 1), 0);
  if (cells > WORKBOOK_LIMITS.cells)
    throw tooLarge(`spans more than the limit of ${count(WORKBOOK_LIMITS.cells, "cell")}`);
  const furthest = (axis: "row" | "col") => corners.reduce((most, corner) => Math.max(most, corner[axis]), 0);
  return isWhole ? undefined : `A1:${cellRef(furthest("row"), furthest("col"))}`;
}

/**
 * hucre builds a tree in memory for every part except the sheets, and reads a sheet as often as the workbook lists
 * it. So both need a limit.
 */
function refuseLargeParts(others: string, sheets: number): void {
  if (occurs(others, "<", WORKBOOK_LIMITS.tags))
    throw tooLarge(
      `has more than the limit of ${count(WORKBOOK_LIMITS.tags, "tag")} in its texts and styles`,
    );
  if ((others.match(/<(?:\w+:)?sheet\s[^<>]*sheetId=/g)?.length ?? 0) > sheets + 2)
    throw new InvalidError(["input: is a damaged workbook, which lists more sheets than it holds"]);
}

/**
 * Adds up the unpacked sizes that the archive declares. hucre holds each part to its size, unless that is zero, so
 * such a part counts for the most that deflate can give.
 */
function refuseOversizeArchive(bytes: Uint8Array): void {
  const DEFLATE_RATIO = 1032;
  let total = 0;
  unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (!PICTURE.test(name) || originalSize > 2 * size) total += originalSize || size * DEFLATE_RATIO;
      return false;
    },
  });
  if (total > WORKBOOK_LIMITS.bytes)
    throw tooLarge(`unpacks to more than the limit of ${WORKBOOK_LIMITS.bytes / 2 ** 20} MiB`);
}

function lastCell(sheet: string, cells: RegExp): { row: number; col: number } {
  const last = { row: 0, col: 0 };
  for (const [, reference] of sheet.matchAll(cells)) {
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
