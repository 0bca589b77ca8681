/** What Neo4j can store in a property: a string, finite number or boolean, or a list of one of those kinds. */
export type PropertyValue =
  string | number | boolean | readonly string[] | readonly number[] | readonly boolean[];

/** Property values by key. Any key is an ordinary key; `uuid` is reserved on nodes. */
export type Properties = { readonly [key: string]: PropertyValue };

export type Scalar = string | number | boolean;

/** What Neo4j should hold, where a plain value does not say. On a list, it is the type of the items. */
export type ValueType =
  | "float"
  | "integer"
  | "date"
  | "time"
  | "localtime"
  | "datetime"
  | "localdatetime"
  | "duration"
  | "point"
  | "bytes";

/** The types of the properties that need one, by key. */
export type ValueTypes = { readonly [key: string]: ValueType };

/** A value as a caller writes it. A `Date` is a datetime, and a `bigint` an integer. */
export type PropertyInput = PropertyValue | Date | bigint | readonly Date[] | readonly (bigint | number)[];

/** Properties as a caller writes them: `null` and `undefined` mean absent. */
export type PropertiesInput = { readonly [key: string]: PropertyInput | null | undefined };

/**
 * Properties as the functions take them. An `interface` has no index signature, so any object that is no list is let
 * in too. A literal is still checked as it is compiled, and everything when it is used.
 */
export type AnyProperties =
  | PropertiesInput
  | { toLocaleString(): string; readonly [Symbol.iterator]?: never; readonly toFixed?: never };

/** Any value that JSON can hold. */
export type JsonValue = string | number | boolean | null | readonly JsonValue[] | JsonObject;

/** A JSON map. */
export type JsonObject = { readonly [key: string]: JsonValue };

/** Where a node was drawn. */
export interface Position {
  readonly x: number;
  readonly y: number;
}

/** How something was drawn in Arrows. It survives operations, and never reaches Cypher. */
export interface Appearance {
  readonly caption?: string;
  readonly style?: JsonObject;
  /** Fields of the drawing that other tools added, kept so that they go back out. */
  readonly extra?: JsonObject;
}

/** A node. `uuid` is its identity everywhere; `id` only names it within one artefact. */
export interface GraphNode {
  readonly id: string;
  readonly uuid: string;
  readonly labels: readonly string[];
  readonly properties: Properties;
  /** Absent where no property needs one. */
  readonly types?: ValueTypes;
  readonly position: Position | null;
  readonly appearance?: Appearance;
}

/** A directed, typed relationship between the nodes whose ids are `fromId` and `toId`. */
export interface Relationship {
  readonly id: string;
  readonly type: string;
  readonly fromId: string;
  readonly toId: string;
  readonly properties: Properties;
  /** Absent where no property needs one. */
  readonly types?: ValueTypes;
  readonly appearance?: Appearance;
}

/** Nodes and relationships, in a lasting order. */
export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly relationships: readonly Relationship[];
}

/** Names an artefact that another was derived from. */
export type ArtefactSummary = {
  readonly uuid: string;
  readonly title: string | null;
  readonly baseLabel: string | null;
};

/** How one artefact came to be. */
export type Origin = {
  /** The kind of step, such as `"struct"`, `"composed"`, `"harmonised"`, `"grafted"` or `"arrows_json"`. */
  readonly source: string;
  /** The script or person named by the option `by`. */
  readonly by?: string;
  /** The drawing that was imported. */
  readonly diagram?: string;
  readonly left?: ArtefactSummary;
  readonly right?: ArtefactSummary;
  /** The inputs after `left` and `right`, where many were joined at once. */
  readonly others?: readonly ArtefactSummary[];
  /** Node uuids that gave way to a lower one when their nodes were bound. */
  readonly droppedUuids?: readonly { readonly kept: string; readonly dropped: string }[];
};

/** One step of an artefact's history: the uuid of what it made, and how. */
export type HistoryStep = Origin & { readonly uuid: string };

/** The last step, with the steps before it as a flat list. Read it through `history`. */
export type Provenance = Origin & { readonly earlier?: readonly HistoryStep[] };

/** An open JSON map that always holds `provenance`. */
export type Metadata = JsonObject & { readonly provenance: Provenance };

/** An immutable property graph with identity. Plain, deeply frozen data. */
export interface Artefact {
  readonly uuid: string;
  readonly title: string | null;
  readonly description: string | null;
  /** A watermark: not stored on nodes, but added to each in Arrows, Cypher and Neo4j output. */
  readonly baseLabel: string | null;
  /** The name of a viewer theme. */
  readonly style: string | null;
  readonly graph: Graph;
  readonly metadata: Metadata;
  readonly appearance?: Appearance;
}

/** Declares that the node `uuidA` of the left artefact is the node `uuidB` of the right. */
export interface Binding {
  readonly uuidA: string;
  readonly uuidB: string;
}

export type Mutable<T> = { -readonly [K in keyof T]: T[K] };
