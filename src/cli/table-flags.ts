import { InvalidArgumentError } from "commander";
import { DELIMITER_NAMES, NAMED_ROLES } from "../formats/tables/names.js";
import type { CsvColumns, TableSettings, TablesOptions } from "../formats/tables/options.js";
import { getOwn } from "../model/values/properties.js";

const ROLE = NAMED_ROLES.join("|");
const SETTINGS_START = new RegExp(
  `:(?=(?:${ROLE}|header|delimiter)=|(?:header|no-header|matrix|skip)(?:,|$))`,
);

/** `id=code,labels=3`. Giving the flag again adds more. */
export function parseColumns(text: string, earlier: CsvColumns = {}): CsvColumns {
  const pairs = text.split(",").map((pair) => {
    const [, role, column] = new RegExp(`^(${ROLE})=(.*)$`).exec(pair.trim()) ?? [];
    if (!role || (column === "" && role !== "type" && role !== "labels"))
      throw new InvalidArgumentError("Give role=column, where a role is id, name, labels, from, to or type.");
    return [role, /^[1-9]\d{0,3}$/.test(column) ? Number(column) : column || null];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

/** Parses `--delimiter`, which is a character or its name. */
export function parseDelimiter(text: string): string {
  return text === "\\t" ? "\t" : (getOwn(DELIMITER_NAMES, text) ?? text);
}

/** `edges.csv:from=1,to=2,no-header`. Giving the flag again adds more. */
export function parseTable(text: string, earlier: TablesOptions["tables"] = {}): TablesOptions["tables"] {
  const colon = text.search(SETTINGS_START);
  if (colon < 1)
    throw new InvalidArgumentError(
      "Give a table's name, a colon and its settings: role=column, header, header=<row>, no-header, delimiter=<name>, matrix or skip.",
    );
  const name = text.slice(0, colon);
  const settings = text
    .slice(colon + 1)
    .split(",")
    .reduce(withSetting, getOwn(earlier, name) ?? {});
  return { ...earlier, [name]: settings };
}

function withSetting(settings: TableSettings, text: string): TableSettings {
  if (text === "matrix" || text === "skip" || text === "header") return { ...settings, [text]: true };
  if (text === "no-header") return { ...settings, header: false };
  if (/^header=[1-9]\d*$/.test(text)) return { ...settings, header: Number(text.slice("header=".length)) };
  if (text.startsWith("delimiter="))
    return { ...settings, delimiter: parseDelimiter(text.slice("delimiter=".length)) };
  return { ...settings, columns: parseColumns(text, settings.columns) };
}
