import { nodeName } from "../../../drawing/names.js";
import type { CheckedGraph, Header } from "../../../model/artefact.js";
import { checked } from "../../../model/checks/checker.js";
import { checkGraph } from "../../../model/checks/validate.js";
import { addTo } from "../../../model/collections.js";
import { FreeIds } from "../../../model/graph/ids.js";
import { derivedUuid } from "../../../model/identity.js";
import { quote } from "../../../model/results/messages.js";
import type { Relationship } from "../../../model/types.js";
import type { Flowchart } from "../parse/flowchart.js";
import type { StoredArtefact } from "./comments.js";
import { readComments } from "./comments.js";
import { PictureEdits } from "./edits.js";
import type { MermaidWarnings, Picture, PictureLink, PictureNode } from "./picture.js";

/**
 * The artefact that lossless comments describe. Where someone has edited the picture since, the picture wins:
 * what it adds is added, what it lacks is gone, and a changed text is a new name, label or type.
 */
export function readLossless(
  chart: Flowchart,
  picture: Picture,
  namespace: string | undefined,
  warnings: MermaidWarnings,
): { header: Header; graph: CheckedGraph } {
  const comments = readComments(chart, warnings);
  const { stored, drawn } = comments;
  const edits = new PictureEdits(stored.baseLabel, drawn, warnings, stored.graph.nodes);
  const { nodes, idsByKey } = restoreNodes(comments, picture.nodes, edits, namespace, warnings);
  const links = picture.links.map(({ from, type, to, edge }) => ({
    edge,
    from: idsByKey.get(from) as string,
    type,
    to: idsByKey.get(to) as string,
  }));
  const relationships = restoreRelationships(
    stored.graph.relationships,
    edits.withLoopsApart(links, stored.graph.relationships),
    edits,
    warnings,
  );
  const description = picture.description === drawn.madeDescription ? undefined : picture.description;
  return {
    header: {
      ...stored,
      title: picture.title ?? stored.title,
      description: description ?? stored.description,
    },
    graph: checked((check) => checkGraph(check, { nodes, relationships }, true)),
  };
}

/** Pairs comments with the picture's nodes by their Mermaid ids. A node without a comment is new. */
function restoreNodes(
  { stored, keys, drawn }: StoredArtefact,
  shownNodes: readonly PictureNode[],
  edits: PictureEdits,
  namespace: string | undefined,
  warnings: MermaidWarnings,
): { nodes: object[]; idsByKey: Map<string, string> } {
  const unpaired = new Map(shownNodes.map((node) => [node.key, node]));
  const idsByKey = new Map<string, string>();
  const nodes: object[] = [];
  for (const [i, node] of stored.graph.nodes.entries()) {
    const shown = unpaired.get(keys[i]);
    if (!shown) {
      warnings.add("stale_comment", `node ${quote(nodeName(node))}`);
      continue;
    }
    unpaired.delete(shown.key);
    idsByKey.set(shown.key, node.id);
    nodes.push(edits.node(node, shown));
  }

  const ids = new FreeIds("n", stored.graph.nodes);
  const uuids = new Set(stored.graph.nodes.map((node) => node.uuid));
  for (const { key, labels, properties } of unpaired.values()) {
    const { group, ...others } = properties;
    const id = ids.take();
    idsByKey.set(key, id);
    const uuid = derivedUuid(namespace ?? stored.uuid, key, uuids);
    nodes.push({ id, uuid, labels, properties: { ...others, [drawn.groupBy ?? "group"]: group } });
  }
  return { nodes, idsByKey };
}

/** Pairs comments with links: first those with the same ends and text, and then those with just the same ends. */
function restoreRelationships(
  stored: readonly Relationship[],
  links: readonly PictureLink[],
  edits: PictureEdits,
  warnings: MermaidWarnings,
): object[] {
  const unpaired = new Set(links);
  const restored: (Relationship | undefined)[] = new Array(stored.length);

  for (const sameText of [true, false]) {
    const key = (from: string, to: string, text: string) => JSON.stringify([from, to, sameText && text]);
    const waiting = new Map<string, PictureLink[]>();
    for (const link of [...unpaired].reverse()) addTo(waiting, key(link.from, link.to, link.type), link);
    for (const [r, relationship] of stored.entries()) {
      const link = restored[r]
        ? undefined
        : waiting.get(key(relationship.fromId, relationship.toId, edits.linkText(relationship)))?.pop();
      if (!link) continue;
      unpaired.delete(link);
      restored[r] = sameText ? relationship : edits.relationship(relationship, link.type);
    }
  }
  for (const [r, { id }] of stored.entries())
    if (!restored[r]) warnings.add("stale_comment", `relationship ${quote(id)}`);
  const ids = new FreeIds("r", stored);
  const added = Array.from(unpaired, ({ from, type, to }) => ({
    id: ids.take(),
    type,
    fromId: from,
    toId: to,
  }));
  return [...restored.filter((relationship) => relationship !== undefined), ...added];
}
