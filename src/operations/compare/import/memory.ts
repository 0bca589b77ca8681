import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf, makeNode, makeRelationship, seal } from "../../../model/artefact.js";
import { checkValue } from "../../../model/checks/check-values.js";
import type { Checker } from "../../../model/checks/checker.js";
import { checked } from "../../../model/checks/checker.js";
import { InvalidError } from "../../../model/results/errors.js";
import { pathTo } from "../../../model/results/messages.js";
import { attempt } from "../../../model/results/result.js";
import type {
  Artefact,
  GraphNode,
  JsonValue,
  Metadata,
  Relationship,
  ValueType,
} from "../../../model/types.js";
import { isValueType } from "../../../model/values/typed.js";
import type { Values } from "../../../model/values/values.js";
import { typeAt, ValuesBuilder } from "../../../model/values/values.js";

// A graph's "memory" of a source is the version of that source that was last imported. It is the base of the next
// import's three-way merge. It is stored in the metadata, which every release keeps, and as one text, so that arrows.app
// cannot spread it over thousands of lines. Users' files hold it, so docs/import.md gives its format.

const PREFIX = "artefact.import.";
const VERSION = 1;

/** What a source last said. Each node has the uuid that it has in the graph, and as its id the source's uuid for it. */
export type Memory = CheckedGraph;

/** Labels or a type, the keys with the types of their values, and whether a caption follows those values. */
type Shape = readonly [
  names: readonly string[],
  keys: readonly string[],
  types: readonly (ValueType | 0)[],
  caption?: 1,
];

export function memoryKey(source: string): string {
  return PREFIX + source;
}

/** The name of the source whose memory a key of the metadata holds, if it holds one. */
export function sourceOfKey(key: string): string | undefined {
  return key.startsWith(PREFIX) ? key.slice(PREFIX.length) : undefined;
}

export function rememberedSources({ metadata }: Artefact): string[] {
  return Object.keys(metadata).flatMap((key) => sourceOfKey(key) ?? []);
}

/** An artefact that is to be shown to others. Its memory would give away what was deleted or cut from it. */
export function withoutMemory(artefact: Artefact): Artefact {
  if (rememberedSources(artefact).length === 0) return artefact;
  const kept = Object.entries(artefact.metadata).filter(([key]) => sourceOfKey(key) === undefined);
  return seal(
    { ...artefact, metadata: Object.freeze(Object.fromEntries(kept)) as Metadata },
    graphOf(artefact),
  );
}

/** An artefact's metadata, for a copy whose nodes have other uuids. */
export function withRenamedMemory(metadata: Metadata, uuids: ReadonlyMap<string, string>): Metadata {
  const entries = Object.entries(metadata).map(([key, text]) => {
    if (sourceOfKey(key) === undefined) return [key, text];
    const memory = readMemory(text, key);
    const nodes = memory.nodes.map((node) => ({ ...node, uuid: uuids.get(node.uuid) ?? node.uuid }));
    return [key, writeMemory({ ...memory, nodes })];
  });
  return Object.fromEntries(entries) as Metadata;
}

