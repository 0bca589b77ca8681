import { spokenName } from "../../drawing/names.js";
import { spokenNames } from "../../drawing/pictured-names.js";
import { type CheckedGraph, graphOf, positionsByUuid } from "../../model/artefact.js";
import { checkValues, impliesType } from "../../model/checks/check-values.js";
import { checked } from "../../model/checks/checker.js";
import { checkExactFields, isTextList, rule, TEXT } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { addTo, lazily, memoise } from "../../model/collections.js";
import { OperationError } from "../../model/results/errors.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type { NamesIn } from "../../model/schema/define-schema.js";
import type {
  AnyArtefact,
  IfDefined,
  Infer,
  LabelOf,
  NodeOf,
  NodeWith,
  PropertiesWith,
  ValueAt,
} from "../../model/schema/typed-artefact.js";
import type { LabelsGiven, NoneIfEmpty } from "../../model/schema/typed-spec.js";
import type {
  Artefact,
  GraphNode,
  Properties,
  PropertyValue,
  ValueType,
  ValueTypes,
} from "../../model/types.js";
import { getOwn, isRecord, sameValue } from "../../model/values/properties.js";
import { sameAt } from "../../model/values/values.js";
import type { CheckedArtefact, CheckedNode } from "./check-schema.js";

/** What a node must have for `findNodes` to find it. It must have everything that is given. */
export interface NodeQuery<Label extends string = string, P = Properties, Types = ValueTypes> {
  /**
   * The name that pictures show: its caption, `name`, `title` or the like. A node without one is found by the
   * property that is shown instead, such as its `id`, and by its labels.
   */
  readonly name?: string;
  /** Labels that it must all have. The artefact's base label does not count. */
  readonly labels?: readonly Label[];
  /** Property values that it must all have. */
  readonly properties?: P;
  /** Value types that those properties must have. A property that is not named here is compared as a plain value. */
  readonly types?: Types;
}

type TypedQuery<Schema, Query> = QueryFor<LabelOf<Schema>, PropertiesWith<Schema, LabelsGiven<Query>>>;

type QueryFor<Label extends string, P> = NodeQuery<
  Label,
  NoneIfEmpty<{ readonly [Key in NamesIn<P>]?: NonNullable<ValueAt<P, Key>> }>,
  NoneIfEmpty<{ readonly [Key in NamesIn<P>]?: ValueType }>
>;

type LabelsWanted<Query> = Query extends { readonly labels: infer Labels }
  ? Labels extends readonly [""]
    ? []
    : Labels
  : [];

/** A node that has every label of a list. Of a list that may be empty, nothing is known. */
type NodeWithAll<Schema, Labels> = Labels extends readonly [infer First, ...infer Rest]
  ? NodeWith<Schema, First> &
      (Rest extends readonly [unknown, ...unknown[]] ? NodeWithAll<Schema, Rest> : unknown)
  : NodeOf<Schema>;

/** After `checkSchema` with a plain schema, only the first label of a query types its nodes. */
type NodeOfPlainSchema<Checked, Label extends string, Query> = Query extends {
  readonly labels: readonly [unknown, ...unknown[]];
}
  ? CheckedNode<Checked, Label>
  : GraphNode;

const RULES = {
  name: TEXT,
  labels: rule<readonly string[]>("a list of strings", isTextList),
  properties: rule<Properties>("an object", isRecord),
  types: rule<ValueTypes>("an object", isRecord),
};

const byLabel = lazily((nodes: readonly GraphNode[]) => {
  const index = new Map<string, GraphNode[]>();
  for (const node of nodes) for (const label of node.labels) addTo(index, label, node);
  return index;
});

const namesIn = lazily((nodes: readonly GraphNode[]) => {
  const nameOf = spokenNames(nodes);
  return (node: GraphNode) => new Set([nameOf(node), spokenName(node)]);
});

const byName = lazily((nodes: readonly GraphNode[]) => {
  const index = new Map<string, GraphNode[]>();
  for (const node of nodes) for (const name of namesIn(nodes)(node)) addTo(index, name, node);
  return index;
});

const byValue = lazily((nodes: readonly GraphNode[]) =>
  memoise((key: string) => {
    const index = new Map<unknown, GraphNode[]>();
    for (const node of nodes) {
      const value = getOwn(node.properties, key);
      if (value !== undefined) addTo(index, indexKey(value), node);
    }
    return index;
  }),
);

