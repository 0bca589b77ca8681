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

/**
 * What `fromCsv` reads: one table, a list of tables, or an object of tables. Each is text or bytes. An object's keys
 * name its tables in messages and in the option `tables`.
 */
export type CsvInput = TextInput | readonly TextInput[] | CsvTables | { readonly [name: string]: TextInput };

/** The options of `fromCsv`. */
export interface CsvOptions extends TablesOptions {
  /**
   * The character between cells. By default it is a comma, semicolon, tab, bar or space, whichever the table uses.
   */
  readonly delimiter?: string;
}

/**
 * Reads CSV tables as one graph. A table may list nodes or relationships, or be an adjacency matrix.
 *
 * Each table's delimiter, header and columns are worked out from its content. Where that is unclear, the error ends
 * with the options for the likeliest reading. Cells are text, unless a header such as `age:int` or the option
 * `inferTypes` gives them a type.
 *
 * @example
 * ```ts
 * import { fromCsv } from "artefact-graph/csv";
 *
 * const team = fromCsv({
 *   "people.csv": "id,name,age:int\n1,Ada,36\n2,Bo,",
 *   "knows.csv": "from,to,type\n1,2,KNOWS",
 * }).unwrap();
 * console.log(team.graph.nodes[0].properties); // => { id: '1', name: 'Ada', age: 36 }
 * ```
 */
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
