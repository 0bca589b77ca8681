import type { Warnings } from "../../model/results/warnings.js";
import { hint, worded } from "../../model/results/wording.js";

export const TABLE_CAUSES = {
  columns_guessed: worded`The headers leave the columns open, so they were told from the values; name them ${hint("(columns)", "(--columns)")} if this is wrong`,
  column_dropped: "These columns were not kept as values",
  lines_skipped: "Lines that are not part of a table were skipped",
  bad_rows: "Rows that lack an id or an end, or have too many cells, were skipped",
  total_row: "What may be a row of totals became a node",
  repeated_id: "Rows with the same id are one node, so these later values were ignored",
  shared_ids: "Rows of different tables that have the same id became one node",
  sheet_skipped: worded`Sheets that hold notes, or no table that could be understood, were passed over; to read one, name its columns ${hint("(tables)", "(--table)")}`,
  sheet_hidden: worded`Hidden sheets were passed over; to read one, name it ${hint("(tables)", "(--table)")}`,
  formula_without_result:
    "Formulas with no stored result were read as empty; save the workbook from a spreadsheet to store them",
  cell_extras: "Comments on cells, and the addresses behind links, are not kept",
  error_cell: "Cells that hold an error, such as #N/A, were kept as text",
  early_date:
    "Excel and LibreOffice differ by a day in January and February 1900, and these were read as Excel does",
};

export type TableWarnings = Warnings<keyof typeof TABLE_CAUSES>;
