import { graphOf } from "../../model/artefact.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { COUNT, checkFields } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { addTo, chunks, memoise } from "../../model/collections.js";
import { parallelsOf } from "../../model/graph/parallels.js";
import type { Artefact } from "../../model/types.js";
import { escapeName } from "./escape.js";
import { labelWriter, warnOfLostCaptions } from "./labels.js";
import type { CypherParameter } from "./packed.js";
import { parallelClause, wantedValues } from "./parallel-clause.js";
import {
  type CypherParamsOptions,
  type CypherQuery,
  encoder,
  packList,
  packProperties,
} from "./parameters.js";
import { warnOfLostBytes } from "./values.js";

/** Options of `toCypherBatches`. */
export interface CypherBatchOptions extends CypherParamsOptions {
  /** The most rows in one query: 10,000 by default. */
  readonly batchSize?: number;
}

/** Without an indexed label, each lookup by uuid would scan every node. The last queries remove both. */
const LOADING = "_ArtefactLoading";
const INDEX = "artefact_loading";
const ENDS = `MATCH (a:${LOADING} {uuid: row[0]}) MATCH (b:${LOADING} {uuid: row[1]})`;

const RULES = { batchSize: COUNT };

/** Rows gathered by the statement that takes them. */
export class Batches {
  private readonly rows = new Map<string, Map<string, CypherParameter[]>>();

  /** `text` is only asked once for each shape and expression, which between them must determine it. */
  constructor(private readonly text: (shape: string, expression: string) => string) {}

  add(shape: string, expression: string, row: CypherParameter): void {
    if (!this.rows.has(shape)) this.rows.set(shape, new Map());
    addTo(this.rows.get(shape) as Map<string, CypherParameter[]>, expression, row);
  }

  queries(size: number): { text: string; parameters: { rows: CypherParameter[] } }[] {
    return [...this.rows].flatMap(([shape, byExpression]) =>
      [...byExpression].flatMap(([expression, all]) => {
        const text = `UNWIND $rows AS row\n${this.text(shape, expression)}`;
        return chunks(all, size).map((rows) => ({ text, parameters: { rows } }));
      }),
    );
  }
}

/**
 * Writes queries that merge a large graph, as `toCypherMerge` does a small one. Run them in order, each in its own
 * transaction. They add a temporary label and index, and remove both at the end. An empty graph gives no queries.
 *
 * @example
 * ```ts
 * import { fromMermaid, toCypherBatches } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; Ada --> Bo --> Cy").unwrap();
 * const queries = toCypherBatches(team, { batchSize: 2 });
 * const sizes = queries.flatMap(({ parameters }) => parameters.rows?.length ?? []);
 * // Two batches of nodes, and then one of relationships.
 * console.log(sizes.join(", ")); // => 2, 1, 2
 * ```
 */
export function toCypherBatches(artefact: Artefact, options: CypherBatchOptions = {}): CypherQuery[] {
  const source = requireArtefact(artefact);
  const { batchSize = 10_000 } = checkFields(RULES, options);
  warnOfUnknownOptions(options, ["batchSize", "integers"]);
  const encode = encoder(options);
  const graph = graphOf(source);
  if (graph.nodes.length === 0) return [];
  warnOfLostCaptions(source, options);
  if (encode.isJson) warnOfLostBytes(source, options);

  const labels = labelWriter(source.baseLabel);
  const nodes = new Batches(
    (all, properties) => `MERGE (n:${LOADING} {uuid: row[0]})\nSET ${all && `n${all}, `}n += ${properties}`,
  );
  const uuids = Array.from(graph.nodes, (node) => {
    const { expression, value } = packProperties(node, "row[1]", encode);
    nodes.add(labels(node.labels), expression, [node.uuid, value]);
    return node.uuid;
  });

  const name = memoise(escapeName);
  const single = new Batches(
    (type, properties) => `${ENDS}\nMERGE (a)-[r:${type}]->(b)\nSET r += ${properties}`,
  );
  const isTyped = graph.relationships.some(({ types }) => types);
  const several = new Batches(
    (type, wanted) => `${ENDS}\n${parallelClause("a", type, "b", wanted, isTyped)}`,
  );
  const parallels = parallelsOf(graph);
  for (let r = 0; r < graph.relationships.length; r++) {
    const relationship = graph.relationships[r];
    const members = parallels.get(r);
    if (members && members[0] !== r) continue;
    const { expression, value } = members
      ? packList(wantedValues(members, graph.relationships), "row[2]", encode)
      : packProperties(relationship, "row[2]", encode);
    const row = [uuids[graph.topology.from[r]], uuids[graph.topology.to[r]], value];
    (members ? several : single).add(name(relationship.type), expression, row);
  }

  const plain = (text: string) => ({ text, parameters: {} });
  return [
    plain(`CREATE INDEX ${INDEX} IF NOT EXISTS FOR (n:${LOADING}) ON (n.uuid)`),
    plain(`CALL db.awaitIndex('${INDEX}')`),
    { text: `MATCH (n) WHERE n.uuid IN $uuids SET n:${LOADING}`, parameters: { uuids } },
    ...[nodes, single, several].flatMap((batches) => batches.queries(batchSize)),
    plain(`DROP INDEX ${INDEX} IF EXISTS`),
    plain(`MATCH (n:${LOADING}) REMOVE n:${LOADING}`),
  ];
}
