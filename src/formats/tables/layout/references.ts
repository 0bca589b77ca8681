import { quote } from "../../../model/results/messages.js";
import type { Column } from "../headers.js";
import { trimmed } from "../table.js";
import { hasUnusableIds, pairByTitles, pairsOf } from "./guess-ends.js";
import { dropHeader } from "./header.js";
import { namedEnds } from "./header-roles.js";
import type { Layout } from "./layout.js";
import { columnWith, contentOf, endsOf, giveEnds } from "./layout.js";
import {
  allValues,
  isNumeric,
  isUnique,
  sampleValues,
  searchable,
  shareAmong,
  withoutFraction,
} from "./values.js";
import { areAlike, isIdTitle, isMeasure, normalised, subjectOf } from "./words.js";

/** An edge table may name a few nodes that the node table lacks. */
const NEARLY_ALL = 0.9;

/** A column of one table. */
export interface TableColumn {
  readonly layout: Layout;
  readonly column: Column;
}

/** A column whose values are all, or nearly all, found in unique columns of other tables. */
interface Reference {
  readonly column: Column;
  readonly keys: readonly TableColumn[];
}

/** Finds the ends of a table where two of its columns hold the keys of other tables. */
export function findEndsAmongKeys(layout: Layout, others: readonly Layout[]): void {
  const hasIds = contentOf(layout) === "nodes" && !hasUnusableIds(layout);
  const references = findReferences(layout, others, hasIds);
  const ends = chooseEnds(layout, references);
  if (!ends) return;

  const chosen = references.filter(({ column }) => ends.includes(column));
  const certainty = certaintyOf(layout, chosen);
  // A table with ids of its own can be read as nodes instead, so it needs more evidence.
  if (certainty === "none" || (hasIds && certainty !== "certain")) return;
  const named = `columns ${ends.map(({ at, title }) => (title === "" ? at + 1 : quote(title))).join(" and ")}`;
  const mayBeNodes = hasIds && !chosen.every(namesItsTable);
  if (mayBeNodes && mayListNodes(layout, ends, others)) {
    layout.guesses.push(`each row is a node, though ${named} could be ends`);
    return;
  }
  if (certainty === "likely" || mayBeNodes) layout.guesses.push(`${named} are the ends`);
  giveEnds(layout, ends);
  layout.hasEndsFromValues = true;
  if (layout.isHeaderInDoubt) settleHeaderByEnds(layout, chosen);
}

/** The columns of a table that refer to other tables. There are none if the table cannot hold relationships. */
function findReferences(layout: Layout, others: readonly Layout[], hasIds: boolean): Reference[] {
  const columns = searchable(layout.columns).filter(
    ({ role, title }) => (role === undefined || (role === "id" && !hasIds)) && !isMeasure(title),
  );
  if (columns.length < 2 || (hasIds && isClearlyNodeTable(layout, others))) return [];
  const keys = others.flatMap(uniqueColumns);
  return columns
    .map((column) => ({ column, keys: keys.filter((key) => refersTo({ layout, column }, key)) }))
    .filter((reference) => reference.keys.length > 0);
}

/** The columns of a table that could be the key by which ends name its rows. */
export function uniqueColumns(layout: Layout): TableColumn[] {
  if (contentOf(layout) === "relationships" || contentOf(layout) === "matrix") return [];
  const id = columnWith(layout, "id");
  const isFixed = layout.dialect !== undefined || (id && layout.settings.columns?.id !== undefined);
  const isKey = (column: Column) =>
    !column.role && !column.isList && !isFixed && isUnique(sampleValues(layout, column));
  return searchable(layout.columns)
    .filter((column) => column === id || (isKey(column) && !isMeasure(column.title)))
    .map((column) => ({ layout, column }));
}

/** Whether a header says which table its column refers to, as `movie_id` does of `movies.csv` or `movieId`. */
export function namesTable({ title }: Column, key: TableColumn): boolean {
  const subject = subjectOf(title);
  const stem = key.layout.table.name.replace(/^.*[\\/]|\.\w+$/g, "");
  return (
    subject !== "" &&
    [key.column.title, stem, ...stem.split(/[ _.-]/)].some((name) => subjectOf(name) === subject)
  );
}

