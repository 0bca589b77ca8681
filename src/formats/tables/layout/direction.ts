import type { Column } from "../headers.js";
import type { Layout } from "./layout.js";
import { columnWith, endsOf, freeColumns } from "./layout.js";
import { allValues, everyCell } from "./values.js";
import { findByTitle, normalised, TYPE_WORDS } from "./words.js";

/** Gephi writes "Directed" and "Undirected" in the language of its menus. */
const DIRECTED =
  "directed|orientée?|dirigée?|dirigid[oa]|direcionad[oa]|gerichtete?|gericht|orientat[oa]|dirett[oa]|skierowan[ay]|ориентированн(?:ое|ый)|有向的?";
const IS_DIRECTED = new RegExp(`^(?:${DIRECTED})$`, "iu");
const IS_UNDIRECTED = new RegExp(`^(?:(?:un|on|nie|не|non?[ -]?|não[ -])(?:${DIRECTED})|[无無]向的?)$`, "iu");

function isUndirected(cell: string): boolean {
  return IS_UNDIRECTED.test(cell);
}

/** Whether a column `Type` holds Gephi's direction, and not a type such as that between a director and a film. */
export function isDirection(layout: Layout, type: Column): boolean {
  if (!everyCell(layout, type, isDirectionWord)) return false;
  const words = [...allValues(layout, type).distinct];
  if (words.length === 0 || words.some(isUndirected)) return true;
  if (!words.some((word) => IS_DIRECTED.test(word))) return false;
  // "Directed" alone could be either. A type is usually in capitals, or stands between its ends.
  const [from, to] = endsOf(layout) as Column[];
  const isBetweenEnds = from.at < type.at && type.at < to.at;
  return !words.some(isInCapitals) && !isBetweenEnds && isLikeGephiTable(layout, from, type);
}

function isDirectionWord(cell: string): boolean {
  return IS_DIRECTED.test(cell) || isUndirected(cell) || /^(?:mixed|mutual)$/i.test(cell);
}

function isInCapitals(word: string): boolean {
  return word === word.toUpperCase() && word !== word.toLowerCase();
}

/** Gephi's tables have a column `Source`, and usually a weight or another column for the type. */
function isLikeGephiTable(layout: Layout, from: Column, type: Column): boolean {
  const others = freeColumns(layout).filter((column) => column !== type);
  return (
    normalised(from.title) === "source" ||
    Boolean(columnWith(layout, "type") ?? findByTitle(others, "weight", ...TYPE_WORDS))
  );
}
