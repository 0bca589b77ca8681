import { quote } from "../../../model/results/messages.js";
import { END_HEADERS } from "../../end-words.js";
import type { Column } from "../headers.js";
import { repeatedKeyError } from "./errors.js";
import { dropHeader } from "./header.js";
import type { Layout } from "./layout.js";
import { clearRole, columnWith, contentOf, endsOf, isMatrix } from "./layout.js";
import type { TableColumn } from "./references.js";
import { namesTable } from "./references.js";
import {
  allValues,
  countAmong,
  everyCell,
  isMostlyUnique,
  isUnique,
  sampleCells,
  sampleValues,
  searchable,
  shareAmong,
  withoutFraction,
} from "./values.js";
import { isIdTitle, isMeasure, subjectOf } from "./words.js";

type Names = ReadonlySet<string>;

/** A column that could be a table's key. `share` is the fraction of the ends that are among its values. */
interface Candidate {
  readonly column: Column;
  readonly share: number;
}

/** Makes the id of each node table the column that the ends refer to. */
export function findKeys(layouts: readonly Layout[]): void {
  const nodeTables = layouts.filter(
    (layout) => contentOf(layout) === "nodes" || contentOf(layout) === undefined,
  );
  const edgeTables = layouts.filter((layout) => !nodeTables.includes(layout) && !layout.dialect);
  if (edgeTables.length === 0) return;
  for (const layout of nodeTables.filter(mayChangeKey)) {
    if (columnWith(layout, "id") && !mayHaveOtherKey(layout, edgeTables)) continue;
    const others = nodeTables.filter((other) => other !== layout);
    chooseKey(
      layout,
      unexplainedEnds(edgeTables, others, columnWith(layout, "id") !== undefined),
      layouts.length === 1,
    );
  }
}

function mayChangeKey(layout: Layout): boolean {
  const isNamed = layout.settings.columns?.id !== undefined && columnWith(layout, "id") !== undefined;
  // A column such as ":ID" has no key, and says its role itself.
  const isDeclared = layout.columns.some(({ role, key }) => role === "id" && key === undefined);
  return (
    !layout.dialect && !isNamed && !isDeclared && !columnWith(layout, "from") && !columnWith(layout, "to")
  );
}

function keyColumns(layout: Layout): Column[] {
  return searchable(layout.columns).filter(
    ({ role, title, isList }) => role === "id" || (!role && !isList && !isMeasure(title)),
  );
}

/** The names in each column of ends. A matrix has them down its side and along its top. */
function namesOfEnds(layout: Layout, values = allValues): Names[] {
  const columns = layout.columns.filter(({ role }) => role === "from" || role === "to");
  const across = layout.columns.filter(({ role }) => role === "matrix").map(({ title }) => title);
  return [
    ...columns.map((column) => values(layout, column).distinct),
    ...(isMatrix(layout) ? [new Set(across)] : []),
  ];
}

/**
 * Whether the first rows leave any doubt that the ends refer to the id. If they leave none, a large table need not be
 * read twice.
 */
function mayHaveOtherKey(layout: Layout, edgeTables: readonly Layout[]): boolean {
  const ends = new Set(
    edgeTables.flatMap((each) => namesOfEnds(each, sampleValues)).flatMap((names) => [...names]),
  );
  const found = (column: Column) => countAmong(sampleValues(layout, column).distinct, ends);
  const byId = found(columnWith(layout, "id") as Column);
  return byId === 0 || keyColumns(layout).some((column) => !column.role && found(column) * 2 >= byId);
}

/**
 * The ends that no other node table has as an id. There is a set for each column of ends, or one for them all if
 * there is no other node table.
 */
function unexplainedEnds(edgeTables: readonly Layout[], others: readonly Layout[], hasId: boolean): Names[] {
  const columns = edgeTables.flatMap((layout) => namesOfEnds(layout));
  if (others.length === 0) return [new Set(columns.flatMap((names) => [...names]))];
  const keys = others.flatMap((other) => {
    const id = columnWith(other, "id");
    return id ? [allValues(other, id).distinct] : [];
  });
  const open = columns.map(
    (names) => new Set([...names].filter((name) => !keys.some((key) => key.has(name)))),
  );
  // If every end is explained and this table has no id, the match may be chance, as when each table numbers its rows
  // from 1.
  return hasId || open.some(({ size }) => size > 0) ? open : columns;
}

