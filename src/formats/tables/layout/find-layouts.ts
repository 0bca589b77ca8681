import { once } from "../../../model/collections.js";
import { InvalidError } from "../../../model/results/errors.js";
import { firstFew, quote } from "../../../model/results/messages.js";
import { hint, worded } from "../../../model/results/wording.js";
import { NAMED_ROLES, type NamedRole } from "../names.js";
import type { CheckedOptions, CsvColumns, TableSettings } from "../options.js";
import { isNameOf, settingsFor } from "../options.js";
import type { Table } from "../table.js";
import type { TableWarnings } from "../warnings.js";
import { unclearLayoutError } from "./errors.js";
import { findExtraRows } from "./extra-rows.js";
import { guessEnds, guessId, rejectDatesAsEnds } from "./guess-ends.js";
import { findHeader } from "./header.js";
import { giveNamedRoles, namedColumn } from "./header-roles.js";
import { findFloatIds, findKeys, separateIdSpaces } from "./keys.js";
import type { Layout } from "./layout.js";
import { clearRole, columnWith, contentOf, endsOf } from "./layout.js";
import { findMatrix } from "./matrix.js";
import { isSheetOfNotes } from "./notes.js";
import { giveOtherRoles } from "./other-roles.js";
import { findEndsAmongKeys, uniqueColumns } from "./references.js";
import { allValues } from "./values.js";

/** Works out how each table is to be read: from what the user said, then the headers, then the values. */
export function findLayouts(
  tables: readonly Table[],
  choices: CheckedOptions,
  warnings: TableWarnings,
): Layout[] {
  const wanted = tables.filter(({ name }) => !settingsFor(name, choices).skip);
  const all = findHeaders(wanted, choices);
  giveNumberedRoles(all, choices.columns ?? {});
  for (const layout of all) rejectDatesAsEnds(layout);
  for (const layout of all) findMatrix(layout, nodeNamesBeside(layout, all));

  const withoutNotes = all.filter((layout) => !isSheetOfNotes(layout) || isReferredTo(layout, all));
  const knownByHeader = withoutNotes.filter(contentOf);
  for (const layout of knownByHeader) findExtraRows(layout);
  const candidates = withoutNotes.length > 0 ? withoutNotes : all;
  findRolesByValues(candidates);
  const isAlone = tables.length === 1 && Object.keys(choices.tables ?? {}).length === 0;
  const clear = keepClear(candidates, isAlone);
  for (const layout of all) if (!clear.includes(layout)) warnings.add("sheet_skipped", layout.table.name);

  for (const layout of clear) if (!knownByHeader.includes(layout)) findExtraRows(layout);
  refuseUnknownColumns(clear, choices);
  separateIdSpaces(clear, choices.columns?.from !== undefined);
  findFloatIds(clear);
  for (const layout of clear) giveOtherRoles(layout);
  return clear;
}

/** Refuses a name in the option `tables` that is no table's. */
export function refuseUnknownTables(names: readonly string[], { tables = {} }: CheckedOptions): void {
  const unknown = Object.keys(tables).find((wanted) => !names.some((name) => isNameOf(wanted, name)));
  if (unknown === undefined) return;
  const known = firstFew(names.map(quote));
  throw new InvalidError([
    worded`${hint("tables", "--table")}: no table is named ${quote(unknown)}; there are ${known}`,
  ]);
}

function findHeaders(tables: readonly Table[], choices: CheckedOptions): Layout[] {
  const byTitle = Object.entries(choices.columns ?? {}).filter(([, column]) => typeof column !== "number");
  const layouts: Layout[] = [];
  for (const table of tables) {
    const own = settingsFor(table.name, choices);
    const columns = own.columns ?? (byTitle.length > 0 ? Object.fromEntries(byTitle) : undefined);
    const given = Object.entries({ header: choices.header, ...own, columns });
    const settings: TableSettings = Object.fromEntries(given.filter(([, value]) => value !== undefined));
    layouts.push(findHeader(table, settings, layouts.at(-1)));
  }
  return layouts;
}

/** Applies the option `columns` where it gives numbers. Unlike a header, a number does not say which table it is for. */
function giveNumberedRoles(layouts: readonly Layout[], named: CsvColumns): void {
  const targets = [
    ...tablesForNumbers(layouts, named, ["from", "to", "type"], "nodes"),
    ...tablesForNumbers(layouts, named, ["id", "name", "labels"], "relationships"),
  ];
  for (const { layout, roles } of targets) replaceRoles(layout, roles, named);
  for (const layout of layouts) if (layout.settings.columns) giveNamedRoles(layout);
}

/** The tables that the numbers for some roles apply to. Tables that hold `unlikely` count only if there are no others. */
function tablesForNumbers(
  layouts: readonly Layout[],
  named: CsvColumns,
  family: readonly NamedRole[],
  unlikely: "nodes" | "relationships",
): { layout: Layout; roles: NamedRole[] }[] {
  const numbered = (columns: CsvColumns = {}) => family.filter((role) => typeof columns[role] === "number");
  const roles = numbered(named);
  if (roles.length === 0) return [];
  const open = layouts.filter(({ dialect, settings }) => !dialect && numbered(settings.columns).length === 0);
  const likely = open.filter((layout) => contentOf(layout) !== unlikely);
  return (likely.length > 0 ? likely : open).map((layout) => ({ layout, roles }));
}

