import { InvalidError } from "../../model/results/errors.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type { Artefact, PropertyValue, Scalar, ValueType } from "../../model/types.js";
import { durationMeaning } from "../../model/values/duration.js";
import { pointOf } from "../../model/values/point.js";
import { withoutImpliedOffset } from "../../model/values/temporal.js";
import { itemsOf } from "../../model/values/typed.js";
import { CAPTION_COLUMN, delimiterColumn, exactColumn } from "../tables/headers.js";
import { columnKinds, typeName } from "../tables/write.js";
import { asDrawn, kindOf } from "../value-text.js";
import type { Dialect, ValueColumn } from "./dialect.js";
import { quoted } from "./dialect.js";

/** For `neo4j-admin database import`. https://neo4j.com/docs/operations-manual/5/import/ */
export function adminDialect(artefact: Artefact): Dialect {
  const delimiter = arrayDelimiter(artefact);
  const code = `U+${delimiter.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  const note =
    delimiter === ";" ? { title: "", cell: "" } : { title: `,${delimiterColumn(code)}`, cell: "," };
  const widened: string[] = [];
  const flags = new Set(delimiter === ";" ? [] : [`--array-delimiter=${code}`]);
  const text = (given: string) => {
    const cell = quoted(given);
    if (cell !== given && /[\r\n]/.test(given)) flags.add("--multiline-fields=true");
    if (cell !== given && given.includes("\\")) flags.add("--legacy-style-quoting=false");
    return cell;
  };
  const valueCell = (value: PropertyValue, type: ValueType | undefined) => {
    if (typeof value !== "object") return text(itemText(value, type)) || '""';
    const items = itemsOf(value).map((item) => itemText(item, type));
    return text(items.join(delimiter)) || '""';
  };

  /** The column that the importer reads. */
  const importedColumn = (key: string, kind: string): ValueColumn => ({
    key,
    title: kind === "text" && /^(?!_)\w+$/.test(key) ? key : text(`${key}:${typeName(kind)}`),
    cell: (value, type) =>
      kind === "text" && typeof value === "object" ? text(JSON.stringify(value)) : valueCell(value, type),
  });
  /** A column that the importer ignores, which keeps the values of one kind for reading back. */
  const ignoredColumn = (key: string, kind: string): ValueColumn => ({
    key,
    title: exactColumn(key, kind),
    cell(value, type) {
      if (kindOf(value, type) !== kind) return "";
      if (typeof value !== "object") return valueCell(value, type);
      return text(JSON.stringify(itemsOf(value).map((item) => asDrawn(item, type))));
    },
  });
  const fields = (key: string, given: ReadonlySet<string>): ValueColumn[] => {
    const kinds = columnKinds(given);
    // The importer has one column, and so one type, for a key.
    const kind = kinds.length === 1 ? kinds[0] : widest(kinds);
    const imported = importedColumn(key, kind);
    const lost = kinds.filter(
      (each) => !isImportable(key) || each !== kind || hasEmptyList(artefact, key, each),
    );
    if (lost.length > 0) widened.push(`${quote(key)} (${typeName(kind)})`);
    const ignored = lost.map((each) => ignoredColumn(key, each));
    return isImportable(key) ? [imported, ...ignored] : ignored;
  };

  return {
    byteOrderMark: "",
    nodeHeader: `uuid:ID${note.title},:LABEL`,
    relationshipHeader: `:START_ID,:END_ID,:TYPE${note.title}`,
    captionHeader: CAPTION_COLUMN,
    id: ({ uuid }) => uuid,
    nodeStart: (id) => id + note.cell,
    text,
    type: (type) => text(type) + note.cell,
    labels: (labels) => text(labels.join(delimiter)),
    fields,
    warn({ onWarning }) {
      if (flags.size > 0)
        onWarning?.({
          code: "import_flags",
          message: `Give neo4j-admin ${[...flags].join(" ")} with these tables.`,
        });
      if (widened.length === 0) return;
      const message = `neo4j-admin has one type for all values of a key, no key with a line break or brackets, and no empty list, so it will change or leave out some of ${firstFew(widened)}. "artefact apply" keeps them, and so does reading these tables back.`;
      onWarning?.({ code: "import_changes", message });
    },
  };
}

/** The one kind that can hold values of several: a float for integers and floats, and otherwise text. */
function widest(kinds: readonly string[]): string {
  const items = new Set(kinds.map((kind) => kind.replace("[]", "")));
  const lists = kinds.filter((kind) => kind.endsWith("[]")).length;
  if (items.size === 2 && items.has("integer") && items.has("float") && lists % kinds.length === 0)
    return lists > 0 ? "float[]" : "float";
  return "text";
}

function itemText(item: Scalar, type: ValueType | undefined): string {
  if (type === "duration") return durationMeaning(item as string) as string;
  if (type === "datetime") return withoutImpliedOffset(item as string);
  if (type !== "point") return asDrawn(item, type);
  const parts = Object.entries(pointOf(item as string) ?? {}).map(
    ([key, part]) => `${key}: ${String(part).replace("e+", "e")}`,
  );
  return `{${parts.join(", ")}}`;
}

/** The importer reads its header from one line, and gives brackets a meaning of its own. */
function isImportable(key: string): boolean {
  return !/[\r\n]|\{.*\}|\(.*\)/.test(key);
}

/** Whether a key has a list whose cell would be empty. The importer cannot tell `[]` from `[""]`. */
function hasEmptyList({ graph }: Artefact, key: string, kind: string): boolean {
  if (kind !== "text[]" && kind !== "bytes") return false;
  const isEmptyList = (value: PropertyValue) => typeof value === "object" && value.join() === "";
  return [graph.nodes, graph.relationships].some((items) =>
    items.some(({ properties }) => Object.hasOwn(properties, key) && isEmptyList(properties[key])),
  );
}

/** The importer has no escape for the character between a list's items, so this finds one that none holds. */
function arrayDelimiter({ graph, baseLabel }: Artefact): string {
  const texts = new Set([baseLabel ?? ""]);
  for (const items of [graph.nodes, graph.relationships]) {
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if ("labels" in item) for (let l = 0; l < item.labels.length; l++) texts.add(item.labels[l]);
      for (const key in item.properties) {
        const value = item.properties[key];
        if (typeof value === "object")
          for (const each of value) if (typeof each === "string") texts.add(each);
      }
    }
  }
  const used = new Set([...texts].join(""));
  const free = [...";|\x1f\x1e\u241f\u2063\ue000"].find((candidate) => !used.has(candidate));
  if (free === undefined)
    throw new InvalidError([
      "form: the graph's lists hold every character that neo4j-csv could put between their items",
    ]);
  return free;
}
