import { nodeName } from "../../../drawing/names.js";
import { SHOWN_KEYS } from "../../../drawing/words.js";
import { type CheckedGraph, type Header, seal } from "../../../model/artefact.js";
import { checked } from "../../../model/checks/checker.js";
import { checkFields, FLAG, TEXT } from "../../../model/checks/rules.js";
import { checkGraph, checkHeader } from "../../../model/checks/validate.js";
import { addTo } from "../../../model/collections.js";
import { FreeIds } from "../../../model/graph/ids.js";
import { derivedUuid } from "../../../model/identity.js";
import { InvalidError } from "../../../model/results/errors.js";
import { describe, quote } from "../../../model/results/messages.js";
import type { Artefact, Relationship } from "../../../model/types.js";
import { isRecord } from "../../../model/values/properties.js";
import { jsonIn, refuseManyJsonValues } from "../../json.js";
import { restoreNumbers } from "../../json-numbers.js";
import { type Drawn, FORMAT } from "../comments.js";
import type { Flowchart } from "../parse/parser.js";
import { Edits } from "./edits.js";
import type { MermaidWarnings, Picture, PictureLink } from "./picture.js";

const DRAWN_RULES = {
  properties: SHOWN_KEYS,
  tidy: FLAG,
  groupBy: TEXT,
  madeDescription: TEXT,
};

/**
 * The artefact that lossless comments describe. Where someone has edited the picture since, the picture wins:
 * what it adds is added, what it lacks is gone, and a changed text is a new name, label or type.
 */
export function restore(
  chart: Flowchart,
  picture: Picture,
  namespace: string | undefined,
  warnings: MermaidWarnings,
): { header: Header; graph: CheckedGraph } {
  const { stored, keys, drawn } = readComments(chart, warnings);
  const edits = new Edits(stored.baseLabel, drawn, warnings, stored.graph.nodes);
  const unplaced = new Map(picture.nodes.map((node) => [node.key, node]));
  const idsByKey = new Map<string, string>();
  const nodes: object[] = [];

  for (const [i, node] of stored.graph.nodes.entries()) {
    const shown = unplaced.get(keys[i]);
    if (!shown) {
      warnings.add("stale_comment", `node ${quote(nodeName(node))}`);
      continue;
    }
    unplaced.delete(shown.key);
    idsByKey.set(shown.key, node.id);
    nodes.push(edits.node(node, shown));
  }
  const nodeIds = new FreeIds("n", stored.graph.nodes);
  const uuids = new Set(stored.graph.nodes.map((node) => node.uuid));
  for (const {
    key,
    labels,
    properties: { group, ...properties },
  } of unplaced.values()) {
    const id = nodeIds.take();
    idsByKey.set(key, id);
    const uuid = derivedUuid(namespace ?? stored.uuid, key, uuids);
    nodes.push({ id, uuid, labels, properties: { ...properties, [drawn.groupBy ?? "group"]: group } });
  }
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

function readComments(
  { comments, scanner }: Flowchart,
  warnings: MermaidWarnings,
): { stored: Artefact; keys: string[]; drawn: Drawn } {
  // The limits on JSON hold for all the comments together.
  refuseManyJsonValues(comments.map(({ json }) => json));
  const read = (wanted: string) =>
    comments
      .filter(({ about }) => about === wanted)
      .map(({ json, at }) => {
        const data = jsonIn(json);
        if (!isRecord(data))
          throw scanner.error("this lossless comment is damaged; restore it, or delete it", at);
        if (wanted !== "artefact") restoreNumbers(json, data, true, (loss, path) => warnings.add(loss, path));
        return data;
      });
  const [header, ...others] = read("artefact");
  if (typeof header?.format === "number" && header.format > FORMAT) {
    const problem = `the comments have format ${header.format}, and this version reads format ${FORMAT}; upgrade artefact-graph`;
    throw new InvalidError([`artefact.format: ${problem}`]);
  }
  if ((header?.format !== 1 && header?.format !== FORMAT) || others.length > 0) {
    throw scanner.error(
      `lossless comments need exactly one line "%% artefact: …" with format 1 or ${FORMAT}`,
      comments[0].at,
    );
  }
  const nodes = read("node");
  const graph = { nodes: nodes.map(({ as: _key, ...node }) => node), relationships: read("relationship") };
  // Someone who deletes a node and its comment may leave the comments of its relationships behind.
  const ids = new Set(nodes.map(({ id }) => id));
  graph.relationships = graph.relationships.filter(({ id, fromId, toId }) => {
    const hasEnds = ids.has(fromId) && ids.has(toId);
    if (!hasEnds) warnings.add("stale_comment", `relationship ${describe(id)}`);
    return hasEnds;
  });
  return {
    stored: checked((check) =>
      seal(
        checkHeader(check, { title: null, description: null, ...header }),
        checkGraph(check, graph, false),
      ),
    ),
    keys: nodes.map((node) => String(node.as)),
    drawn: checkFields(DRAWN_RULES, header.drawn ?? {}, "drawn"),
  };
}

/** Pairs comments with links: first those that read the same, then what is left between the same ends. */
function restoreRelationships(
  stored: readonly Relationship[],
  links: readonly PictureLink[],
  edits: Edits,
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
