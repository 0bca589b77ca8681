import type { CellValue, ColumnDef, WriteSheet } from "hucre/xlsx";
import { writeXlsx } from "hucre/xlsx";
import { graphOf } from "../../model/artefact.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { InvalidError } from "../../model/results/errors.js";
import { count, quote } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact, PropertyValue, ValueType } from "../../model/types.js";
import { typeAt } from "../../model/values/values.js";
import type { Item } from "../tables/write.js";
import {
  CAPTION_HEADER,
  cellText,
  columnKinds,
  fitsSpreadsheet,
  hasCaptions,
  headerOf,
  kindsByKey,
  listText,
  NODE_HEADER,
  RELATIONSHIP_HEADER,
  warnOfLosses,
  withBaseLabel,
} from "../tables/write.js";
import { kindOf } from "../value-text.js";
import { escaped } from "./escape.js";

const EXCEL = { rows: 1_048_576, columns: 16_384, characters: 32_767 };
const WIDTH = { least: 10, most: 40, rowsMeasured: 200 };

/** In a column with the format `@`, a spreadsheet keeps what a person types as text. */
const TEXT_FORMAT = "@";
const FORMATS: Readonly<Record<string, string>> = {
  integer: "0",
  float: "General",
  boolean: "General",
  date: "yyyy-mm-dd",
  localdatetime: "yyyy-mm-dd hh:mm:ss",
};
/**
 * The dates that a cell holds exactly: those in whole seconds, from 1901 on. Excel and LibreOffice disagree about
 * 1900.
 */
const CELL_DATE = /^(?:19(?:0[1-9]|[1-9]\d)|[2-9]\d{3})-\d\d-\d\d(?:T\d\d:\d\d:\d\d)?$/;

interface SheetColumn {
  readonly header: string;
  readonly format: string;
  readonly cell: (item: Item, at: number) => CellValue;
}

/**
 * Writes a graph as the bytes of an Excel workbook, with the sheets `nodes` and `relationships`.
 *
 * Unlike CSV, a workbook keeps every value when it is opened and saved in a spreadsheet. Each node is written with
 * its uuid, and with the base label among its labels. The promise is rejected with an `InvalidError` if the graph, or
 * a text in it, is larger than Excel allows.
 *
 * @example
 * ```ts
 * import { createArtefact } from "artefact-graph";
 * import { fromXlsx, toXlsx } from "artefact-graph/xlsx";
 *
 * const team = createArtefact({
 *   nodes: [
 *     { key: "ada", labels: ["Person"], properties: { name: "Ada" } },
 *     { key: "bo", labels: ["Person"], properties: { name: "Bo" } },
 *   ],
 *   relationships: [{ from: "ada", type: "KNOWS", to: "bo" }],
 * }).unwrap();
 * const bytes = await toXlsx(team);
 * console.log((await fromXlsx(bytes)).unwrap().graph.relationships[0].type); // => KNOWS
 * ```
 */
export async function toXlsx(artefact: Artefact, options: WarningOptions = {}): Promise<Uint8Array> {
  const source = requireArtefact(artefact);
  warnOfUnknownOptions(options, []);
  const { nodes, relationships, topology } = graphOf(source);
  const labels = (i: number) => withBaseLabel(nodes[i].labels, source.baseLabel);
  const sheets = [
    sheetOf("nodes", nodes, NODE_HEADER, [
      (i) => `n${i}`,
      (i) => nodes[i].uuid,
      (i) => (labels(i).length > 0 ? listText(labels(i)) : null),
    ]),
    sheetOf("relationships", relationships, RELATIONSHIP_HEADER, [
      (r) => `n${topology.from[r]}`,
      (r) => `n${topology.to[r]}`,
      (r) => relationships[r].type,
    ]),
  ];
  warnOfLosses("A workbook", source, options);
  // Fixed dates make the same graph give the same bytes.
  return writeXlsx({ sheets, properties: { created: new Date(0), modified: new Date(0) } });
}

function sheetOf(
  name: string,
  items: readonly Item[],
  headers: readonly string[],
  starts: readonly ((at: number) => string | null)[],
): WriteSheet {
  const columns: SheetColumn[] = [
    ...headers.map((header, i) => ({
      header,
      format: TEXT_FORMAT,
      cell: (_: Item, at: number) => starts[i](at),
    })),
    ...(hasCaptions(items) ? [{ header: CAPTION_HEADER, format: TEXT_FORMAT, cell: captionOf }] : []),
    ...[...kindsByKey(items)].flatMap(([key, kinds]) =>
      columnKinds(kinds).map((kind) => valueColumn(key, kind, kinds)),
    ),
  ];
  if (items.length >= EXCEL.rows || columns.length > EXCEL.columns) {
    const size = `${count(items.length + 1, "row")} and ${count(columns.length, "column")}`;
    throw new InvalidError([`${name}: ${size} are more than a sheet holds; write CSV instead`]);
  }
  const rows = [
    columns.map(({ header }) => checkedCell(header, `${name}: a header`)),
    ...items.map((item, at) =>
      columns.map(({ cell, header }) =>
        checkedCell(cell(item, at), () => `${name}[${at}]: ${quote(header)}`),
      ),
    ),
  ];
  const definitions = columns.map(
    ({ format }, at): ColumnDef => ({ numFmt: format, width: widthOf(rows, at) }),
  );
  const cells = new Map(
    columns.map((_, at) => [`0,${at}`, { style: { font: { bold: true }, numFmt: TEXT_FORMAT } }]),
  );
  return { name, columns: definitions, rows, cells, freezePane: { rows: 1 } };
}

function captionOf({ appearance }: Item): CellValue {
  return appearance?.caption || null;
}

function valueColumn(key: string, kind: string, kinds: ReadonlySet<string>): SheetColumn {
  return {
    header: headerOf(key, kind, kinds),
    format: FORMATS[kind] ?? TEXT_FORMAT,
    cell(item) {
      if (!Object.hasOwn(item.properties, key)) return null;
      const [value, type] = [item.properties[key], typeAt(item, key)];
      return kindOf(value, type) === kind ? cellOf(value, type) : null;
    },
  };
}

/** A number, boolean or date where a spreadsheet keeps it exactly, and otherwise text, which the header gives its kind. */
function cellOf(value: PropertyValue, type: ValueType | undefined): CellValue {
  if (typeof value === "boolean" || (typeof value === "number" && fitsSpreadsheet(value))) return value;
  const isDate =
    (type === "date" || type === "localdatetime") && typeof value === "string" && CELL_DATE.test(value);
  return isDate ? new Date(type === "date" ? value : `${value}Z`) : cellText(value, type);
}

/** Escapes a cell's text, and refuses one that is too long. `place` names the cell in the error. */
function checkedCell(cell: CellValue, place: string | (() => string)): CellValue {
  if (typeof cell !== "string") return cell;
  const text = escaped(cell);
  if (text.length <= EXCEL.characters) return text;
  const limit = count(EXCEL.characters, "character");
  throw new InvalidError([
    `${typeof place === "string" ? place : place()} is longer than the ${limit} that a cell holds; write CSV instead`,
  ]);
}

function widthOf(rows: readonly CellValue[][], at: number): number {
  const lengths = rows
    .slice(0, WIDTH.rowsMeasured)
    .map((row) => (row[at] instanceof Date ? 19 : String(row[at] ?? "").length));
  return Math.min(WIDTH.most, Math.max(WIDTH.least, ...lengths) + 2);
}
