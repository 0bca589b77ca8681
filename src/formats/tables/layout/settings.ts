import { quote } from "../../../model/results/messages.js";
import type { Column } from "../headers.js";
import { DELIMITER_NAMES, type NamedRole } from "../names.js";
import type { CsvColumns, TableLayout, TableSettings } from "../options.js";
import type { Layout } from "./layout.js";
import { columnWith, contentOf, freeColumns } from "./layout.js";
import { findByTitle, TYPE_WORDS } from "./words.js";

const USES = {
  id: "the node's id",
  name: "the node's name, where it has none",
  labels: "labels",
  from: "the start",
  to: "the end",
  type: "the type",
  caption: "the caption",
  direction: "the direction",
  matrix: "a node",
  ignored: "not kept",
};

/** Describes a layout for the option `onLayout`. */
export function describeLayout(layout: Layout): TableLayout {
  const use = ({ role, key, kind }: Column) => {
    if (key === "uuid" && contentOf(layout) === "nodes") return "the node's uuid";
    const isKept = key !== undefined && role !== "name";
    const value = isKept ? [`the property ${quote(key || "unnamed")}${kind ? ` (${kind})` : ""}`] : [];
    return [...(role ? [USES[role]] : []), ...value].join(", and ");
  };
  return {
    table: layout.table.name,
    holds: layout.dialect === "apoc" ? "nodes and relationships" : (contentOf(layout) ?? "nodes"),
    columns: layout.columns.map((column) => ({ header: column.title, use: use(column) })),
    settings: settingsOf(layout),
  };
}

/** The settings that pin a layout, so that another file is read in the same way. */
export function settingsOf(layout: Layout): TableSettings {
  const settings = {
    ...(contentOf(layout) === "matrix" ? { matrix: true } : { columns: columnsOf(layout) }),
    header: headerSetting(layout),
    delimiter: layout.table.delimiter,
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

function headerSetting({ header, table, skippedRows }: Layout): TableSettings["header"] {
  // Where there are titles above a table with no header, `false` would have them read as data.
  if (typeof header !== "number") return header === "none" && skippedRows.size === 0 ? false : undefined;
  const hasTitles = [...skippedRows].some((r) => r < header);
  return hasTitles ? header + table.firstRowNumber : true;
}

function columnsOf(layout: Layout): CsvColumns | undefined {
  if (layout.dialect) return undefined;
  const hasType = columnWith(layout, "direction") ?? findByTitle(freeColumns(layout), ...TYPE_WORDS);
  const isNamedBy = ({ role, key, title }: Column) =>
    role === "name" || (key === "name" && !/^name$/i.test(title));
  const roles: Partial<Record<NamedRole, Column | null>> =
    contentOf(layout) === "nodes"
      ? {
          id: columnWith(layout, "id"),
          name: layout.columns.find((column) => isNamedBy(column) && !column.kind),
          labels: columnWith(layout, "labels"),
        }
      : {
          from: columnWith(layout, "from"),
          to: columnWith(layout, "to"),
          type: columnWith(layout, "type") ?? (hasType && null),
        };
  const given = Object.entries(roles).filter(([, column]) => column !== undefined);
  return Object.fromEntries(given.map(([role, column]) => [role, column && nameOf(column, layout)]));
}

/** A column's header where that is safe to type, and names no other column. Otherwise its number. */
function nameOf({ at, title }: Column, { columns }: Layout): string | number {
  const sameName = columns.filter((other) =>
    [other.title, other.key].some((name) => name?.toLowerCase() === title.toLowerCase()),
  );
  return /^\p{L}[\p{L}\d _.-]*$/u.test(title) && sameName[0].at === at ? title : at + 1;
}

/** The command's flags for some settings. Those of a table that is read alone need not name it. */
export function flagsFor(
  name: string,
  { columns = {}, header, delimiter, matrix }: TableSettings,
  isAlone: boolean,
): string[] {
  const roles = Object.entries(columns).map(([role, column]) => `${role}=${column ?? ""}`);
  const separator =
    Object.keys(DELIMITER_NAMES).find((each) => DELIMITER_NAMES[each] === delimiter) ?? delimiter;
  const headerWord = header === undefined ? [] : [header ? "header" : "no-header"];
  if (isAlone && !matrix && typeof header !== "number") {
    return [
      ...(roles.length > 0 ? ["--columns", roles.join(",")] : []),
      ...headerWord.map((word) => `--${word}`),
      ...(separator ? ["--delimiter", separator] : []),
    ];
  }
  const settings = [
    ...(matrix ? ["matrix"] : roles),
    ...(typeof header === "number" ? [`header=${header}`] : headerWord),
    ...(separator ? [`delimiter=${separator}`] : []),
  ];
  return settings.length > 0 ? ["--table", `${name}:${settings.join(",")}`] : [];
}
