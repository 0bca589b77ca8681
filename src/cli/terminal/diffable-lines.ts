import { shownName } from "../../drawing/names.js";
import { graphOf, UNTYPED } from "../../model/artefact.js";
import { addTo } from "../../model/collections.js";
import { fingerprint } from "../../model/identity.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { showTyped, type Typed } from "../../model/values/typed.js";
import type { Values } from "../../model/values/values.js";
import { keysOf, typedAt } from "../../model/values/values.js";
import { sourceOfKey } from "../../operations/compare/import/memory.js";
import { withoutBlankNodes } from "../../operations/compare/lineage/app-changes.js";
import { matchNodes } from "../../operations/compare/lineage/match-nodes.js";

/**
 * What an artefact says, a fact to a line, for a text diff. Each relationship stands under the node it starts from.
 * No id shows, and the order is by what nodes say, so neither arrows.app nor `fmt` changes a line. A node that `earlier`
 * has too takes the place that it has there, whatever it says now.
 */
export function diffableLines(artefact: Artefact, earlier?: Artefact): string[] {
  const { graph, blocks } = describeNodes(artefact);
  const before = earlier && describeNodes(earlier);
  const origins = before && matchNodes(before.graph, graph).origins;
  const placed = blocks.map((lines, i) => ({
    lines,
    key: (before?.blocks[origins?.[i] ?? -1] ?? lines).join("\n"),
  }));
  placed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
  return [...detailLines(artefact), ...placed.flatMap(({ lines }) => lines)];
}

function detailLines({ title, description, baseLabel, metadata, appearance }: Artefact): string[] {
  const { provenance: _, ...own } = metadata;
  const others = Object.entries({ ...appearance?.extra, ...own }).sort(([a], [b]) => (a < b ? -1 : 1));
  return [...others, ...Object.entries({ title, description, "base label": baseLabel })]
    .filter(([, value]) => value !== null)
    .map(([key, value]) => {
      const source = sourceOfKey(key);
      return source === undefined
        ? `# ${key}: ${JSON.stringify(value)}`
        : `# imported ${source}: version ${fingerprint(value).slice(0, 8)}`;
    });
}

function describeNodes(artefact: Artefact) {
  const graph = withoutBlankNodes(graphOf(artefact));
  const { nodes, relationships, topology } = graph;
  const outgoing = new Map<number, string[][]>();
  for (const [r, relationship] of relationships.entries()) {
    const type = relationship.type === UNTYPED ? "" : relationship.type;
    const end = nodes[topology.to[r]];
    addTo(outgoing, topology.from[r], [
      `  -${type}-> ${shownName(end) ?? heading(end)}`,
      ...facts(relationship, "      "),
    ]);
  }
  const blocks = nodes.map((node, i) => [
    heading(node),
    ...facts(node, "  ").filter((line) => line !== `  name: ${JSON.stringify(shownName(node))}`),
    ...(outgoing.get(i) ?? []).sort().flat(),
  ]);
  return { graph, blocks };
}

function heading(node: GraphNode): string {
  const labels = node.labels.length > 0 ? `(${node.labels.toSorted().join(", ")})` : undefined;
  return [shownName(node), labels].filter(Boolean).join(" ") || "(no name)";
}

function facts(values: Values, indent: string): string[] {
  return keysOf(values)
    .sort()
    .map((key) => `${indent}${key}: ${showTyped(typedAt(values, key) as Typed)}`);
}
