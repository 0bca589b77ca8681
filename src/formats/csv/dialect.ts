import type { WarningOptions } from "../../model/results/warnings.js";
import type { GraphNode, PropertyValue, ValueType } from "../../model/types.js";
import { itemsOf } from "../../model/values/typed.js";
import { asDrawn, kindOf } from "../value-text.js";
import { guarded } from "./guard.js";

/** A column of property values. */
export interface Field {
  readonly key: string;
  readonly title: string;
  readonly cell: (value: PropertyValue, type: ValueType | undefined) => string;
}

/** How one form of CSV spells things. Each function gives whole cells, with any quotes. */
export interface Dialect {
  readonly mark: string;
  readonly nodeHeader: string;
  readonly relationshipHeader: string;
  readonly captionHeader: string;
  readonly id: (node: GraphNode, at: number) => string;
  readonly nodeStart: (id: string, node: GraphNode) => string;
  readonly text: (text: string) => string;
  readonly type: (type: string) => string;
  readonly labels: (labels: readonly string[]) => string;
  /** The columns for a key that has these kinds of value, of which `"empty"` is empty text. */
  readonly fields: (key: string, kinds: ReadonlySet<string>) => Field[];
  readonly warn?: (options: WarningOptions) => void;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  text: "string",
  integer: "long",
  float: "double",
  bytes: "byte[]",
};
/** Headers that the reader would give a role, or trim. */
const TELLING =
  /:|^[_~\s#%]|\s$|^(?:id|labels?|type|from|to|source|target|head|tail|subject|object|src|origin|start|parent|out_?v|(?:node|id)?[ _.-]*1)/i;

/** A kind as a header spells it. */
export function typeName(kind: string): string {
  return kind.replace(/^\w+/, (name) => TYPE_NAMES[name] ?? name);
}

/** Semicolons and tabs are quoted too, as a spreadsheet may split on them. */
export function quoted(text: string): string {
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function kindsOfText(kinds: ReadonlySet<string>): string[] {
  return [...new Set([...kinds].map((kind) => (kind === "empty" ? "text" : kind)))];
}

const text = (given: string) => quoted(guarded(given));

function listText(items: readonly string[]): string {
  const isPlain = items.length > 0 && items.every((item) => /^[^\s;:[](?:[^;]*[^\s;])?$/.test(item));
  return text(isPlain ? items.join(";") : JSON.stringify(items));
}

/** For people and spreadsheets. The byte-order mark makes Excel read it as UTF-8. A key has a column for each kind. */
export const SPREADSHEET: Dialect = {
  mark: "\ufeff",
  nodeHeader: "id,uuid,labels",
  relationshipHeader: "from,to,type",
  captionHeader: ":CAPTION",
  id: (_, at) => `n${at}`,
  nodeStart: (id, { uuid }) => `${id},${uuid}`,
  text,
  type: text,
  labels: (labels) => (labels.length === 0 ? "" : listText(labels)),
  fields: (key, given) => {
    const kinds = kindsOfText(given);
    return kinds.map((kind) => ({
      key,
      title: text(
        kind === "text" && !given.has("empty") && !TELLING.test(key) ? key : `${key}:${typeName(kind)}`,
      ),
      cell(value, type) {
        if (kinds.length > 1 && kindOf(value, type) !== kind) return "";
        if (typeof value === "object") return listText(itemsOf(value).map((item) => asDrawn(item, type)));
        return typeof value === "string" && type !== "integer" ? text(value) || '""' : asDrawn(value, type);
      },
    }));
  },
};
