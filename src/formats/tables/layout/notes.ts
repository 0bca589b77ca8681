import { trimmed } from "../table.js";
import type { Layout } from "./layout.js";
import { contentOf } from "./layout.js";

const NOTES =
  /^(?:notes?|read ?me|about|info(?:rmation)?|instructions?|legend|code ?book|meta ?data|sources?|cover|help|(?:data )?dictionary)$/i;

/** Whether a sheet holds notes: it has no ends, and is named like notes or is mostly single cells with no header. */
export function isSheetOfNotes(layout: Layout): boolean {
  const { sheet, firstRows } = layout.table;
  if (sheet === undefined || Object.keys(layout.settings).length > 0) return false;
  if (contentOf(layout) !== undefined)
    return contentOf(layout) === "nodes" && !layout.isOwnExport && NOTES.test(sheet.trim());
  const widths = firstRows.map((row) => row.filter((cell) => trimmed(cell) !== "").length).filter(Boolean);
  return NOTES.test(sheet.trim()) || widths.filter((width) => width === 1).length * 2 >= widths.length;
}
