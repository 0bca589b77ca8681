import type { PropertyValue } from "../../../model/types.js";
import type { Typed } from "../../../model/values/typed.js";
import { labelsIn } from "../../foreign/attributes-in.js";
import { parseCommonValue, parseJsonList, parseList, parseValue } from "../../foreign/values.js";
import { inferred } from "../../value-text.js";
import { unescapeFormula } from "../formula-escape.js";
import type { Column } from "../headers.js";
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
    const code = columns
      .map(({ title }) => /^artefact array delimiter U\+([\dA-F]{4}):/.exec(title)?.[1])
      .find(Boolean);
    this.dialect = dialect;
    this.table = table;
    this.escapesFormulas = !dialect && table.sheet === undefined;
    this.arrayDelimiter = code ? String.fromCharCode(Number.parseInt(code, 16)) : ";";
  }

  text(cell: string | undefined): string {
    return cell === undefined || cell === QUOTED_EMPTY
      ? ""
      : this.escapesFormulas
        ? unescapeFormula(cell)
        : cell;
  }

  /** A cell's value: undefined where it has none, and null where it does not fit its column's type. */
  value(row: Row, r: number, column: Column): PropertyValue | Typed | undefined | null {
    const cell = row[column.at];
    const { kind, isList } = column;
    // In a sheet, one time of day in a column gives all its dates one.
    const text =
      kind === "date" && this.table.sheet ? this.text(cell).replace(/T00:00:00$/, "") : this.text(cell);
    if (text === "") {
      // Many tools quote every cell, so "" is a value only where the format says so.
      const isText = !isList && (kind === "text" || (kind === undefined && this.dialect === "admin"));
      return cell !== QUOTED_EMPTY
        ? undefined
        : isText
          ? ""
          : isList && this.dialect === "admin"
            ? parseList([], kind as string)
            : undefined;
    }
    if (kind === undefined)
      return this.table.valueAt?.(r, column.at) ?? ((this.inferTypes && inferred(text)) || text);
    if (kind === "text" && !isList) return text;
    const usual = isList ? undefined : parseCommonValue(text, kind);
    if (usual !== undefined) return usual;
    if (!isList)
      return text.trim() === ""
        ? undefined
        : (parseValue(completed(asPlainNumber(text, column), column), this.kindFor(text, kind)) ?? null);
    const isJson = text[0] === "[" && (!this.dialect || column.isExact);
    return (
      (isJson ? parseJsonList(text, kind) : undefined) ??
      parseList(
        this.split(text).map((item) => completed(item, column)),
        this.kindFor(text, kind),
      ) ??
      null
    );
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

  private split(text: string): string[] {
    return this.dialect === "neptune"
      ? text.split(/(?<!\\);/).map((item) => item.replaceAll("\\;", ";"))
      : text.split(this.arrayDelimiter);
  }

  /** Neptune's Date also takes a time. */
  private kindFor(text: string, kind: string): string {
    return this.dialect === "neptune" && kind === "date" && text.includes("T") ? "datetime" : kind;
  }
}

/** A value with the zone or system that its column gives it, unless it has its own. */
function completed(text: string, { zone, crs }: Column): string {
  if (crs && !/crs|srid/i.test(text)) return text.replace("{", () => `{crs: ${crs}, `);
  if (!zone || /(?:Z|\]|:.*[+-][\d:]+)$/.test(text)) return text;
  return text + (/^[+-]/.test(zone) ? zone : `[${zone}]`);
}

/** A number as a spreadsheet may save it, `36.0` for an integer or `1,72` for a float, in its plain spelling. */
function asPlainNumber(text: string, { kind, hasDecimalComma }: Column): string {
  // Three noughts may be thousands.
  if (kind === "integer") return text.replace(/^(\s*[+-]?\d+)[.,](?!000\s*$)0+\s*$/, "$1");
  if (kind !== "float" || !/^\s*[+-]?\d+,\d+(?:e[+-]?\d+)?\s*$/i.test(text)) return text;
  const mayBeThousands = /^\s*[+-]?[1-9]\d{0,2},\d{3}\s*$/.test(text);
  return !mayBeThousands || hasDecimalComma?.() ? text.replace(",", ".") : text;
}
