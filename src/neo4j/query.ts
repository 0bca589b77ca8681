import type { Node, Path, Relationship } from "neo4j-driver";
import { type CheckedGraph, seal } from "../model/artefact.js";
import { checked } from "../model/checks/checker.js";
import { type ArtefactOptions, headerFrom } from "../model/checks/details.js";
import { checkGraph } from "../model/checks/validate.js";
import { identityOf } from "../model/identity.js";
import { StoreError } from "../model/results/errors.js";
import { describe, quote } from "../model/results/messages.js";
import type { Artefact, GraphNode } from "../model/types.js";
import { isRecord } from "../model/values/properties.js";
import { typedAt, ValuesBuilder } from "../model/values/values.js";
import { NODE, RECORD, SLOT } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import { contentMark, elementUuid, PULLED } from "./pulled.js";
import { adoptersOf } from "./records/queries.js";
import type { ValueReader } from "./values.js";

/** A node as the database has it, with the labels and properties of every artefact that holds it. */
export type StoredNode = Pick<GraphNode, "uuid" | "labels" | "properties" | "types">;

interface Found {
  readonly nodes: Map<string, Node>;
  readonly relationships: Map<string, Relationship>;
  others: number;
}

/** The nodes, relationships and paths that a query returns, as an artefact. */
export async function query(
  run: Run,
  text: string,
  parameters: Readonly<Record<string, unknown>>,
  details: ArtefactOptions,
  reader: ValueReader,
): Promise<Artefact> {
  const found = gather(await run(text, parameters));
  if (found.others > 0) reader.warnings.add("values_ignored", `${found.others} in all`);
  const ends = [...found.relationships.values()].flatMap((each) => [
    each.startNodeElementId,
    each.endNodeElementId,
  ]);
  const ids = [...new Set(ends)].filter((id) => !found.nodes.has(id));
  if (ids.length > 0)
    gather(await run("UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id RETURN n", { ids }), found);
  return seal(headerFrom(details, {}, { source: "neo4j" }), graphFrom(found, reader));
}

export async function fetchNode(run: Run, uuid: string, reader: ValueReader): Promise<StoredNode> {
  const known = (await adoptersOf(run, [uuid]))
    .flatMap(({ nodes }) => nodes)
    .find((node) => node.uuid === uuid);
  // The second search scans, and is for nodes that no write has adopted yet.
  for (const label of [`:${NODE}`, ""]) {
    const rows = await run(`MATCH (n${label} {uuid: $key}) RETURN n LIMIT 1`, {
      key: known?.key ?? String(uuid),
    });
    const [node] = graphFrom(gather(rows), reader).nodes;
    if (!node) continue;
    const { labels, properties, types } = node;
    return Object.freeze({ uuid: known?.uuid ?? node.uuid, labels, properties, ...(types && { types }) });
  }
  throw new StoreError("not_found", `The database holds no node with the uuid ${describe(uuid)}.`);
}

function gather(
  rows: unknown[][],
  found: Found = { nodes: new Map(), relationships: new Map(), others: 0 },
): Found {
  const visit = (value: unknown): void => {
    if (Array.isArray(value)) for (const item of value) visit(item);
    else if (isRecord(value)) visit(Object.values(value));
    else if (is<Node>(value, "__isNode__")) found.nodes.set(value.elementId, value);
    else if (is<Relationship>(value, "__isRelationship__")) found.relationships.set(value.elementId, value);
    else if (is<Path>(value, "__isPath__"))
      visit([value.start, value.segments.map((step) => [step.relationship, step.end])]);
    else if (value !== null) found.others++;
  };
  visit(rows);
  return found;
}

/** The driver marks its own types so. Its `isNode` and the like would tie this to one copy of the driver. */
function is<T>(value: unknown, mark: string): value is T {
  return typeof value === "object" && value !== null && mark in value;
}

function graphFrom(found: Found, reader: ValueReader): CheckedGraph {
  const values = (stored: Node | Relationship, hidden: (key: string) => boolean) =>
    reader.values(
      stored.properties,
      Object.keys(stored.properties).filter((key) => !hidden(key)),
    );
  const stored = [...found.nodes.values()].filter(({ labels }) => !labels.includes(RECORD));
  const ids = new Map(stored.map(({ elementId }, i) => [elementId, `n${i}`]));
  const owners = uuidOwners(stored);

  const nodes = stored.map((node) => {
    const all = values(node, () => false);
    const typed = typedAt(all, "uuid");
    const written = typed?.value;
    const rest = new ValuesBuilder(all).set("uuid", undefined);
    const own = identityOf(written);
    const uuid = own && owners.get(own) === node ? own : elementUuid(node.elementId, owners);
    if (typed && String(written).toLowerCase() !== uuid) {
      rest.setUnderFreeKey("sourceUuid", typed);
      reader.warnings.add("source_uuid", quote(String(written)));
    }
    return {
      id: ids.get(node.elementId),
      uuid,
      labels: node.labels.filter((label) => label !== NODE),
      ...rest.build(),
      appearance: uuid === own ? undefined : { extra: { [PULLED]: contentMark(node.labels, all) } },
    };
  });
  const relationships = [...found.relationships.values()]
    .filter((each) => ids.has(each.startNodeElementId) && ids.has(each.endNodeElementId))
    .map((each, r) => ({
      id: `r${r}`,
      type: each.type,
      fromId: ids.get(each.startNodeElementId),
      toId: ids.get(each.endNodeElementId),
      ...values(each, (key) => key === SLOT),
    }));
  return checked((check) => checkGraph(check, { nodes, relationships }, true));
}

/** Which node keeps each uuid. Among twins: the one that artefacts hold, or else the same one in any order. */
function uuidOwners(nodes: readonly Node[]): Map<string, Node> {
  const rank = (node: Node) => (node.labels.includes(NODE) ? "" : node.elementId);
  const owners = new Map<string, Node>();
  for (const node of nodes) {
    const uuid = identityOf(node.properties.uuid);
    const rival = uuid && owners.get(uuid);
    if (uuid && (!rival || rank(node) < rank(rival))) owners.set(uuid, node);
  }
  return owners;
}
