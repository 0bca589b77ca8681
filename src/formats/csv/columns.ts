import { quote } from "../../model/results/messages.js";
import type { Found } from "../foreign/found.js";
import type { Column, Role } from "./headers.js";
import { columnOf } from "./headers.js";
import type { Rows } from "./rows.js";
import { QUOTED_EMPTY } from "./rows.js";

/** Which column has each role: its header, or its number from 1. A name counts for each table that has it. */
export type CsvColumns = { readonly [role in "id" | "labels" | "from" | "to" | "type"]?: string | number };

export interface Choices {
  readonly columns?: CsvColumns;
  readonly header?: boolean;
}

/** What the columns of a table are, and the first row of its data. */
export interface Layout {
  readonly columns: Column[];
  readonly firstRow: number;
  /** A database's format, in which no cell is guarded. */
  readonly dialect: "admin" | "neptune" | "apoc" | undefined;
  /** Whether the header starts as `toCsv` writes it. */
  readonly isOwn?: boolean;
}

const PAIRS = [
  "source target",
  "from to",
  "head tail",
  "subject object",
  "src dst",
  "src dest",
  "source destination",
  "origin destination",
  "node1 node2",
  "id1 id2",
  "outv inv",
];
/** These also name dates and other values, so they count only in a table with no id or name. */
const WEAK_PAIRS = ["start end", "parent child"];
const TYPES = [
  "type",
  "relationshiptype",
  "reltype",
  "edgetype",
  "predicate",
  "relationship",
  "relation",
  "rel",
  "interaction",
  "label",
];
const DIRECTION = /^(?:(?:un)?directed|mixed|mutual|)$/i;
const NUMBER = /^[+-]?[\d.]+(?:e[+-]?\d+)?$/i;
const SEARCHED = { forHeader: 10, forValues: 1000 };

