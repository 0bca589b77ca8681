import { pathTo } from "../../model/results/messages.js";
import { isRecord } from "../../model/values/properties.js";
import type { Raw } from "./words.js";
import { declaredKind, endFieldsOf, WORDS } from "./words.js";

/** Items that stand together in a file. */
export interface ItemList {
  readonly path: string;
  readonly items: readonly unknown[];
  /** Where the items are the values of an object: their keys. */
  readonly keys?: readonly string[];
  /** Where nodes and edges share a list: which are meant. */
  readonly includes?: (item: unknown) => boolean;
}

/** Where a file keeps its nodes and edges. */
export interface Structure {
  /** In a `"property graph"`, an item's values may stand under `properties`, and a node's type is a label. */
  readonly dialect: "node-link" | "cytoscape" | "property graph";
  readonly nodes: readonly ItemList[];
  readonly edges: readonly ItemList[];
  /** The fields that say something of the graph as a whole. */
  readonly rest: Raw;
}

export function structureOf(data: unknown): Structure | undefined {
  if (Array.isArray(data)) return mixedList(data, "", {}) ?? documents(data);
  if (!isRecord(data)) return undefined;
  return (
    twoLists(data, "") ??
    cytoscape(data) ??
    wrapped(data) ??
    (declaredKind(data) && mixedList([data], "", {}))
  );
}

/** Each item of some lists, with the path of its list and its place there. */
export function* itemsIn(
  lists: readonly ItemList[],
): Generator<[item: unknown, path: string, at: string | number]> {
  for (const { path, items, keys, includes } of lists)
    for (let i = 0; i < items.length; i++)
      if (includes?.(items[i]) ?? true) yield [items[i], path, keys?.[i] ?? i];
}

export function sizeOf({ nodes, edges }: Structure): number {
  let size = 0;
  for (const { items } of [...nodes, ...edges.filter(({ includes }) => !includes)]) size += items.length;
  return size;
}

function twoLists(data: Raw, path: string): Structure | undefined {
  const present = (words: readonly string[]) =>
    words.filter((word) => Array.isArray(data[word]) || isRecord(data[word]));
  const [nodesKey] = present(WORDS.nodes);
  const edgesKeys = present(WORDS.edges);
  const edgesKey = edgesKeys.find((key) => isNodeLinkKey(key) && Array.isArray(data[key])) ?? edgesKeys[0];
  if (nodesKey === undefined || edgesKey === undefined) return undefined;
  const isNodeLink = nodesKey === "nodes" && isNodeLinkKey(edgesKey);
  // Beside `edges` or `links`, a list that holds no edges is an attribute of the graph, as networkx would have it.
  const holdsEdges = (key: string) =>
    !isNodeLinkKey(key) && listAt(data, key, path).items.some((item) => isRecord(item) && endFieldsOf(item));
  const used = isNodeLink ? [edgesKey, ...edgesKeys.filter(holdsEdges)] : edgesKeys;
  return {
    dialect: isNodeLink ? "node-link" : "property graph",
    nodes: [listAt(data, nodesKey, path)],
    edges: used.map((key) => listAt(data, key, path)),
    rest: without(data, nodesKey, ...used),
  };
}

function isNodeLinkKey(key: string): boolean {
  return key === "edges" || key === "links";
}

function listAt(data: Raw, key: string, path: string): ItemList {
  const list = data[key] ?? [];
  if (isRecord(list)) return { path: pathTo(path, key), items: Object.values(list), keys: Object.keys(list) };
  return { path: pathTo(path, key), items: Array.isArray(list) ? list : [list] };
}

function cytoscape(data: Raw): Structure | undefined {
  const { elements } = data;
  if (elements === undefined) return undefined;
  const rest = without(data, "elements");
  if (Array.isArray(elements)) return mixedList(elements, "elements", rest);
  if (!isRecord(elements) || !Array.isArray(elements.nodes ?? elements.edges)) return undefined;
  const [nodes, edges] = ["nodes", "edges"].map((key) => [listAt(elements, key, "elements")]);
  return { dialect: "cytoscape", nodes, edges, rest: { ...rest, ...without(elements, "nodes", "edges") } };
}

/** One list of nodes and edges: Cytoscape's, or items that each say which they are. */
function mixedList(items: readonly unknown[], path: string, rest: Raw): Structure | undefined {
  const [first] = items;
  if (!isRecord(first)) return undefined;
  const isCytoscape = isRecord(first.data) && (first.data.id ?? first.data.source) !== undefined;
  if (!isCytoscape && !items.some(declaresKind)) return undefined;
  const isEdge = (item: unknown) =>
    isRecord(item) && (isCytoscape ? isCytoscapeEdge(item) : isDeclaredEdge(item));
  return {
    dialect: isCytoscape ? "cytoscape" : "property graph",
    nodes: [{ path, items, includes: (item) => !isEdge(item) }],
    edges: [{ path, items, includes: isEdge }],
    rest,
  };
}

function declaresKind(item: unknown): boolean {
  if (!isRecord(item)) return false;
  const kind = declaredKind(item);
  return kind === "node"
    ? (item.id ?? item.name) !== undefined
    : kind === "edge" && endFieldsOf(item) !== undefined;
}

function isDeclaredEdge(item: Raw): boolean {
  return (declaredKind(item) ?? (endFieldsOf(item) && "edge")) === "edge";
}

function isCytoscapeEdge({ group, data }: Raw): boolean {
  if (group === "nodes" || group === "edges") return group === "edges";
  return isRecord(data) && data.source !== undefined && data.target !== undefined;
}

/** A graph that is the only one among an object's fields, as in `{ "graph": { "nodes": …` */
function wrapped(data: Raw): Structure | undefined {
  const inner = Object.entries(data).flatMap(([key, value]) => {
    const structure = isRecord(value) && twoLists(value, pathTo("", key));
    return structure ? { key, structure } : [];
  });
  if (inner.length !== 1) return undefined;
  const [{ key, structure }] = inner;
  return { ...structure, rest: { ...without(data, key), ...structure.rest } };
}

/** LangChain gives a graph for each text that it read. */
function documents(data: readonly unknown[]): Structure | undefined {
  const structures: Structure[] = [];
  for (const [i, item] of data.entries()) {
    const structure = isRecord(item) ? twoLists(item, `[${i}]`) : undefined;
    if (structure?.dialect !== "property graph") return undefined;
    structures.push(structure);
  }
  if (structures.length <= 1) return structures[0];
  const rests = structures.map(({ rest }) => rest);
  return {
    dialect: "property graph",
    nodes: structures.flatMap(({ nodes }) => nodes),
    edges: structures.flatMap(({ edges }) => edges),
    rest: rests.some((rest) => Object.keys(rest).length > 0) ? { documents: rests } : {},
  };
}

function without(data: Raw, ...keys: string[]): Raw {
  return Object.fromEntries(Object.entries(data).filter(([key]) => !keys.includes(key)));
}
