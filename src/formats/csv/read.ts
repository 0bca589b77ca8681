import type { InvalidError, ReadError } from "../../model/results/errors.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import { Warnings } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";
import { refuseUnknownTables } from "../tables/layout/find-layouts.js";
import type { TablesOptions } from "../tables/options.js";
import { checkTableOptions, settingsFor } from "../tables/options.js";
import { readTables } from "../tables/read/read-tables.js";
import { TABLE_CAUSES } from "../tables/warnings.js";
import type { TextInput } from "../text.js";
import { readWellFormed } from "../text.js";
import { CsvTable } from "./table.js";
import type { CsvTables } from "./write.js";

/** One table, a list of them, or tables by the names that messages give them. */
export type CsvInput = TextInput | readonly TextInput[] | CsvTables | { readonly [name: string]: TextInput };

/** Options of `fromCsv`. */
export interface CsvOptions extends TablesOptions {
  /** One character. By default a comma, semicolon, tab, bar or space, whichever the table has. */
  readonly delimiter?: string;
}

/** Reads node tables, relationship tables and adjacency matrices as one graph. */
export function fromCsv(
  input: CsvInput,
  options: CsvOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const choices = checkTableOptions(options);
    const texts = namedTables(input).map(([name, text]) => [name, readWellFormed(text, "csv", options)]);
    refuseUnknownTables(
      texts.map(([name]) => name),
      choices,
    );
    const tables = texts.map(
      ([name, text]) =>
        new CsvTable(
          name,
          texts.length > 1 ? name : "",
          text,
          settingsFor(name, choices).delimiter ?? choices.delimiter,
        ),
    );
    const size = Math.max(...texts.map(([, text]) => text.length));
    return readTables(
      { source: "csv", tables, choices, warnings: new Warnings(TABLE_CAUSES), size },
      options,
    );
  });
}

function namedTables(input: unknown): [string, unknown][] {
  const tables = Array.isArray(input)
    ? Array.from(input, (text, i): [string, unknown] => [`table ${i + 1}`, text])
    : isRecord(input)
      ? Object.entries(input)
      : [];
  return tables.length > 0 ? tables : [["table 1", input]];
}
