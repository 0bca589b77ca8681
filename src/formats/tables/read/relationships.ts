import { UNTYPED } from "../../../model/artefact.js";
import { memoise } from "../../../model/collections.js";
import type { Column } from "../headers.js";
import { columnWith, endsOf } from "../layout/layout.js";
import type { Row } from "../table.js";
import type { RowReader } from "./row-reader.js";

/** Adds the relationships that a table lists, if it lists any. */
export function readRelationships(reader: RowReader, hasNodeTable: boolean): void {
  const { parsed, cells, layout } = reader;
  const [from, to] = endsOf(layout) ?? [];
  if (!from || !to) return;
  const type = columnWith(layout, "type");
  const end = (row: Row, column: Column) => reader.endAt(reader.idIn(row, column), column, hasNodeTable);
  const isNodeRow = (row: Row) => layout.dialect === "apoc" && cells.text(row[from.at]) === "";
  // People type a space after a comma. In a table that a program wrote, such a space is part of the type.
  const keepsSpaces = layout.dialect !== undefined || layout.isOwnExport;
  const typeIn = memoise(
    (cell: string) => (keepsSpaces ? cells.text(cell) : cells.text(cell).trim()) || UNTYPED,
  );

  layout.table.each((row, r) => {
    if (!reader.isData(row, r) || isNodeRow(row)) return;
    if (!reader.hasId(row, from, r) || !reader.hasId(row, to, r)) return;
    reader.fill(parsed.link(end(row, from), end(row, to), typeIn((type && row[type.at]) ?? "")), row, r);
  });
}
