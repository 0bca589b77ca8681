import type { Checker } from "../../model/checks/checker.js";
import { checked } from "../../model/checks/checker.js";
import { once } from "../../model/collections.js";
import type { InvalidError, ReadError } from "../../model/results/errors.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import type { Artefact } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";
import { refuseManyItems } from "../counts.js";
import { Unflattener } from "../foreign/attributes-in.js";
import type { InferringOptions } from "../foreign/build-artefact.js";
import { buildArtefact, infersTypes } from "../foreign/build-artefact.js";
import { markUndirected, ParsedGraph } from "../foreign/parsed-graph.js";
import { readJson } from "../json.js";
import { restoreNumbers } from "../json-numbers.js";
import type { TextInput } from "../text.js";
import { isTextInput, readText, refuseOversize } from "../text.js";
import { AttributedItems } from "./attributed-items.js";
import { networkData } from "./cytoscape.js";
import { PropertyItems } from "./property-items.js";
import { standardJson } from "./standard-json.js";
import type { Structure } from "./structure.js";
import { itemsIn, sizeOf, structureOf } from "./structure.js";
import type { Raw } from "./words.js";
import { endFieldsOf } from "./words.js";

const STRUCTURAL_FIELDS = ["graph", "attributes", "directed", "multigraph", "options"];

/**
 * Reads a graph in JSON, given as text, bytes or parsed data.
 *
 * It recognises what networkx, d3, graphology, Cytoscape and APOC write, and the lists of entities and relations that
 * language models write. For a drawing from arrows.app, use `fromArrows`.
 *
 * @example
 * ```ts
 * import { fromNodeLink } from "artefact-graph";
 *
 * const { graph } = fromNodeLink({
 *   nodes: [{ id: "Ada", age: 36 }, { id: "Bo" }],
 *   links: [{ source: "Ada", target: "Bo", type: "KNOWS" }],
 * }).unwrap();
 * console.log(graph.nodes[0].properties); // => { age: 36, name: 'Ada' }
 * console.log(graph.relationships[0].type); // => KNOWS
 * ```
 */
export function fromNodeLink(
  input: TextInput | object,
  options: InferringOptions = {},
): Result<Artefact, InvalidError | ReadError> {
  return attempt(() => {
    const parsed = new ParsedGraph();
    const inferTypes = infersTypes(options);
    const read = (data: unknown, json?: string) =>
      checked((check) => {
        const structure = checkedStructure(check, data);
        if (json !== undefined)
          restoreNumbers(
            json,
            data,
            false,
            (loss, path) => parsed.warnings.add(loss, path),
            valueHolders(structure),
          );
        readGraph(check, parsed, structure, inferTypes);
      });
    if (isTextInput(input)) {
      const text = readText(input, options);
      refuseOversize(text.length, "node-link");
      const json = standardJson(text, (word) => parsed.warnings.add("infinite_number", word));
      readJson(json, "node-link", (data) => read(data, json));
    } else read(input);
    return buildArtefact(parsed, "node_link", options, ["inferTypes"]);
  });
}

function checkedStructure(check: Checker, data: unknown): Structure {
  const structure = structureOf(data);
  if (!isRecord(data)) {
    if (!structure) check.expected('an object with "nodes", and "edges" or "links"', data);
  } else if (!structure) {
    check.items(data.nodes, "nodes");
    const list = data.edges === undefined && data.links !== undefined ? "links" : "edges";
    check.items(data[list], list);
  } else if (
    structure.dialect === "node-link" &&
    Array.isArray(structure.rest.links) &&
    structure.rest.links.length > 0
  )
    check.fail('there are "edges" too; keep one list', "links");
  check.throwIfFailed();
  return structure as Structure;
}

function readGraph(check: Checker, parsed: ParsedGraph, structure: Structure, inferTypes: boolean): void {
  refuseManyItems(sizeOf(structure));
  const unflattener = new Unflattener(parsed, (text) => text, inferTypes);
  const { rest, dialect } = structure;
  unflattener.graph(
    check.jsonObject(graphAttributes(dialect === "cytoscape" ? networkData(rest) : rest), "graph"),
  );
  const reader =
    dialect === "property graph"
      ? new PropertyItems(check, parsed, inferTypes, structure)
      : new AttributedItems(check, parsed, unflattener, structure);
  for (const [item, path, at] of itemsIn(structure.nodes)) {
    check.enter(path, at);
    reader.node(isRecord(item) ? item : { id: item }, at);
  }
  check.throwIfFailed();
  const isUndirected =
    rest.directed === false || (isRecord(rest.options) && rest.options.type === "undirected");
  for (const [item, path, at] of itemsIn(structure.edges)) {
    check.enter(path, at);
    if (!isRecord(item)) check.expected("an object", item);
    else {
      const relationship = reader.edge(item);
      if (relationship && (isUndirected || item.undirected === true)) markUndirected(relationship);
    }
  }
}

function graphAttributes(rest: Raw): Raw {
  const others = Object.entries(rest).filter(([key]) => !STRUCTURAL_FIELDS.includes(key));
  const own = [rest.graph, rest.attributes].filter(isRecord).flatMap((part) => Object.entries(part));
  return Object.fromEntries([...others, ...own]);
}

/** Tells which objects hold the values of a node or edge. */
function valueHolders({ dialect, nodes, edges }: Structure): (steps: unknown, holder: object) => boolean {
  const isPropertyGraph = dialect === "property graph";
  const parts = isPropertyGraph ? ["properties", "attributes"] : ["attributes", "data"];
  const holders = once(() => {
    const all = new Set<unknown>();
    for (const [item] of itemsIn([...nodes, ...edges])) {
      if (!isRecord(item)) continue;
      const ends = isPropertyGraph ? (endFieldsOf(item) ?? []).map((end) => item[end]).filter(isRecord) : [];
      for (const each of [item, ...ends]) {
        all.add(each);
        for (const part of parts) if (isRecord(each[part])) all.add(each[part]);
      }
    }
    return all;
  });
  return (_, holder) => holders().has(holder);
}
