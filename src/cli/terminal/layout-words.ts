import { flagsFor } from "../../formats/tables/layout/settings.js";
import type { TableLayout } from "../../formats/tables/options.js";
import { count, quote } from "../../model/results/messages.js";
import { say, shellWords } from "./report.js";

const SHOWN_COLUMNS = 40;

/** Says on stderr how tables were understood, and which flags would pin that. */
export function explainLayouts(layouts: readonly TableLayout[], isAlone: boolean): void {
  for (const layout of layouts) for (const line of layoutLines(layout)) say("layout", line);
  const flags = layouts.flatMap(({ table, settings }) => flagsFor(table, settings, isAlone));
  if (flags.length > 0) say("layout", `to pin this, add: ${shellWords(flags)}`);
}

function layoutLines({ table, holds, columns, settings: { header, delimiter } }: TableLayout): string[] {
  const facts = [
    holds === "matrix" ? "is an adjacency matrix" : `holds ${holds}`,
    headerInWords(header),
    ...(delimiter ? [`has ${quote(delimiter)} between its cells`] : []),
  ];
  const listed = columns.slice(0, holds === "matrix" ? 3 : SHOWN_COLUMNS);
  return [
    `${table} ${facts.slice(0, -1).join(", ")} and ${facts.at(-1)}`,
    ...listed.map(({ header: title, use }, at) => `  ${at + 1}${title && ` ${quote(title)}`}: ${use}`),
    ...(columns.length > listed.length
      ? [`  and ${count(columns.length - listed.length, "more column")}`]
      : []),
  ];
}

function headerInWords(header: TableLayout["settings"]["header"]): string {
  if (typeof header === "number") return `has its header in row ${header}`;
  return header === false ? "has no header" : "has a header";
}