/** Finds the header and each column's role. `previous` is the layout of a header that was a file of its own. */
export function layoutOf(rows: Rows, choices: Choices, found: Found, previous?: Layout): Layout {
  const filled: number[] = [];
  for (let r = 0; r < rows.cells.length && filled.length < SEARCHED.forValues; r++)
    if (!isBlank(rows.cells[r])) filled.push(r);
  if (filled.length === 0) throw rows.error(0, "the table is empty");
  const below = (i: number) => filled.slice(i).map((r) => rows.cells[r]);
  const { columns: named = {}, header } = choices;

  for (let i = 0; header !== false && i < Math.min(SEARCHED.forHeader, filled.length); i++) {
    const cells = rows.cells[filled[i]];
    const layout = recognised(cells, below(i + 1), named, header === true, rows, filled[i]);
    if (layout) {
      for (const title of filled.slice(0, i)) found.warnings.add("lines_skipped", rows.place(title));
      return layout;
    }
    // Only a title may stand above the header, or a band of titles that each span several columns.
    if (cells.filter((cell) => !isBlank([cell])).length > Math.max(1, cells.length / 2)) break;
  }
  if (previous && rows.cells[filled[0]].length === previous.columns.length)
    return { ...previous, firstRow: filled[0] };
  const commented =
    rows.preamble
      .trimEnd()
      .split("\n")
      .at(-1)
      ?.replace(/^[#%/ \t]+/, "")
      .split(rows.delimiter) ?? [];
  const isCommentedHeader = header !== false && commented.length === rows.cells[filled[0]].length;
  return (
    (isCommentedHeader && recognised(commented, below(0), named, false, rows, filled[0] - 1)) ||
    guessed(rows, filled[0], below(0), choices, found)
  );
}

export function isBlank(cells: readonly string[]): boolean {
  for (const cell of cells) if (cell !== QUOTED_EMPTY && cell.trim() !== "") return false;
  return true;
}

function recognised(
  cells: string[],
  data: string[][],
  named: CsvColumns,
  isSure: boolean,
  rows: Rows,
  row: number,
): Layout | undefined {
  const has = (pattern: RegExp) => cells.some((cell) => pattern.test(cell.trim()));
  const dialect = has(/^~(?:id|from)$/i)
    ? "neptune"
    : has(/^_(?:labels|start)$/)
      ? "apoc"
      : has(/:(?:START_)?ID(?:[({].*)?$|^:(?:start_)?id\b/)
        ? "admin"
        : undefined;
  const isOwn = /^(?:id,uuid,labels|from,to,type)$/.test(cells.slice(0, 3).join());
  const columns = cells.map((cell, at) => columnOf(cell, at, !dialect));
  // A lone "_id" or "_type", as MongoDB and others export, is an ordinary column.
  if (!dialect)
    for (const column of columns)
      if (column.title[0] === "_" && column.role)
        Object.assign(column, { key: column.title, role: undefined });
  const give = (column: Column | undefined, role: Role) => {
    if (!column || columns.some((each) => each.role === role)) return;
    column.role = role;
    if (role !== "id") column.key = undefined;
  };
  const free = (...words: string[]) => {
    const open = columns.filter(({ role, kind }) => !role && !kind);
    return words.map((word) => open.find(({ title }) => simplified(title) === word)).find(Boolean);
  };
  const roleOf = (role: Role) => columns.find((column) => column.role === role);

  for (const [role, wanted] of Object.entries(named) as [Role, string | number | undefined][]) {
    const column =
      typeof wanted === "number"
        ? isSure && columns[wanted - 1]
        : columns.find(({ title, key }) =>
            [title, key].some((name) => name?.toLowerCase() === wanted?.toLowerCase()),
          );
    if (column && wanted !== undefined) give(column, role);
  }
  if (!dialect && !roleOf("from") && !roleOf("to") && !(named.id !== undefined && roleOf("id"))) {
    const end = (word: string) =>
      columns.find(
        ({ title, role, kind }) =>
          !role && !kind && simplified(title).replace(/(?:node)?(?:id|name)?$/, "") === word,
      );
    const pairs = [...PAIRS, ...(free("id", "name") ? [] : WEAK_PAIRS)]
      .map((pair) => pair.split(" ").map(end))
      .filter(([from, to]) => from && to);
    if (!isOwn && (pairs.length > 1 || (pairs.length === 1 && free("id") && free("name"))))
      throw unclear(rows, row, cells);
    give(pairs[0]?.[0], "from");
    give(pairs[0]?.[1], "to");
  }
  if (
    Boolean(roleOf("from")) !== Boolean(roleOf("to")) ||
    columns.filter(({ role }) => role === "id").length > 1
  )
    throw unclear(rows, row, cells);

  if (roleOf("from") && dialect === "neptune") Object.assign(roleOf("labels") ?? {}, { role: "type" });
  else if (roleOf("from") && !dialect) {
    const type = free("type");
    const values = type ? data.map((each) => each[type.at]?.trim() ?? "") : [];
    // Gephi's "Type" is a direction.
    if (!isOwn && values.every((value) => DIRECTION.test(value))) give(type, "ignored");
    give(free(...TYPES), "type");
  } else if (!dialect) {
    const isKumu = !roleOf("id") && !free("id", "nodeid", "name");
    give(free("id", "nodeid", "name", "label", "key", "node", "uuid"), "id");
    const id = roleOf("id");
    if (!id) return undefined;
    const label = free("label");
    const name = columns.find(({ title }) => /^name$/i.test(title));
    if (name?.key && !isOwn && !columns.some(({ key }) => key === "name")) name.key = "name";
    if (simplified(id.title) === "label") id.key = "name";
    else if (label && !free("name") && simplified(id.title) !== "name" && named.labels === undefined)
      label.key = "name";
    give(
      free("labels") ??
        (label?.key === "name" ? undefined : label) ??
        (isKumu && id.key === "name" ? free("type") : undefined),
      "labels",
    );
  }
  if (!roleOf("from") && !roleOf("id")) return undefined;
  return { columns, firstRow: row + 1, dialect, isOwn };
}

/** A table with no known header is an edge list, if its values leave little doubt. */
function guessed(
  rows: Rows,
  first: number,
  data: string[][],
  { columns: named = {}, header }: Choices,
  found: Found,
): Layout {
  const [top, ...rest] = data;
  const numbered = (hasHeader: boolean, roles: CsvColumns): Layout => {
    const columns = top.map((cell, at): Column => {
      const role = (Object.keys(roles) as (keyof CsvColumns)[]).find((each) => roles[each] === at + 1);
      const isWeight = top.length === 3 && at === 2 && NUMBER.test(cell);
      const key = hasHeader ? cell.trim() : role === "id" ? "id" : isWeight ? "weight" : `column${at + 1}`;
      return { at, title: cell, role, key: role && role !== "id" ? undefined : key };
    });
    return { columns, firstRow: first + Number(hasHeader), dialect: undefined };
  };
  const fits = (number: unknown) => typeof number === "number" && number <= top.length;
  const column = (at: number) => new Set(rest.map((cells) => cells[at]));
  const shared = (a: number, b: number) => {
    const others = column(b).add(top[b]);
    return [...column(a).add(top[a])].filter((value) => others.has(value)).length;
  };
  const isData =
    header === false ||
    top.some((cell) => NUMBER.test(cell)) ||
    top.some((cell) => rest.some((cells) => cells.includes(cell)));
  const [a, b = ""] = top.map((cell) => simplified(cell).replace(/\d$|(?<=.{3})[ab]$/, ""));
  const isHeader =
    header ?? (!isData && Math.min(a.length, b.length) > 1 && (a.includes(b) || b.includes(a)));
  if (header === undefined && !isData && !isHeader) throw unclear(rows, first, top);
  if ((fits(named.from) && fits(named.to)) || (fits(named.id) && named.from === undefined))
    return numbered(isHeader, named);
  if (Object.values(named).some((each) => each !== undefined)) throw unclear(rows, first, top);

  const isNumbers = (at: number) =>
    [...column(at)].every((value) => NUMBER.test(value ?? "")) && (isHeader || NUMBER.test(top[at]));
  const isPairs =
    top.length === 2
      ? shared(0, 1) > 0 || rows.delimiter === " "
      : top.length > 2 && shared(0, 1) > 0 && top.slice(2).every((_, i) => isNumbers(i + 2));
  const isTriples =
    !isPairs &&
    !isHeader &&
    top.length === 3 &&
    !isNumbers(1) &&
    shared(0, 2) > 0 &&
    shared(0, 1) + shared(1, 2) === 0;
  if (!isPairs && !isTriples) throw unclear(rows, first, top);
  const guess = isTriples ? "columns 1 and 3 are the ends, and 2 the type" : "columns 1 and 2 are the ends";
  found.warnings.add(
    "columns_guessed",
    `${rows.name && `in ${rows.name}, `}${guess}, and the first row is ${isHeader ? "a header" : "data"}`,
  );
  return numbered(isHeader, isTriples ? { from: 1, type: 2, to: 3 } : { from: 1, to: 2 });
}

function simplified(title: string): string {
  return title.toLowerCase().replace(/[ _.-]/g, "");
}

function unclear(rows: Rows, row: number, cells: readonly string[]): Error {
  const listed = cells.slice(0, 30).map((cell, at) => `${at + 1} ${quote(cell.replace(QUOTED_EMPTY, ""))}`);
  return rows.error(
    Math.max(row, 0),
    `it is unclear which of these columns are the id of a node, or the ends of a relationship: ${listed.join(", ")}. Name them (columns: id, labels, from, to, type), and say if there is no header (header: false) or another delimiter (delimiter).`,
  );
}
