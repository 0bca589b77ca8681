/**
 * Reading and writing Excel workbooks.
 *
 * @module artefact-graph/xlsx
 */

export type { CsvColumns, TableLayout, TableSettings } from "../tables/options.js";
export type { XlsxInput, XlsxOptions } from "./read.js";
export { fromXlsx } from "./read.js";
export { toXlsx } from "./write.js";
