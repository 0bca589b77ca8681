import type { Node, Path, Relationship } from "neo4j-driver";
import type { CheckedGraph } from "../model/artefact.js";
import { seal } from "../model/artefact.js";
import { checked } from "../model/checks/checker.js";
import type { ArtefactOptions } from "../model/checks/details.js";
import { headerFrom } from "../model/checks/details.js";
import { checkGraph } from "../model/checks/validate.js";
import { identityOf } from "../model/identity.js";
import { StoreError } from "../model/results/errors.js";
import { describe, quote } from "../model/results/messages.js";
import type { Artefact, GraphNode } from "../model/types.js";
import { isRecord } from "../model/values/properties.js";
import { typedAt, ValuesBuilder } from "../model/values/values.js";
import { NODE_LABEL, RECORD_LABEL, SLOT } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import { ownKeys } from "./db-items.js";
import { contentHash, elementUuid, PULLED } from "./pulled.js";
import { adoptersOf } from "./records/queries.js";
import type { ValueReader } from "./values.js";
import { hasDriverMark } from "./values.js";

/** A node as the database has it, with the labels and properties of every artefact that holds it. */
export type StoredNode = Pick<GraphNode, "uuid" | "labels" | "properties" | "types">;

interface QueryResults {
  readonly nodes: Map<string, Node>;
  readonly relationships: Map<string, Relationship>;
  otherValues: number;
}

/** The nodes, relationships and paths that a query returns, as an artefact. */
export async function query(
  run: Run,
  text: string,
  parameters: Readonly<Record<string, unknown>>,
  details: ArtefactOptions,
  reader: ValueReader,
): Promise<Artefact> {
  const results = collect(await run(text, parameters));
  if (results.otherValues > 0) reader.warnings.add("values_ignored", `${results.otherValues} in all`);
  const ends = [...results.relationships.values()].flatMap((each) => [
    each.startNodeElementId,
    each.endNodeElementId,
  ]);
  const ids = [...new Set(ends)].filter((id) => !results.nodes.has(id));
  if (ids.length > 0)
    collect(await run("UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id RETURN n", { ids }), results);
  return seal(headerFrom(details, {}, { source: "neo4j" }), graphFrom(results, reader));
}

export async function fetchNode(run: Run, uuid: string, reader: ValueReader): Promise<StoredNode> {
  const known = (await adoptersOf(run, [uuid]))
    .flatMap(({ nodes }) => nodes)
    .find((node) => node.uuid === uuid);
  // The first search uses the index. The second scans the database, for a node that no artefact holds.
  for (const label of [`:${NODE_LABEL}`, ""]) {
    const rows = await run(`MATCH (n${label} {uuid: $uuid}) RETURN n LIMIT 1`, {
      uuid: known?.storedUuid ?? String(uuid),
    });
    const [node] = graphFrom(collect(rows), reader).nodes;
    if (!node) continue;
    const { labels, properties, types } = node;
    return Object.freeze({ uuid: known?.uuid ?? node.uuid, labels, properties, ...(types && { types }) });
  }
  throw new StoreError("not_found", `The database holds no node with the uuid ${describe(uuid)}.`);
}

/** Finds the nodes and relationships in rows, at any depth of lists, maps and paths, and adds them to `results`. */
function collect(
  rows: unknown[][],
  results: QueryResults = { nodes: new Map(), relationships: new Map(), otherValues: 0 },
): QueryResults {
  const visit = (value: unknown): void => {
    if (Array.isArray(value)) for (const item of value) visit(item);
    else if (isRecord(value)) visit(Object.values(value));
    else if (hasDriverMark<Node>(value, "__isNode__")) results.nodes.set(value.elementId, value);
    else if (hasDriverMark<Relationship>(value, "__isRelationship__"))
      results.relationships.set(value.elementId, value);
    else if (hasDriverMark<Path>(value, "__isPath__"))
      visit([value.start, value.segments.map((step) => [step.relationship, step.end])]);
    else if (value !== null) results.otherValues++;
  };
  visit(rows);
  return results;
}

function graphFrom(results: QueryResults, reader: ValueReader): CheckedGraph {
  const stored = [...results.nodes.values()].filter(({ labels }) => !labels.includes(RECORD_LABEL));
  const ids = new Map(stored.map(({ elementId }, i) => [elementId, `n${i}`]));
  const owners = uuidOwners(stored);
  const nodes = stored.map((node) => ({ id: ids.get(node.elementId), ...pulledNode(node, owners, reader) }));
  const relationships = [...results.relationships.values()]
    .filter((each) => ids.has(each.startNodeElementId) && ids.has(each.endNodeElementId))
    .map((each, r) => ({
      id: `r${r}`,
      type: each.type,
      fromId: ids.get(each.startNodeElementId),
      toId: ids.get(each.endNodeElementId),
      ...reader.values(each.properties, ownKeys(each.properties, SLOT)),
    }));
  return checked((check) => checkGraph(check, { nodes, relationships }, true));
}

/**
 * A stored node as an artefact has it. Its uuid comes from its property `uuid`, or else from its element id. If that
 * property is not the resulting uuid, it is kept as `sourceUuid`.
 */
function pulledNode(node: Node, owners: ReadonlyMap<string, Node>, reader: ValueReader) {
  const all = reader.allValues(node.properties);
  const property = typedAt(all, "uuid");
  const own = identityOf(property?.value);
  const uuid = own && owners.get(own) === node ? own : elementUuid(node.elementId, owners);
  const values = new ValuesBuilder(all).set("uuid", undefined);
  if (property && String(property.value).toLowerCase() !== uuid) {
    values.setUnderFreeKey("sourceUuid", property);
    reader.warnings.add("source_uuid", quote(String(property.value)));
  }
  return {
    uuid,
    labels: node.labels.filter((label) => label !== NODE_LABEL),
    ...values.build(),
    appearance: uuid === own ? undefined : { extra: { [PULLED]: contentHash(node.labels, all) } },
  };
}

/**
 * Decides which node keeps each uuid. If several have the same one, it is the node that artefacts hold, or else the one
 * with the lowest element id, so that the order of the results does not matter.
 */
function uuidOwners(nodes: readonly Node[]): Map<string, Node> {
  const rank = (node: Node) => (node.labels.includes(NODE_LABEL) ? "" : node.elementId);
  const owners = new Map<string, Node>();
  for (const node of nodes) {
    const uuid = identityOf(node.properties.uuid);
    const owner = uuid && owners.get(uuid);
    if (uuid && (!owner || rank(node) < rank(owner))) owners.set(uuid, node);
  }
  return owners;
}
