import { type CheckedGraph, makeNode } from "../artefact.js";
import { uuidInNamespace, uuidV7 } from "../identity.js";
import { describe, quote } from "../results/messages.js";
import type {
  AnyProperties,
  Appearance,
  GraphNode,
  Position,
  PropertiesInput,
  ValueTypes,
} from "../types.js";
import { isRecord } from "../values/properties.js";
import { checkValues } from "./check-values.js";
import type { Checker } from "./checker.js";
import { GraphBuilder } from "./graph-builder.js";

/** A node as a caller writes it. Without a `uuid` it gets a new one. */
export interface NodeSpec<P = PropertiesInput> {
  readonly uuid?: string;
  readonly labels?: readonly string[];
  readonly properties?: P;
  readonly types?: ValueTypes;
  readonly position?: Position | null;
  readonly appearance?: Appearance;
}

/** A relationship as a caller writes it, between two node keys. */
export interface RelationshipSpec<Key extends string = string, P = PropertiesInput> {
  readonly from: Key;
  readonly type: string;
  readonly to: Key;
  readonly properties?: P;
  readonly types?: ValueTypes;
  readonly appearance?: Appearance;
}

/** Nodes by key, as a record or a list, and relationships between those keys. */
export interface InlineGraph<Key extends string = string, Node = NodeSpec, Links = Relationships<Key>> {
  readonly nodes?: { readonly [K in Key]: Node } | readonly (Node & { readonly key: Key })[];
  readonly relationships?: Links;
}

export type Relationships<Key extends string, P = PropertiesInput> = readonly RelationshipSpec<
  NoInfer<Key>,
  P
>[];

/** The ends of a caller's relationships, one by one, as they were written. */
export type Ends = readonly { readonly from: string; readonly to: string }[];

/** A literal end must be a key. One that is only known to be a `string` may name a node that was spread in. */
export type KeyFor<Given extends string, Key> =
  Record<never, never> extends Record<Given, true> ? string : Key;

type WithEnds<Given extends Ends, Key extends string> = {
  readonly [I in keyof Given]: Omit<RelationshipSpec<string, AnyProperties>, "from" | "to"> & {
    readonly from: KeyFor<Given[I]["from"], Key>;
    readonly to: KeyFor<Given[I]["to"], Key>;
  };
};

/** What `createArtefact` and `graft` take as relationships. `Given` is only there to be inferred. */
export type GivenRelationships<Given extends Ends, Key extends string> =
  Relationships<Key, AnyProperties> | ([Given] extends [never] ? Given : NoInfer<WithEnds<Given, Key>>);

export interface KeyedNode {
  readonly key: string;
  /** Its key or index in the caller's `nodes`. */
  readonly place: string | number;
  readonly spec: Readonly<Record<string, unknown>>;
}

const NODE_FIELDS = ["uuid", "labels", "properties", "types", "position", "appearance"];
export const LISTED_NODE_FIELDS = ["key", ...NODE_FIELDS];
export const RELATIONSHIP_FIELDS = ["from", "type", "to", "properties", "types", "appearance"];

/** The caller's nodes in one form, whether they came as a record or as a list. */
export function keyedNodes(check: Checker, nodes: unknown = []): KeyedNode[] {
  const isList = Array.isArray(nodes);
  if (!isList && !isRecord(nodes)) {
    check.expected("a record of nodes by key, or a list of nodes that each have a key", nodes, "nodes");
    return [];
  }
  const keyed: KeyedNode[] = [];
  for (const [place, spec] of isList ? nodes.entries() : Object.entries(nodes)) {
    check.enter("nodes", place);
    if (!check.fields(spec, isList ? LISTED_NODE_FIELDS : NODE_FIELDS)) continue;
    keyed.push({ key: check.text(isList ? spec.key : place, "key"), place, spec });
  }
  check.enter();
  return keyed;
}

/** Checks inline nodes and relationships, and numbers them in order. */
export function checkInlineGraph(
  check: Checker,
  nodes: readonly KeyedNode[],
  given: unknown = [],
  namespace?: string,
): CheckedGraph {
  const relationships = check.items(given, "relationships");
  const builder = new GraphBuilder(check, nodes.length, relationships.length);
  const idsByKey = new Map<unknown, string>();

  for (const [i, { key, place, spec }] of nodes.entries()) {
    check.enter("nodes", place);
    if (idsByKey.has(key)) check.fail(`${quote(key)} is also the key of an earlier node`, "key");
    const id = `n${i}`;
    idsByKey.set(key, id);
    builder.addNode(checkNodeSpec(check, id, spec, namespace, key));
  }
  const end = (key: unknown, field: string) => {
    const id = idsByKey.get(key);
    if (id === undefined) check.fail(`${describe(key)} is not the key of any node`, field);
    return id;
  };
  for (const [i, spec] of relationships.entries()) {
    check.enter("relationships", i);
    if (!check.fields(spec, RELATIONSHIP_FIELDS)) continue;
    const from = end(spec.from, "from");
    const to = end(spec.to, "to");
    const type = check.name(spec.type, "type");
    const values = checkValues(check, spec.properties ?? {}, spec.types, "relationship");
    const appearance = check.appearance(spec.appearance);
    if (from && to) builder.addRelationship(`r${i}`, type, from, to, values, appearance);
  }
  return builder.finish();
}

/** One node of a caller's. Without a uuid it gets one from its key, if there is a namespace, or else a new one. */
export function checkNodeSpec(
  check: Checker,
  id: string,
  spec: Readonly<Record<string, unknown>>,
  namespace: string | undefined,
  key = spec.key,
): GraphNode {
  return makeNode(
    id,
    check.uuid(
      spec.uuid ?? (namespace === undefined ? uuidV7() : uuidInNamespace(namespace, check.text(key, "key"))),
    ),
    check.labels(spec.labels ?? []),
    checkValues(check, spec.properties ?? {}, spec.types, "node"),
    check.position(spec.position ?? null),
    check.appearance(spec.appearance),
  );
}
