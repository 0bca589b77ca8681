import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { CsvOptions } from "../../formats/csv/read.js";
import { CsvTable } from "../../formats/csv/table.js";
import { refuseUnknownTables } from "../../formats/tables/layout/find-layouts.js";
import { findHeader } from "../../formats/tables/layout/header.js";
import { contentOf } from "../../formats/tables/layout/layout.js";
import { isSheetOfNotes } from "../../formats/tables/layout/notes.js";
import type { TableLayout } from "../../formats/tables/options.js";
import { checkTableOptions, isNameOf, settingsFor } from "../../formats/tables/options.js";
import { readTables } from "../../formats/tables/read/read-tables.js";
import type { Table } from "../../formats/tables/table.js";
import { TABLE_CAUSES } from "../../formats/tables/warnings.js";
import { readWellFormed } from "../../formats/text.js";
import type { SheetTable } from "../../formats/xlsx/sheet.js";
import { Warnings } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import { isWorkbook } from "../formats.js";
import { explainLayouts } from "../terminal/layout-words.js";
import { at, warningsFor } from "../terminal/report.js";
import { displayName } from "./files.js";

/** A CSV file or a workbook, with its bytes. */
export interface TableFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

const xlsx = () => import("../../formats/xlsx/read.js");

/** A workbook is opened once, though it is looked at before it is read. */
const opened = new WeakMap<Uint8Array, Promise<SheetTable[]>>();

/** Reads CSV files and workbooks as one graph. With `explain`, it says on stderr how each table was understood. */
export async function readTableFiles(
  files: readonly TableFile[],
  options: CsvOptions,
  explain = false,
): Promise<Artefact> {
  const layouts: TableLayout[] = [];
  const onLayout = (layout: TableLayout) => void layouts.push(layout);
  const choices = checkTableOptions({ ...options, tables: ownSettings(files, options.tables), onLayout });
  const warnings = new Warnings(TABLE_CAUSES);
  const tables: Table[] = [];
  const names: string[] = [];
  for (const file of files) {
    const name = displayName(file.path);
    const open = async () => {
      if (isWorkbook(file.path, file.bytes)) {
        const sheets = await sheetsIn(file);
        names.push(...sheets.map((sheet) => sheet.name));
        return (await xlsx()).sheetsToRead(sheets, choices, warnings);
      }
      names.push(name);
      const text = readWellFormed(file.bytes, "csv", { ...options, ...warningsFor(name) });
      const delimiter = settingsFor(name, choices).delimiter ?? choices.delimiter;
      return [new CsvTable(name, files.length > 1 ? name : "", text, delimiter)];
    };
    tables.push(...(await (files.length > 1 ? at(name, open) : open())));
  }
  refuseUnknownTables(names, choices);
  const source = tables.every(({ sheet }) => sheet === undefined) ? "csv" : "xlsx";
  const size = Math.max(...files.map(({ bytes }) => bytes.length));
  try {
    return readTables({ source, tables, choices, warnings, size }, options);
  } finally {
    if (explain)
      explainLayouts(layouts, tables.length === 1 && Object.keys(choices.tables ?? {}).length === 0);
  }
}

/** Whether a file is a workbook with a sheet of relationships and one of nodes, and so a whole graph. */
export async function holdsWholeGraph(file: TableFile): Promise<boolean> {
  const sheets = isWorkbook(file.path, file.bytes) ? await sheetsIn(file) : [];
  const layouts = sheets.filter((sheet) => !sheet.isHidden).map((sheet) => findHeader(sheet, {}));
  const kinds = new Set(layouts.filter((layout) => !isSheetOfNotes(layout)).map(contentOf));
  return kinds.size > 1;
}

async function sheetsIn({ path, bytes }: TableFile): Promise<SheetTable[]> {
  const sheets = opened.get(bytes) ?? (await xlsx()).sheetsOf(bytes, displayName(path));
  opened.set(bytes, sheets);
  return sheets;
}

/** One command may read several graphs, so this leaves out the settings that are for another graph's file. */
function ownSettings(files: readonly TableFile[], tables: CsvOptions["tables"] = {}): CsvOptions["tables"] {
  const isOwn = (name: string) => files.some(({ path }) => isNameOf(name, path));
  const isOthers = (name: string) => existsSync(name) && !isOwn(name);
  const isOthersSheet = (name: string) => /\.xls[xm]$/i.test(dirname(name)) && isOthers(dirname(name));
  return Object.fromEntries(
    Object.entries(tables).filter(([name]) => !isOthers(name) && !isOthersSheet(name)),
  );
}
