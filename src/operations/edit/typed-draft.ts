import type { NamesIn } from "../../model/schema/define-schema.js";
import type {
  Infer,
  LabelOf,
  NamesBehind,
  PropertiesWith,
  RelationshipId,
  RelationshipPropertiesWith,
  TypeOf,
  UnlistedIn,
  Uuid,
  ValueAt,
} from "../../model/schema/typed-artefact.js";
import type {
  LabelsGiven,
  NodeSpecFor,
  NoneIfEmpty,
  RelationshipSpecFor,
} from "../../model/schema/typed-spec.js";
import type { Position, ValueType } from "../../model/types.js";
import type { Draft } from "./draft.js";

/**
 * The draft of an edit with a schema. A uuid from `addNode` or from a typed node carries the node's label in its
 * type, so that ends and keys can be checked. With any other string, they are checked when the edit runs.
 */
export interface TypedDraft<Schema> extends Pick<Draft, "removeNode" | "removeRelationship" | "fuseNodes"> {
  /** Adds a node, and gives its uuid. Without one, it is derived from `key` and the edit's `namespace`, or else new. */
  addNode<const Given>(
    spec: NoInfer<NodeSpecFor<Schema, Given> & { readonly key?: string }> | Infer<Given>,
  ): string extends LabelsGiven<Given> ? string : Uuid<LabelsGiven<Given>>;
  /** Adds a relationship between two uuids, and gives its id. */
  addRelationship<const Given>(
    spec: NoInfer<SpecBetweenUuids<Schema, Given>> | Infer<Given>,
  ): string extends ValueAt<Given, "type"> ? string : RelationshipId<ValueAt<Given, "type"> & string>;
  /** As `updateNode`. */
  updateNode<Id extends string, Given>(
    uuid: Id,
    changes:
      | (ValueChanges<
          PropertiesWith<Schema, "labels" extends keyof Given ? string : NamesBehind<Id>>,
          "labels" extends keyof Given ? null : never
        > & {
          readonly labels?: readonly (LabelOf<Schema> | UnlistedIn<Schema>)[];
          readonly position?: Position | null;
        })
      | Infer<Given>,
  ): void;
  /** As `updateRelationship`. */
  updateRelationship<Id extends string, Given>(
    id: Id,
    changes:
      | (ValueChanges<
          RelationshipPropertiesWith<Schema, "type" extends keyof Given ? string : NamesBehind<Id>>,
          "type" extends keyof Given ? null : never
        > & {
          readonly type?: TypeOf<Schema>;
        })
      | Infer<Given>,
  ): void;
}

type SpecBetweenUuids<Schema, Given> = RelationshipSpecFor<
  Schema,
  ValueAt<Given, "type">,
  NamesBehind<ValueAt<Given, "from">>,
  NamesBehind<ValueAt<Given, "to">>
>;

/** `null` removes an optional key. A change of labels or type may remove any, and passes `null` as `Removal`. */
type ValueChanges<P, Removal> = {
  readonly properties?: NoneIfEmpty<{
    readonly [Key in NamesIn<P>]?:
      | ValueAt<P, Key>
      | (undefined extends ValueAt<P, Key> ? null : Removal)
      | undefined;
  }>;
  readonly types?: NoneIfEmpty<{ readonly [Key in NamesIn<P>]?: ValueType | null | undefined }>;
};
