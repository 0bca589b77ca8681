import { quote } from "../../../model/results/messages.js";
import { worded } from "../../../model/results/wording.js";
import type { ParsedGraph, ParsedItem, ParsedNode } from "../../foreign/parsed-graph.js";
import type { Column } from "../headers.js";
import { isTotalsRow } from "../layout/extra-rows.js";
import type { Layout } from "../layout/layout.js";
import { columnWith, isTooWide } from "../layout/layout.js";
import { withoutFraction } from "../layout/values.js";
import type { Row } from "../table.js";
import { isBlank, placeOf } from "../table.js";
import type { TableWarnings } from "../warnings.js";
import { Cells } from "./cells.js";
import { arePlain, isPlainRow, PlainColumns } from "./plain-rows.js";

/** What the readers of one graph's tables share. */
interface ReadingContext {
  readonly parsed: ParsedGraph;
  readonly warnings: TableWarnings;
  readonly inferTypes: boolean;
  readonly skipBadRows: boolean;
}

const SKIP_BAD_ROWS = {
  forProgram: "give the option skipBadRows.",
  forCommand: "",
  retryWith: ["--skip-bad-rows"],
};

/** Reads the ids and values in the rows of one table, by its layout. */
export class RowReader {
  readonly cells: Cells;
  readonly parsed: ParsedGraph;
  readonly warnings: TableWarnings;
  /** The quicker reader of values, if the table's columns allow it. */
  readonly plain: PlainColumns | undefined;
  private readonly skipsBadRows: boolean;
  private readonly valueColumns: Column[];
  private readonly hasRepeatedKeys: boolean;
  private readonly caption: Column | undefined;
  private readonly header: Row | undefined;

  constructor(
    readonly layout: Layout,
    { parsed, warnings, inferTypes, skipBadRows }: ReadingContext,
  ) {
    this.parsed = parsed;
    this.warnings = warnings;
    this.skipsBadRows = skipBadRows;
    this.cells = new Cells(layout, inferTypes);
    const hasWideHeader = typeof layout.header === "number" && layout.columns.length > 1;
    this.header = hasWideHeader ? layout.table.firstRows[layout.header as number] : undefined;
    this.caption = columnWith(layout, "caption");
    this.valueColumns = layout.columns.filter(({ key, role }) => key !== undefined && role !== "name");
    this.hasRepeatedKeys = new Set(this.valueColumns.map(({ key }) => key)).size < this.valueColumns.length;
    const isPlain =
      !this.hasRepeatedKeys &&
      !this.caption &&
      !layout.table.valueAt &&
      arePlain(this.valueColumns, inferTypes);
    this.plain = isPlain ? new PlainColumns(this.valueColumns) : undefined;
  }

  /** Whether a row holds data, and is no header, blank row or comment. A row with too many cells is refused. */
  isData(row: Row, r: number): boolean {
    const { table, columns, firstRow, skippedRows } = this.layout;
    if (r < firstRow || (skippedRows.size > 0 && skippedRows.has(r))) return false;
    // Files that were joined end to end repeat their header.
    if (row[0] === this.header?.[0] && row.join() === this.header.join())
      return this.skip("lines_skipped", r);
    if (isPlainRow(row, columns.length)) return true;
    if (isBlank(row)) return false;
    if (table.isComment(row, columns.length)) return this.skip("lines_skipped", r);
    if (!isTooWide(this.layout, row)) return true;
    const advice = `Put quotes around a cell that holds ${quote(table.delimiter ?? "")}`;
    return this.refuse(
      r,
      `this row has ${row.length} cells, and the table ${columns.length} columns`,
      advice,
    );
  }

  /** Whether a row has an id in a column that needs one. A row that lacks it is refused, unless it holds totals. */
  hasId(row: Row, { at, title }: Column, r: number): boolean {
    if (this.cells.text(row[at]).trim() !== "") return true;
    if (isTotalsRow(row)) return this.skip("lines_skipped", r);
    return this.refuse(
      r,
      `column ${at + 1} (${quote(title)}) is empty, where a node's id must be`,
      "Fill it in",
    );
  }

  idIn(row: Row, { at, hasFloatIds }: Column): string {
    const id = this.cells.text(row[at]).trim();
    return hasFloatIds ? withoutFraction(id) : id;
  }

  /** The key of a node among all the tables, which is its id within its id space. */
  keyOf(id: string, { idSpace }: Column): string {
    return idSpace ? `${idSpace}/${id}` : id;
  }

  /** The position of the node that an end names. If there is no such node, it is added. */
  endAt(id: string, column: Column, hasNodeTable: boolean): number {
    const { parsed } = this;
    const key = this.keyOf(id, column);
    const known = parsed.positionOf(key);
    if (known >= 0) return known;
    if (hasNodeTable) parsed.warnings.add("unknown_end", quote(id));
    const node = parsed.add(key);
    node.values.set("name", id);
    return node.at;
  }

  /**
   * Gives a node or relationship the values in its row. For a node, pass it as `node` too, so that it gets its uuid.
   */
  fill(item: ParsedItem, row: Row, r: number, node?: ParsedNode): void {
    const { values } = item;
    for (const column of this.valueColumns) {
      const key = column.key as string;
      let value = this.cells.value(row, r, column);
      if (value === undefined) continue;
      if (value === null) {
        this.parsed.warnings.add(
          "kind_changed",
          `${quote(column.title)} in ${placeOf(this.layout.table, r)}`,
        );
        value = this.cells.text(row[column.at]);
      }
      if (node && key === "uuid") node.uuid = value;
      else if (this.hasRepeatedKeys && !column.isExact) values.setUnderFreeKey(key, value);
      else values.set(key, value);
    }
    const caption = this.caption && this.cells.text(row[this.caption.at]);
    if (caption) item.appearance = { caption };
  }

  private refuse(r: number, problem: string, advice: string): false {
    if (this.skipsBadRows) return this.skip("bad_rows", r);
    throw this.layout.table.error(r, worded`${problem}. ${advice}, or to skip such rows, ${SKIP_BAD_ROWS}`);
  }

  private skip(code: "lines_skipped" | "bad_rows", r: number): false {
    this.warnings.add(code, placeOf(this.layout.table, r));
    return false;
  }
}
