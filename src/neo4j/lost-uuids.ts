import { shownName } from "../drawing/names.js";
import { makeNode } from "../model/artefact.js";
import { addTo } from "../model/collections.js";
import type { GraphNode } from "../model/types.js";
import { NO_VALUES } from "../model/values/values.js";
import { matchUniquely } from "../operations/compare/lineage/match-nodes.js";
import { NODE } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import type { ArtefactRecord, Key } from "./records/record.js";
import type { Snapshot } from "./snapshot.js";
import { keyOf } from "./snapshot.js";
import type { StoredProperties } from "./values.js";
import { ValueReader } from "./values.js";

/** A stored node that some artefact wrote, and whose `uuid` has since been removed, as `SET n = {…}` does. */
export interface NodeWithoutUuid {
  readonly elementId: string;
  readonly labels: readonly string[];
  readonly raw: StoredProperties;
  /** Its relationships, each as its direction, its type and the key at its other end. */
  readonly links: readonly string[];
}

type Row = [elementId: string, labels: string[], raw: StoredProperties, links: [boolean, string, unknown][]];

/**
 * Finds the nodes of a record that only seem deleted, and adds them to the snapshot under their keys. One is ours if
 * it alone has the same labels and name, or the same labels and relationships. Gives the nodes without a uuid that
 * are left. `current` are the artefact's nodes, which stand in where a record has no values.
 */
export async function findLostNodes(
  run: Run,
  snapshot: Snapshot,
  record: ArtefactRecord,
  current: readonly GraphNode[] = [],
): Promise<NodeWithoutUuid[]> {
  const missing = [...record.nodes.keys()].filter((i) => !snapshot.nodes.has(record.nodes[i].key));
  const found = missing.length > 0 ? await nodesWithoutUuid(run) : [];
  if (found.length === 0) return [];

  const byUuid = new Map(current.map((node) => [node.uuid, node]));
  const links = linksIn(record, snapshot);
  const reader = new ValueReader(true);
  const ours = missing.map((i) => {
    const { uuid, labels, written, appearance } = record.nodes[i];
    const node = makeNode("", uuid, labels, written ?? byUuid.get(uuid) ?? NO_VALUES, null);
    return { labels, name: shownName(node) ?? appearance?.caption, links: links.get(i) ?? [] };
  });
  const wantedLabels = new Set(ours.flatMap(({ labels }) => labels));
  const theirs = found.map(({ labels, raw, links }) => ({
    labels: labels.filter((label) => wantedLabels.has(label)),
    name: shownName(makeNode("", "", [], reader.values(raw, Object.keys(raw)), null)),
    links,
  }));

  type Clues = (typeof theirs)[number] | (typeof ours)[number];
  const byName = ({ name }: Clues) => name;
  const byLinks = ({ links }: Clues) => (links.length > 0 ? links.toSorted().join("\0") : undefined);
  const left = new Set(found);
  for (const clueOf of [byName, byLinks]) {
    const keyed = (node: Clues, clue = clueOf(node)) =>
      clue && `${node.labels.toSorted().join("\0")}\0\0${clue}`;
    for (const [i, j] of matchUniquely(
      ours.map((node) => keyed(node)),
      theirs.map((node) => keyed(node)),
    )) {
      const { key } = record.nodes[missing[i]];
      if (!snapshot.nodes.has(key) && left.delete(found[j]))
        snapshot.nodes.set(key, { ...found[j], key, out: [] });
    }
  }
  return [...left];
}

async function nodesWithoutUuid(run: Run): Promise<NodeWithoutUuid[]> {
  const rows = await run(
    `MATCH (n:${NODE}) WHERE n.uuid IS NULL
     RETURN elementId(n), labels(n), properties(n), [(n)-[r]-(m:${NODE}) WHERE m.uuid IS NOT NULL | [startNode(r) = n, type(r), m.uuid]]`,
  );
  return (rows as Row[]).map(([elementId, labels, raw, links]) => ({
    elementId,
    labels,
    raw,
    links: links.map(([isOut, type, other]) => linkText(isOut, type, keyOf(other))),
  }));
}

/** For each node of a record, by its place there, its relationships to nodes that still have their uuids. */
function linksIn({ nodes, relationships }: ArtefactRecord, snapshot: Snapshot): Map<number, string[]> {
  const links = new Map<number, string[]>();
  for (const { from, to, type } of relationships) {
    if (snapshot.nodes.has(nodes[to].key)) addTo(links, from, linkText(true, type, nodes[to].key));
    if (snapshot.nodes.has(nodes[from].key)) addTo(links, to, linkText(false, type, nodes[from].key));
  }
  return links;
}

function linkText(isOut: boolean, type: string, other: Key | undefined): string {
  return JSON.stringify([isOut, type, other]);
}
