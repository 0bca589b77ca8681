import type { Column } from "../headers.js";
import { namedEnds } from "./header-roles.js";
import type { Layout } from "./layout.js";
import { columnWith, endsOf, freeColumns, giveEnds, giveRole } from "./layout.js";
import type { ColumnValues } from "./values.js";
import {
  allValues,
  countAmong,
  everyCell,
  isNumeric,
  isUnique,
  sampleCells,
  sampleValues,
  searchable,
} from "./values.js";
import { areEndTitles, findByTitle, ID_WORDS, isDescription, isIdTitle, isMeasure, NUMBER } from "./words.js";

/** Finds the ends of a table from its own headers and values, where no node table has shown them. */
export function guessEnds(layout: Layout): void {
  const ends = likelyEnds(layout);
  if (!ends || ends.some((end) => isOftenBlank(allValues(layout, end)))) return;
  // A table that has an id can be read as nodes instead, so its ends must be beyond doubt.
  const id = columnWith(layout, "id");
  if (id && !areFullAndOverlap(layout, ends)) return;
  const [from, to] = ends.map(({ at }) => at + 1);
  if (id && id.at < ends[0].at && !hasUnusableIds(layout)) {
    layout.guesses.push(`each row is a node, though columns ${from} and ${to} could be ends`);
    return;
  }
  giveEnds(layout, ends);
  layout.hasEndsFromValues = true;
  const type = middleOfTriples(layout, ends);
  giveRole(layout, type, "type");
  const top = layout.header === "none" ? "data" : "a header";
  layout.guesses.push(
    `columns ${from} and ${to} are the ends${type ? `, and ${type.at + 1} the type` : ""}, and the first row is ${top}`,
  );
}

function likelyEnds(layout: Layout): Column[] | undefined {
  if (layout.isAmbiguous) return onlyLikelyPair(layout);
  let ends = endsByTitles(layout);
  if (!ends && (!columnWith(layout, "id") || hasUnusableIds(layout))) ends = endsByOverlap(layout);
  return ends && !followsNames(layout, ends) ? ends : undefined;
}

/** Two blanks are allowed in any table, since a row of units and a row of totals have no ends. */
function isOftenBlank({ blank, filled }: ColumnValues): boolean {
  return blank >= filled || blank > 2 + filled / 10;
}

function areFullAndOverlap(layout: Layout, ends: readonly Column[]): boolean {
  return countShared(layout, ends) > 0 && ends.every((end) => allValues(layout, end).blank === 0);
}

/**
 * `from` and `to` may also head a span of dates. If they do, and a column of names comes first, they lose their
 * roles.
 */
export function rejectDatesAsEnds(layout: Layout): void {
  const ends = endsOf(layout);
  if (!ends || layout.dialect || layout.isOwnExport || layout.settings.columns?.from !== undefined) return;
  const isDate = (cell: string) =>
    /^(?:1[5-9]|20)\d\d(?:$|[-/]\d\d?(?:$|[-/]))|^\d\d?[./]\d\d?[./]\d{4}$/.test(cell);
  const isDates = (column: Column) =>
    sampleCells(layout, column).length > 0 && everyCell(layout, column, isDate);
  const isNames = (column: Column) =>
    column.at < ends[0].at && column.title !== "" && !isNumeric(sampleValues(layout, column));
  if (!candidates(layout).some(isNames) || !ends.every(isDates)) return;
  for (const end of ends) Object.assign(end, { role: undefined, holdsDates: true });
  giveRole(layout, findByTitle(freeColumns(layout), ...ID_WORDS), "id");
}

/** Whether the column that a header made the id mostly repeats or is empty, as `name` may be in a list of edges. */
export function hasUnusableIds(layout: Layout): boolean {
  const id = columnWith(layout, "id");
  const isPoor = ({ distinct, filled, blank }: ColumnValues) => distinct.size * 3 <= (filled + blank) * 2;
  return id !== undefined && isPoor(sampleValues(layout, id)) && isPoor(allValues(layout, id));
}

/** Takes a first column such as `PersonID` for the id of a node table, if it is unique and no other column is an id. */
export function guessId(layout: Layout): void {
  const [first, ...others] = layout.columns.filter(({ title }) => title !== "");
  if (!first || !isIdTitle(first.title) || others.some(({ title }) => isIdTitle(title))) return;
  if (isUnique(allValues(layout, first))) giveRole(layout, first, "id");
}

