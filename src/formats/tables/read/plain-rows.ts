import { Checker } from "../../../model/checks/checker.js";
import type { PropertyValue } from "../../../model/types.js";
import { setOwn } from "../../../model/values/properties.js";
import type { ParsedNode } from "../../foreign/parsed-graph.js";
import { parseCommonValue } from "../../foreign/values.js";
import { mayBeEscaped } from "../formula-escape.js";
import type { Column } from "../headers.js";
import { QUOTED_EMPTY } from "../table.js";

// Most rows of a large table are plain: their cells need no unescaping, conversion or check. Reading those directly saves
// an eighth of the time, without which `fromCsv` is over a fifth slower than in 0.2.0. `RowReader.fill` reads any other row.

/** Undefined where a row has no values, and null where one of its cells is not plain. */
type PlainValues = Record<string, PropertyValue> | undefined | null;

/** Whether some columns have keys that need no check, and values that need no type beside them. */
export function arePlain(columns: readonly Column[], inferTypes: boolean): boolean {
  const check = new Checker();
  for (const { key } of columns) check.name(key, "key");
  const kinds = ["text", "integer", "boolean", ...(inferTypes ? [] : [undefined])];
  return check.reasons.length === 0 && columns.every(({ kind, isList }) => !isList && kinds.includes(kind));
}

/** Whether a row fits its table and starts with an ASCII letter or digit, as no blank row or comment does. */
export function isPlainRow(row: readonly string[], width: number): boolean {
  const code = row[0].charCodeAt(0);
  const lower = code | 32;
  return row.length <= width && ((code >= 48 && code <= 57) || (lower >= 97 && lower <= 122));
}

export function isPlainCell(cell: string | undefined): cell is string {
  return cell !== undefined && cell !== QUOTED_EMPTY && !mayBeEscaped(cell);
}

/** Reads the rows of a table whose columns are plain. */
export class PlainColumns {
  private readonly uuid: Column | undefined;
  private readonly others: readonly Column[];

  constructor(private readonly columns: readonly Column[]) {
    this.uuid = columns.find(({ key }) => key === "uuid");
    this.others = columns.filter((column) => column !== this.uuid);
  }

  values(row: readonly string[]): PlainValues {
    return valuesIn(row, this.columns);
  }

  /** Gives a new node its uuid and values, unless a cell is not plain. */
  fill(node: ParsedNode, row: readonly string[]): boolean {
    const uuid = this.uuid ? row[this.uuid.at] : "";
    const properties = !this.uuid?.kind && isPlainCell(uuid) ? valuesIn(row, this.others) : null;
    if (properties === null) return false;
    node.values.properties = properties;
    node.uuid = uuid || undefined;
    return true;
  }
}

function valuesIn(row: readonly string[], columns: readonly Column[]): PlainValues {
  let properties: Record<string, PropertyValue> | undefined;
  for (let i = 0; i < columns.length; i++) {
    const { at, key, kind = "text" } = columns[i];
    const cell = row[at];
    if (cell === "") continue;
    if (!isPlainCell(cell)) return null;
    const value = kind === "text" ? cell : parseCommonValue(cell, kind);
    if (value === undefined) return null;
    properties ??= {};
    setOwn(properties, key as string, value);
  }
  return properties;
}
