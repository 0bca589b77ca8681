import { type CheckedGraph, type Header, isSealed, makeNode, seal } from "../artefact.js";
import { uuidInNamespace, uuidV7 } from "../identity.js";
import { checkMetadata } from "../provenance.js";
import { InvalidError } from "../results/errors.js";
import { describe } from "../results/messages.js";
import { attempt, type Result } from "../results/result.js";
import type { Artefact } from "../types.js";
import { isRecord } from "../values/properties.js";
import { checkValues } from "./check-values.js";
import { type Checker, checked } from "./checker.js";
import { GraphBuilder } from "./graph-builder.js";

const FIELDS = ["uuid", "title", "description", "baseLabel", "style", "graph", "metadata", "appearance"];
const GRAPH_FIELDS = ["nodes", "relationships"];
const NODE_FIELDS = ["id", "uuid", "labels", "properties", "types", "position", "appearance"];
const RELATIONSHIP_FIELDS = ["id", "type", "fromId", "toId", "properties", "types", "appearance"];

/**
 * Checks whether any value, such as parsed JSON, is a valid artefact. The result holds a frozen artefact, or an error
 * that lists every fault. The value itself is not changed.
 *
 * @example
 * ```ts
 * import { createArtefact, validate } from "artefact-graph";
 *
 * const copy = JSON.parse(JSON.stringify(createArtefact({ title: "Pets" }).unwrap()));
 * console.log(validate(copy).unwrap().title); // => Pets
 * console.log(validate({ ...copy, title: 7 }).error.message); // => title: expected a string, found 7
 * ```
 */
export function validate(value: unknown): Result<Artefact, InvalidError> {
  return attempt(() => requireArtefact(value));
}

/**
 * Whether a value is a valid artefact. To learn why one is not, use `validate`.
 *
 * @example
 * ```ts
 * import { createArtefact, isArtefact } from "artefact-graph";
 *
 * console.log(isArtefact(createArtefact({}).unwrap())); // => true
 * console.log(isArtefact({ title: "Pets" })); // => false
 * ```
 */
export function isArtefact(value: unknown): value is Artefact {
  return validate(value).ok;
}

/** The artefact itself if this library made it, or else a checked copy. Every public function starts with this. */
export function requireArtefact(value: unknown): Artefact {
  if (isSealed(value)) return value;
  return checked((check) => {
    if (!isRecord(value)) {
      const isResult = typeof value === "object" && value !== null && "unwrap" in value;
      const found = isResult ? "a Result; pass its value, or call unwrap()" : describe(value);
      throw new InvalidError([`input: expected an artefact, found ${found}`]);
    }
    check.fields(value, FIELDS);
    const header = checkHeader(check, value);
    return seal(header, checkGraph(check, value.graph, false));
  });
}

export function checkHeader(check: Checker, value: Readonly<Record<string, unknown>>): Header {
  const text = (field: string) => (value[field] === null ? null : check.text(value[field], field));
  return {
    uuid: check.uuid(value.uuid),
    title: text("title"),
    description: text("description"),
    baseLabel: value.baseLabel === null ? null : check.name(value.baseLabel, "baseLabel"),
    style: text("style"),
    metadata: checkMetadata(check, value.metadata, "metadata"),
    appearance: check.appearance(value.appearance),
  };
}

/** Checks an explicit graph. With `fillIn`, what a caller may leave out gets its default. */
export function checkGraph(
  check: Checker,
  value: unknown,
  fillIn: boolean,
  namespace?: string,
): CheckedGraph {
  const mint = (id: unknown) => (namespace === undefined ? uuidV7() : uuidInNamespace(namespace, String(id)));
  const graph = check.fields(value, GRAPH_FIELDS, "graph") ? value : { nodes: [], relationships: [] };
  const given = (field: unknown, fallback: unknown) => (fillIn ? (field ?? fallback) : field);
  const nodes = check.items(given(graph.nodes, []), "graph.nodes");
  const relationships = check.items(given(graph.relationships, []), "graph.relationships");
  const builder = new GraphBuilder(check, nodes.length, relationships.length);

  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    check.enter("graph.nodes", i);
    if (!check.fields(node, NODE_FIELDS)) continue;
    builder.addNode(
      makeNode(
        check.name(node.id, "id"),
        check.uuid(node.uuid ?? (fillIn ? mint(node.id) : node.uuid)),
        check.labels(given(node.labels, [])),
        checkValues(check, given(node.properties, {}), node.types, "node"),
        check.position(given(node.position, null)),
        check.appearance(node.appearance),
      ),
    );
  }
  for (let i = 0; i < relationships.length; i++) {
    const relationship = relationships[i];
    check.enter("graph.relationships", i);
    if (!check.fields(relationship, RELATIONSHIP_FIELDS)) continue;
    builder.addRelationship(
      check.name(relationship.id, "id"),
      check.name(relationship.type, "type"),
      relationship.fromId,
      relationship.toId,
      checkValues(check, given(relationship.properties, {}), relationship.types, "relationship"),
      check.appearance(relationship.appearance),
    );
  }
  return builder.finish();
}
