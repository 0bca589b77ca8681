import * as z from "zod/mini";
import { parseShape } from "../../model/checks/shape.js";
import type { InferringOptions } from "../foreign/build-artefact.js";

/**
 * Says which column has each role, by its header or by its number, counting from 1. `id`, `name` and `labels` are for
 * a table of nodes, and `from`, `to` and `type` for a table of relationships.
 *
 * A header applies to every table that has it. `null` says that no column gives labels, or a type.
 */
export type CsvColumns = { readonly [role in "id" | "name" | "from" | "to"]?: string | number } & {
  readonly [role in "labels" | "type"]?: string | number | null;
};

/** Says how to read one table. Whatever is left out is worked out from the table's headers and values. */
export interface TableSettings {
  /** Says which column has each role. */
  readonly columns?: CsvColumns;
  /** Whether the table has a header, or the number of the row that is the header. */
  readonly header?: boolean | number;
  /**
   * The character between cells. By default it is a comma, semicolon, tab, bar or space, whichever the table uses.
   */
  readonly delimiter?: string;
  /** Whether it is an adjacency matrix, whose rows and columns are nodes. */
  readonly matrix?: boolean;
  /** Leaves the table out. */
  readonly skip?: boolean;
}

/** Describes how one table was understood. The option `onLayout` receives one for each table. */
export interface TableLayout {
  /** The table's name, as the option `tables` takes it. */
  readonly table: string;
  /** What the table's rows are. */
  readonly holds: "nodes" | "relationships" | "nodes and relationships" | "matrix";
  /** Each column's header, with a few words that say how the column is used. */
  readonly columns: readonly { readonly header: string; readonly use: string }[];
  /** Give these in the option `tables`, under the table's name, to have a later file read in the same way. */
  readonly settings: TableSettings;
}

/** The options that `fromCsv` and `fromXlsx` share. */
export interface TablesOptions extends InferringOptions {
  /** Says which column has each role, for tables whose headers and values do not show it. */
  readonly columns?: CsvColumns;
  /** Says whether the first row is a header. By default that is worked out from the table. */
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

/** Whether a name in the option `tables` refers to a table. It may be the whole name, or the part after any slash. */
export function isNameOf(wanted: string, name: string): boolean {
  return name === wanted || name.endsWith(`/${wanted}`) || name.endsWith(`\\${wanted}`);
}

/** The settings that the option `tables` has for one table. */
export function settingsFor(name: string, { tables = {} }: CheckedOptions): TableSettings {
  const own = Object.entries(tables).filter(([wanted]) => isNameOf(wanted, name));
  return Object.assign({}, ...own.map(([, settings]) => settings));
}
