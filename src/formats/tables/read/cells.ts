import type { PropertyValue } from "../../../model/types.js";
import type { Typed } from "../../../model/values/typed.js";
import { labelsIn } from "../../foreign/attributes-in.js";
import { parseCommonValue, parseJsonList, parseList, parseValue } from "../../foreign/values.js";
import { inferred } from "../../value-text.js";
import { unescapeFormula } from "../formula-escape.js";
import { arrayDelimiterOf, type Column } from "../headers.js";
import type { Layout } from "../layout/layout.js";
import { QUOTED_EMPTY, type Row, type Table } from "../table.js";

/** Reads the cells of one table, in its dialect. */
export class Cells {
  private readonly dialect: Layout["dialect"];
  private readonly arrayDelimiter: string;
  private readonly table: Table;
  private readonly escapesFormulas: boolean;

  constructor(
    { dialect, columns, table }: Layout,
    private readonly inferTypes: boolean,
  ) {
    this.dialect = dialect;
    this.table = table;
    this.escapesFormulas = !dialect && table.sheet === undefined;
    this.arrayDelimiter = arrayDelimiterOf(columns);
  }

  text(cell: string | undefined): string {
    if (cell === undefined || cell === QUOTED_EMPTY) return "";
    return this.escapesFormulas ? unescapeFormula(cell) : cell;
  }

  /** A cell's value. It is undefined if the cell has none, and null if the cell does not fit its column's type. */
  value(row: Row, r: number, column: Column): PropertyValue | Typed | undefined | null {
    const cell = row[column.at];
    const { kind, isList } = column;
    // If one date in a sheet's column has a time of day, the others are given midnight.
    const text =
      kind === "date" && this.table.sheet ? this.text(cell).replace(/T00:00:00$/, "") : this.text(cell);
    if (text === "") return cell === QUOTED_EMPTY ? this.quotedEmpty(column) : undefined;
    if (kind === undefined)
      return this.table.valueAt?.(r, column.at) ?? ((this.inferTypes && inferred(text)) || text);
    return isList ? (this.list(text, kind, column) ?? null) : this.scalar(text, kind, column);
  }

  labels(cell: string): readonly string[] {
    const text = this.text(cell);
    const listed = this.dialect === "apoc" || !this.dialect ? labelsIn(text) : undefined;
    return (
      listed ??
      this.split(text)
        .map((label) => (this.dialect ? label : label.trim()))
        .filter(Boolean)
    );
  }

  /** Many tools quote every cell, so `""` is a value only where the header or the dialect says so. */
  private quotedEmpty({ kind, isList }: Column): string | Typed | undefined {
    const isAdmin = this.dialect === "admin";
    if (isList) return isAdmin ? parseList([], kind as string) : undefined;
    return kind === "text" || (kind === undefined && isAdmin) ? "" : undefined;
  }

  private scalar(text: string, kind: string, column: Column): PropertyValue | Typed | undefined | null {
    const common = kind === "text" ? text : parseCommonValue(text, kind);
    if (common !== undefined) return common;
    if (text.trim() === "") return undefined;
    return (
      parseValue(withColumnDefaults(asPlainNumber(text, column), column), this.kindFor(text, kind)) ?? null
    );
  }

  private list(text: string, kind: string, column: Column): Typed | undefined {
    const mayBeJson = text[0] === "[" && (!this.dialect || column.isExact);
    const fromJson = mayBeJson ? parseJsonList(text, kind) : undefined;
    if (fromJson) return fromJson;
    const items = this.split(text).map((item) => withColumnDefaults(item, column));
    return parseList(items, this.kindFor(text, kind));
  }

  private split(text: string): string[] {
    return this.dialect === "neptune"
      ? text.split(/(?<!\\);/).map((item) => item.replaceAll("\\;", ";"))
      : text.split(this.arrayDelimiter);
  }

  /** Neptune's type `Date` may also have a time of day. */
  private kindFor(text: string, kind: string): string {
    return this.dialect === "neptune" && kind === "date" && text.includes("T") ? "datetime" : kind;
  }
}

/** Adds the time zone or coordinate system that the header names, unless the value has its own. */
function withColumnDefaults(text: string, { zone, crs }: Column): string {
  if (crs && !/crs|srid/i.test(text)) return text.replace("{", () => `{crs: ${crs}, `);
  if (!zone || /(?:Z|\]|:.*[+-][\d:]+)$/.test(text)) return text;
  return text + (/^[+-]/.test(zone) ? zone : `[${zone}]`);
}

/** Respells a number that a spreadsheet has saved, such as `36.0` for an integer or `1,72` for a float. */
function asPlainNumber(text: string, { kind, hasDecimalComma }: Column): string {
  // Exactly three zeros are left alone, since `36.000` may mean thirty-six thousand.
  if (kind === "integer") return text.replace(/^(\s*[+-]?\d+)[.,](?!000\s*$)0+\s*$/, "$1");
  if (kind !== "float" || !/^\s*[+-]?\d+,\d+(?:e[+-]?\d+)?\s*$/i.test(text)) return text;
  const mayBeThousands = /^\s*[+-]?[1-9]\d{0,2},\d{3}\s*$/.test(text);
  return !mayBeThousands || hasDecimalComma?.() ? text.replace(",", ".") : text;
}
