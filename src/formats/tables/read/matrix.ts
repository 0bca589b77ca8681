import { UNTYPED } from "../../../model/artefact.js";
import { columnWith } from "../layout/layout.js";
import { isNoEdge } from "../layout/matrix.js";
import { NUMBER } from "../layout/words.js";
import { trimmed } from "../table.js";
import type { RowReader } from "./row-reader.js";

/** Adds a relationship from a row's node to a column's for each cell that is neither empty nor zero. */
export function readMatrix(reader: RowReader, hasNodeTable: boolean): void {
  const { parsed, cells, layout } = reader;
  const from = columnWith(layout, "from");
  const entries = layout.columns.filter(({ role }) => role === "matrix");
  const targets = entries.map((column) => reader.endAt(column.title, column, hasNodeTable));
  let rows = 0;
  layout.table.each((row, r) => {
    if (!reader.isData(row, r) || (from && !reader.hasId(row, from, r))) return;
    const start = from ? reader.endAt(reader.idIn(row, from), from, hasNodeTable) : targets[rows++];
    reader.fill(parsed.nodes[start], row, r);
    for (const [i, column] of entries.entries()) {
      const cell = trimmed(row[column.at]);
      if (isNoEdge(cell) || layout.diagonalMarks?.has(cell)) continue;
      const { values } = parsed.link(start, targets[i], UNTYPED);
      if (layout.isWeighted)
        values.set(NUMBER.test(cell) ? "weight" : "value", cells.value(row, r, column) ?? cell);
    }
  });
}
