import { type CheckedGraph, UNTYPED } from "../model/artefact.js";
import { shorten } from "../model/results/messages.js";
import { nodeName } from "./names.js";

const LONGEST = 1000;
const LONGEST_NAME = 80;

/** A graph in sentences, for a screen reader: its relationships, then the nodes that have none. */
export function describeGraph(
  { nodes, relationships, topology: { from, to } }: CheckedGraph,
  nameOf = nodeName,
): string {
  const spoken = (text: string) => shorten(text, LONGEST_NAME).replace(/\s+/g, " ").trim();
  const name = (node: number) => spoken(nameOf(nodes[node]));
  const related = new Set(from);
  for (const node of to) related.add(node);
  const alone = [...nodes.keys()].filter((node) => !related.has(node));

  const total = relationships.length + alone.length;
  let text = "";
  for (let i = 0; i < total; i++) {
    const type = relationships[i]?.type;
    const sentence =
      type === undefined
        ? `${name(alone[i - relationships.length])}. `
        : `${name(from[i])} ${type === UNTYPED ? "is related to" : spoken(type)} ${name(to[i])}. `;
    if (text.length + sentence.length > LONGEST - 20) return `${text}And ${total - i} more.`;
    text += sentence;
  }
  return text.trim() || "An empty graph.";
}
