/** What Neo4j can store in a property: a string, finite number or boolean, or a list of one of those kinds. */
export type PropertyValue =
  string | number | boolean | readonly string[] | readonly number[] | readonly boolean[];

/** Property values by key. Any key is an ordinary key; `uuid` is reserved on nodes. */
export type Properties = { readonly [key: string]: PropertyValue };

export type Scalar = string | number | boolean;

/**
 * What Neo4j should hold for a property whose plain value does not say, such as a date that is written as text. For a
 * list, it is the type of the items.
 */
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
 * Properties as the functions take them. A value whose type is an `interface` has no index signature, so this type
 * also accepts any object that is not a list. A literal is still checked when it is compiled, and every value is
 * checked at run time.
 */
export type AnyProperties =
  | PropertiesInput
  | { toLocaleString(): string; readonly [Symbol.iterator]?: never; readonly toFixed?: never };

/** Any value that JSON can hold. */
export type JsonValue = string | number | boolean | null | readonly JsonValue[] | JsonObject;

/** A JSON map. */
export type JsonObject = { readonly [key: string]: JsonValue };

/** Where a node was drawn, in the coordinates of arrows.app. */
export interface Position {
  /** The distance to the right. */
  readonly x: number;
  /** The distance down. */
  readonly y: number;
}

/**
 * How something was drawn in arrows.app. Operations keep it, and it never becomes a label or a property in a database.
 */
export interface Appearance {
  /** The text that is shown inside a node. */
  readonly caption?: string;
  /** arrows.app's style settings, such as `node-color`. */
  readonly style?: JsonObject;
  /** Fields that other tools added to the drawing. They are kept so that they can be written out again. */
  readonly extra?: JsonObject;
}

/** A node of an artefact. */
export interface GraphNode {
  /** Tells the node from the others in this artefact, such as `n0`. It means nothing in another artefact. */
  readonly id: string;
  /** The node's identity in every artefact, file and database. It is a UUIDv7 in lower case. */
  readonly uuid: string;
  /** Its labels, each once. The artefact's base label is not added to them. */
  readonly labels: readonly string[];
  /** Its property values, by key. */
  readonly properties: Properties;
  /** The value types of the properties that need one, such as dates. It is absent if none does. */
  readonly types?: ValueTypes;
  /** Where it was drawn, or null if it has no position. */
  readonly position: Position | null;
  /** Its caption and style, if it has any. */
  readonly appearance?: Appearance;
}

/** A directed, typed relationship between two nodes. `endsOf` gives those nodes. */
export interface Relationship {
  /** Tells the relationship from the others in this artefact, such as `r0`. It means nothing in another artefact. */
  readonly id: string;
  /** Its type, such as `KNOWS`. */
  readonly type: string;
  /** The `id`, not the uuid, of the node that it starts from. */
  readonly fromId: string;
  /** The `id`, not the uuid, of the node that it points to. */
  readonly toId: string;
  /** Its property values, by key. */
  readonly properties: Properties;
  /** The value types of the properties that need one, such as dates. It is absent if none does. */
  readonly types?: ValueTypes;
  /** Its style, if it has any. */
  readonly appearance?: Appearance;
}

/** The nodes and relationships of an artefact. */
export interface Graph {
  /** The nodes, in an order that operations keep. */
  readonly nodes: readonly GraphNode[];
  /** The relationships, in an order that operations keep. */
  readonly relationships: readonly Relationship[];
}

/** Names an artefact from which another was made. */
export type ArtefactSummary = {
  /** Its uuid. */
  readonly uuid: string;
  /** Its title. */
  readonly title: string | null;
  /** Its base label. */
  readonly baseLabel: string | null;
};

/** How one artefact came to be. */
export type Origin = {
  /** The kind of step, such as `"struct"`, `"composed"`, `"harmonised"`, `"grafted"` or `"arrows_json"`. */
  readonly source: string;
  /** The script or person named by the option `by`. */
  readonly by?: string;
  /** The name of the drawing that was read. */
  readonly diagram?: string;
  /** The first input, or the only one. */
  readonly left?: ArtefactSummary;
  /** The second input. */
  readonly right?: ArtefactSummary;
  /** The inputs after `left` and `right`, where many were joined at once. */
  readonly others?: readonly ArtefactSummary[];
  /** The node uuids that were lost when two nodes became one, each with the uuid that was kept. */
  readonly droppedUuids?: readonly { readonly kept: string; readonly dropped: string }[];
};

/** One step of an artefact's history: the uuid of what it made, and how. */
export type HistoryStep = Origin & {
  /** The uuid of the artefact that this step made. */
  readonly uuid: string;
};

/** The last step, with the steps before it as a flat list. Read it through `history`. */
export type Provenance = Origin & {
  /** The steps before this one, each after those that made its inputs. */
  readonly earlier?: readonly HistoryStep[];
};

/** An open JSON map that always holds `provenance`. */
export type Metadata = JsonObject & {
  /** How the artefact was made. `history` lists the steps. */
  readonly provenance: Provenance;
};

/** An immutable property graph, with a uuid and other details. It is plain data, and is deeply frozen. */
export interface Artefact {
  /** The artefact's own identity, a UUIDv7 in lower case. */
  readonly uuid: string;
  /** A short name for people to read. */
  readonly title: string | null;
  /** A longer text for people to read. */
  readonly description: string | null;
  /**
   * A label that every node is given in a drawing, in Cypher and in Neo4j. The nodes in the artefact do not hold it.
   */
  readonly baseLabel: string | null;
  /** The name of a viewer theme. */
  readonly style: string | null;
  /** Its nodes and relationships. */
  readonly graph: Graph;
  /** JSON of your own, beside the artefact's history. */
  readonly metadata: Metadata;
  /** The style of the drawing as a whole, if it has one. */
  readonly appearance?: Appearance;
}

/** Says that a node of one artefact and a node of another are the same node. */
export interface Binding {
  /** The uuid of the node in the first, or left, artefact. */
  readonly uuidA: string;
  /** The uuid of the node in the second, or right, artefact. */
  readonly uuidB: string;
}

export type Mutable<T> = { -readonly [K in keyof T]: T[K] };
