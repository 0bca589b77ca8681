import { quote } from "../../../model/results/messages.js";
import type { Column } from "../headers.js";
import { trimmed } from "../table.js";
import { hasPoorIds, pairByTitles, pairsOf } from "./ends-alone.js";
import { dropHeader } from "./header.js";
import { namedEnds } from "./header-roles.js";
import type { Layout } from "./layout.js";
import { columnWith, endsOf, giveEnds, holds } from "./layout.js";
import {
  allValues,
  isNumeric,
  isUnique,
  sampleValues,
  searched,
  shareAmong,
  withoutFraction,
} from "./values.js";
import { areAlike, isIdTitle, isMeasure, simplified, subjectOf } from "./words.js";

/** An edge table may name a few nodes that the node table lacks. */
const NEARLY_ALL = 0.9;

/** A column of one table. */
export interface Place {
  readonly layout: Layout;
  readonly column: Column;
}

/** A column whose values are all, or nearly all, found in unique columns of other tables. */
interface Reference {
  readonly column: Column;
  readonly keys: readonly Place[];
}

/** Finds the ends of a table where two of its columns hold the keys of other tables. */
export function findEndsAmongKeys(layout: Layout, others: readonly Layout[]): void {
  const isNodeTable = holds(layout) === "nodes" && !hasPoorIds(layout);
  const columns = searched(layout.columns).filter(
    ({ role, title }) => (role === undefined || (role === "id" && !isNodeTable)) && !isMeasure(title),
  );
  if (columns.length < 2 || (isNodeTable && isListOfThings(layout, others))) return;
  const keys = others.flatMap(uniqueColumns);
  const references = columns
    .map((column) => ({ column, keys: keys.filter((key) => refersTo({ layout, column }, key)) }))
    .filter((reference) => reference.keys.length > 0)
    // Small numbers are found among numbered rows by chance, and a header that made a node table outweighs that.
    .filter((reference) => !isNodeTable || isTelling(layout, reference, columns));
  const ends = chooseEnds(layout, references);
  if (!ends) return;
  giveEnds(layout, ends);
  layout.hasEndsFromValues = true;
  if (layout.isHeaderInDoubt)
    settleHeader(
      layout,
      references.filter(({ column }) => ends.includes(column)),
    );
}

/** The columns of a table that could be the key by which ends name its rows. */
export function uniqueColumns(layout: Layout): Place[] {
  if (holds(layout) === "relationships" || holds(layout) === "matrix") return [];
  const id = columnWith(layout, "id");
  const isFixed = layout.dialect !== undefined || (id && layout.settings.columns?.id !== undefined);
  const isKey = (column: Column) =>
    !column.role && !column.isList && !isFixed && isUnique(sampleValues(layout, column));
  return searched(layout.columns)
    .filter((column) => column === id || (isKey(column) && !isMeasure(column.title)))
    .map((column) => ({ layout, column }));
}

/** Whether a header says which table its column refers to, as `movie_id` does of `movies.csv` or `movieId`. */
export function namesTable({ title }: Column, key: Place): boolean {
  const subject = subjectOf(title);
  const stem = key.layout.table.name.replace(/^.*[\\/]|\.\w+$/g, "");
  return subject !== "" && [key.column.title, stem].some((name) => subjectOf(name) === subject);
}

/** Whether the rows of a table have names of their own, or are what another table's ends refer to. */
function isListOfThings(layout: Layout, others: readonly Layout[]): boolean {
  // Edges have their ends first, and things their names.
  const isName = (column: Column) =>
    /^(?:name|title|label)$/.test(simplified(column.title)) &&
    !(column.at > 1 && pairByTitles([layout.columns]));
  if (layout.columns.some((column) => isName(column) && isUnique(sampleValues(layout, column)))) return true;
  const id = { layout, column: columnWith(layout, "id") as Column };
  return others.some((other) =>
    endsOf(other)?.some((end) => namesTable(end, id) || refersTo({ layout: other, column: end }, id)),
  );
}

function refersTo({ layout, column }: Place, key: Place): boolean {
  const keys = allValues(key.layout, key.column);
  if (!isUnique(keys) && key.column.role !== "id") return false;
  // A first row that may be no header may hold a key.
  const top = key.layout.isHeaderInDoubt ? [withoutFraction(key.column.title)] : [];
  const known = top.length > 0 ? new Set([...keys.distinct, ...top]) : keys.distinct;
  if (shareAmong(sampleValues(layout, column), known) < NEARLY_ALL / 2) return false;
  const values = allValues(layout, column);
  return values.blank * 2 < values.filled && shareAmong(values, known) >= NEARLY_ALL;
}

function isTelling(layout: Layout, { column, keys }: Reference, columns: readonly Column[]): boolean {
  return (
    allValues(layout, column).blank === 0 &&
    (!isNumeric(allValues(layout, column)) ||
      keys.some((key) => namesTable(column, key)) ||
      columns.some((other) => other !== column && pairByTitles([[column, other]]) !== undefined))
  );
}

/** Two references are the ends. Of more, the headers choose, or else the kind of their values. */
function chooseEnds(layout: Layout, references: readonly Reference[]): Column[] | undefined {
  const columns = references.map(({ column }) => column);
  const named = namedEnds(layout).filter((pair) => pair.every((column) => columns.includes(column)));
  const isById = (end: Column) =>
    references.some(({ column, keys }) => column === end && keys.some((key) => key.column.role === "id"));
  if (layout.isAmbiguous)
    return [named, named.filter((pair) => pair.every(isById))].find(({ length }) => length === 1)?.[0];
  const narrowings: ((reference: Reference) => boolean)[] = [
    ({ column, keys }) => keys.some((key) => namesTable(column, key)),
    ({ column }) => !isNumeric(allValues(layout, column)),
    ({ column }) => isIdTitle(column.title),
    ({ column }) => column.title !== "" || layout.header === "none",
  ];
  const narrowed = narrowings.map((test) => references.filter(test).map(({ column }) => column));
  const ends = pairByTitles(pairsOf(columns)) ?? narrowed.find(({ length }) => length === 2);
  if (ends) return isByChance(layout, ends, references) ? guessed(layout, ends) : ends;
  const isFirstTwo = columns.length > 2 && columns[0].at === 0 && columns[1].at === 1;
  return isFirstTwo ? guessed(layout, columns.slice(0, 2)) : undefined;
}

/** Whether nothing but small numbers speaks for two columns. */
function isByChance(layout: Layout, ends: readonly Column[], references: readonly Reference[]): boolean {
  const isNamed = references.some(({ column, keys }) => keys.some((key) => namesTable(column, key)));
  const areTwins = pairByTitles([[...ends]]) !== undefined || areAlike(ends[0].title, ends[1].title);
  return !isNamed && !areTwins && ends.every((column) => isNumeric(allValues(layout, column)));
}

function guessed(layout: Layout, ends: Column[]): Column[] {
  const named = ends.map(({ at, title }) => (title === "" ? at + 1 : quote(title)));
  layout.guesses.push(`columns ${named.join(" and ")} are the ends`);
  return ends;
}

/** A first row is data if its ends are keys, and a header if neither is. */
function settleHeader(layout: Layout, ends: readonly Reference[]): void {
  const top = layout.table.firstRows[layout.firstRow - 1];
  const known = ends.filter(({ column, keys }) =>
    keys.some((key) =>
      allValues(key.layout, key.column).distinct.has(withoutFraction(trimmed(top[column.at]))),
    ),
  );
  if (known.length > 0) dropHeader(layout);
  else layout.isHeaderInDoubt = false;
}
