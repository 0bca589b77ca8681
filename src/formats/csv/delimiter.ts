import Papa from "papaparse";

const DELIMITERS = ["\t", ";", ",", "|", " "];
const SAMPLE_ROWS = 20;

/** How well one delimiter splits the first rows of a table. */
interface Fit {
  readonly delimiter: string;
  readonly score: number;
  /** The commonest number of cells in a row. */
  readonly width: number;
  /** Whether every row has that many cells. */
  readonly isRegular: boolean;
}

/** The delimiter that gives most of the first rows the same number of cells. */
export function guessDelimiter(sample: string): string {
  let best: Fit = { delimiter: ",", score: 0, width: 0, isRegular: false };
  for (const delimiter of DELIMITERS) {
    const fit = fitOf(delimiter, sample);
    // Any text has spaces, so they count only if nothing else splits a row, and they split every row alike.
    if (delimiter === " " && (best.score > 0 || !fit.isRegular)) continue;
    if (fit.score > best.score || (fit.score === best.score && fit.score > 0 && fit.width > best.width))
      best = fit;
  }
  return best.delimiter;
}

function fitOf(delimiter: string, sample: string): Fit {
  const text = delimiter === " " ? sample.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "") : sample;
  const rows = Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    preview: SAMPLE_ROWS,
    skipEmptyLines: true,
  }).data;
  const widths = rows.map(({ length }) => length).filter((width) => width > 1);
  const rowsWith = (width: number) => widths.filter((each) => each === width).length;
  const width = widths.reduce((most, each) => (rowsWith(each) > rowsWith(most) ? each : most), widths[0]);
  // A delimiter in the header is better evidence than one in any number of other rows.
  const score = rowsWith(width) + (rows[0]?.length > 1 ? SAMPLE_ROWS : 0);
  // R writes no header above its row names, so its header is one cell short.
  const isHeaderFromR = rows[0]?.length === width - 1 && text[0] === '"';
  return { delimiter, score, width, isRegular: rowsWith(width) + Number(isHeaderFromR) >= rows.length };
}