/** Whether the rows of a table have names of their own, or are what another table's ends refer to. */
function isClearlyNodeTable(layout: Layout, others: readonly Layout[]): boolean {
  // A name that comes after two ends is the name of an edge.
  const isName = (column: Column) =>
    /^(?:name|title|label)$/.test(normalised(column.title)) &&
    !(column.at > 1 && pairByTitles([layout.columns]));
  if (layout.columns.some((column) => isName(column) && isUnique(sampleValues(layout, column)))) return true;
  const id = { layout, column: columnWith(layout, "id") as Column };
  return others.some((other) =>
    endsOf(other)?.some((end) => namesTable(end, id) || refersTo({ layout: other, column: end }, id)),
  );
}

function refersTo({ layout, column }: TableColumn, key: TableColumn): boolean {
  const keys = allValues(key.layout, key.column);
  if (!isUnique(keys) && key.column.role !== "id") return false;
  // A first row that may be no header may hold a key.
  const top = key.layout.isHeaderInDoubt ? [withoutFraction(key.column.title)] : [];
  const known = top.length > 0 ? new Set([...keys.distinct, ...top]) : keys.distinct;
  if (shareAmong(sampleValues(layout, column), known) < NEARLY_ALL / 2) return false;
  const values = allValues(layout, column);
  return values.blank * 2 < values.filled && shareAmong(values, known) >= NEARLY_ALL;
}

function namesItsTable({ column, keys }: Reference): boolean {
  return keys.some((key) => namesTable(column, key));
}

/**
 * Small numbers match numbered rows by chance. So a column of numbers is a certain end only if its header suggests
 * one, and a likely end if it is one of the first two columns.
 */
function certaintyOf(layout: Layout, ends: readonly Reference[]): "certain" | "likely" | "none" {
  const [first, second] = ends.map(({ column }) => column);
  const isSure = (end: Reference) =>
    !isNumeric(allValues(layout, end.column)) || namesItsTable(end) || isIdTitle(end.column.title);
  if (ends.every(isSure) || pairByTitles([[first, second]]) || areAlike(first.title, second.title))
    return "certain";
  const leading = layout.columns.filter(({ title }) => title !== "" || layout.header === "none");
  return leading[0] === first && leading[1] === second ? "likely" : "none";
}

/**
 * Whether rows with an id and two references may still be nodes, as tickets with a reporter and an assignee are. The
 * signs are another table that has ends, a blank reference, or a unique text such as a title.
 */
function mayListNodes(layout: Layout, ends: readonly Column[], others: readonly Layout[]): boolean {
  const isOwnText = (column: Column) => {
    const values = allValues(layout, column);
    return (
      !column.role &&
      column.at < ends[1].at &&
      !ends.includes(column) &&
      isUnique(values) &&
      !isNumeric(values)
    );
  };
  return (
    others.some((other) => endsOf(other)) ||
    ends.some((end) => allValues(layout, end).blank > 0) ||
    searchable(layout.columns).some(isOwnText)
  );
}

/**
 * If just two columns are references, they are the ends. Among more, the headers decide, or else the kind of their
 * values.
 */
function chooseEnds(layout: Layout, references: readonly Reference[]): Column[] | undefined {
  const columns = references.map(({ column }) => column);
  const named = namedEnds(layout).filter((pair) => pair.every((column) => columns.includes(column)));
  const isById = (end: Column) =>
    references.some(({ column, keys }) => column === end && keys.some((key) => key.column.role === "id"));
  if (layout.isAmbiguous)
    return [named, named.filter((pair) => pair.every(isById))].find(({ length }) => length === 1)?.[0];
  const narrowings: ((reference: Reference) => boolean)[] = [
    namesItsTable,
    ({ column }) => !isNumeric(allValues(layout, column)),
    ({ column }) => isIdTitle(column.title),
    ({ column }) => column.title !== "" || layout.header === "none",
  ];
  const narrowed = narrowings.map((test) => references.filter(test).map(({ column }) => column));
  const ends = pairByTitles(pairsOf(columns)) ?? narrowed.find(({ length }) => length === 2);
  return ends ?? (columns.length > 2 && columns[1].at === 1 ? columns.slice(0, 2) : undefined);
}

/** A first row is data if its ends are keys, and a header if neither is. */
function settleHeaderByEnds(layout: Layout, ends: readonly Reference[]): void {
  const top = layout.table.firstRows[layout.firstRow - 1];
  const known = ends.filter(({ column, keys }) =>
    keys.some((key) =>
      allValues(key.layout, key.column).distinct.has(withoutFraction(trimmed(top[column.at]))),
    ),
  );
  if (known.length > 0) dropHeader(layout);
  else layout.isHeaderInDoubt = false;
}
