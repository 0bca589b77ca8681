import { labelledName, nodeName } from "../../drawing/names.js";
import { graphOf, UNTYPED } from "../../model/artefact.js";
import { addTo } from "../../model/collections.js";
import type { Artefact } from "../../model/types.js";
import { showTyped, type Typed } from "../../model/values/typed.js";
import type { Values } from "../../model/values/values.js";
import { keysOf, typedAt } from "../../model/values/values.js";

/** What an artefact says, a fact to a line, for a text diff. Each relationship stands under the node it starts from. */
export function knowledgeLines(artefact: Artefact): string[] {
  const { nodes, relationships, topology } = graphOf(artefact);
  const facts = (values: Values, indent: string) =>
    keysOf(values)
      .sort()
      .map((key) => `${indent}${key}: ${showTyped(typedAt(values, key) as Typed)}`);
  const { provenance: _, ...metadata } = artefact.metadata;
  const { title, description, baseLabel } = artefact;
  const details = Object.entries({ ...metadata, title, description, "base label": baseLabel })
    .filter(([, value]) => value !== null)
    .map(([key, value]) => `# ${key}: ${JSON.stringify(value)}`);

  const outgoing = new Map<number, string[][]>();
  for (const [r, relationship] of relationships.entries()) {
    const type = relationship.type === UNTYPED ? "" : relationship.type;
    const lines = [`  -${type}-> ${nodeName(nodes[topology.to[r]])}`, ...facts(relationship, "      ")];
    addTo(outgoing, topology.from[r], lines);
  }
  return [
    ...details,
    ...nodes.flatMap((node, i) => [
      labelledName({ ...node, labels: node.labels.toSorted() }),
      ...facts(node, "  ").filter((line) => line !== `  name: ${JSON.stringify(nodeName(node))}`),
      ...(outgoing.get(i) ?? []).sort().flat(),
    ]),
  ];
}
