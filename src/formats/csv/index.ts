export type { CsvColumns } from "./columns.js";
export type { CsvInput, CsvOptions } from "./read.js";
export { fromCsv } from "./read.js";
export type { CsvTables, ToCsvOptions } from "./write.js";
export { toCsv } from "./write.js";
