import { graphOf } from "../../model/artefact.js";
import { warnOfUnknownOptions } from "../../model/checks/options.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { memoise } from "../../model/collections.js";
import { safeNames } from "../../model/graph/ids.js";
import { parallelsOf } from "../../model/graph/parallels.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import type { Artefact, PropertyValue, ValueType } from "../../model/types.js";
import { isEmpty } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { typeAt } from "../../model/values/values.js";
import { Clauses } from "../clauses.js";
import { escapeName, isSafeVariable } from "./escape.js";
import { labelWriter, warnOfLostCaptions } from "./labels.js";
import type { CypherParameter } from "./packed.js";
import { parallelClause, wantedValues } from "./parallel-clause.js";
import { type CypherParamsOptions, type CypherQuery, encoder, pack } from "./parameters.js";
import { typedLiteral, warnOfLostBytes } from "./values.js";

/** The statement for an empty graph. */
export const DO_NOTHING = "UNWIND [] AS nothing RETURN nothing";

/** Nodes and relationships past which one statement takes a small server over five seconds to plan. See docs/performance.md. */
const PRACTICAL_SIZE = { create: 1500, merge: 200 };

type Form = keyof typeof PRACTICAL_SIZE;
type WriteValue = (value: PropertyValue, type?: ValueType) => string;

/**
 * Writes one `CREATE` statement to paste. Running it twice creates everything twice, which `toCypherMerge` avoids.
 *
 * @example
 * ```ts
 * import { createArtefact, toCypherCreate } from "artefact-graph";
 *
 * const team = createArtefact({ nodes: { ada: { labels: ["Person"], properties: { age: 36 } } } }).unwrap();
 * const { uuid } = team.graph.nodes[0];
 * console.log(toCypherCreate(team).replace(uuid, "…")); // => CREATE (n0:Person {age: 36, uuid: '…'})
 * ```
 */
export function toCypherCreate(artefact: Artefact, options?: WarningOptions): string {
  return asText("create", artefact, options);
}

/**
 * Writes one `MERGE` statement to paste. It finds nodes by uuid, and relationships by their nodes and type, so running
 * it again duplicates nothing. For more than about 200 nodes and relationships, use `toCypherBatches`.
 *
 * @example
 * ```ts
 * import { createArtefact, toCypherMerge } from "artefact-graph";
 *
 * const team = createArtefact({ nodes: { ada: { labels: ["Person"], properties: { age: 36 } } } }).unwrap();
 * const [merge, labels, properties] = toCypherMerge(team).split("\n");
 * console.log(merge.replace(team.graph.nodes[0].uuid, "…")); // => MERGE (n0 {uuid: '…'})
 * console.log(labels); // => SET n0:Person
 * console.log(properties); // => SET n0 += {age: 36}
 * ```
 */
export function toCypherMerge(artefact: Artefact, options?: WarningOptions): string {
  return asText("merge", artefact, options);
}

/**
 * Writes the statement of `toCypherCreate` with every value as a parameter, ready for the driver's `session.run(query)`.
 *
 * @example
 * ```ts
 * import { createArtefact, toCypherCreateParams } from "artefact-graph";
 *
 * const team = createArtefact({ nodes: { ada: { labels: ["Person"], properties: { age: 36 } } } }).unwrap();
 * const { text, parameters } = toCypherCreateParams(team);
 * console.log(text); // => CREATE (n0:Person {age: $0, uuid: $1})
 * console.log(parameters[0]); // => 36n
 * ```
 */
export function toCypherCreateParams(artefact: Artefact, options?: CypherParamsOptions): CypherQuery {
  return withParameters("create", artefact, options);
}

/**
 * Writes the statement of `toCypherMerge` with every value as a parameter, ready for the driver's `session.run(query)`.
 *
 * @example
 * ```ts
 * import { createArtefact, toCypherMergeParams } from "artefact-graph";
 *
 * const team = createArtefact({ nodes: { ada: { labels: ["Person"], properties: { age: 36 } } } }).unwrap();
 * const { text, parameters } = toCypherMergeParams(team, { integers: "number" });
 * console.log(text.split("\n").at(-1)); // => SET n0 += {age: $1}
 * console.log(parameters[1]); // => 36
 * ```
 */
export function toCypherMergeParams(artefact: Artefact, options?: CypherParamsOptions): CypherQuery {
  return withParameters("merge", artefact, options);
}

function asText(form: Form, artefact: Artefact, options?: WarningOptions): string {
  const source = requireArtefact(artefact);
  warnOfUnknownOptions(options, []);
  warnOfLostBytes(source, options);
  return statement(form, source, typedLiteral, options);
}

