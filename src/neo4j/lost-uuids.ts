import { shownName } from "../drawing/names.js";
import { makeNode } from "../model/artefact.js";
import { addTo } from "../model/collections.js";
import type { GraphNode } from "../model/types.js";
import { NO_VALUES } from "../model/values/values.js";
import { matchUniquely } from "../operations/compare/lineage/match-nodes.js";
import { NODE_LABEL } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import { asStoredUuid } from "./db-items.js";
import type { ArtefactRecord, StoredUuid } from "./records/record.js";
import type { Snapshot } from "./snapshot.js";
import type { StoredProperties } from "./values.js";
import { ValueReader } from "./values.js";

/** A stored node that some artefact wrote, and whose `uuid` has since been removed, as `SET n = {…}` does. */
export interface NodeWithoutUuid {
  readonly elementId: string;
  readonly labels: readonly string[];
  readonly raw: StoredProperties;
  /** Its relationships, each as the text that `neighbourText` gives. */
  readonly neighbours: readonly string[];
}

/** What a node can still be recognised by when it has no uuid. */
interface Features {
  readonly labels: readonly string[];
  readonly name: string | undefined;
  readonly neighbours: readonly string[];
}

/**
 * Finds the nodes of a record that seem to be deleted but have only lost their uuids, and adds them to the snapshot.
 * A node is recognised if it alone has the same labels and name, or else the same labels and relationships. It returns
 * the nodes without a uuid that were not recognised. `current` are the artefact's nodes, which supply the names where
 * the record has no values.
 */
export async function findLostNodes(
  run: Run,
  snapshot: Snapshot,
  record: ArtefactRecord,
  current: readonly GraphNode[] = [],
): Promise<NodeWithoutUuid[]> {
  const missing = [...record.nodes.keys()].filter((i) => !snapshot.nodes.has(record.nodes[i].storedUuid));
  const candidates = missing.length > 0 ? await nodesWithoutUuid(run) : [];
  if (candidates.length === 0) return [];

  const ours = featuresOfRecorded(record, missing, snapshot, current);
  const theirs = featuresOfStored(candidates, new Set(ours.flatMap(({ labels }) => labels)));
  const unrecognised = new Set(candidates);
  for (const signature of [labelsAndName, labelsAndNeighbours]) {
    for (const [i, j] of matchUniquely(ours.map(signature), theirs.map(signature))) {
      const { storedUuid } = record.nodes[missing[i]];
      if (!snapshot.nodes.has(storedUuid) && unrecognised.delete(candidates[j]))
        snapshot.nodes.set(storedUuid, { ...candidates[j], storedUuid, out: [] });
    }
  }
  return [...unrecognised];
}

type LostNodeRow = [
  elementId: string,
  labels: string[],
  raw: StoredProperties,
  neighbours: [isOut: boolean, type: string, uuid: unknown][],
];

async function nodesWithoutUuid(run: Run): Promise<NodeWithoutUuid[]> {
  const rows = await run(
    `MATCH (n:${NODE_LABEL}) WHERE n.uuid IS NULL
     RETURN elementId(n), labels(n), properties(n), [(n)-[r]-(m:${NODE_LABEL}) WHERE m.uuid IS NOT NULL | [startNode(r) = n, type(r), m.uuid]]`,
  );
  return (rows as LostNodeRow[]).map(([elementId, labels, raw, neighbours]) => ({
    elementId,
    labels,
    raw,
    neighbours: neighbours.map(([isOut, type, uuid]) => neighbourText(isOut, type, asStoredUuid(uuid))),
  }));
}

function featuresOfRecorded(
  record: ArtefactRecord,
  indexes: readonly number[],
  snapshot: Snapshot,
  current: readonly GraphNode[],
): Features[] {
  const byUuid = new Map(current.map((node) => [node.uuid, node]));
  const neighbours = neighboursIn(record, snapshot);
  return indexes.map((i) => {
    const { uuid, labels, written, appearance } = record.nodes[i];
    const node = makeNode("", uuid, labels, written ?? byUuid.get(uuid) ?? NO_VALUES, null);
    return { labels, name: shownName(node) ?? appearance?.caption, neighbours: neighbours.get(i) ?? [] };
  });
}

/** Only `knownLabels` count, so that a label which was added in the database does not hide a node. */
function featuresOfStored(nodes: readonly NodeWithoutUuid[], knownLabels: ReadonlySet<string>): Features[] {
  const reader = new ValueReader(true);
  return nodes.map(({ labels, raw, neighbours }) => ({
    labels: labels.filter((label) => knownLabels.has(label)),
    name: shownName(makeNode("", "", [], reader.allValues(raw), null)),
    neighbours,
  }));
}

function labelsAndName({ labels, name }: Features): string | undefined {
  return name && withLabels(labels, name);
}

function labelsAndNeighbours({ labels, neighbours }: Features): string | undefined {
  return neighbours.length > 0 ? withLabels(labels, neighbours.toSorted().join("\0")) : undefined;
}

function withLabels(labels: readonly string[], text: string): string {
  return `${labels.toSorted().join("\0")}\0\0${text}`;
}

/** For each node of a record, by its index there, its relationships to nodes that still have their uuids. */
function neighboursIn({ nodes, relationships }: ArtefactRecord, snapshot: Snapshot): Map<number, string[]> {
  const neighbours = new Map<number, string[]>();
  for (const { from, to, type } of relationships) {
    const [fromUuid, toUuid] = [nodes[from].storedUuid, nodes[to].storedUuid];
    if (snapshot.nodes.has(toUuid)) addTo(neighbours, from, neighbourText(true, type, toUuid));
    if (snapshot.nodes.has(fromUuid)) addTo(neighbours, to, neighbourText(false, type, fromUuid));
  }
  return neighbours;
}

/** A relationship as one of its ends sees it: its direction, its type and the uuid at its other end. */
function neighbourText(isOut: boolean, type: string, other: StoredUuid | undefined): string {
  return JSON.stringify([isOut, type, other]);
}
