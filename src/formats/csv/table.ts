import Papa from "papaparse";
import { once } from "../../model/collections.js";
import { ParseError } from "../../model/results/errors.js";
import { type Message, worded } from "../../model/results/wording.js";
import type { Row, Table } from "../tables/table.js";
import { FIRST_ROWS, inTable, QUOTED_EMPTY } from "../tables/table.js";
import { replaceWithQuoted } from "./quotes.js";

const DELIMITERS = ["\t", ";", ",", "|", " "];
const CHUNK_SIZE = 32_768;
const SAMPLE = { characters: 65_536, rows: 20 };
const COMMENTS = /^(?:[ \t]*(?:(?:[#%]|\/\/).*)?\n)*/;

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
    const [declaration = "", declared] = /^"?sep=(.)"?.*\n/i.exec(text) ?? [];
    // A header may start with "#", for a column of row numbers.
    const comments = (COMMENTS.exec(text.slice(declaration.length, SAMPLE.characters))?.[0] ?? "").replace(
      /(?<=^|\n)[#%][,;\t].*\n[\s\S]*/,
      "",
    );
    const preamble = declaration + comments;
    this.firstRowNumber = preamble.split("\n").length;
    this.linesAbove = comments.split("\n").slice(0, -1);
    let body = text.slice(preamble.length);
    this.delimiter = delimiter ?? declared ?? guessDelimiter(body.slice(0, SAMPLE.characters));
    if (this.delimiter === " ")
      body = body.replace(/"[^"]*"|^[ \t]+|[ \t]+$|([ \t]+)/gm, (match, gap) =>
        match[0] === '"' ? match : gap ? " " : "",
      );
    // A header with a space after every delimiter shows that those are for the eye.
    const [, ...titles] = body.slice(0, SAMPLE.characters).split("\n", 1)[0].split(this.delimiter);
    if (titles.length > 0 && titles.every((title) => title[0] === " "))
      body = this.replaceFields(body, ' *"| +', (field) => field.trimStart());
    const marked = body.includes('""')
      ? this.replaceFields(body, '"', (field) => (field === '""' ? QUOTED_EMPTY : field))
      : body;
    this.body = marked.includes(`${this.delimiter} "`)
      ? this.replaceFields(marked, ' *"', (field) => field.trimStart())
      : marked;
    // Copies: if the parser's first rows lived on, the engine would keep all its later ones too, at 70 MB in a large table.
    this.each((row) => void this.firstRows.push([...row]), FIRST_ROWS);
  }

  /** Visits the rows. They are parsed a piece at a time, since holding them all takes longer than parsing them. */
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
        // The piece may have ended inside quotes.
        size *= 2;
        continue;
      }
      const faulty = errors.length > 0 ? (errors[0].row ?? 1) : data.length;
      for (let i = 1; i < faulty && r < limit; i++) visit(data[i], r++);
      // The parser outlives every quick collection. Its rows would too, at a fifth of the time of the whole reading.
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

  /** "#tag" may be an id, so a comment is a line that is no row, or whose mark has a space after it. */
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

  /** Changes the fields that start with a pattern. One that starts with a quote is taken whole. */
  private replaceFields(text: string, start: string, change: (field: string) => string): string {
    const boundary = `\\u${this.delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return replaceWithQuoted(text, new RegExp(`(?<=^|[\\n${boundary}])(?:${start})`, "g"), change);
  }
}

/** The parser's own list of rows, which only a callback is given. Otherwise it returns a copy. */
function parseChunk(text: string, delimiter: string): Pick<Papa.ParseResult<string[]>, "data" | "errors"> {
  let results: ReturnType<typeof parseChunk> = { data: [], errors: [] };
  const chunk = (own: typeof results) => {
    results = own;
  };
  // Its "fast mode", for text without quotes, is slower on short rows.
  Papa.parse(text, { delimiter, newline: "\n", fastMode: false, chunk } as Papa.ParseConfig);
  return results;
}

/** Every line end as a line feed. Within a cell, only the kind that ends the file's own lines is changed. */
function withUniformLineEnds(text: string): string {
  if (!text.includes("\r")) return text;
  let own: string | undefined;
  const mended = replaceWithQuoted(text, /(?<=^|[,;\t| \r\n])"|\r\n?|\n/g, (match) => {
    if (match[0] === '"') return match;
    own ??= match;
    return "\n";
  });
  return own === undefined ? mended : mended.replaceAll(own, "\n");
}

/** The delimiter that gives most of the first rows one width. A space counts only where no other does. */
function guessDelimiter(sample: string): string {
  let best = { delimiter: ",", rows: 0, width: 0 };
  for (const delimiter of DELIMITERS) {
    const text = delimiter === " " ? sample.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "") : sample;
    const rows = Papa.parse<string[]>(text, {
      delimiter,
      newline: "\n",
      preview: SAMPLE.rows,
      skipEmptyLines: true,
    }).data;
    const widths = rows.map(({ length }) => length).filter((width) => width > 1);
    const width = widths[0];
    const tally = (wanted: number) => widths.filter((each) => each === wanted).length;
    const usual = widths.reduce((most, each) => (tally(each) > tally(most) ? each : most), width);
    // A header that is split at all says more than cells that happen to hold the character.
    const score = tally(usual) + (rows[0]?.length > 1 ? SAMPLE.rows : 0);
    // R leaves out the header of its row names.
    const fitting = tally(usual) + Number(rows[0]?.length === usual - 1 && text[0] === '"');
    if (delimiter === " " && (best.rows > 0 || fitting < rows.length)) continue;
    if (score > best.rows || (score === best.rows && score > 0 && usual > best.width))
      best = { delimiter, rows: score, width: usual };
  }
  return best.delimiter;
}
