import { QUOTED_EMPTY } from "../tables/table.js";
import { replaceWithQuoted } from "./quotes.js";

// Files that people write bend the rules of CSV. These functions rewrite such a text into one that the parser reads rightly.

const COMMENTS = /^(?:[ \t]*(?:(?:[#%]|\/\/).*)?\n)*/;
const LONGEST_HEADER = 65_536;

/** Makes every line end a line feed. Within a cell, only the kind that ends the file's own lines is changed. */
export function withUniformLineEnds(text: string): string {
  if (!text.includes("\r")) return text;
  let own: string | undefined;
  const mended = replaceWithQuoted(text, /(?<=^|[,;\t| \r\n])"|\r\n?|\n/g, (match) => {
    if (match[0] === '"') return match;
    own ??= match;
    return "\n";
  });
  return own === undefined ? mended : mended.replaceAll(own, "\n");
}

/** The comments and blank lines at the start of a text. A line such as `#,name` is a header, whose `#` heads row numbers. */
export function leadingComments(text: string): string {
  return (COMMENTS.exec(text)?.[0] ?? "").replace(/(?<=^|\n)[#%][,;\t].*\n[\s\S]*/, "");
}

/** Removes the spaces that only make a table easier to read, and marks each cell that holds empty text. */
export function readyToParse(text: string, delimiter: string): string {
  let body = delimiter === " " ? withSingleSpaces(text) : text;
  if (hasPaddedHeader(body, delimiter)) body = replaceCells(body, delimiter, ' *"| +', trimStart);
  if (body.includes('""')) body = replaceCells(body, delimiter, '"', markIfEmpty);
  // The parser takes a quote for the start of a quoted cell only if no space comes before it.
  return body.includes(`${delimiter} "`) ? replaceCells(body, delimiter, ' *"', trimStart) : body;
}

/** Where spaces separate cells, a run of them is one delimiter, and those at the ends of a line are none. */
function withSingleSpaces(text: string): string {
  return text.replace(/"[^"]*"|^[ \t]+|[ \t]+$|([ \t]+)/gm, (match, gap) => {
    if (match[0] === '"') return match;
    return gap ? " " : "";
  });
}

/** A space after every delimiter of the header shows that such spaces are not part of the values. */
function hasPaddedHeader(text: string, delimiter: string): boolean {
  const [, ...titles] = text.slice(0, LONGEST_HEADER).split("\n", 1)[0].split(delimiter);
  return titles.length > 0 && titles.every((title) => title[0] === " ");
}

function trimStart(cell: string): string {
  return cell.trimStart();
}

function markIfEmpty(cell: string): string {
  return cell === '""' ? QUOTED_EMPTY : cell;
}

/** Changes the start of each cell that matches the pattern `start`. If that ends in a quote, it changes the whole cell. */
function replaceCells(
  text: string,
  delimiter: string,
  start: string,
  change: (cell: string) => string,
): string {
  const boundary = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return replaceWithQuoted(text, new RegExp(`(?<=^|[\\n${boundary}])(?:${start})`, "g"), change);
}
