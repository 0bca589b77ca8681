import type { Column } from "../headers.js";
import type { Layout } from "./layout.js";
import { columnWith, endsOf, freeColumns } from "./layout.js";
import { allValues, everyCell } from "./values.js";
import { findByTitle, normalised, TYPE_WORDS } from "./words.js";

/** Gephi writes these in the language of its menus. */
const DIRECTED =
  "directed|orientée?|dirigée?|dirigid[oa]|direcionad[oa]|gerichtete?|gericht|orientat[oa]|dirett[oa]|skierowan[ay]|ориентированн(?:ое|ый)|有向的?";
const IS_DIRECTED = new RegExp(`^(?:${DIRECTED})$`, "iu");
const IS_UNDIRECTED = new RegExp(`^(?:(?:un|on|nie|не|non?[ -]?|não[ -])(?:${DIRECTED})|[无無]向的?)$`, "iu");

export function isUndirected(cell: string): boolean {
  return IS_UNDIRECTED.test(cell);
}

/** Whether a column `Type` is Gephi's direction in every row, and not the type of a film's director. */
export function isDirection(layout: Layout, type: Column): boolean {
  if (
    !everyCell(
      layout,
      type,
      (cell) => IS_DIRECTED.test(cell) || isUndirected(cell) || /^(?:mixed|mutual)$/i.test(cell),
    )
  )
    return false;
  const words = [...allValues(layout, type).distinct];
  if (words.length === 0 || words.some(isUndirected)) return true;
  // Types are written in capitals, and between their ends.
  const isLikeType = (word: string) => word === word.toUpperCase() && word !== word.toLowerCase();
  const [from, to] = endsOf(layout) as Column[];
  if (
    !words.some((word) => IS_DIRECTED.test(word)) ||
    words.some(isLikeType) ||
    (from.at < type.at && type.at < to.at)
  )
    return false;
  const others = freeColumns(layout).filter((column) => column !== type);
  return (
    normalised(from.title) === "source" ||
    Boolean(columnWith(layout, "type") ?? findByTitle(others, "weight", ...TYPE_WORDS))
  );
}
