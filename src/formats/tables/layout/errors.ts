import { quote } from "../../../model/results/messages.js";
import type { Wording } from "../../../model/results/wording.js";
import { worded } from "../../../model/results/wording.js";
import type { Column } from "../headers.js";
import type { TableSettings } from "../options.js";
import { trimmed } from "../table.js";
import { isTotalsRow } from "./extra-rows.js";
import { namedEnds } from "./header-roles.js";
import type { Layout } from "./layout.js";
import {
  clearRole,
  columnWith,
  contentOf,
  endsOf,
  giveEnds,
  giveRole,
  isTooWide,
  neededColumns,
  topRowOf,
} from "./layout.js";
import { flagsFor, settingsOf } from "./settings.js";
import { allValues, eachDataRow, isNumeric, isUnique, searchable } from "./values.js";
import { isDescription, isMeasure } from "./words.js";

const LISTED_COLUMNS = 30;

/** The error for tables whose layout is unclear. It offers the likeliest reading of each, as options and as flags. */
export function unclearLayoutError(unclear: readonly Layout[], isAlone: boolean): Error {
  const [first] = unclear;
  const { table } = first;
  const top = topRowOf(first);
  const cells = table.firstRows[top]
    .slice(0, LISTED_COLUMNS)
    .map((cell, at) => `${at + 1} ${quote(trimmed(cell))}`);
  if (first.dialect)
    return table.error(
      top,
      `this header needs one column of ids, or both a start and an end: ${cells.join(", ")}`,
    );
  const question = contentOf(first)
    ? "whether the first row is a header"
    : "which of these columns are the id of a node, or the ends of a relationship";
  for (const layout of unclear) if (!contentOf(layout)) giveLikeliestRoles(layout);
  const readings = unclear.map((layout) => `${isAlone ? "" : `in ${layout.table.name} `}${inWords(layout)}`);
  return table.error(
    top,
    worded`it is unclear ${question}: ${cells.join(", ")}. If ${readings.join("; and ")}, ${retry(unclear, isAlone)}`,
  );
}

/** The error for a node table that is referred to by a column in which some rows are the same. */
export function repeatedKeyError(layout: Layout, key: Column, isAlone: boolean): Error {
  clearRole(layout, "id");
  key.role = "id";
  const problem = `the ends refer to column ${key.at + 1} (${quote(key.title)}), in which some values are repeated`;
  const advice = worded`If the rows that share a value are one node, ${retry([layout], isAlone)}`;
  return layout.table.error(Math.max(0, layout.firstRow - 1), worded`${problem}. ${advice}`);
}

function giveLikeliestRoles(layout: Layout): void {
  const isFull = (column: Column) => allValues(layout, column).blank === 0;
  const headed = searchable(layout.columns).filter(
    ({ role, title }) => !role && (title !== "" || layout.header === "none"),
  );
  const open = headed.length > 0 ? headed : layout.columns;
  const nodeLike = open.filter(
    (column) => isFull(column) && !isMeasure(column.title) && !isDescription(column.title),
  );
  const [first = open[0], second] = nodeLike as (Column | undefined)[];
  const listsNodes =
    isUnique(allValues(layout, first)) && (open.length > 2 || isNumeric(allValues(layout, first)));
  const lacking = (["from", "to"] as const).filter((role) => !columnWith(layout, role));
  if (lacking.length === 1) giveRole(layout, first, lacking[0]);
  else if (layout.isAmbiguous) giveEnds(layout, namedEnds(layout)[0]);
  else if (second && !listsNodes) giveEnds(layout, [first, second]);
  else giveRole(layout, first, "id");
}

function inWords(layout: Layout): string {
  const numbers = (endsOf(layout) ?? [columnWith(layout, "id")]).map((column) => (column?.at ?? 0) + 1);
  const roles =
    numbers.length > 1
      ? `columns ${numbers.join(" and ")} are the ends`
      : `column ${numbers[0]} is a node's id`;
  return `${roles} and the first row is ${layout.header === "none" ? "data" : "a header"}`;
}

/**
 * The advice that ends an error: the options, or the flags, with which the tables would be read as they are laid out.
 */
function retry(layouts: readonly Layout[], isAlone: boolean): Wording {
  const tables = layouts.map((layout): [string, TableSettings] => {
    const { columns, header } = settingsOf(layout);
    // The type and labels are found as usual once the id or the ends are known.
    const roles = Object.entries(columns ?? {}).filter(([, column]) => column !== null);
    return [layout.table.name, { columns: Object.fromEntries(roles), header }];
  });
  const skipBadRows = layouts.some(hasBadRows) || undefined;
  const isPlain = isAlone && typeof tables[0][1].header !== "number";
  const options = { ...(isPlain ? tables[0][1] : { tables: Object.fromEntries(tables) }), skipBadRows };
  return {
    forProgram: `give the options ${JSON.stringify(options)}.`,
    forCommand: "",
    retryWith: [
      ...tables.flatMap(([name, settings]) => flagsFor(name, settings, isAlone)),
      ...(skipBadRows ? ["--skip-bad-rows"] : []),
    ],
  };
}

function hasBadRows(layout: Layout): boolean {
  let isBad = false;
  eachDataRow(layout, (row) => {
    const lacksNode = neededColumns(layout, row).some(({ at }) => trimmed(row[at]) === "");
    isBad ||= isTooWide(layout, row) || (lacksNode && !isTotalsRow(row));
  });
  return isBad;
}
