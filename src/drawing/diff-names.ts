import type { GraphNode } from "../model/types.js";
import { getOwn, valueText } from "../model/values/properties.js";
import { picturedNames } from "./pictured-names.js";

/** The nodes that a diff mentions. */
interface Mentions {
  readonly nodes: readonly { kind: string; node: GraphNode }[];
  readonly relationships: readonly { kind: string; from: GraphNode; to: GraphNode }[];
  /** All the nodes of the two versions, where they are known. */
  readonly versions?: Versions;
}

type Versions = Readonly<Record<"before" | "after", readonly GraphNode[]>>;

/** What a diff calls a node that has neither a name nor a label. */
export const NO_NAME = "(no name)";

/**
 * What a diff calls each node: its caption or `name`, or else what a picture of its version shows. That is never an
 * internal id, so a node may have no name.
 */
export function diffNames(diff: Mentions): (node: GraphNode) => string | undefined {
  const { before, after } = diff.versions ?? mentionedVersions(diff);
  const [inBefore, inAfter] = [picturedNames(before), picturedNames(after)];
  const removed = new Set(diff.nodes.flatMap(({ kind, node }) => (kind === "removed" ? node.uuid : [])));
  return (node) => {
    const own = node.appearance?.caption ?? valueText(getOwn(node.properties, "name") ?? "");
    return own.trim() ? own : (removed.has(node.uuid) ? inBefore : inAfter)(node)?.name;
  };
}

/** What a diagram of a diff writes on each node. Labels stand in for a name. */
export function diffCaptions(diff: Mentions): (node: GraphNode) => string {
  const nameOf = diffNames(diff);
  return (node) => nameOf(node) ?? (node.labels.join(" ") || NO_NAME);
}

function mentionedVersions({ nodes, relationships }: Mentions): Versions {
  const ends = relationships.flatMap(({ from, to }) => [from, to].map((node) => ({ kind: "end", node })));
  const all = [...new Map([...ends, ...nodes].map((entry) => [entry.node.uuid, entry])).values()];
  const without = (left: string) => all.flatMap(({ kind, node }) => (kind === left ? [] : node));
  return { before: without("added"), after: without("removed") };
}
