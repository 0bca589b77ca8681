import type { OperationError } from "../results/errors.js";
import type { Artefact, GraphNode, Properties, PropertyValue, Relationship } from "../types.js";
import type { fromDefineSchema, NamesIn, SchemaTypes } from "./define-schema.js";
import type { GraphSchema } from "./graph-schema.js";

declare const typedBy: unique symbol;
declare const labelled: unique symbol;

// Getters of classes, because a spread leaves them behind: a changed copy has not been checked.
declare class TypedBy<Schema> {
  get [typedBy](): Schema;
}
declare class Labelled<Label> {
  // A parameter, so that a node with two labels is the intersection of two nodes with one.
  get [labelled](): (label: Label) => void;
}

/** Stands for every label or type that an open schema does not list. It is only a type, and equals no listed name. */
export declare enum Unlisted {
  Name = "",
}

/** An artefact that has passed a schema from `defineSchema`. It is an ordinary artefact; only its type says more. */
export interface TypedArtefact<Schema> extends Artefact, TypedBy<Schema> {
  readonly graph: {
    readonly nodes: readonly NodeOf<Schema>[];
    readonly relationships: readonly RelationshipOf<Schema>[];
  };
}

/** Any artefact. `Schema` is inferred from a typed one, and is `unknown` for the rest. */
export interface AnyArtefact<Schema> extends Artefact {
  readonly [typedBy]?: Schema;
}

// With the variance stated, the compiler tells two labels' nodes apart without comparing their members.
/** A node that has `Label`, and may have any others of `Labels`. `NodeOf` writes this type from a schema. */
export interface TypedNode<in Label extends string, out P extends Properties, out Labels extends string>
  extends GraphNode,
    Labelled<Label> {
  readonly uuid: Uuid<Label>;
  readonly labels: readonly Labels[];
  readonly properties: P;
}

/** A relationship of one type. `RelationshipOf` writes this type from a schema. */
export interface TypedRelationship<Type extends string, P extends Properties> extends Relationship {
  readonly id: RelationshipId<Type>;
  readonly type: Type;
  readonly properties: P;
}

/** Any string passes for these, and so does each for another: the empty name is the key that they all share. */
export type Uuid<Label extends string> = string & { readonly "~of"?: { readonly [L in Label | ""]?: true } };
export type RelationshipId<Type extends string> = string & {
  readonly "~of"?: { readonly [T in Type | ""]?: true };
};

/** The labels that a uuid's node has, or the type that an id's relationship has; `string` where that is not known. */
export type NamesBehind<Id> = Id extends unknown
  ? "~of" extends keyof Id
    ? Exclude<keyof NonNullable<Id["~of"]>, ""> & string
    : string
  : never;

/** `Typed` for a schema from `defineSchema`, and `Plain` for anything else, `any` included. */
export type IfDefined<Schema, Typed, Plain> = unknown extends Schema
  ? Plain
  : [Schema] extends [{ readonly [fromDefineSchema]: unknown }]
    ? Typed
    : Plain;

export type TypesOf<Schema> = Schema extends { readonly [fromDefineSchema]: infer Types extends SchemaTypes }
  ? Types
  : SchemaTypes;

export type LabelOf<Schema> = IfDefined<Schema, NamesIn<TypesOf<Schema>["nodes"]>, string>;
export type TypeOf<Schema> = IfDefined<Schema, NamesIn<TypesOf<Schema>["relationships"]>, string>;
export type UnlistedIn<Schema> = TypesOf<Schema>["closed"] extends true ? never : Unlisted;

/** The labels that a node may be found with, as a union that a compiler's message lists. */
export type HeldLabel<Schema> = Schema extends unknown ? LabelOf<Schema> | UnlistedIn<Schema> : never;

/** Whether nothing was inferred for `Schema`, because a call gave none. */
type IsAbsent<Schema> = 0 extends 1 & Schema ? false : unknown extends Schema ? true : false;

/** The field `schema`, where it is given one that `defineSchema` did not make, which is only checked at run time. */
export type OtherSchema<Schema> =
  IsAbsent<Schema> extends true ? unknown : { readonly schema?: GraphSchema | undefined };

