import { UNTYPED } from "../../../model/artefact.js";
import { memoise } from "../../../model/collections.js";
import type { Column } from "../headers.js";
import { columnWith, endsOf } from "../layout/layout.js";
import type { Row } from "../table.js";
import { isPlainCell } from "./plain-rows.js";
import type { RowReader } from "./row-reader.js";

/** Adds the relationships that a table lists, if it lists any. */
export function readRelationships(reader: RowReader, hasNodeTable: boolean): void {
  const { parsed, cells, layout } = reader;
  const [from, to] = endsOf(layout) ?? [];
  if (!from || !to) return;
  const type = columnWith(layout, "type");
  // Most ends are a node's id just as they are written. For any other, this gives -1.
  const knownEnd = (row: Row, { at, idSpace, hasFloatIds }: Column) => {
    const cell = row[at];
    return !idSpace && !hasFloatIds && isPlainCell(cell) ? parsed.positionOf(cell) : -1;
  };
  const end = (row: Row, column: Column) => reader.endAt(reader.idIn(row, column), column, hasNodeTable);
  const isNodeRow = (row: Row) => layout.dialect === "apoc" && cells.text(row[from.at]) === "";
  // People type a space after a comma. In a table that a program wrote, such a space is part of the type.
  const keepsSpaces = layout.dialect !== undefined || layout.isOwnExport;
  const typeIn = memoise(
    (cell: string) => (keepsSpaces ? cells.text(cell) : cells.text(cell).trim()) || UNTYPED,
  );

  layout.table.each((row, r) => {
    if (!reader.isData(row, r) || isNodeRow(row)) return;
    let start = knownEnd(row, from);
    let finish = knownEnd(row, to);
    if (start < 0 || finish < 0) {
      if (!reader.hasId(row, from, r) || !reader.hasId(row, to, r)) return;
      start = end(row, from);
      finish = end(row, to);
    }
    const name = typeIn((type && row[type.at]) ?? "");
    const properties = reader.plain ? reader.plain.values(row) : null;
    if (properties === null) reader.fill(parsed.link(start, finish, name), row, r);
    else parsed.linkPlain(start, finish, name, properties);
  });
}
