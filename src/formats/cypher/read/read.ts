import { nameKey } from "../../../drawing/names.js";
import type { InvalidError, ReadError } from "../../../model/results/errors.js";
import type { Result } from "../../../model/results/result.js";
import { attempt } from "../../../model/results/result.js";
import type { Artefact } from "../../../model/types.js";
import { meaningOf } from "../../../model/values/typed.js";
import { ValuesBuilder } from "../../../model/values/values.js";
import { buildArtefact } from "../../foreign/build-artefact.js";
import { contentHash } from "../../foreign/content-hash.js";
import { ParsedGraph } from "../../foreign/parsed-graph.js";
import type { ImportOptions } from "../../import-options.js";
import type { TextInput } from "../../text.js";
import { errorAt, readWellFormed, withLineFeeds } from "../../text.js";
import type { ParameterOptions } from "./parameters.js";
import { checkParameters } from "./parameters.js";
import { parseScript } from "./parse/statements.js";
import type { Statement } from "./parse/syntax.js";
import { FIXED_UUID, Run } from "./run.js";
import type { ScriptGraph } from "./script-graph.js";
import type { Entity, Node } from "./values.js";
import { Refusal, typedOf } from "./values.js";

const ADVICE =
  'Where Neo4j takes this script, run it on a server, and read the graph with "artefact pull --query".';
/** The steps that any script may take, those for each of its characters, and the most, since a step can take memory. */
const STEPS = { free: 8_000_000, each: 20, most: 40_000_000 };

/** The options of `fromCypher`. */
export interface FromCypherOptions extends ImportOptions, ParameterOptions {}

/**
 * Reads a Cypher script that builds a graph, without a database. The result is the graph that the script would make in
 * an empty Neo4j database. A script that needs a server, such as one with `LOAD CSV`, gives an error with its line.
 *
 * @example
 * ```ts
 * import { fromCypher } from "artefact-graph";
 *
 * const script = "CREATE (:Person {name: $name})-[:KNOWS]->(:Person {name: 'Bo'})";
 * const { graph } = fromCypher(script, { parameters: { name: "Ada" } }).unwrap();
 * console.log(graph.nodes.map((node) => node.properties.name).join(", ")); // => Ada, Bo
 * ```
 */
export function fromCypher(
  input: TextInput,
  options: FromCypherOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const text = withLineFeeds(readWellFormed(input, "cypher", options));
    try {
      return read(text, options);
    } catch (error) {
      if (error instanceof Refusal)
        throw errorAt("cypher", text, error.at ?? 0, `${error.message.replace(/[^?]$/, "$&.")} ${ADVICE}`);
      throw error;
    }
  });
}

function read(text: string, options: FromCypherOptions): Artefact {
  const statements = parseScript(text, { parameters: checkParameters(options?.parameters) });
  const steps = Math.min(STEPS.free + STEPS.each * text.length, STEPS.most);
  const fixed = new Run(statements, { steps, isFixed: true });
  // A WITH that sorts or groups may undo the reversal of the matches, which would hide the order of a collected list.
  const reversals = statements.some(collects) ? (["all", "matches"] as const) : (["all"] as const);
  for (const reversed of fixed.firstChoice === undefined ? [] : reversals) {
    if (outline(new Run(statements, { steps, isFixed: true, reversed }).graph) !== outline(fixed.graph)) {
      throw new Refusal(
        "the graph depends on the order of the rows from here or later, which Neo4j does not promise",
        fixed.firstChoice,
      );
    }
  }
  // Identity comes from the run in which the clock stands still.
  const keys = keysOf(fixed.graph);
  const lasting = collect(fixed.graph, keys);
  const found =
    fixed.changing.size > 0
      ? collect(new Run(statements, { steps, isFixed: false }).graph, keys, fixed.graph)
      : lasting;
  for (const line of linesAt(text, fixed.misses)) found.warnings.add("no_match", line);
  for (const line of linesAt(text, fixed.changing)) found.warnings.add("changing_value", line);
  return buildArtefact(found, "cypher", options, ["parameters"], contentHash(lasting));
}