/** Puts the user's numbers into a table's settings, and clears the roles from its header that they overrule. */
function replaceRoles(layout: Layout, roles: readonly NamedRole[], named: CsvColumns): void {
  for (const role of roles) clearRole(layout, role);
  if (roles.includes("from") || roles.includes("to")) clearRole(layout, "id");
  else if (roles.includes("id") && named.from === undefined)
    for (const end of ["from", "to"] as const) clearRole(layout, end);
  const numbers = Object.fromEntries(roles.map((role) => [role, named[role]]));
  layout.settings = { ...layout.settings, columns: { ...layout.settings.columns, ...numbers } };
}

/** Makes a test of whether a name is the id, or another unique value, of a row in one of the other tables. */
function nodeNamesBeside(layout: Layout, layouts: readonly Layout[]): (name: string) => boolean {
  const keys = once(() => layouts.filter((other) => other !== layout).flatMap(uniqueColumns));
  return (name) => keys().some((key) => allValues(key.layout, key.column).distinct.has(name));
}

/** A sheet called "Notes" or "Sources" lists nodes if ends refer to its ids. */
function isReferredTo(layout: Layout, layouts: readonly Layout[]): boolean {
  const id = columnWith(layout, "id");
  const isMeant = (other: Layout) =>
    endsOf(other)?.some(
      (end) =>
        id && [...allValues(other, end).distinct].some((name) => allValues(layout, id).distinct.has(name)),
    );
  return layouts.some(isMeant);
}

function findRolesByValues(layouts: readonly Layout[]): void {
  // First compare the tables with each other. Unclear tables go first, because whatever they refer to is then known
  // to be a table of nodes.
  const open = layouts.filter(mayHaveOtherEnds);
  const besides = (layout: Layout) => layouts.filter((other) => other !== layout);
  for (const layout of [...open.filter((each) => !contentOf(each)), ...open.filter(contentOf)])
    if (layouts.length > 1) findEndsAmongKeys(layout, besides(layout));
  findKeys(layouts);

  // Then look at each table by itself. If no table has relationships yet, even one with an id may be a list of them.
  // If one has, then unclear sheets are left alone, since in a workbook they are more often statistics.
  const hasRelationships = layouts.some((layout) => (contentOf(layout) ?? "nodes") !== "nodes");
  const rest = open.filter(
    (layout) => !hasRelationships || (!contentOf(layout) && layout.table.sheet === undefined),
  );
  for (const layout of rest) guessEnds(layout);
  // Ends that were found just now may show a node table's key.
  if (rest.length > 0) findKeys(layouts);
  for (const layout of rest) if (!contentOf(layout)) guessId(layout);
}

/** Whether a table has no ends yet, and neither the user nor a database's header has said what it is. */
function mayHaveOtherEnds(layout: Layout): boolean {
  const named = layout.settings.columns ?? {};
  const isNamed = (["id", "from", "to"] as const).some((role) => namedColumn(layout, named[role]));
  return !isNamed && !layout.dialect && !layout.isOwnExport && (contentOf(layout) ?? "nodes") === "nodes";
}

/** Refuses unclear tables. Beside a sheet of relationships, an unclear sheet is passed over instead. */
function keepClear(layouts: readonly Layout[], isAlone: boolean): Layout[] {
  const isClear = (layout: Layout) => contentOf(layout) !== undefined && !layout.isHeaderInDoubt;
  const hasRelationships = layouts.some((layout) => isClear(layout) && contentOf(layout) !== "nodes");
  const mayPass = ({ table, settings }: Layout) =>
    hasRelationships && table.sheet !== undefined && Object.keys(settings).length === 0;
  const unclear = layouts.filter((layout) => !isClear(layout) && !mayPass(layout));
  if (unclear.length > 0) throw unclearLayoutError(unclear, isAlone);
  return layouts.filter(isClear);
}

function refuseUnknownColumns(layouts: readonly Layout[], choices: CheckedOptions): void {
  const asked = [
    { named: choices.columns, among: layouts },
    ...layouts.map((layout) => ({ named: settingsFor(layout.table.name, choices).columns, among: [layout] })),
  ];
  for (const { named = {}, among } of asked) {
    const role = NAMED_ROLES.find(
      (each) => named[each] != null && !among.some((layout) => namedColumn(layout, named[each])),
    );
    if (!role) continue;
    const titles = among.flatMap(({ columns }) =>
      columns.map(({ at, title }) => `${at + 1} ${quote(title)}`),
    );
    const problem = `no table has the column ${quote(String(named[role]))}; there are ${titles.slice(0, 30).join(", ")}`;
    throw new InvalidError([`columns.${role}: ${problem}`]);
  }
}