function chooseKey(layout: Layout, groups: readonly Names[], isAlone: boolean): void {
  const id = columnWith(layout, "id");
  const candidates = keyColumns(layout).map((column) => ({
    column,
    share: largestShare(layout, column, groups),
  }));
  const idShare = candidates.find(({ column }) => column === id)?.share ?? 0;
  const better = candidates.filter((candidate) => beatsId(layout, candidate, idShare)).sort(bestFirst);
  const [best, ...runnersUp] = better.filter((candidate) => canBeKey(layout, candidate));
  if (!best) {
    const repeated = better.find(({ column }) => isMostlyUnique(allValues(layout, column)));
    if (repeated && idShare === 0 && (id || layout.table.sheet === undefined))
      throw repeatedKeyError(layout, repeated.column, isAlone);
    return;
  }
  clearRole(layout, "id");
  best.column.role = "id";
  const isTied = runnersUp.some(
    (other) => bestFirst(best, other) === 0 && differ(layout, best.column, other.column),
  );
  if (isTied || idShare > 0 || best.share < 1)
    layout.guesses.push(
      `column ${best.column.at + 1} (${quote(best.column.title)}) is what the ends refer to`,
    );
  if (layout.isHeaderInDoubt) settleHeaderByKey(layout, best.column, groups);
}

/** A column that holds every end beats the id. One that holds most of them beats only an id that holds none. */
function beatsId(layout: Layout, { column, share }: Candidate, idShare: number): boolean {
  const holdsEnough = share === 1 || (idShare === 0 && share >= 0.5);
  return share > idShare && holdsEnough && allValues(layout, column).blank <= 1;
}

/** A key must be unique, since rows that share a name may be different nodes. A column such as `user_id` may repeat. */
function canBeKey(layout: Layout, { column, share }: Candidate): boolean {
  const values = allValues(layout, column);
  return isUnique(values) || (share === 1 && isIdTitle(column.title) && isMostlyUnique(values));
}

function largestShare(layout: Layout, column: Column, groups: readonly Names[]): number {
  const { distinct } = allValues(layout, column);
  // A first row that may be no header may hold a key.
  const known = layout.isHeaderInDoubt ? new Set([...distinct, withoutFraction(column.title)]) : distinct;
  return Math.max(0, ...groups.map((names) => shareAmong({ distinct: names }, known)));
}

function bestFirst(a: Candidate, b: Candidate): number {
  const rank = ({ column: { title } }: Candidate) => Number(isIdTitle(title)) + Number(title !== "");
  return b.share - a.share || rank(b) - rank(a);
}

function differ(layout: Layout, a: Column, b: Column): boolean {
  return sampleCells(layout, a).join() !== sampleCells(layout, b).join();
}

/** A first row that an end refers to is data. */
function settleHeaderByKey(layout: Layout, key: Column, groups: readonly Names[]): void {
  if (groups.some((names) => names.has(withoutFraction(key.title)))) dropHeader(layout);
  else layout.guesses.push("the first row is a header");
  layout.isHeaderInDoubt = false;
}

/**
 * Keeps the ids of node tables apart, if the headers of the ends say which table each refers to. `hasNamedEnds` says
 * whether the option `columns` names the ends.
 *
 * This is done even if no id is in two tables. Uuids are derived from the id space, so they would otherwise all
 * change in the month when two ids first collide.
 */
export function separateIdSpaces(layouts: readonly Layout[], hasNamedEnds: boolean): void {
  const keys = idColumns(layouts);
  const ends = layouts.flatMap((layout) => endsOf(layout) ?? []);
  if (keys.length < 2 || ends.length === 0 || layouts.some(({ dialect }) => dialect)) return;
  const meant = ends.map((end) => keys.filter((key) => namesTable(end, key)));
  if (meant.some(({ length }) => length !== 1) || new Set(meant.flat()).size < 2) return;
  // Release 0.2.0 read these tables with one id space if no ids collided, and users have stored the uuids that it
  // gave.
  const wasReadBefore =
    hasNamedEnds || END_HEADERS.some(([word]) => subjectOf(word) === subjectOf(ends[0].title));
  if (wasReadBefore && !overlap(keys)) return;
  for (const [i, end] of ends.entries()) end.idSpace = meant[i][0].column.idSpace = subjectOf(end.title);
}

function idColumns(layouts: readonly Layout[]): TableColumn[] {
  return layouts
    .filter((layout) => contentOf(layout) === "nodes")
    .map((layout) => ({ layout, column: columnWith(layout, "id") as Column }));
}

function overlap(keys: readonly TableColumn[]): boolean {
  const all = keys.flatMap(({ layout, column }) => [...allValues(layout, column).distinct]);
  return new Set(all).size < all.length;
}

/** pandas writes `1.0` for 1 in a column with a gap. Beside a column of plain whole numbers, those are the same nodes. */
export function findFloatIds(layouts: readonly Layout[]): void {
  const ends = layouts.flatMap((layout) => (endsOf(layout) ?? []).map((column) => ({ layout, column })));
  const places = [...idColumns(layouts), ...ends];
  const isAll = ({ layout, column }: TableColumn, pattern: RegExp) =>
    everyCell(layout, column, (cell) => pattern.test(cell));
  const floats = places.filter(
    (place) => sampleCells(place.layout, place.column).length > 0 && isAll(place, /^-?\d+\.0+$/),
  );
  if (floats.length === 0 || !places.some((place) => !floats.includes(place) && isAll(place, /^-?\d+$/)))
    return;
  for (const { column } of floats) column.hasFloatIds = true;
}
