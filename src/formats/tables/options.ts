import {
  type CheckedFields,
  COUNT,
  callback,
  checkExactFields,
  checkFields,
  FLAG,
  rule,
  TEXT,
} from "../../model/checks/rules.js";
import { pathTo } from "../../model/results/messages.js";
import { isRecord } from "../../model/values/properties.js";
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

const isColumn = (value: unknown) => TEXT.fits(value) || COUNT.fits(value);
const COLUMN = rule("a header, or a column's number from 1", isColumn);
const COLUMN_OR_NULL = rule(COLUMN.wanted, (value) => value === null || isColumn(value));
const COLUMN_RULES = {
  id: COLUMN,
  name: COLUMN,
  labels: COLUMN_OR_NULL,
  from: COLUMN,
  to: COLUMN,
  type: COLUMN_OR_NULL,
};
const SHARED_RULES = {
  columns: rule<CsvColumns>("an object", isRecord),
  delimiter: rule<string>(
    "one character",
    (value) => TEXT.fits(value) && /^[^"\r\n\ud800-\udfff]$/.test(value),
  ),
};
const TABLE_RULES = {
  ...SHARED_RULES,
  header: rule("a boolean, or a row's number from 1", (value) => FLAG.fits(value) || COUNT.fits(value)),
  matrix: FLAG,
  skip: FLAG,
};
const RULES = {
  ...SHARED_RULES,
  header: FLAG,
  tables: rule<TablesOptions["tables"]>("an object", isRecord),
  skipBadRows: FLAG,
  onLayout: callback<TablesOptions["onLayout"]>(),
};

export const TABLE_OPTIONS = Object.keys(RULES);

export type CheckedOptions = CheckedFields<typeof RULES>;

export function checkTableOptions(options: unknown): CheckedOptions {
  const fields = checkFields(RULES, options);
  if (fields.columns) checkExactFields(COLUMN_RULES, fields.columns, "columns");
  for (const [name, settings] of Object.entries(fields.tables ?? {})) {
    const path = pathTo("tables", name);
    const { columns } = checkExactFields(TABLE_RULES, settings, path);
    if (columns) checkExactFields(COLUMN_RULES, columns, pathTo(path, "columns"));
  }
  return fields;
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
