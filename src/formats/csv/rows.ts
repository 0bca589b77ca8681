import Papa from "papaparse";
import type { ParseError } from "../../model/results/errors.js";
import { errorAt } from "../text.js";

/** Stands for `""`, which the parser does not tell from an empty cell. No well-formed text holds it. */
export const QUOTED_EMPTY = "\ud800";

const DELIMITERS = ["\t", ";", ",", "|", " "];
const FIRST_ROWS = 2000;
const PIECE = 32_768;
const SAMPLE = { characters: 65_536, rows: 20 };
const COMMENTS = /^(?:[ \t]*(?:(?:[#%]|\/\/).*)?\n)*/;

/** A table's cells, before it is known what its columns are. */
export class Rows {
  /** The first rows, from which the columns are told. */
  readonly cells: string[][] = [];
  private readonly body: string;
  readonly delimiter: string;
  /** The comments above the table. The last may be its header, as in `# FromNodeId ToNodeId`. */
  readonly preamble: string;

  constructor(
    readonly name: string,
    given: string,
    delimiter: string | undefined,
  ) {
    const text = withLineFeeds(given);
    const [declaration = "", declared] = /^"?sep=(.)"?.*\n/i.exec(text) ?? [];
    // A header may start with "#", for a column of row numbers.
    const comments = (COMMENTS.exec(text.slice(declaration.length, SAMPLE.characters))?.[0] ?? "").replace(
      /(?<=^|\n)[#%][,;\t].*\n[\s\S]*/,
      "",
    );
    this.preamble = declaration + comments;
    let body = text.slice(this.preamble.length);
    this.delimiter = delimiter ?? declared ?? guessDelimiter(body.slice(0, SAMPLE.characters));
    if (this.delimiter === " ")
      body = body.replace(/"[^"]*"|^[ \t]+|[ \t]+$|([ \t]+)/gm, (match, gap) =>
        match[0] === '"' ? match : gap ? " " : "",
      );
    // A header with a space after every delimiter shows that those are for the eye.
    const [, ...titles] = body.slice(0, SAMPLE.characters).split("\n", 1)[0].split(this.delimiter);
    if (titles.length > 0 && titles.every((title) => title[0] === " "))
      body = this.outsideQuotes(body, (field) => field.trimStart(), " *", "| +");
    const marked = body.includes('""')
      ? this.outsideQuotes(body, (field) => (field === '""' ? QUOTED_EMPTY : field))
      : body;
    this.body = marked.includes(`${this.delimiter} "`)
      ? this.outsideQuotes(marked, (field) => field.trimStart(), " *")
      : marked;
    // Copies: if the parser's first rows lived on, the engine would keep all its later ones too, at 70 MB in a large table.
    this.each((row) => void this.cells.push([...row]), FIRST_ROWS);
  }

  /** Visits the rows. They are parsed a piece at a time, since holding them all takes longer than parsing them. */
  each(visit: (row: string[], r: number) => void, limit = Infinity): void {
    const { body, delimiter } = this;
    for (let start = 0, size = PIECE, r = 0; start <= body.length && r < limit; ) {
      const found = body.indexOf("\n", start + size);
      const end = found < 0 ? body.length : found;
      // The line feed in front keeps the parser from taking a first character for a byte-order mark.
      const { data, errors } = parsed(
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
      [start, size] = [end + 1, PIECE];
    }
  }

  /** The line on which a row starts. */
  private lineOf(row: number): number {
    let line = this.preamble.split("\n").length;
    this.each((cells) => {
      line += cells.join("").split("\n").length;
    }, row);
    return line;
  }

  /** Names a row in a warning, without the cost of finding its line. */
  place(row: number): string {
    return `${this.name && `${this.name}, `}row ${row + this.preamble.split("\n").length}`;
  }

  error(row: number, problem: string): ParseError {
    const line = this.lineOf(row);
    return errorAt("csv", "\n".repeat(line - 1), line - 1, `${this.name && `in ${this.name}, `}${problem}`);
  }

  private outsideQuotes(text: string, change: (field: string) => string, gap = "", others = ""): string {
    const boundary = `\\u{${this.delimiter.codePointAt(0)?.toString(16)}}`;
    return text.replace(
      new RegExp(`(?<=^|[\\n${boundary}])(?:${gap}"[^"]*(?:""[^"]*)*"${others})`, "gu"),
      change,
    );
  }
}

/** The parser's own list of rows, which only a callback is given. Otherwise it returns a copy. */
function parsed(text: string, delimiter: string): Pick<Papa.ParseResult<string[]>, "data" | "errors"> {
  let results: ReturnType<typeof parsed> = { data: [], errors: [] };
  const chunk = (own: typeof results) => {
    results = own;
  };
  // Its "fast mode", for text without quotes, is slower on short rows.
  Papa.parse(text, { delimiter, newline: "\n", fastMode: false, chunk } as Papa.ParseConfig);
  return results;
}

/** Every line end as a line feed. Within a cell, only the kind that ends the file's own lines is changed. */
function withLineFeeds(text: string): string {
  if (!text.includes("\r")) return text;
  let own: string | undefined;
  const mended = text.replace(/(?<=^|[,;\t| \r\n])"[^"]*(?:""[^"]*)*"|\r\n?|\n/g, (match) => {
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
    if (delimiter === " " && (best.rows > 0 || tally(usual) < rows.length)) continue;
    if (score > best.rows || (score === best.rows && score > 0 && usual > best.width))
      best = { delimiter, rows: score, width: usual };
  }
  return best.delimiter;
}
