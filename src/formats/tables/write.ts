import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact, GraphNode, PropertyValue, Relationship, ValueType } from "../../model/types.js";
import { itemsOf } from "../../model/values/typed.js";
import { typeAt } from "../../model/values/values.js";
import { LIKE_END_HEADER } from "../end-words.js";
import { asDrawn, kindOf } from "../value-text.js";

// What the writers of CSV and of workbooks share, so that a sheet that is saved as CSV reads the same.

export type Item = GraphNode | Relationship;

export const NODE_HEADER = ["id", "uuid", "labels"];
export const RELATIONSHIP_HEADER = ["from", "to", "type"];
export const CAPTION_HEADER = ":CAPTION";
/** The ids that the writers give to nodes, which only serve to join the two tables. */
export const OWN_ID = /^n\d+$/;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  text: "string",
  integer: "long",
  float: "double",
  bytes: "byte[]",
};
/** Matches a key that the reader would trim, take for a typed header, or give a role other than that of an end. */
const LIKE_SPECIAL_HEADER = /:|^[_~\s#%]|\s$|^(?:id|label|type)/i;

/**
 * The kinds of value that each key has. Empty text has a kind of its own, `"empty"`, since its column needs a type.
 */
export function kindsByKey(items: readonly Item[]): Map<string, Set<string>> {
  const keys = new Map<string, Set<string>>();
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    for (const key in item.properties) {
      const value = item.properties[key];
      if (!keys.has(key)) keys.set(key, new Set());
      keys.get(key)?.add(value === "" ? "empty" : kindOf(value, typeAt(item, key)));
    }
  }
  return keys;
}

/** The kinds that each need a column. Empty text shares the column of other text. */
export function columnKinds(kinds: ReadonlySet<string>): string[] {
  return [...new Set([...kinds].map((kind) => (kind === "empty" ? "text" : kind)))];
}

export function hasCaptions(items: readonly Item[]): boolean {
  return items.some(({ appearance }) => appearance?.caption !== undefined);
}

/** A kind as a header spells it. */
export function typeName(kind: string): string {
  return kind.replace(/^\w+/, (name) => TYPE_NAMES[name] ?? name);
}

/** The header of the column for one of a key's kinds. Text needs no type, unless it is empty or the key could be misread. */
export function headerOf(key: string, kind: string, kinds: ReadonlySet<string>): string {
  const needsType =
    kind !== "text" || kinds.has("empty") || LIKE_SPECIAL_HEADER.test(key) || LIKE_END_HEADER.test(key);
  return needsType ? `${key}:${typeName(kind)}` : key;
}

/** A list as one cell: its items with semicolons between them, or JSON if that would not read back the same. */
export function listText(items: readonly string[]): string {
  const isPlain = items.length > 0 && items.every((item) => /^[^\s;:[](?:[^;]*[^\s;])?$/.test(item));
  return isPlain ? items.join(";") : JSON.stringify(items);
}

export function cellText(value: PropertyValue, type: ValueType | undefined): string {
  return typeof value === "object"
    ? listText(itemsOf(value).map((item) => asDrawn(item, type)))
    : asDrawn(value, type);
}

export function withBaseLabel(labels: readonly string[], baseLabel: string | null): readonly string[] {
  return baseLabel === null || labels.includes(baseLabel) ? labels : [...labels, baseLabel];
}

/** Whether a number has no more digits than the 15 that a spreadsheet keeps. */
export function fitsSpreadsheet(number: number): boolean {
  return Math.abs(number) < 1e15 && Number(number.toPrecision(15)) === number;
}

/** Warns of the parts of an artefact that tables have no place for. */
export function warnOfLosses(
  format: string,
  { title, description, graph }: Artefact,
  { onWarning }: WarningOptions,
): void {
  if (!onWarning) return;
  const isStyled = ({ appearance }: Item) => appearance?.style ?? appearance?.extra;
  const lost = [
    title !== null && "the title",
    description !== null && "the description",
    graph.nodes.some(({ position }) => position) && "positions",
    (graph.nodes.some(isStyled) || graph.relationships.some(isStyled)) && "styles",
  ].filter(Boolean);
  if (lost.length > 0)
    onWarning({
      code: "left_out",
      message: `${format} has no place for ${lost.join(", ")}. Every node, relationship and value was written.`,
    });
}