/**
 * Gives the node with this uuid, or undefined if there is none. A relationship's `fromId` and `toId` are not uuids, so
 * use `endsOf` to get its nodes.
 *
 * @example
 * ```ts
 * import { createArtefact, getNode, uuidFromName } from "artefact-graph";
 *
 * const uuid = uuidFromName("people/ada");
 * const team = createArtefact({ nodes: { ada: { uuid, properties: { name: "Ada" } } } }).unwrap();
 * console.log(getNode(team, uuid).properties.name); // => Ada
 * ```
 */
export function getNode<Schema = unknown>(
  artefact: AnyArtefact<Schema>,
  uuid: string,
): NodeOf<Schema> | undefined;
export function getNode(artefact: Artefact, uuid: string): GraphNode | undefined {
  const graph = graphOf(requireArtefact(artefact));
  const position = positionsByUuid(graph).get(uuid);
  return position === undefined ? undefined : graph.nodes[position];
}

/**
 * Finds the nodes that have the given name, and all the given labels and property values. They come in the graph's
 * order.
 *
 * @example
 * ```ts
 * import { findNodes, fromMermaid } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo] -->|WALKS| r[Dog · Rex]").unwrap();
 * const dogs = findNodes(team, { labels: ["Dog"] });
 * console.log(dogs.map((node) => node.properties.name)); // => [ 'Rex' ]
 * ```
 */
export function findNodes<
  Checked = unknown,
  // No label is empty, so this one stands for none.
  const Label extends string = "",
  Schema = unknown,
  const Query = { readonly labels: readonly [Label] },
>(
  artefact: AnyArtefact<Schema> & CheckedArtefact<Checked>,
  query?:
    | IfDefined<Schema, TypedQuery<Schema, Query>, NodeQuery>
    | Infer<Query>
    | Infer<Label, { readonly labels: readonly [Label, ...string[]] }>,
): IfDefined<Schema, NodeWithAll<Schema, LabelsWanted<Query>>, NodeOfPlainSchema<Checked, Label, Query>>[];
export function findNodes(artefact: Artefact, query: NodeQuery = {}): GraphNode[] {
  const { nodes } = requireArtefact(artefact).graph;
  const { name, labels = [], properties = {}, types = {} } = checkExactFields(RULES, query);
  const { values, typed } = splitByTyping(properties, types);
  const typedKeys = Object.keys(typed.properties);
  // Each index gives a list that holds every match, so only the shortest need be searched.
  const shortest = [
    ...(name === undefined ? [] : [byName(nodes).get(name) ?? []]),
    ...labels.map((label) => byLabel(nodes).get(label) ?? []),
    ...values.map(([key, value]) => byValue(nodes)(key).get(indexKey(value)) ?? []),
  ].reduce<readonly GraphNode[]>((best, list) => (list.length < best.length ? list : best), nodes);
  return shortest.filter(
    (node) =>
      (name === undefined || namesIn(nodes)(node).has(name)) &&
      labels.every((label) => node.labels.includes(label)) &&
      typedKeys.every((key) => sameAt(node, typed, key)) &&
      values.every(([key, value]) => sameValue(getOwn(node.properties, key), value)),
  );
}

/** A value with a type is compared by its meaning, so only the plain values can be found through an index. */
function splitByTyping(properties: Properties, types: ValueTypes) {
  const isTyped = (key: string) => Object.hasOwn(types, key) || impliesType(properties[key]);
  const entries = Object.entries(properties);
  const typedProperties = Object.fromEntries(entries.filter(([key]) => isTyped(key)));
  return {
    values: entries.filter(([key]) => !isTyped(key)),
    typed: checked((check) => checkValues(check, typedProperties, types, "node")),
  };
}

/** The positions of nodes that must be there. */
export function requireNodes(op: string, graph: CheckedGraph, wanted: readonly string[]): number[] {
  const positions = positionsByUuid(graph);
  const uuids = wanted.filter((uuid) => !positions.has(uuid));
  if (uuids.length > 0) throw unknownNodes(op, uuids);
  return wanted.map((uuid) => positions.get(uuid) as number);
}

export function unknownNodes(op: string, uuids: readonly string[]): Error {
  const message = `No node has the uuid ${firstFew(uuids.map((uuid) => quote(String(uuid))))}. findNodes finds one by its name, and endsOf the nodes of a relationship.`;
  return new OperationError(op, "unknown_node", { uuids }, message);
}

function indexKey(value: PropertyValue): unknown {
  return typeof value === "object" ? JSON.stringify(value) : value;
}
