import { END_HEADERS, type EndWords, WEAK_END_HEADERS } from "../../end-words.js";
import type { Column } from "../headers.js";
import { NAMED_ROLES, type NamedRole } from "../names.js";
import type { Layout } from "./layout.js";
import { columnWith, freeColumns, giveEnds, giveRole } from "./layout.js";
import { findByTitle, ID_WORDS, normalised } from "./words.js";

/**
 * Gives the role of id, or the roles of the ends, to the columns that the user or the header names. Returns whether
 * any were named.
 */
export function giveRolesByHeader(layout: Layout): boolean {
  giveNamedRoles(layout);
  const has = (role: NamedRole) => columnWith(layout, role) !== undefined;
  const isIdNamed = layout.settings.columns?.id !== undefined && has("id");
  if (!layout.dialect && !has("from") && !has("to") && !isIdNamed) {
    const pairs = namedEnds(layout);
    layout.isAmbiguous =
      !layout.isOwnExport && (pairs.length > 1 || (pairs.length === 1 && hasIdAndName(layout)));
    if (layout.isAmbiguous) return true;
    if (pairs.length > 0) giveEnds(layout, pairs[0]);
    else giveRole(layout, findByTitle(freeColumns(layout), ...ID_WORDS), "id");
  }
  return has("id") || has("from") || has("to");
}

/** Gives the roles that the settings name. */
export function giveNamedRoles(layout: Layout): void {
  for (const role of NAMED_ROLES) {
    const column = namedColumn(layout, layout.settings.columns?.[role]);
    // The column that names a node may be its id as well, so that role is given later.
    if (role !== "name") giveRole(layout, column, role);
  }
}

/** Finds a column by its header, or by its number counting from 1. */
export function namedColumn(
  { columns, header }: Layout,
  wanted: string | number | null | undefined,
): Column | undefined {
  if (typeof wanted !== "string") return typeof wanted === "number" ? columns[wanted - 1] : undefined;
  const isWanted = (name: string | undefined) => name?.toLowerCase() === wanted.toLowerCase();
  return header === "none" ? undefined : columns.find(({ title, key }) => isWanted(title) || isWanted(key));
}

/** The pairs of columns whose headers are known words for ends, such as `source_id` and `target_id`. */
export function namedEnds(layout: Layout): Column[][] {
  const free = freeColumns(layout);
  const end = (word: string) =>
    free.find(({ title }) => normalised(title).replace(/(?:node)?(?:id|name)?$/, "") === word);
  const found = (pairs: readonly EndWords[]) =>
    pairs
      .map((pair) => pair.map(end).filter((column) => column !== undefined))
      .filter(({ length }) => length === 2);
  const strong = found(END_HEADERS);
  return strong.length > 0 || findByTitle(free, "id", "name") ? strong : found(WEAK_END_HEADERS);
}

function hasIdAndName(layout: Layout): boolean {
  return ["id", "name"].every((word) => findByTitle(freeColumns(layout), word));
}
