import { nodeName } from "../../drawing/names.js";
import { escapeName } from "../../formats/cypher/escape.js";
import { makeNode } from "../../model/artefact.js";
import { addTo } from "../../model/collections.js";
import { identityOf } from "../../model/identity.js";
import { stepsOf } from "../../model/provenance.js";
import { InvalidError, OperationError } from "../../model/results/errors.js";
import { firstFew, quote } from "../../model/results/messages.js";
import { hint, worded } from "../../model/results/wording.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { matchKey } from "../../operations/join/match.js";
import { BY_ELEMENT_ID, eachRow } from "../batched-queries.js";
import { NODE_LABEL, RECORD_LABEL } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import type { DbNode } from "../db-items.js";
import { asStoredUuid } from "../db-items.js";
import { elementUuid, isPulledFrom, PULLED } from "../pulled.js";
import type { Snapshot } from "../snapshot.js";
import type { StoredProperties, ValueReader } from "../values.js";

// To adopt a stored node is to make it the counterpart of one of the artefact's, although the artefact did not create
// it. A foreign node is one that no artefact holds.

/** With up to this many foreign nodes, all their uuids are fetched, even for an artefact that shows no sign of a pull. */
const FULL_SCAN_LIMIT = 10_000;
const IS_FOREIGN = `NOT n:${NODE_LABEL} AND NOT n:${RECORD_LABEL}`;

type NodeRow = [elementId: string, labels: string[], raw: StoredProperties];

/**
 * For each node, finds the foreign node that has its uuid, or that it was pulled from. The answer is `"changed"` if
 * the node at that element id is no longer recognisable, since Neo4j may have given the id to another.
 */
export async function findPulled(
  run: Run,
  artefact: Artefact,
  nodes: readonly GraphNode[],
  foreignCount: number,
  reader: ValueReader,
): Promise<(DbNode | "changed" | undefined)[]> {
  if (nodes.length === 0) return [];
  // The uuid of a pulled node may be a hash, which the server cannot work out, and so cannot filter by.
  const needsAll = foreignCount <= FULL_SCAN_LIMIT || wasPulled(artefact, nodes);
  const foreign = await foreignNodesByUuid(run, needsAll ? undefined : nodes);
  const found = new Map<GraphNode, DbNode | "changed">();
  await eachRow(
    run,
    nodes.filter(({ uuid }) => foreign.has(uuid)),
    ({ uuid }) => foreign.get(uuid)?.elementId,
    [BY_ELEMENT_ID, "elementId(n), labels(n), properties(n)"],
    (node, ...row: NodeRow) => {
      const [, labels, raw] = row;
      const isSame = foreign.get(node.uuid)?.hasOwnUuid || isPulledFrom(node, labels, reader.allValues(raw));
      found.set(node, isSame ? asAdoptedBy(node, row) : "changed");
    },
  );
  return nodes.map((node) => found.get(node));
}

function wasPulled(artefact: Artefact, nodes: readonly GraphNode[]): boolean {
  return (
    nodes.some(({ appearance }) => appearance?.extra?.[PULLED]) ||
    stepsOf(artefact).some(({ source }) => source === "neo4j")
  );
}

/** Foreign nodes, by the uuid that a pull gives them. With `only`, it fetches just those with these nodes' uuids. */
async function foreignNodesByUuid(run: Run, only: readonly GraphNode[] | undefined) {
  const [[rows]] = await run(
    `MATCH (n) WHERE ${IS_FOREIGN}${only ? " AND n.uuid IN $uuids" : ""} RETURN collect([elementId(n), n.uuid])`,
    { uuids: only?.flatMap(({ uuid, properties }) => [uuid, properties.sourceUuid ?? []].flat()) ?? [] },
  );
  const byUuid = new Map<string, { elementId: string; hasOwnUuid: boolean }>();
  for (const [elementId, uuid] of (rows as [string, unknown][]).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const own = identityOf(uuid);
    if (own && !byUuid.has(own)) byUuid.set(own, { elementId, hasOwnUuid: true });
    else byUuid.set(elementUuid(elementId), { elementId, hasOwnUuid: false });
  }
  return byUuid;
}

