import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Properties, PropertyValue } from "../types.js";
import { type GraphSchema, usableSchema } from "./graph-schema.js";

/** For each label, the properties of its nodes. */
export type NodeTypes = { readonly [label: string]: Properties };

/** For each type, the pairs of labels that it may join, and its properties. */
export type RelationshipTypes = {
  readonly [type: string]: { readonly between: readonly [string, string]; readonly properties: Properties };
};

export interface SchemaTypes<
  Nodes extends NodeTypes = NodeTypes,
  Relationships extends RelationshipTypes = RelationshipTypes,
  Closed extends boolean = boolean,
> {
  readonly nodes: Nodes;
  readonly relationships: Relationships;
  readonly closed: Closed;
}

/** The key under which a schema's type holds its `SchemaTypes`. There is no such key at run time. */
export declare const fromDefineSchema: unique symbol;

/** A class's getter, because a spread leaves it behind: a changed copy of a schema must be defined again. */
declare class FromDefineSchema<Types> {
  get [fromDefineSchema](): Types;
}

/** A schema from `defineSchema`. Its type has the plain types of the properties, and not those of their validators. */
export interface DefinedSchema<
  Nodes extends NodeTypes = NodeTypes,
  Relationships extends RelationshipTypes = RelationshipTypes,
  Closed extends boolean = boolean,
> extends FromDefineSchema<SchemaTypes<Nodes, Relationships, Closed>> {
  readonly nodes: { readonly [Label in keyof Nodes]: StandardSchemaV1<Nodes[Label], unknown> };
  readonly relationships: {
    readonly [Type in keyof Relationships]: {
      readonly between?: readonly Relationships[Type]["between"][];
      readonly properties?: StandardSchemaV1<Relationships[Type]["properties"], unknown>;
    };
  };
  readonly unique?: GraphSchema["unique"];
  readonly closed: Closed;
}

/** What a graph can hold of a value that a validator accepts. */
type StoredValue<Value> = unknown extends Value
  ? PropertyValue
  : Value extends string | number | boolean
    ? Value
    : Value extends readonly unknown[]
      ? Readonly<Value> extends infer List extends PropertyValue
        ? List
        : Exclude<PropertyValue, string | number | boolean>
      : never;

/** `z.object({})` says that every key is `never`, which would clash with the keys of a node's other labels. */
type StoredKey<Input, Key extends keyof Input> = [Input[Key]] extends [never] ? never : Key;

type Stored<Input> = unknown extends Input
  ? Properties
  : Input extends object
    ? { readonly [Key in keyof Input as StoredKey<Input, Key>]: StoredValue<Input[Key]> }
    : never;

type PropertiesOf<Validator> =
  Stored<
    Validator extends StandardSchemaV1 ? StandardSchemaV1.InferInput<Validator> : Record<never, never>
  > extends infer Held extends Properties
    ? Held
    : Properties;

type PairsOf<Rule> = Rule extends {
  readonly between?: readonly (infer Pair extends readonly [string, string])[];
}
  ? Pair
  : readonly [string, string];

interface Rule<Label> {
  readonly between?: readonly (readonly [Label, Label])[];
  readonly properties?: StandardSchemaV1;
}

/** Names as a union of their own, so that a compiler's message lists them and does not name the type they came from. */
export type NamesIn<Holder> = Holder extends unknown ? `${keyof Holder & string}` : never;

/**
 * Checks a schema, and types it so that the functions that are given it, or an artefact that has passed it, refuse a
 * label, type or key that it lacks. Throws InvalidError if it cannot be used.
 */
export function defineSchema<
  Nodes extends { readonly [label: string]: StandardSchemaV1 } = Record<never, never>,
  const Rules extends { readonly [type: string]: Rule<string> } = Record<never, never>,
  Closed extends boolean = false,
>(schema: {
  /** For each label, a validator of the properties of nodes that have it. */
  readonly nodes?: Nodes;
  /** For each type, the pairs of labels that it may go from and to, and a validator of its properties. */
  readonly relationships?:
    | {
        readonly [Type in NamesIn<Rules>]: Rule<
          string extends PairsOf<Rules[Type]>[number] ? string : NamesIn<Nodes>
        >;
      }
    | ([Rules] extends [never] ? Rules : never);
  /** For each label, keys whose values no two of its nodes may all share. A node that lacks one is exempt. */
  readonly unique?:
    | { readonly [Label in NamesIn<Nodes>]?: readonly NamesIn<PropertiesOf<Nodes[Label]>>[] }
    | undefined;
  /** Refuses labels and types that the schema does not list, and nodes without a label. */
  readonly closed?: Closed;
}): DefinedSchema<
  { [Label in keyof Nodes]: PropertiesOf<Nodes[Label]> },
  {
    -readonly [Type in keyof Rules]: {
      between: PairsOf<Rules[Type]>;
      properties: PropertiesOf<
        Rules[Type] extends { readonly properties?: infer Validator } ? Validator : undefined
      >;
    };
  },
  NoInfer<Closed>
>;
export function defineSchema(schema: unknown): GraphSchema {
  const { nodes, relationships, unique, closed = false } = usableSchema(schema);
  return Object.freeze({
    nodes: Object.freeze({ ...nodes }),
    relationships: Object.freeze({ ...relationships }),
    unique: Object.freeze({ ...unique }),
    closed,
  });
}