function collects({ clauses }: Statement): boolean {
  return clauses.some(
    (clause) =>
      clause.is === "with" &&
      clause.items.some(({ aggregates }) => aggregates.some(({ name }) => name === "collect")),
  );
}

function collect(graph: ScriptGraph, keys: ReadonlyMap<number, string>, fixed?: ScriptGraph): ParsedGraph {
  const found = new ParsedGraph();
  const random = new Set(
    [...(fixed?.nodes ?? [])]
      .filter((node) => isRandom(node.properties.get("uuid")))
      .map(({ serial }) => serial),
  );
  const made = new Map<Node, number>();
  for (const each of graph.nodes) {
    const node = found.add(keys.get(each.serial) ?? `#${each.serial}`);
    made.set(each, node.at);
    node.labels = [...each.labels];
    for (const [key, value] of each.properties) {
      if (key === "uuid") node.uuid = typeof value === "string" ? value : typedOf(value);
      else node.values.set(key, typedOf(value));
    }
    if (random.has(each.serial) && typeof node.uuid === "string") {
      node.values.setUnderFreeKey("sourceUuid", node.uuid);
      found.warnings.add("source_uuid", "randomUUID()");
      node.uuid = undefined;
    }
  }
  for (const { from, to, type, properties } of graph.links) {
    const { values } = found.link(made.get(from) as number, made.get(to) as number, type);
    for (const [key, value] of properties) values.set(key, typedOf(value));
  }
  return found;
}

/**
 * What stands for each node's id, chosen to outlast edits of the script: its first label with its `id` or name, or else
 * with its variable, or else with its first value. Stored uuids depend on this.
 */
function keysOf(graph: ScriptGraph): Map<number, string> {
  const keys = new Map<number, string>();
  const uses = new Map<string, number>();
  for (const { serial, labels, properties, variable } of graph.nodes) {
    const [label = ""] = labels;
    const values = new ValuesBuilder();
    for (const [key, value] of properties) if (!isRandom(value)) values.set(key, typedOf(value));
    const own = values.build().properties;
    const [first] = Object.keys(own);
    const telling =
      ["uuid", "id"].find((key) => Object.hasOwn(own, key)) ??
      nameKey({ properties: own }) ??
      (variable ? undefined : first);
    const key = JSON.stringify(telling === undefined ? [label, variable] : [label, telling, own[telling]]);
    const count = (uses.get(key) ?? 0) + 1;
    uses.set(key, count);
    keys.set(serial, count === 1 ? key : `${key}${count}`);
  }
  return keys;
}

/** A text that two graphs share if they say the same, in whatever order they were made. */
function outline({ nodes, links }: ScriptGraph): string {
  const valuesOf = ({ properties }: Entity) =>
    [...properties]
      .map(([key, value]) => JSON.stringify([key, isRandom(value) || meaningOf(typedOf(value))]))
      .sort();
  const said = new Map(
    [...nodes].map((node) => [node, JSON.stringify([[...node.labels].sort(), valuesOf(node)])]),
  );
  const sorted = [...said.values()].sort();
  const rank = new Map(sorted.map((text, i) => [text, i]));
  const end = (node: Node) => rank.get(said.get(node) as string);
  return [
    ...sorted,
    ...[...links]
      .map((link) => JSON.stringify([end(link.from), link.type, end(link.to), valuesOf(link)]))
      .sort(),
  ].join("\n");
}

function isRandom(value: unknown): boolean {
  return typeof value === "string" && value.includes(FIXED_UUID);
}

function linesAt(text: string, offsets: ReadonlySet<number>): Set<string> {
  const lines = new Set<string>();
  let [line, at] = [1, 0];
  for (const offset of [...offsets].sort((a, b) => a - b)) {
    for (; at < offset; at++) if (text[at] === "\n") line++;
    lines.add(`line ${line}`);
  }
  return lines;
}
