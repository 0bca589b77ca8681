import { pathTo } from "../../model/results/messages.js";
import { isRecord } from "../../model/values/properties.js";
import type { Raw } from "./words.js";
import { endsOf, markOf, WORDS } from "./words.js";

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
export interface Layout {
  /** In a `"property graph"`, an item's values may stand under `properties`, and a node's type is a label. */
  readonly dialect: "node-link" | "cytoscape" | "property graph";
  readonly nodes: readonly ItemList[];
  readonly edges: readonly ItemList[];
  /** The fields that say something of the graph as a whole. */
  readonly rest: Raw;
}

export function layoutOf(data: unknown): Layout | undefined {
  if (Array.isArray(data)) return mixedList(data, "", {}) ?? documents(data);
  if (!isRecord(data)) return undefined;
  return (
    twoLists(data, "") ?? cytoscape(data) ?? wrapped(data) ?? (markOf(data) && mixedList([data], "", {}))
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

export function sizeOf({ nodes, edges }: Layout): number {
  let size = 0;
  for (const { items } of [...nodes, ...edges.filter(({ includes }) => !includes)]) size += items.length;
  return size;
}

function twoLists(data: Raw, path: string): Layout | undefined {
  const present = (words: readonly string[]) =>
    words.filter((word) => Array.isArray(data[word]) || isRecord(data[word]));
  const [nodesKey] = present(WORDS.nodes);
  const edgesKeys = present(WORDS.edges);
  const edgesKey = edgesKeys.find((key) => isUsual(key) && Array.isArray(data[key])) ?? edgesKeys[0];
  if (nodesKey === undefined || edgesKey === undefined) return undefined;
  const isNodeLink = nodesKey === "nodes" && isUsual(edgesKey);
  // Beside `edges` or `links`, a list that holds no edges is an attribute of the graph, as networkx would have it.
  const holdsEdges = (key: string) =>
    !isUsual(key) && listAt(data, key, path).items.some((item) => isRecord(item) && endsOf(item));
  const used = isNodeLink ? [edgesKey, ...edgesKeys.filter(holdsEdges)] : edgesKeys;
  return {
    dialect: isNodeLink ? "node-link" : "property graph",
    nodes: [listAt(data, nodesKey, path)],
    edges: used.map((key) => listAt(data, key, path)),
    rest: without(data, nodesKey, ...used),
  };
}

function isUsual(key: string): boolean {
  return key === "edges" || key === "links";
}

function listAt(data: Raw, key: string, path: string): ItemList {
  const list = data[key] ?? [];
  if (isRecord(list)) return { path: pathTo(path, key), items: Object.values(list), keys: Object.keys(list) };
  return { path: pathTo(path, key), items: Array.isArray(list) ? list : [list] };
}

function cytoscape(data: Raw): Layout | undefined {
  const { elements } = data;
  if (elements === undefined) return undefined;
  const rest = without(data, "elements");
  if (Array.isArray(elements)) return mixedList(elements, "elements", rest);
  if (!isRecord(elements) || !Array.isArray(elements.nodes ?? elements.edges)) return undefined;
  const [nodes, edges] = ["nodes", "edges"].map((key) => [listAt(elements, key, "elements")]);
  return { dialect: "cytoscape", nodes, edges, rest: { ...rest, ...without(elements, "nodes", "edges") } };
}

/** One list of nodes and edges: Cytoscape's, or items that each say which they are. */
function mixedList(items: readonly unknown[], path: string, rest: Raw): Layout | undefined {
  const [first] = items;
  if (!isRecord(first)) return undefined;
  const isCytoscape = isRecord(first.data) && (first.data.id ?? first.data.source) !== undefined;
  if (!isCytoscape && !items.some(isMarked)) return undefined;
  const isEdge = (item: unknown) =>
    isRecord(item) && (isCytoscape ? isCytoscapeEdge(item) : isMarkedEdge(item));
  return {
    dialect: isCytoscape ? "cytoscape" : "property graph",
    nodes: [{ path, items, includes: (item) => !isEdge(item) }],
    edges: [{ path, items, includes: isEdge }],
    rest,
  };
}

function isMarked(item: unknown): boolean {
  if (!isRecord(item)) return false;
  const mark = markOf(item);
  return mark === "node"
    ? (item.id ?? item.name) !== undefined
    : mark === "edge" && endsOf(item) !== undefined;
}

function isMarkedEdge(item: Raw): boolean {
  return (markOf(item) ?? (endsOf(item) && "edge")) === "edge";
}

function isCytoscapeEdge({ group, data }: Raw): boolean {
  if (group === "nodes" || group === "edges") return group === "edges";
  return isRecord(data) && data.source !== undefined && data.target !== undefined;
}

/** A graph that is the only one among an object's fields, as in `{ "graph": { "nodes": …` */
function wrapped(data: Raw): Layout | undefined {
  const inner = Object.entries(data).flatMap(([key, value]) => {
    const layout = isRecord(value) && twoLists(value, pathTo("", key));
    return layout ? { key, layout } : [];
  });
  if (inner.length !== 1) return undefined;
  const [{ key, layout }] = inner;
  return { ...layout, rest: { ...without(data, key), ...layout.rest } };
}

/** LangChain gives a graph for each text that it read. */
function documents(data: readonly unknown[]): Layout | undefined {
  const layouts: Layout[] = [];
  for (const [i, item] of data.entries()) {
    const layout = isRecord(item) ? twoLists(item, `[${i}]`) : undefined;
    if (layout?.dialect !== "property graph") return undefined;
    layouts.push(layout);
  }
  if (layouts.length <= 1) return layouts[0];
  const rests = layouts.map(({ rest }) => rest);
  return {
    dialect: "property graph",
    nodes: layouts.flatMap(({ nodes }) => nodes),
    edges: layouts.flatMap(({ edges }) => edges),
    rest: rests.some((rest) => Object.keys(rest).length > 0) ? { documents: rests } : {},
  };
}

function without(data: Raw, ...keys: string[]): Raw {
  return Object.fromEntries(Object.entries(data).filter(([key]) => !keys.includes(key)));
}
