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
import { NODE, RECORD } from "../bookkeeping.js";
import type { Run } from "../connection.js";
import { elementUuid, isPulledFrom, PULLED } from "../pulled.js";
import type { DbNode } from "../snapshot.js";
import { AT_ELEMENT, eachRow, keyOf, type Snapshot } from "../snapshot.js";
import type { StoredProperties, ValueReader } from "../values.js";

/** Up to this many nodes outside any artefact are looked through on every write, whatever is written. */
const FEW = 10_000;
const IS_FOREIGN = `NOT n:${NODE} AND NOT n:${RECORD}`;

type Row = [elementId: string, labels: string[], raw: StoredProperties];

/**
 * For each node, the one that no artefact holds and that it is: pasted with its uuid, or the one it was pulled from.
 * It is "changed" if the node at the element id that it was pulled from may be that one, or may be another.
 */
export async function findPulled(
  run: Run,
  artefact: Artefact,
  nodes: readonly GraphNode[],
  foreignCount: number,
  reader: ValueReader,
): Promise<(DbNode | "changed" | undefined)[]> {
  if (nodes.length === 0) return [];
  const wasPulled =
    nodes.some(({ appearance }) => appearance?.extra?.[PULLED]) ||
    stepsOf(artefact).some(({ source }) => source === "neo4j");
  // The uuids of pulled nodes are hashes, which only this side can work out.
  const isThorough = wasPulled || foreignCount <= FEW;
  const [[rows]] = await run(
    `MATCH (n) WHERE ${IS_FOREIGN}${isThorough ? "" : " AND n.uuid IN $uuids"} RETURN collect([elementId(n), n.uuid])`,
    {
      uuids: isThorough
        ? []
        : nodes.flatMap(({ uuid, properties }) => [uuid, properties.sourceUuid ?? []].flat()),
    },
  );
  const byUuid = new Map<string, { elementId: string; isSure: boolean }>();
  for (const [elementId, uuid] of (rows as [string, unknown][]).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const own = identityOf(uuid);
    if (own && !byUuid.has(own)) byUuid.set(own, { elementId, isSure: true });
    else byUuid.set(elementUuid(elementId), { elementId, isSure: false });
  }

  const found = new Map<GraphNode, DbNode | "changed">();
  await eachRow(
    run,
    nodes.filter(({ uuid }) => byUuid.has(uuid)),
    ({ uuid }) => byUuid.get(uuid)?.elementId,
    [AT_ELEMENT, "elementId(n), labels(n), properties(n)"],
    (node, ...row: Row) => {
      const [, labels, raw] = row;
      if (byUuid.get(node.uuid)?.isSure || isPulledFrom(node, labels, reader.values(raw, Object.keys(raw)))) {
        found.set(node, adoptee(node, row));
      } else found.set(node, "changed");
    },
  );
  return nodes.map((node) => found.get(node));
}

/** For each node, the stored one with a label in common and the same values under these keys. */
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
    const byKey = new Map<string | undefined, GraphNode[]>();
    for (const node of labelled) addTo(byKey, matchKey(node, keys), node);
    const present = keys.map((key) => `n.${escapeName(key)} IS NOT NULL`).join(" AND ");
    // Text is compared trimmed and normalised, so only what is not text, or is among ours once it is, need be sent.
    const first = `n.${escapeName(keys[0])}`;
    const rows = await run(
      `MATCH (n:${escapeName(label)}) WHERE ${present}
         AND CASE WHEN ${first} IS :: STRING THEN normalize(trim(${first})) IN $texts ELSE true END
       RETURN elementId(n), labels(n), properties(n)`,
      { texts: [...byKey.keys()].map((key) => String(JSON.parse(key as string)[0])) },
    );
    for (const row of rows as Row[]) {
      const stored = makeNode("", "", [], reader.values(row[2], keys), null);
      for (const node of adopted.has(row[0]) ? [] : (byKey.get(matchKey(stored, keys)) ?? [])) {
        const candidate = adoptee(node, row);
        if (candidate.key === node.uuid || isFree(candidate)) candidates.get(node)?.set(row[0], candidate);
      }
    }
  }
  refuseAmbiguous(op, candidates);
  return nodes.map((node) => candidates.get(node)?.values().next().value);
}

function refuseAmbiguous(op: string, found: ReadonlyMap<GraphNode, ReadonlyMap<string, DbNode>>): void {
  const suitors = new Map<string, GraphNode[]>();
  for (const [node, matches] of found)
    for (const elementId of matches.keys()) addTo(suitors, elementId, node);
  const unsure = [...found].filter(
    ([, matches]) => matches.size > 1 || [...matches.keys()].some((id) => suitors.get(id)?.length !== 1),
  );
  if (unsure.length === 0) return;
  const candidates = unsure.map(([node]) => ({ side: 0, uuid: node.uuid, name: nodeName(node) }));
  const message = worded`Several nodes, here or in the database, fit one match: ${firstFew(candidates.map(({ name }) => quote(name)))}. ${hint("Match on more keys, or bind the right ones by uuid", "Give --match-on more keys")}.`;
  throw new OperationError(op, "ambiguous_binding", { candidates }, message);
}

/** A stored node that one of ours is to become. Its own `uuid` stays as it is, and is what it is found by. */
function adoptee(node: GraphNode, [elementId, labels, raw]: Row): DbNode {
  const key = raw.uuid === undefined ? node.uuid : keyOf(raw.uuid);
  if (key !== undefined)
    return {
      key,
      labels,
      raw,
      out: [],
      elementId: labels.includes(NODE) && raw.uuid !== undefined ? undefined : elementId,
    };
  throw new InvalidError([
    `graph.nodes: in the database, the property "uuid" of ${quote(nodeName(node))} is neither text nor an integer; rename it there`,
  ]);
}