/** The error that a function gains when it is given a schema. */
export type ViolationOf<Schema> = unknown extends Schema ? never : OperationError<"schema_violation">;

/** A typed artefact, or a plain one. `Known` keeps the compiler from inferring a schema from where a result is put. */
export type ArtefactOf<Schema> = [Schema] extends [infer Known]
  ? IfDefined<Known, TypedArtefact<Known>, Artefact>
  : never;

/**
 * A node of a schema that has this label. Without a label it is the union of them all, on which only the keys that they
 * share can be read until `hasLabel` has narrowed it.
 */
export type NodeOf<Schema, Label extends LabelOf<Schema> | Unlisted = AnyLabel<Schema>> = NodeWith<
  Schema,
  Label
>;

type AnyLabel<Schema> = LabelOf<Schema> | UnlistedIn<Schema>;

/** As `NodeOf`, for labels that were worked out and not written. `string` means any. */
export type NodeWith<Schema, Label> = IfDefined<
  Schema,
  EachNode<TypesOf<Schema>["nodes"], string extends Label ? AnyLabel<Schema> : Label, HeldLabel<Schema>>,
  GraphNode
>;

type EachNode<Nodes extends SchemaTypes["nodes"], Label, Labels extends string> = Label extends Unlisted
  ? TypedNode<Label, Unchecked<Nodes[keyof Nodes]>, Labels>
  : Label extends keyof Nodes & string
    ? TypedNode<Label, Nodes[Label], Labels>
    : never;

/** A relationship of a schema that has this type. Without a type it is the union of them all, which `type` narrows. */
export type RelationshipOf<
  Schema,
  Type extends TypeOf<Schema> | Unlisted = AnyType<Schema>,
> = RelationshipWith<Schema, Type>;

type AnyType<Schema> = TypeOf<Schema> | UnlistedIn<Schema>;

/** As `RelationshipOf`, for types that were worked out and not written. `string` means any. */
export type RelationshipWith<Schema, Type> = IfDefined<
  Schema,
  EachRelationship<TypesOf<Schema>["relationships"], string extends Type ? AnyType<Schema> : Type>,
  Relationship
>;

type EachRelationship<Rules extends SchemaTypes["relationships"], Type> = Type extends Unlisted
  ? TypedRelationship<Type, Unchecked<Rules[keyof Rules]["properties"]>>
  : Type extends keyof Rules & string
    ? TypedRelationship<Type, Rules[Type]["properties"]>
    : never;

/** What is unlisted may have any of the schema's keys, and nothing has checked their values. */
type Unchecked<Listed> = { readonly [Key in NamesIn<Listed>]?: PropertyValue } extends infer P extends
  Properties
  ? P
  : never;

/** The pairs of labels that relationships of these types may join. */
export type PairOf<Schema, Type> = Type extends keyof TypesOf<Schema>["relationships"]
  ? TypesOf<Schema>["relationships"][Type]["between"]
  : readonly [string, string];

/** The properties of each of these labels, as a union. `string` means any label. */
export type PropertiesWith<Schema, Label> = TypesOf<Schema>["nodes"][Listed<Label, LabelOf<Schema>> &
  keyof TypesOf<Schema>["nodes"]];

/** The properties of each of these types, as a union. `string` means any type. */
export type RelationshipPropertiesWith<Schema, Type> = TypesOf<Schema>["relationships"][Listed<
  Type,
  TypeOf<Schema>
> &
  keyof TypesOf<Schema>["relationships"]]["properties"];

/** These names, or all that are listed where they are not all among them. */
type Listed<Name, All> = [Name] extends [never] ? All : [Name] extends [All] ? Name : All;

/** What any member of a union holds under a key. */
export type ValueAt<Union, Key> = Union extends unknown
  ? Key extends keyof Union
    ? Union[Key]
    : never
  : never;

/**
 * Makes the compiler infer `T` from an argument that has the form `Shape`, and accepts nothing. In a union with it,
 * the other member can be worked out from `T`, and still refuses unknown keys and reports each mistake where it is.
 */
export type Infer<T, Shape = T> = [T] extends [never] ? Shape : never;