/** For each node, finds the stored one with a label in common and the same values under these keys. */
export async function findMatches(
  run: Run,
  op: string,
  nodes: readonly GraphNode[],
  keys: readonly string[],
  snapshot: Snapshot,
  isFree: (node: DbNode) => boolean,
  reader: ValueReader,
): Promise<(DbNode | undefined)[]> {
  const byLabel = new Map<string, GraphNode[]>();
  for (const node of nodes)
    if (matchKey(node, keys)) for (const label of node.labels) addTo(byLabel, label, node);
  const adopted = new Set(Array.from(snapshot.nodes.values(), ({ elementId }) => elementId));
  const candidates = new Map<GraphNode, Map<string, DbNode>>(nodes.map((node) => [node, new Map()]));

  for (const [label, labelled] of byLabel) {
    for (const [node, row] of await matchesWithLabel(run, label, labelled, keys, reader)) {
      const [elementId] = row;
      if (adopted.has(elementId)) continue;
      const candidate = asAdoptedBy(node, row);
      if (candidate.storedUuid === node.uuid || isFree(candidate))
        candidates.get(node)?.set(elementId, candidate);
    }
  }
  refuseAmbiguous(op, candidates);
  return nodes.map((node) => candidates.get(node)?.values().next().value);
}

/** Every pair of one of these nodes and a stored node with this label that agree under the keys. */
async function matchesWithLabel(
  run: Run,
  label: string,
  nodes: readonly GraphNode[],
  keys: readonly string[],
  reader: ValueReader,
): Promise<[GraphNode, NodeRow][]> {
  const byValues = new Map<string | undefined, GraphNode[]>();
  for (const node of nodes) addTo(byValues, matchKey(node, keys), node);
  const hasAllKeys = keys.map((key) => `n.${escapeName(key)} IS NOT NULL`).join(" AND ");
  // The server only narrows the search, by the first key where that is text. `matchKey` makes the real comparison.
  const first = `n.${escapeName(keys[0])}`;
  const rows = await run(
    `MATCH (n:${escapeName(label)}) WHERE ${hasAllKeys}
       AND CASE WHEN ${first} IS :: STRING THEN normalize(trim(${first})) IN $texts ELSE true END
     RETURN elementId(n), labels(n), properties(n)`,
    { texts: [...byValues.keys()].map((values) => String(JSON.parse(values as string)[0])) },
  );
  return (rows as NodeRow[]).flatMap((row) => {
    const [, , raw] = row;
    const stored = makeNode("", "", [], reader.values(raw, keys), null);
    return (byValues.get(matchKey(stored, keys)) ?? []).map((node): [GraphNode, NodeRow] => [node, row]);
  });
}

/** Fails if one of our nodes matches several stored ones, or one stored node matches several of ours. */
function refuseAmbiguous(op: string, found: ReadonlyMap<GraphNode, ReadonlyMap<string, DbNode>>): void {
  const claimants = new Map<string, GraphNode[]>();
  for (const [node, matches] of found)
    for (const elementId of matches.keys()) addTo(claimants, elementId, node);
  const unsure = [...found].filter(
    ([, matches]) => matches.size > 1 || [...matches.keys()].some((id) => claimants.get(id)?.length !== 1),
  );
  if (unsure.length === 0) return;
  const candidates = unsure.map(([node]) => ({ side: 0, uuid: node.uuid, name: nodeName(node) }));
  const message = worded`Several nodes, here or in the database, fit one match: ${firstFew(candidates.map(({ name }) => quote(name)))}. ${hint("Match on more keys, or bind the right ones by uuid", "Give --match-on more keys")}.`;
  throw new OperationError(op, "ambiguous_binding", { candidates }, message);
}

/** The stored node that one of ours adopts. If it has a `uuid` of its own, it keeps that, and is found by it. */
function asAdoptedBy(node: GraphNode, [elementId, labels, raw]: NodeRow): DbNode {
  const storedUuid = raw.uuid === undefined ? node.uuid : asStoredUuid(raw.uuid);
  if (storedUuid === undefined) {
    throw new InvalidError([
      `graph.nodes: in the database, the property "uuid" of ${quote(nodeName(node))} is neither text nor an integer; rename it there`,
    ]);
  }
  const isIndexed = labels.includes(NODE_LABEL) && raw.uuid !== undefined;
  return { storedUuid, labels, raw, out: [], elementId: isIndexed ? undefined : elementId };
}