/** Every pair of some columns, the earlier one first. */
export function pairsOf(columns: readonly Column[]): Column[][] {
  return columns.flatMap((first, i) => columns.slice(i + 1).map((second) => [first, second]));
}

/** The first pair whose headers are a start and an end, in that order. */
export function pairByTitles(pairs: readonly Column[][]): Column[] | undefined {
  return pairs
    .flatMap(([a, b]) => [
      [a, b],
      [b, a],
    ])
    .find(([from, to]) => areEndTitles(from.title, to.title));
}

/** The columns that could be ends. */
function candidates(layout: Layout): Column[] {
  const open = layout.columns.filter(({ role }) => role === undefined || role === "id");
  return searchable(open).filter(({ title }) => !isMeasure(title) && !isDescription(title));
}

/** How many distinct values two columns have in common. */
function countShared(layout: Layout, [a, b]: readonly Column[], values = allValues): number {
  return countAmong(values(layout, a).distinct, values(layout, b).distinct);
}

/** Of the pairs that the header names as ends, the only one whose columns have names in common. */
function onlyLikelyPair(layout: Layout): Column[] | undefined {
  const isDated = (column: Column) =>
    [...sampleValues(layout, column).distinct].every((cell) => /^\d{4}\b/.test(cell));
  const named = namedEnds(layout);
  const likely = named.filter(
    (pair) => countShared(layout, pair) > 0 && (named.length === 1 || !pair.every(isDated)),
  );
  return likely.length === 1 ? likely[0] : undefined;
}

function endsByTitles(layout: Layout): Column[] | undefined {
  const hasFractions = (column: Column) =>
    [...sampleValues(layout, column).distinct].some((cell) => /^-?\d*\.\d+$/.test(cell));
  const pair = pairByTitles(pairsOf(candidates(layout)));
  return pair && !pair.some(hasFractions) ? pair : undefined;
}

/**
 * Finds two columns that have values in common. Numbers match by chance, so they count only in the first two columns.
 */
function endsByOverlap(layout: Layout): Column[] | undefined {
  const columns = candidates(layout).filter((column) => !isRowNumbers(layout, column));
  const firstTwo = columns.slice(0, 2);
  if (firstTwo.length < 2) return undefined;
  if (layout.columns.length === 2 && layout.table.delimiter === " ") return firstTwo;
  if (countShared(layout, firstTwo) > 0) return firstTwo;
  const texts = new Map(columns.map((column) => [column, sampleValues(layout, column)]));
  const sampled = (_: Layout, column: Column) => texts.get(column) as ColumnValues;
  const pairs = pairsOf(columns.filter((column) => !isNumeric(sampled(layout, column))));
  const overlapping = pairs.filter((pair) => countShared(layout, pair, sampled) > 0);
  return overlapping.length === 1 ? overlapping[0] : undefined;
}

/** Whether a column only numbers the rows, as the index that pandas writes does. */
function isRowNumbers(layout: Layout, column: Column): boolean {
  const isIndex =
    layout.header !== "none" && column.at === 0 && (column.title === "" || isIdTitle(column.title));
  return (
    isIndex &&
    layout.columns.length > 2 &&
    isUnique(allValues(layout, column)) &&
    countShared(layout, layout.columns) === 0
  );
}

/** Whether a column of unique names comes before the ends, as in `person,born_in,lives_in`, which may list nodes. */
function followsNames(layout: Layout, ends: readonly Column[]): boolean {
  const before = candidates(layout).filter(
    ({ at, title }) => at < Math.min(ends[0].at, ends[1].at) && title !== "",
  );
  return before.some((column) => {
    const values = allValues(layout, column);
    return !isIdTitle(column.title) && isUnique(values) && !isNumeric(values);
  });
}

/** In a table of subject, predicate and object, the column in the middle, which gives the type. */
function middleOfTriples(layout: Layout, [from, to]: readonly Column[]): Column | undefined {
  const [middle] = freeColumns(layout);
  const hasNumbers = () =>
    [...allValues(layout, middle).distinct].filter((cell) => NUMBER.test(cell)).length * 2 >
    allValues(layout, middle).distinct.size;
  if (layout.columns.length !== 3 || middle?.at !== 1 || hasNumbers()) return undefined;
  return countShared(layout, [middle, from]) + countShared(layout, [middle, to]) === 0 ? middle : undefined;
}
