/**
 * Reading and writing CSV tables.
 *
 * @module artefact-graph/csv
 */

export type { CsvColumns, TableLayout, TableSettings } from "../tables/options.js";
export type { CsvInput, CsvOptions } from "./read.js";
export { fromCsv } from "./read.js";
export type { CsvTables, ToCsvOptions } from "./write.js";
export { toCsv } from "./write.js";