function withParameters(form: Form, artefact: Artefact, options?: CypherParamsOptions): CypherQuery {
  const source = requireArtefact(artefact);
  warnOfUnknownOptions(options, ["integers"]);
  const encode = encoder(options);
  if (encode.isJson) warnOfLostBytes(source, options);
  // Numbered parameters are stored as an array is; a million named ones would take several times as long.
  const parameters: Record<number, CypherParameter> = {};
  let next = 0;
  const parameter = (value: PropertyValue, type?: ValueType) => {
    const packed = pack(value, type, `$${next}`, encode);
    parameters[next++] = packed.value;
    return packed.expression;
  };
  return { text: statement(form, source, parameter, options), parameters };
}

function statement(form: Form, source: Artefact, value: WriteValue, options?: WarningOptions): string {
  const size = source.graph.nodes.length + source.graph.relationships.length;
  if (size === 0) return DO_NOTHING;
  warnOfLostCaptions(source, options);
  if (size > PRACTICAL_SIZE[form]) {
    options?.onWarning?.(
      withMessage(
        { code: "large_statement" },
        worded`One ${form.toUpperCase()} statement for ${size} nodes and relationships is slow to plan, and may fail; about ${PRACTICAL_SIZE[form]} is practical. Use ${hint('"artefact push", the Neo4j store or toCypherBatches', '"artefact push"')}.`,
      ),
    );
  }
  const writer = writerFor(source, value);
  return form === "create" ? create(writer) : merge(writer, value);
}

function writerFor(artefact: Artefact, value: WriteValue) {
  const graph = graphOf(artefact);
  const name = memoise(escapeName);
  const map = (values: Values, uuid?: string) => {
    const { properties } = values;
    const keys = Object.keys(properties);
    if (uuid !== undefined) keys.push("uuid");
    let text = "";
    for (const key of keys.sort()) {
      const written = key === "uuid" && uuid ? value(uuid) : value(properties[key], typeAt(values, key));
      text += `${text && ", "}${name(key)}: ${written}`;
    }
    return `{${text}}`;
  };
  return {
    graph,
    name,
    map,
    labels: labelWriter(artefact.baseLabel),
    variables: safeNames(graph.nodes, isSafeVariable),
  };
}

type Writer = ReturnType<typeof writerFor>;

function create({ graph, name, map, labels, variables }: Writer): string {
  const { nodes, relationships, topology } = graph;
  const patterns = new Clauses(",\n       ");
  for (let i = 0; i < nodes.length; i++) {
    patterns.add(`(${variables[i]}${labels(nodes[i].labels)} ${map(nodes[i], nodes[i].uuid)})`);
  }
  for (let r = 0; r < relationships.length; r++) {
    const { type, properties } = relationships[r];
    const detail = isEmpty(properties) ? name(type) : `${name(type)} ${map(relationships[r])}`;
    patterns.add(`(${variables[topology.from[r]]})-[:${detail}]->(${variables[topology.to[r]]})`);
  }
  return `CREATE ${patterns}`;
}

function merge({ graph, name, map, labels, variables }: Writer, value: WriteValue): string {
  const { nodes, relationships, topology } = graph;
  const clauses = new Clauses("\n");
  for (let i = 0; i < nodes.length; i++) {
    const { uuid, labels: own, properties } = nodes[i];
    const variable = variables[i];
    clauses.add(`MERGE (${variable} {uuid: ${value(uuid)}})`);
    if (labels(own) !== "") clauses.add(`SET ${variable}${labels(own)}`);
    if (!isEmpty(properties)) clauses.add(`SET ${variable} += ${map(nodes[i])}`);
  }
  const parallels = parallelsOf(graph);
  for (let r = 0; r < relationships.length; r++) {
    const { properties } = relationships[r];
    const type = name(relationships[r].type);
    const from = variables[topology.from[r]];
    const to = variables[topology.to[r]];
    const members = parallels.get(r);
    if (members) {
      if (members[0] !== r) continue;
      const wanted = wantedValues(members, relationships).map((each) => map(each));
      const isTyped = members.some((member) => relationships[member].types);
      clauses.add(parallelClause(from, type, to, `[${wanted.join(", ")}]`, isTyped));
    } else if (isEmpty(properties)) clauses.add(`MERGE (${from})-[:${type}]->(${to})`);
    else clauses.add(`MERGE (${from})-[r${r}:${type}]->(${to})\nSET r${r} += ${map(relationships[r])}`);
  }
  return clauses.toString();
}
