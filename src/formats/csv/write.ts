import { graphOf } from "../../model/artefact.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { checkFields, oneOf } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import { typeAt } from "../../model/values/values.js";
import { Clauses } from "../clauses.js";
import type { Item } from "../tables/write.js";
import { hasCaptions, kindsByKey, warnOfLosses, withBaseLabel } from "../tables/write.js";
import { adminDialect } from "./admin-dialect.js";
import type { Dialect, ValueColumn } from "./dialect.js";
import { SPREADSHEET } from "./dialect.js";
import { warnOfSpreadsheetChanges } from "./spreadsheet-changes.js";

/** The two tables that `toCsv` writes for a graph. Each is the text of a CSV file. */
export type CsvTables = { readonly nodes: string; readonly relationships: string };

/** The options of `toCsv`. */
export interface ToCsvOptions extends WarningOptions {
  /**
   * The default, `"csv"`, is for spreadsheets, and escapes text that they would run as a formula. `"neo4j-csv"` is
   * for `neo4j-admin database import`.
   */
  readonly form?: "csv" | "neo4j-csv";
}

const RULES = { form: oneOf(["csv", "neo4j-csv"]) };

/**
 * Writes a graph as two CSV tables, one of nodes and one of relationships, which `fromCsv` reads back.
 *
 * The headers carry the types of the values. Each node is written with its uuid, and with the base label among its
 * labels. The title, description, positions and styles are left out, with a warning.
 *
 * @example
 * ```ts
 * import { createArtefact } from "artefact-graph";
 * import { toCsv } from "artefact-graph/csv";
 *
 * const team = createArtefact({
 *   nodes: [
 *     { key: "ada", labels: ["Person"], properties: { name: "Ada" } },
 *     { key: "bo", labels: ["Person"], properties: { name: "Bo" } },
 *   ],
 *   relationships: [{ from: "ada", type: "KNOWS", to: "bo" }],
 * }).unwrap();
 * console.log(toCsv(team).relationships.split("\n")[1]); // => n0,n1,KNOWS
 * ```
 */
export function toCsv(artefact: Artefact, options: ToCsvOptions = {}): CsvTables {
  const source = requireArtefact(artefact);
  warnOfUnknownOptions(options, ["form"]);
  const { nodes, relationships, topology } = graphOf(source);
  const { baseLabel } = source;
  const dialect = checkFields(RULES, options).form === "neo4j-csv" ? adminDialect(source) : SPREADSHEET;
  const labels = memoise((own: readonly string[]) => dialect.labels(withBaseLabel(own, baseLabel)));
  const type = memoise(dialect.type);
  const ids = Array.from(nodes, (node, i) => dialect.id(node, i));
  const tables = {
    nodes: table(
      nodes,
      dialect.nodeHeader,
      dialect,
      (i) => `${dialect.nodeStart(ids[i], nodes[i])},${labels(nodes[i].labels)}`,
    ),
    relationships: table(
      relationships,
      dialect.relationshipHeader,
      dialect,
      (r) => `${ids[topology.from[r]]},${ids[topology.to[r]]},${type(relationships[r].type)}`,
    ),
  };
  warnOfLosses("CSV", source, options);
  if (dialect === SPREADSHEET) warnOfSpreadsheetChanges(source, options);
  dialect.warn?.(options);
  return tables;
}

function table(
  items: readonly Item[],
  header: string,
  dialect: Dialect,
  start: (at: number) => string,
): string {
  const isCaptioned = hasCaptions(items);
  const fields: ValueColumn[] = [...kindsByKey(items)].flatMap(([key, kinds]) => dialect.fields(key, kinds));
  const titles = [
    header,
    ...(isCaptioned ? [dialect.captionHeader] : []),
    ...fields.map(({ title }) => title),
  ];
  const lines = new Clauses("\n");
  lines.add(titles.join(","));
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    let line = isCaptioned ? `${start(i)},${dialect.text(item.appearance?.caption ?? "")}` : start(i);
    for (const { key, cell } of fields)
      line += Object.hasOwn(item.properties, key) ? `,${cell(item.properties[key], typeAt(item, key))}` : ",";
    lines.add(line);
  }
  return `${dialect.byteOrderMark}${lines}\n`;
}
