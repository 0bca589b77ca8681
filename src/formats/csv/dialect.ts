import type { WarningOptions } from "../../model/results/warnings.js";
import type { GraphNode, PropertyValue, ValueType } from "../../model/types.js";
import { escapeFormula } from "../tables/formula-escape.js";
import {
  CAPTION_HEADER,
  cellText,
  columnKinds,
  headerOf,
  listText,
  NODE_HEADER,
  RELATIONSHIP_HEADER,
} from "../tables/write.js";
import { asDrawn, kindOf } from "../value-text.js";

/** A column of property values. */
export interface ValueColumn {
  readonly key: string;
  readonly title: string;
  readonly cell: (value: PropertyValue, type: ValueType | undefined) => string;
}

/** How one form of CSV spells things. Each function gives whole cells, with any quotes. */
export interface Dialect {
  readonly byteOrderMark: string;
  readonly nodeHeader: string;
  readonly relationshipHeader: string;
  readonly captionHeader: string;
  readonly id: (node: GraphNode, at: number) => string;
  /** The cells of a node's row that come before its labels. */
  readonly nodeStart: (id: string, node: GraphNode) => string;
  readonly text: (text: string) => string;
  readonly type: (type: string) => string;
  readonly labels: (labels: readonly string[]) => string;
  /** The columns for a key that has these kinds of value, of which `"empty"` is empty text. */
  readonly fields: (key: string, kinds: ReadonlySet<string>) => ValueColumn[];
  readonly warn?: (options: WarningOptions) => void;
}

/** Semicolons and tabs are quoted too, as a spreadsheet may split on them. */
export function quoted(text: string): string {
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const text = (given: string) => quoted(escapeFormula(given));

/**
 * The form for people and spreadsheets. Its byte-order mark makes Excel read it as UTF-8. A key with several kinds of
 * value has a column for each.
 */
export const SPREADSHEET: Dialect = {
  byteOrderMark: "\ufeff",
  nodeHeader: NODE_HEADER.join(),
  relationshipHeader: RELATIONSHIP_HEADER.join(),
  captionHeader: CAPTION_HEADER,
  id: (_, at) => `n${at}`,
  nodeStart: (id, { uuid }) => `${id},${uuid}`,
  text,
  type: text,
  labels: (labels) => (labels.length === 0 ? "" : text(listText(labels))),
  fields: (key, given) => {
    const kinds = columnKinds(given);
    return kinds.map((kind) => ({
      key,
      title: text(headerOf(key, kind, given)),
      cell(value, type) {
        if (kinds.length > 1 && kindOf(value, type) !== kind) return "";
        if (typeof value === "object") return text(cellText(value, type));
        return typeof value === "string" && type !== "integer" ? text(value) || '""' : asDrawn(value, type);
      },
    }));
  },
};
