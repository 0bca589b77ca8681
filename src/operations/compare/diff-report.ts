import { UNTYPED } from "../../model/artefact.js";
import { count, shorten, visible } from "../../model/results/messages.js";
import type { Artefact, Binding, GraphNode, Relationship } from "../../model/types.js";
import { showTyped, type Typed } from "../../model/values/typed.js";
import type { Values } from "../../model/values/values.js";
import { keysOf, sameAt, typedAt } from "../../model/values/values.js";
import type { Diff } from "./diff.js";
import { type Changes, diff } from "./diff.js";

export const MARKS = { added: "+", removed: "-", changed: "~" } as const;
export type ChangeKind = keyof typeof MARKS;

/** A diff in words. Where a node is on both sides, it is given as it is after. */
export interface DiffReport {
  readonly summary: string;
  /** All the nodes on each side, among which a node without a name is told apart. */
  readonly versions?: Readonly<Record<"before" | "after", readonly GraphNode[]>>;
  readonly nodes: readonly { kind: ChangeKind; node: GraphNode; details: string[] }[];
  readonly relationships: readonly {
    kind: ChangeKind;
    from: GraphNode;
    type: string;
    to: GraphNode;
    details: string[];
  }[];
}

type Described = Values & Partial<Pick<GraphNode, "labels" | "appearance">>;

export function reportDiff(before: Artefact, after: Artefact, bindings: readonly Binding[]): DiffReport {
  const changes = diff(before, after, { bindings });
  const partners = new Map(bindings.map(({ uuidA, uuidB }) => [uuidA, uuidB]));
  const afterByUuid = new Map(after.graph.nodes.map((node) => [node.uuid, node]));
  const ends = {
    after: new Map(after.graph.nodes.map((node) => [node.id, node])),
    before: new Map(
      before.graph.nodes.map((node) => [
        node.id,
        afterByUuid.get(partners.get(node.uuid) ?? node.uuid) ?? node,
      ]),
    ),
  };
  const report = reportChanges(changes, ({ fromId, toId }, kind) => {
    const nodes = kind === "removed" ? ends.before : ends.after;
    return [nodes.get(fromId) as GraphNode, nodes.get(toId) as GraphNode];
  });
  return { ...report, versions: { before: before.graph.nodes, after: after.graph.nodes } };
}

export function reportChanges(
  changes: Diff,
  endsOf: (relationship: Relationship, kind: ChangeKind) => readonly [GraphNode, GraphNode],
): DiffReport {
  return {
    summary: summariseDiff(changes),
    nodes: describeChanges(changes.nodes).map(({ kind, item, details }) => ({ kind, node: item, details })),
    relationships: describeChanges<Relationship>(changes.relationships).map(({ kind, item, details }) => {
      const [from, to] = endsOf(item, kind);
      return { kind, from, type: item.type === UNTYPED ? "related" : item.type, to, details };
    }),
  };
}

/** How many things were added, removed and changed, in one sentence. */
export function summariseDiff({ nodes, relationships }: Diff): string {
  const parts = [summarise(nodes, "node"), summarise(relationships, "relationship")].filter(Boolean);
  return parts.length > 0 ? `${parts.join("; ")}.` : "No differences.";
}

/** Each item that differs, with the kind of its change and the details in words. */
export function describeChanges<T extends Described>({ added, removed, changed }: Changes<T>) {
  return [
    ...added.map((item) => ({ kind: "added" as const, item, details: listedValues(item) })),
    // Properties are all that tells parallel relationships apart.
    ...removed.map((item) => ({
      kind: "removed" as const,
      item,
      details: item.labels ? [] : listedValues(item),
    })),
    ...changed.map(({ before, after }) => ({
      kind: "changed" as const,
      item: after,
      details: differences(before, after),
    })),
  ];
}

/** An item's values, but for the name that a node is listed by. */
export function listedValues(item: Described): string[] {
  const { name } = item.properties;
  const isListedByName = item.labels !== undefined && (item.appearance?.caption ?? name) === name;
  return keysOf(item)
    .filter((key) => key !== "name" || !isListedByName)
    .map((key) => `${visible(key)}: ${show(typedAt(item, key))}`);
}

function differences(before: Described, after: Described): string[] {
  const aspects = ({ labels, appearance }: Described): Values => ({
    properties: labels ? { labels: labels.toSorted(), caption: appearance?.caption ?? "" } : {},
  });
  return [...changedValues(aspects(before), aspects(after)), ...changedValues(before, after)];
}

function changedValues(before: Values, after: Values): string[] {
  return keysOf(before, after)
    .filter((key) => !sameAt(before, after, key))
    .map((key) => `${visible(key)}: ${show(typedAt(before, key))} → ${show(typedAt(after, key))}`);
}

export function show(typed: Typed | undefined): string {
  return typed === undefined ? "(none)" : visible(shorten(showTyped(typed), 400));
}

function summarise(changes: Changes<unknown>, noun: string): string {
  return (Object.keys(MARKS) as ChangeKind[])
    .filter((kind) => changes[kind].length > 0)
    .map((kind, i) => `${i === 0 ? count(changes[kind].length, noun) : changes[kind].length} ${kind}`)
    .join(", ");
}
