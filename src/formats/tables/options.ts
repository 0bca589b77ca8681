import * as z from "zod/mini";
import { parseShape } from "../../model/checks/shape.js";
import type { InferringOptions } from "../foreign/settle.js";

/**
 * Which column has each role: its header, or its number from 1. A header counts for each table that has it.
 * `null` says that no column gives labels, or a type.
 */
export type CsvColumns = { readonly [role in "id" | "name" | "from" | "to"]?: string | number } & {
  readonly [role in "labels" | "type"]?: string | number | null;
};

/** How to read one table. What is left out is worked out from the table. */
export interface TableSettings {
  readonly columns?: CsvColumns;
  /** Whether the table has a header, or the number of the row that is the header. */
  readonly header?: boolean | number;
  /** One character. By default a comma, semicolon, tab, bar or space, whichever the table has. */
  readonly delimiter?: string;
  /** Whether it is an adjacency matrix, whose rows and columns are nodes. */
  readonly matrix?: boolean;
  /** Leaves the table out. */
  readonly skip?: boolean;
}

/** How one table was understood. */
export interface TableLayout {
  readonly table: string;
  readonly holds: "nodes" | "relationships" | "nodes and relationships" | "matrix";
  /** Each column's header, and in words what becomes of it. */
  readonly columns: readonly { readonly header: string; readonly use: string }[];
  /** Given in `tables` under the table's name, these pin the layout. */
  readonly settings: TableSettings;
}

/** Options of the readers of tables. */
export interface TablesOptions extends InferringOptions {
  /** Names the columns, where their headers and values do not. */
  readonly columns?: CsvColumns;
  /** Whether the first row is a header, where that is not plain. */
  readonly header?: boolean;
  /** Settings for single tables, by name. A table in a list is named `table 1`, `table 2` and so on. */
  readonly tables?: { readonly [name: string]: TableSettings };
  /** Skips, with a warning, each row that lacks an id or an end, or has too many cells. By default it is an error. */
  readonly skipBadRows?: boolean;
  /** Receives the layout of each table, before it is read. */
  readonly onLayout?: (layout: TableLayout) => void;
}

const column = z.optional(z.union([z.string(), z.int().check(z.positive())]));
const columns = z.optional(
  z.strictObject({
    id: column,
    name: column,
    labels: z.nullable(column),
    from: column,
    to: column,
    type: z.nullable(column),
  }),
);
const flag = z.optional(z.boolean());
const delimiter = z.optional(z.string().check(z.regex(/^[^"\r\n\ud800-\udfff]$/, "expected one character")));
const header = z.optional(z.union([z.boolean(), z.int().check(z.positive())]));
const schema = z.object({
  columns,
  header: flag,
  delimiter,
  tables: z.optional(
    z.record(z.string(), z.strictObject({ columns, header, delimiter, matrix: flag, skip: flag })),
  ),
  skipBadRows: flag,
  onLayout: z.optional(
    z.custom<TablesOptions["onLayout"]>((given) => typeof given === "function", "expected a function"),
  ),
});

export const TABLE_OPTIONS = Object.keys(schema.shape);

export type CheckedOptions = z.infer<typeof schema>;

export function checkTableOptions(options: unknown): CheckedOptions {
  return parseShape(schema, options);
}

/** Whether a name in the option `tables` means a table: its whole name, or what follows a slash in it. */
export function isNameOf(wanted: string, name: string): boolean {
  return name === wanted || name.endsWith(`/${wanted}`) || name.endsWith(`\\${wanted}`);
}

/** The settings that the option `tables` has for one table. */
export function settingsFor(name: string, { tables = {} }: CheckedOptions): TableSettings {
  const own = Object.entries(tables).filter(([wanted]) => isNameOf(wanted, name));
  return Object.assign({}, ...own.map(([, settings]) => settings));
}
