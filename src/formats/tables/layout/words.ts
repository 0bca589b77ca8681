import type { Column } from "../headers.js";

const pairs = (text: string) => text.split(",").map((pair) => pair.trim().split(" "));

/** Headers that name the ends of a relationship in any table. */
export const END_WORDS = pairs(
  `source target, from to, head tail, subject object, src dst, src dest, source destination, origin destination,
   node1 node2, id1 id2, outv inv`,
);
/** These also name dates and other values, so they count only in a table with no id or name. */
export const WEAK_END_WORDS = pairs("start end, parent child");
/** With the words above, these tell two columns apart that are otherwise named alike, as in `Person1` and `Person2`. */
const END_MARKS = [
  ...END_WORDS,
  ...WEAK_END_WORDS,
  ...pairs(
    `1 2, 0 1, a b, u v, i j, one two, first second, left right, origin dest, src tgt, source sink, ego alter,
     sender receiver, sender recipient, follower followee, citing cited, source cible, origen destino,
     origem destino, fuente destino, quelle ziel, von nach, van naar`,
  ),
];

/** Best first, in each list. */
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
  return END_MARKS.some(([start, end]) => start === differing[0][0] && end === differing[0][1]);
}

/** Whether one header is within the other, as with `code` and `neighbour_code`, or `userA` and `userB`. */
export function areAlike(first: string, second: string): boolean {
  const [a, b] = [first, second].map((title) => normalised(title).replace(/\d$|(?<=.{3})[ab]$/, ""));
  return Math.min(a.length, b.length) > 1 && (a.includes(b) || b.includes(a));
}
