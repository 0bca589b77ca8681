import { chosenSettings } from "../../../drawing/app-style.js";
import { simplePositions } from "../../../drawing/layout.js";
import { graphOf } from "../../../model/artefact.js";
import type { Appearance, Artefact, GraphNode, JsonObject } from "../../../model/types.js";
import { isRecord } from "../../../model/values/properties.js";
import type { Form } from "../form.js";
import { FORMAT } from "../form.js";
import { chooseDetailsNodes, detailsToEmbed } from "../write/details.js";
import type { OutputObject } from "../write/items.js";
import { ItemWriter } from "../write/items.js";
import { topLevel } from "../write/top-level.js";
import { type Hash, nodeIds, relationshipIds } from "./ids.js";

/** The few choices that the normal form leaves open. A file keeps them from one version to the next. */
export interface FileConventions {
  /** The uuids of the nodes that hold the details. Choosing others would change lines that no one edited. */
  readonly detailsNodes: readonly string[];
  readonly nameMayBeCaption: (node: GraphNode) => boolean;
  readonly lineEnd: string;
}

export const NEW_FILE: FileConventions = { detailsNodes: [], nameMayBeCaption: () => true, lineEnd: "\n" };

/**
 * Writes the drawing form, laid out so that git can merge it safely as text. Each id is derived from its item, and so
 * means the same on every branch. Each item has a line of its own, in the order of the ids, which scatters new items
 * through the file. The blank line between two items lets git merge changes to both.
 */
export function writeNormalForm(
  given: Artefact,
  form: Form,
  conventions: FileConventions,
  hash?: Hash,
): string {
  const graph = graphOf(given);
  const { provenance, ...metadata } = given.metadata;
  const artefact: Artefact = {
    ...given,
    metadata: { ...sorted(metadata), provenance },
    appearance: sortedAppearance({ ...given.appearance, style: chosenSettings(given.appearance?.style) }),
  };
  const writer = new ItemWriter(form, artefact.baseLabel, true);
  const [idsOfNodes, idsOfRelationships, positions] = [
    nodeIds(graph, hash),
    relationshipIds(graph, hash),
    simplePositions(graph),
  ];
  const detailsNodes = detailsNodesFor(graph.nodes, conventions);
  const details = detailsToEmbed(artefact, form);

  const nodes = graph.nodes.map((node, i) => {
    const { x, y } = positions[i];
    return writer.node(
      { ...node, id: idsOfNodes[i], appearance: sortedAppearance(node.appearance) },
      { x, y },
      {
        isStamped: true,
        nameMayBeCaption: conventions.nameMayBeCaption(node),
        details: detailsNodes.has(node.uuid) ? details : undefined,
      },
    );
  });
  const relationships = graph.relationships.map((relationship, r) =>
    writer.relationship({
      ...relationship,
      id: idsOfRelationships[r],
      fromId: idsOfNodes[graph.topology.from[r]],
      toId: idsOfNodes[graph.topology.to[r]],
      appearance: sortedAppearance(relationship.appearance),
    }),
  );
  const { artefact: own, ...fields } = topLevel(
    artefact,
    form,
    FORMAT,
    { nodes, relationships },
    sorted(writer.ownBaseLabel),
  );
  // People work in this file, so `-o` must never take it for output that can be made again.
  return laidOut({ ...fields, artefact: { ...(own as OutputObject), edited: true } }).replaceAll(
    "\n",
    conventions.lineEnd,
  );
}

/** The uuids of the nodes that are to hold the details, once a file with these conventions has these nodes. */
export function detailsNodesFor(nodes: readonly GraphNode[], { detailsNodes }: FileConventions): Set<string> {
  const present = new Set(nodes.map(({ uuid }) => uuid));
  return chooseDetailsNodes(
    nodes,
    detailsNodes.filter((uuid) => present.has(uuid)),
  );
}

function laidOut(document: OutputObject): string {
  const fields = Object.entries(document).filter(([, value]) => value !== undefined);
  // The normal form is recognised by `uuid` on its first line, but an object lists keys that are whole numbers first.
  const ordered = [...fields.filter(([key]) => key === "uuid"), ...fields.filter(([key]) => key !== "uuid")];
  const lines = ordered.map(([key, value]) => `  ${member(key, fieldText(key, value))}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** Each node, relationship and style setting gets a line of its own. Any other field takes one line in all. */
function fieldText(key: string, value: unknown): string {
  if (key === "nodes" || key === "relationships") {
    const items = (value as { id: string }[]).toSorted((a, b) => (a.id < b.id ? -1 : 1));
    const lines = items.map((item) => JSON.stringify(item));
    return block("[", lines, "]");
  }
  if (key === "style") {
    const settings = Object.entries(value as OutputObject);
    const lines = settings.map(([name, setting]) => member(name, JSON.stringify(setting)));
    return block("{", lines, "}");
  }
  return JSON.stringify(value);
}

function block(open: string, lines: readonly string[], close: string): string {
  return lines.length === 0 ? open + close : `${open}\n    ${lines.join(",\n\n    ")}\n  ${close}`;
}

function member(key: string, json: string): string {
  return `${JSON.stringify(key)}: ${json}`;
}

function sortedAppearance(appearance: Appearance | undefined): Appearance | undefined {
  const { caption, style, extra } = appearance ?? {};
  return appearance && { caption, style: sorted(style), extra: sorted(extra) };
}

/** JSON with its keys in order at every level, since editors differ in the order that they save them in. */
function sorted<T extends JsonObject | undefined>(json: T): T {
  const sort = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(sort);
    if (!isRecord(value)) return value;
    return Object.fromEntries(
      Object.keys(value)
        .sort()
        .map((key) => [key, sort(value[key])]),
    );
  };
  return sort(json) as T;
}
