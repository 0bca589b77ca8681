import { END_MARKERS } from "../../end-words.js";
import type { Column } from "../headers.js";

/** The headers of a node's id and of a relationship's type. In each list, an earlier word wins over a later one. */
export const ID_WORDS = ["id", "nodeid", "name", "label", "key", "node", "uuid"];
export const TYPE_WORDS =
  "type relationshiptype reltype edgetype predicate relationship relation rel interaction label".split(" ");

const MEASURES = new Set(
  `weight weights count value score strength distance amount total freq frequency rating rank age size degree duration
   cost price quantity qty level stars points year month day date time timestamp lat latitude lon lng longitude x y`.split(
    /\s+/,
  ),
);
const DESCRIPTIONS = new Set([...TYPE_WORDS, "category", "class", "group", "kind", "description", "color"]);

export const NUMBER = /^[+-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?$/i;
export const TOTAL = /^(?:(?:grand |sub)?totals?|totale|totaal|sum|summe|gesamt):?$/i;

/** A header in lower case and without separators, as the lists of words spell it. */
export function normalised(title: string): string {
  return title.toLowerCase().replace(/[ _.-]/g, "");
}

/** The first column that has one of some headers, trying them in order. */
export function findByTitle(columns: readonly Column[], ...words: readonly string[]): Column | undefined {
  return words.map((word) => columns.find(({ title }) => normalised(title) === word)).find(Boolean);
}

/** The words of a header such as `fromPersonID` or `team_2`, in lower case. */
function wordsOf(title: string): string[] {
  const words = title.slice(0, 200).match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\d+/gu) ?? [];
  return words.map((word) => word.toLowerCase());
}

/** Whether a header names a quantity or a date, which no node is. */
export function isMeasure(title: string): boolean {
  return MEASURES.has(wordsOf(title).at(-1) ?? "");
}

/** Whether a header says what kind of thing a row is about. */
export function isDescription(title: string): boolean {
  return DESCRIPTIONS.has(wordsOf(title).at(-1) ?? "");
}

export function isIdTitle(title: string): boolean {
  return /^(?:id|ids|key|code)$/.test(wordsOf(title).at(-1) ?? "");
}

export function isUsualHeader(title: string): boolean {
  const word = normalised(title);
  return (
    word.length > 1 &&
    (MEASURES.has(word) || DESCRIPTIONS.has(word) || ID_WORDS.includes(word) || isIdTitle(title))
  );
}

/** What a header or a table's name is about: "movie" for `movieId`, `movie_id` and `movies`. */
export function subjectOf(title: string): string {
  const words = wordsOf(title).filter((word) => !/^(?:id|key|code|nodes?|\d+)$/.test(word));
  return words
    .join("")
    .replace(/^people$/, "person")
    .replace(/(?:ie|y|e)?s?$/, "");
}

/** Whether two headers are a start and an end, in that order: `u` and `v`, or `from_stop` and `to_stop`. */
export function areEndTitles(from: string, to: string): boolean {
  const [a, b] = [wordsOf(from), wordsOf(to)];
  const differing = a.flatMap((word, i) => (word === b[i] ? [] : [[word, b[i]]]));
  if (a.length !== b.length || differing.length !== 1) return false;
  if (a.some((word) => MEASURES.has(word) || DESCRIPTIONS.has(word))) return false;
  return END_MARKERS.some(([start, end]) => start === differing[0][0] && end === differing[0][1]);
}

/** Whether one header is within the other, as with `code` and `neighbour_code`, or `userA` and `userB`. */
export function areAlike(first: string, second: string): boolean {
  const [a, b] = [first, second].map((title) => normalised(title).replace(/\d$|(?<=.{3})[ab]$/, ""));
  return Math.min(a.length, b.length) > 1 && (a.includes(b) || b.includes(a));
}
