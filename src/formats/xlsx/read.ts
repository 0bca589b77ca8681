import { InvalidError } from "../../model/results/errors.js";
import type { Result } from "../../model/results/result.js";
import { attempt, err } from "../../model/results/result.js";
import { Warnings } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import { refuseUnknownTables } from "../tables/layout/find-layouts.js";
import type { CheckedOptions, TablesOptions } from "../tables/options.js";
import { checkTableOptions, settingsFor } from "../tables/options.js";
import { readTables } from "../tables/read/read-tables.js";
import type { TableWarnings } from "../tables/warnings.js";
import { TABLE_CAUSES } from "../tables/warnings.js";
import { SheetTable } from "./sheet.js";
import { openWorkbook } from "./unpack.js";

/** The bytes of an .xlsx file. */
export type XlsxInput = Uint8Array | ArrayBuffer;

/** The options of `fromXlsx`. In the option `tables`, each table has the name of its sheet. */
export type XlsxOptions = TablesOptions;

/**
 * Reads the sheets of an Excel workbook as one graph. Each sheet is a table, and is understood as `fromCsv` would
 * understand it.
 *
 * Numbers, booleans and dates keep their kind. Hidden sheets and sheets of notes are skipped, with a warning.
 *
 * @example
 * ```ts
 * import { fromCsv } from "artefact-graph/csv";
 * import { fromXlsx, toXlsx } from "artefact-graph/xlsx";
 *
 * const bytes = await toXlsx(fromCsv("name,age:int\nAda,36").unwrap());
 * const team = (await fromXlsx(bytes)).unwrap();
 * console.log(team.graph.nodes[0].properties); // => { name: 'Ada', age: 36 }
 * ```
 */
export async function fromXlsx(
  input: XlsxInput,
  options: XlsxOptions = {},
): Promise<Result<Artefact, InvalidError>> {
  let sheets: SheetTable[];
  try {
    sheets = await sheetsOf(input);
  } catch (error) {
    if (error instanceof InvalidError) return err(error);
    throw error;
  }
  return attempt(() => {
    const choices = checkTableOptions(options);
    const warnings = new Warnings(TABLE_CAUSES);
    refuseUnknownTables(
      sheets.map(({ name }) => name),
      choices,
    );
    const tables = sheetsToRead(sheets, choices, warnings);
    return readTables({ source: "xlsx", tables, choices, warnings, size: input.byteLength }, options);
  });
}

/** The sheets that are not empty. With the name of their file, they are named `file/sheet`. */
export async function sheetsOf(input: unknown, file?: string): Promise<SheetTable[]> {
  const { sheets, dateSystem = "1900" } = await openWorkbook(input);
  const tables = sheets.map(
    (sheet) => new SheetTable(file ? `${file}/${sheet.name}` : sheet.name, sheet, dateSystem),
  );
  const filled = tables.filter(({ firstRows }) =>
    firstRows.some((row) => row.some((cell) => cell.trim() !== "")),
  );
  if (filled.length === 0) throw new InvalidError(["input: every sheet of the workbook is empty"]);
  return filled;
}

/** Leaves out the hidden sheets, unless the options name them, and warns of doubtful cells in the rest. */
export function sheetsToRead(
  sheets: readonly SheetTable[],
  choices: CheckedOptions,
  warnings: TableWarnings,
): SheetTable[] {
  return sheets.filter((sheet) => {
    const settings = settingsFor(sheet.name, choices);
    const isRead = !sheet.isHidden || Object.keys(settings).length > 0;
    if (!isRead) warnings.add("sheet_hidden", sheet.name);
    else if (!settings.skip) sheet.warnOfCells(warnings);
    return isRead;
  });
}
