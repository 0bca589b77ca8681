import Papa from "papaparse";
import { once } from "../../model/collections.js";
import { ParseError } from "../../model/results/errors.js";
import { type Message, worded } from "../../model/results/wording.js";
import type { Row, Table } from "../tables/table.js";
import { FIRST_ROWS, inTable } from "../tables/table.js";
import { guessDelimiter } from "./delimiter.js";
import { leadingComments, readyToParse, withUniformLineEnds } from "./prepare.js";
import { replaceWithQuoted } from "./quotes.js";

const CHUNK_SIZE = 32_768;
const SAMPLE_SIZE = 65_536;

/** The cells of one CSV file. */
export class CsvTable implements Table {
  readonly firstRows: Row[] = [];
  readonly firstRowNumber: number;
  readonly delimiter: string;
  readonly linesAbove: readonly string[];
  private readonly body: string;
  /** The first cells that start like a comment, but are in quotes. */
  private readonly quotedLikeComments = once(() => {
    const cells = new Set<string>();
    replaceWithQuoted(this.body, /^"(?=[#%/])/gm, (cell) => {
      cells.add(cell.slice(1, -1).replaceAll('""', '"'));
      return cell;
    });
    return cells;
  });

  constructor(
    readonly name: string,
    readonly shownName: string,
    given: string,
    delimiter: string | undefined,
  ) {
    const text = withUniformLineEnds(given);
    // Excel's first line `sep=;` declares the delimiter.
    const [declaration = "", declared] = /^"?sep=(.)"?.*\n/i.exec(text) ?? [];
    const comments = leadingComments(text.slice(declaration.length, SAMPLE_SIZE));
    const preamble = declaration + comments;
    const body = text.slice(preamble.length);
    this.firstRowNumber = preamble.split("\n").length;
    this.linesAbove = comments.split("\n").slice(0, -1);
    this.delimiter = delimiter ?? declared ?? guessDelimiter(body.slice(0, SAMPLE_SIZE));
    this.body = readyToParse(body, this.delimiter);
    // The rows are copied. If the parser's own arrays lived on, V8 would expect its later ones to live long too, and
    // would hold far more memory for a large table.
    this.each((row) => void this.firstRows.push([...row]), FIRST_ROWS);
  }

  /**
   * Visits the rows. They are parsed anew each time, a chunk at a time, which is faster than keeping them all in
   * memory.
   */
  each(visit: (row: Row, r: number) => void, limit = Infinity): void {
    const { body, delimiter } = this;
    for (let start = 0, size = CHUNK_SIZE, r = 0; start <= body.length && r < limit; ) {
      const found = body.indexOf("\n", start + size);
      const end = found < 0 ? body.length : found;
      // The line feed in front keeps the parser from taking a first character for a byte-order mark.
      const { data, errors } = parseChunk(
        start > 0 ? body.slice(start - 1, end) : `\n${body.slice(0, end)}`,
        delimiter,
      );
      if (errors.length > 0 && end < body.length) {
        // The chunk may have ended inside quotes, so try a longer one.
        size *= 2;
        continue;
      }
      const faulty = errors.length > 0 ? (errors[0].row ?? 1) : data.length;
      for (let i = 1; i < faulty && r < limit; i++) visit(data[i], r++);
      // The parser lives long, and its rows would too. Letting them go here saves the garbage collector much work.
      data.length = 0;
      if (errors.length > 0 && r < limit) {
        throw this.error(
          r,
          errors[0].code === "MissingQuotes"
            ? "a quote is never closed"
            : 'a quote inside a quoted cell must be doubled ("")',
        );
      }
      [start, size] = [end + 1, CHUNK_SIZE];
    }
  }

  /**
   * `#tag` may be an id. So a line is a comment only if it has the wrong number of cells, or a space after its `#`.
   */
  isComment(row: Row, width: number): boolean {
    const first = row[0];
    if (!/^(?:[#%]|\/\/|```$)/.test(first) || this.quotedLikeComments().has(first)) return false;
    return row.length !== width || /^(?:[#%]+|\/\/)(?: |$)/.test(first);
  }

  error(r: number, problem: Message): ParseError {
    let line = this.firstRowNumber;
    this.each((cells) => {
      line += cells.join("").split("\n").length;
    }, r);
    return new ParseError("csv" as ParseError["format"], worded`${inTable(this)}${problem}`, line, 1);
  }
}

/** Gets the parser's own list of rows, so that the caller can empty it. Only a callback is given that list. */
function parseChunk(text: string, delimiter: string): Pick<Papa.ParseResult<string[]>, "data" | "errors"> {
  let results: ReturnType<typeof parseChunk> = { data: [], errors: [] };
  const chunk = (own: typeof results) => {
    results = own;
  };
  // Its "fast mode", for text without quotes, is slower on short rows.
  Papa.parse(text, { delimiter, newline: "\n", fastMode: false, chunk } as Papa.ParseConfig);
  return results;
}
