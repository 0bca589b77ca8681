// What a caller may write under a schema. Each type is worked out from what was written, `Given`. A label, type or key
// that is only known to be a `string` is let through, for the check at run time.
import type { KeyFor, NodeSpec, RelationshipSpec } from "../checks/spec.js";
import type { AnyProperties, ValueType } from "../types.js";
import type { NamesIn } from "./define-schema.js";
import type {
  LabelOf,
  PairOf,
  PropertiesWith,
  RelationshipPropertiesWith,
  TypeOf,
  ValueAt,
} from "./typed-artefact.js";

/** An empty object type would take any key. The text is for the compiler to show. */
export type NoneIfEmpty<P> = [NamesIn<P>] extends [never]
  ? { readonly [key: string]: "nothing, since the schema has no key here" }
  : P;

/** `null` and `undefined` mean absent, so an optional key takes them. */
type Writable<P> = P extends unknown
  ? NoneIfEmpty<{ [Key in keyof P]: P[Key] | (undefined extends P[Key] ? null | undefined : never) }>
  : never;

interface TypedValues<P> {
  readonly properties?: Writable<P>;
  readonly types?: NoneIfEmpty<{ readonly [Key in NamesIn<P>]?: ValueType }>;
}

interface TypedNodeSpec<Label, P> extends Omit<NodeSpec, "labels" | "properties" | "types">, TypedValues<P> {
  readonly labels: readonly Label[];
}

interface TypedRelationshipSpec<From, Type, To, P>
  extends Pick<RelationshipSpec, "appearance">,
    TypedValues<P> {
  readonly from: From;
  readonly type: Type;
  readonly to: To;
}

/** `properties` can be left out only if every key is optional. */
type PropertiesIfNeeded<P> = Record<never, never> extends P ? unknown : { readonly properties: unknown };

/** The properties of a node that has all of these labels. */
type PropertiesOfAll<Schema, Labels> = Labels extends readonly [infer First, infer Second, ...infer Rest]
  ? PropertiesWith<Schema, First> & PropertiesOfAll<Schema, [Second, ...Rest]>
  : PropertiesWith<Schema, ValueAt<Labels, number>>;

/** The labels that were given to a node; `string` where they are not known. */
export type LabelsGiven<Given> = ValueAt<ValueAt<Given, "labels">, number> & string;

/** A node whose labels are missing, or are not all in the schema. */
interface NeedsLabels<Label> extends Omit<NodeSpec<AnyProperties>, "labels"> {
  readonly labels: readonly [Label, ...Label[]];
}

export type NodeSpecFor<Schema, Given> = Given extends unknown
  ? string extends LabelsGiven<Given>
    ? NodeSpec<AnyProperties>
    : IsAmong<LabelsGiven<Given>, LabelOf<Schema>> extends true
      ? PropertiesOfAll<Schema, ValueAt<Given, "labels">> extends infer P
        ? TypedNodeSpec<LabelsGiven<Given>, P> & PropertiesIfNeeded<P>
        : never
      : NeedsLabels<LabelOf<Schema>>
  : never;

type IsAmong<Name, All> = [Name] extends [never] ? false : [Name] extends [All] ? true : false;

/** The pairs whose end at `Side` has one of these labels. */
type Fitting<Pair, Side extends 0 | 1, Label> = Pair extends readonly [string, string]
  ? [Pair[Side] & Label] extends [never]
    ? never
    : Pair
  : never;

/** Any string where the node's labels fit. Otherwise a text that nothing matches, and that the compiler then shows. */
type End<Pair, Side extends 0 | 1, Label> = [Fitting<Pair, Side, Label>] extends [never]
  ? `a node with the label ${ValueAt<Pair, Side> & string}`
  : string;

type PairsFrom<Pair, Label> = [Fitting<Pair, 0, Label>] extends [never] ? Pair : Fitting<Pair, 0, Label>;

interface NeedsType<Type> extends Omit<RelationshipSpec<string, AnyProperties>, "type"> {
  readonly type: Type;
}

/** A relationship of the type that was given, between nodes that have the labels `From` and `To`. */
export type RelationshipSpecFor<Schema, Type, From, To> = string extends Type
  ? RelationshipSpec<string, AnyProperties>
  : IsAmong<Type, TypeOf<Schema>> extends true
    ? TypedRelationshipSpec<
        End<PairOf<Schema, Type>, 0, From>,
        Type,
        End<PairsFrom<PairOf<Schema, Type>, From>, 1, To>,
        RelationshipPropertiesWith<Schema, Type>
      > &
        PropertiesIfNeeded<RelationshipPropertiesWith<Schema, Type>>
    : NeedsType<TypeOf<Schema>>;

/** The `nodes` of `createArtefact`, as a record or a list. */
export type NodeSpecsFor<Schema, Nodes> = {
  readonly [Key in keyof Nodes]: NodeSpecFor<Schema, Nodes[Key]> &
    (Nodes extends readonly unknown[] ? { readonly key: string } : unknown);
};

/** The `relationships` of `createArtefact`, between the keys of `Nodes`. */
export type RelationshipSpecsFor<Schema, Given, Nodes> = {
  readonly [I in keyof Given]: KeyedSpecFor<Schema, Given[I], ByKey<Nodes>>;
};

type ByKey<Nodes> = Nodes extends readonly (infer Node)[]
  ? { [Each in Node as ValueAt<Each, "key"> & string]: Each }
  : Nodes;

type KeyedSpecFor<Schema, Given, Nodes> = Given extends {
  readonly from: infer From extends string;
  readonly to: infer To extends string;
}
  ? [KeyFor<From, NamesIn<Nodes>>, KeyFor<To, NamesIn<Nodes>>] extends [infer FromKey, infer ToKey]
    ? [From, To] extends [FromKey, ToKey]
      ? RelationshipSpecFor<Schema, ValueAt<Given, "type">, LabelsAt<Nodes, From>, LabelsAt<Nodes, To>>
      : Omit<RelationshipSpec<string, AnyProperties>, "from" | "to"> & {
          readonly from: FromKey;
          readonly to: ToKey;
        }
    : never
  : RelationshipSpec<string, AnyProperties>;

/** Some nodes may have been spread in, so a key that is no literal says nothing of its node. */
type LabelsAt<Nodes, Key extends string> =
  string extends KeyFor<Key, never> ? string : LabelsGiven<ValueAt<Nodes, Key>>;

/** What the compiler expects from a callback of `map`, which it types before it knows the schema. Then, nothing. */
export type UntilInferred<Schema, Expected> = unknown extends Schema ? Expected : never;

/** Where the compiler expects one literal, it keeps every label, type and value as written, and does not widen them. */
export type WithLiterals<Spec> = {
  readonly [Field in keyof Spec]: Field extends "labels"
    ? Spec[Field] | readonly [Literal, ...Literal[]]
    : Field extends "type"
      ? "" | (string & Record<never, never>)
      : Field extends "properties"
        ? Spec[Field] | { readonly [key: string]: Literal | readonly Literal[] }
        : Spec[Field];
};

type Literal = "" | 0 | true;