/** The same text for the same facts, in whatever order the source gave its rows, columns and labels. */
export function writeMemory({ nodes, relationships, topology: { from, to } }: Memory): string {
  const shapes = new Shapes();
  const order = [...nodes.keys()].sort(
    (a, b) => compare(nodes[a].id, nodes[b].id) || compare(nodes[a].uuid, nodes[b].uuid),
  );
  const rank = new Int32Array(nodes.length);
  for (const [place, at] of order.entries()) rank[at] = place;
  const nodeRows = order.map((at) => {
    const node = nodes[at];
    return shapes.row([node.id, node.uuid === node.id ? 0 : node.uuid], node.labels, node);
  });

  const contentOf = (r: number) => {
    const { type, properties, types, appearance } = relationships[r];
    const entries = Object.entries(properties).sort(([a], [b]) => compare(a, b));
    return JSON.stringify([
      type,
      entries,
      entries.map(([key]) => typeAt({ properties, types }, key)),
      appearance?.caption,
    ]);
  };
  const relationshipRows = [...relationships.keys()]
    .sort(
      (a, b) =>
        rank[from[a]] - rank[from[b]] || rank[to[a]] - rank[to[b]] || compare(contentOf(a), contentOf(b)),
    )
    .map((r) => shapes.row([rank[from[r]], rank[to[r]]], [relationships[r].type], relationships[r]));
  return JSON.stringify({
    version: VERSION,
    shapes: shapes.list,
    nodes: nodeRows,
    relationships: relationshipRows,
  });
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Numbers each shape as it is first used. */
class Shapes {
  readonly list: Shape[] = [];
  private readonly numbers = new Map<string, number>();
  /** The same by an item's own order of labels and keys, which saves sorting them for each. */
  private readonly asGiven = new Map<string, number>();

  row(start: JsonValue[], names: readonly string[], item: GraphNode | Relationship): JsonValue[] {
    const caption = item.appearance?.caption;
    let given = `${caption !== undefined}\0${names.join("\0")}\0`;
    for (const key in item.properties) given += `\0${key}\0${typeAt(item, key) ?? ""}`;
    const number = this.asGiven.get(given) ?? this.add(given, names, item, caption);
    start.push(number);
    for (const key of this.list[number][1]) start.push(item.properties[key]);
    if (caption !== undefined) start.push(caption);
    return start;
  }

  private add(given: string, names: readonly string[], values: Values, caption: string | undefined): number {
    const keys = Object.keys(values.properties).sort();
    const parts = [names.toSorted(), keys, keys.map((key) => typeAt(values, key) ?? 0)] as const;
    const shape: Shape = caption === undefined ? parts : [...parts, 1];
    const text = JSON.stringify(shape);
    const number = this.numbers.get(text) ?? this.list.push(shape) - 1;
    this.numbers.set(text, number);
    this.asGiven.set(given, number);
    return number;
  }
}

/** The memory under a key of the metadata. */
export function readMemory(text: unknown, key: string): Memory {
  const data = typeof text === "string" ? jsonOrNothing(text) : undefined;
  const memory =
    data?.version === VERSION ? attempt(() => checked((check) => memoryFrom(data, check))) : undefined;
  if (memory?.ok) return memory.value;
  const problem =
    Number(data?.version) > VERSION
      ? "was written by a later release; upgrade artefact-graph"
      : "is damaged. Restore it, or delete that key to import the source as for the first time";
  throw new InvalidError([`${pathTo("metadata", key)}: the memory of the last import ${problem}`]);
}

function jsonOrNothing(text: string): Readonly<Record<string, unknown>> | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

function memoryFrom(data: Readonly<Record<string, unknown>>, check: Checker): Memory {
  const rows = (list: unknown) => check.items(list, "").map((row) => check.items(row, ""));
  const shapes = rows(data.shapes).map(([names, keys, types, caption]) => ({
    names: check.labels(names),
    keys: check.items(keys, "").map((each) => check.name(each, "")),
    types: check.items(types, "").map((type) => (isValueType(type) ? type : undefined)),
    hasCaption: caption === 1,
  }));
  const read = (row: readonly unknown[]) => {
    const shape = shapes[row[2] as number] as (typeof shapes)[number] | undefined;
    if (!shape) throw new InvalidError([]);
    const values = new ValuesBuilder();
    for (const [i, key] of shape.keys.entries())
      values.set(key, checkValue(check, row[3 + i], key, shape.types[i]));
    const appearance = shape.hasCaption ? Object.freeze({ caption: check.text(row.at(-1), "") }) : undefined;
    return { names: shape.names, values: values.build(), appearance };
  };

  const nodes = rows(data.nodes).map((row) => {
    const { names, values, appearance } = read(row);
    return makeNode(check.name(row[0], ""), check.uuid(row[1] || row[0]), names, values, null, appearance);
  });
  const relationshipRows = rows(data.relationships);
  const relationships = relationshipRows.map((row, r) => {
    const { names, values, appearance } = read(row);
    const [start, end] = [nodes[row[0] as number], nodes[row[1] as number]] as (GraphNode | undefined)[];
    if (!start || !end || names.length !== 1) throw new InvalidError([]);
    return makeRelationship(`remembered ${r}`, names[0], start.id, end.id, values, appearance);
  });
  const ends = (at: number) => Int32Array.from(relationshipRows, (row) => row[at] as number);
  return { nodes, relationships, topology: { from: ends(0), to: ends(1) } };
}

export const NO_MEMORY: Memory = {
  nodes: [],
  relationships: [],
  topology: { from: new Int32Array(), to: new Int32Array() },
};
