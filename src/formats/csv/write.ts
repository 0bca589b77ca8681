import { graphOf } from "../../model/artefact.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { checkFields, oneOf } from "../../model/checks/rules.js";
import { trusted } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";
import { typeAt } from "../../model/values/values.js";
import { Clauses } from "../clauses.js";
import { kindOf } from "../value-text.js";
import { adminDialect } from "./admin-dialect.js";
import type { Dialect, Field } from "./dialect.js";
import { SPREADSHEET } from "./dialect.js";

type Item = GraphNode | Relationship;

/** The two tables of a graph, as text. */
export type CsvTables = { readonly nodes: string; readonly relationships: string };

/** Options of `toCsv`. */
export interface ToCsvOptions extends WarningOptions {
  /** `"csv"` (the default) is for spreadsheets, and guards text against being run. `"neo4j-csv"` is for `neo4j-admin database import`. */
  readonly form?: "csv" | "neo4j-csv";
}

const RULES = { form: oneOf(["csv", "neo4j-csv"]) };

/** A table of nodes and one of relationships, with typed headers. Each node has its uuid and the base label. */
export function toCsv(artefact: Artefact, options: ToCsvOptions = {}): CsvTables {
  const source = trusted(artefact);
  warnOfUnknownOptions(options, ["form"]);
  const { nodes, relationships, topology } = graphOf(source);
  const { baseLabel } = source;
  const dialect = checkFields(RULES, options).form === "neo4j-csv" ? adminDialect(source) : SPREADSHEET;
  const labels = memoise((own: readonly string[]) =>
    dialect.labels(baseLabel === null || own.includes(baseLabel) ? own : [...own, baseLabel]),
  );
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
  warnOfLosses(source, options);
  dialect.warn?.(options);
  return tables;
}

function table(
  items: readonly Item[],
  header: string,
  dialect: Dialect,
  start: (at: number) => string,
): string {
  // The kinds of value under each key, and whether any is empty text.
  const keys = new Map<string, Set<string>>();
  let hasCaptions = false;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (item.appearance?.caption !== undefined) hasCaptions = true;
    for (const key in item.properties) {
      const value = item.properties[key];
      if (!keys.has(key)) keys.set(key, new Set());
      keys.get(key)?.add(value === "" ? "empty" : kindOf(value, typeAt(item, key)));
    }
  }
  const fields: Field[] = [...keys].flatMap(([key, kinds]) => dialect.fields(key, kinds));
  const titles = [
    header,
    ...(hasCaptions ? [dialect.captionHeader] : []),
    ...fields.map(({ title }) => title),
  ];
  const lines = new Clauses("\n");
  lines.add(titles.join(","));
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    let line = hasCaptions ? `${start(i)},${dialect.text(item.appearance?.caption ?? "")}` : start(i);
    for (const { key, cell } of fields)
      line += Object.hasOwn(item.properties, key) ? `,${cell(item.properties[key], typeAt(item, key))}` : ",";
    lines.add(line);
  }
  return `${dialect.mark}${lines}\n`;
}

function warnOfLosses({ title, description, graph }: Artefact, { onWarning }: WarningOptions): void {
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
      message: `CSV has no place for ${lost.join(", ")}. All the knowledge is there.`,
    });
}
