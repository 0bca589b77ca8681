import { quote } from "../../../model/results/messages.js";
import type { Artefact } from "../../../model/types.js";
import { buildArtefact, infersTypes } from "../../foreign/build-artefact.js";
import { ParsedGraph } from "../../foreign/parsed-graph.js";
import { findLayouts } from "../layout/find-layouts.js";
import type { Layout } from "../layout/layout.js";
import { isMatrix } from "../layout/layout.js";
import { describeLayout } from "../layout/settings.js";
import { sampleCells } from "../layout/values.js";
import type { CheckedOptions, TablesOptions } from "../options.js";
import { TABLE_OPTIONS } from "../options.js";
import type { Table } from "../table.js";
import { inTable, placeOf } from "../table.js";
import type { TableWarnings } from "../warnings.js";
import { readMatrix } from "./matrix.js";
import { readNodes } from "./nodes.js";
import { readRelationships } from "./relationships.js";
import { RowReader } from "./row-reader.js";

const USUAL_ROW_LENGTH = 32;

/** What the readers of CSV and of workbooks hand over. */
export interface Tables {
  /** The format, for the artefact's provenance. */
  readonly source: "csv" | "xlsx";
  readonly tables: readonly Table[];
  readonly choices: CheckedOptions;
  readonly warnings: TableWarnings;
  /** The length of the largest file, from which the number of nodes is estimated. */
  readonly size: number;
}

/** Works out the layout of each table, and then reads them as one graph. */
export function readTables(
  { source, tables, choices, warnings, size }: Tables,
  options: TablesOptions,
): Artefact {
  const layouts = findLayouts(tables, choices, warnings);
  for (const layout of layouts) {
    choices.onLayout?.(describeLayout(layout));
    warnOfLayout(layout, warnings);
  }
  const parsed = new ParsedGraph(Math.floor(size / USUAL_ROW_LENGTH));
  const reading = {
    parsed,
    warnings,
    inferTypes: infersTypes(options),
    skipBadRows: choices.skipBadRows ?? false,
  };
  const readers = layouts.map((layout) => new RowReader(layout, reading));
  for (const reader of readers) readNodes(reader);
  const hasNodeTable = parsed.nodes.length > 0;
  for (const reader of readers)
    (isMatrix(reader.layout) ? readMatrix : readRelationships)(reader, hasNodeTable);
  warnings.report(options);
  return buildArtefact(parsed, source, options, ["inferTypes", ...TABLE_OPTIONS]);
}

function warnOfLayout(layout: Layout, warnings: TableWarnings): void {
  const { table, skippedRows, guesses, columns } = layout;
  for (const r of [...commentsLikeRows(layout), ...skippedRows])
    warnings.add("lines_skipped", placeOf(table, r));
  for (const guess of guesses) warnings.add("columns_guessed", inTable(table) + guess);
  for (const column of columns) {
    const named = `${inTable(table)}${quote(column.title)}`;
    if (column.role === "ignored" && !column.title.startsWith("artefact "))
      warnings.add("column_dropped", named);
    if (column.role === "direction" && sampleCells(layout, column).length > 0)
      warnings.add("column_dropped", `${named}, which is Gephi's direction and no relationship type`);
  }
}

/** Above a table with no header, a line such as `#tag,Ann` may be meant as data. Such lines count back from row 0. */
function commentsLikeRows({ table, columns, header }: Layout): number[] {
  const above = header === "none" ? (table.linesAbove ?? []) : [];
  const isLikeRow = (line: string) =>
    line.split(table.delimiter ?? ",").length === columns.length &&
    (table.delimiter !== " " || /^.\S/.test(line));
  return above.flatMap((line, i) => (isLikeRow(line) ? [i - above.length] : []));
}
