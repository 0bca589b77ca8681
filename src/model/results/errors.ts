import type { JsonValue, PropertyValue, ValueType } from "../types.js";
import { firstFew } from "./messages.js";
import { forProgram, keepWording, type Message, worded } from "./wording.js";

/** The base of every error that this library returns or throws. Switch on `kind`. */
export abstract class ArtefactError extends Error {
  /** Which class of error this is. */
  abstract readonly kind: "invalid" | "operation" | "parse" | "store";

  constructor(message?: Message, options?: ErrorOptions) {
    super(message && forProgram(message), options);
    keepWording(this, [message ?? ""]);
  }
}

/** Data or an option that breaks one of the rules. */
export class InvalidError extends ArtefactError {
  /** The name of the class. */
  override readonly name = "InvalidError";
  /** Tells this class of error from the others. */
  readonly kind = "invalid" as const;
  /** Every fault, up to a million. Each starts with the path to it, such as `nodes.ada.labels[0]`. */
  readonly reasons: readonly string[];

  constructor(reasons: readonly Message[]) {
    const texts = reasons.map(forProgram);
    super(firstFew(texts, "; "));
    this.reasons = texts;
    keepWording(this, reasons);
  }
}

/** Text that cannot be read as its format. To narrow it with every value of `format`, use `ReadError`. */
export class ParseError extends ArtefactError {
  /** The name of the class. */
  override readonly name = "ParseError";
  /** Tells this class of error from the others. */
  readonly kind = "parse" as const;

  constructor(
    /** The format that was being read. */
    readonly format: "arrows" | "mermaid" | "markdown",
    problem: Message,
    /** The line of the fault, counting from 1. */
    readonly line: number,
    /** The column of the fault, counting from 1. */
    readonly column: number,
  ) {
    super(worded`line ${line}, column ${column}: ${problem}`);
  }
}

/** A `ParseError` as the readers of other tools' formats give it, with more values of `format`. */
export interface ReadError extends Omit<ParseError, "format"> {
  /** The format that was being read. */
  readonly format: ParseError["format"] | "csv" | "cypher" | "dot" | "graphml" | "node-link";
}

/** The class `ParseError`, typed so that `instanceof` narrows to every `format` that it can have. */
export const ReadError: abstract new (...args: never[]) => ReadError = ParseError;

/** Why a database call failed. */
export type StoreTag =
  | "unavailable"
  | "unauthorised"
  | "database_not_found"
  | "database_unavailable"
  | "invalid_database_name"
  | "unsupported"
  | "not_found"
  | "query_failed";

/** A database call that failed. `cause` holds the driver's error, where there was one. */
export class StoreError extends ArtefactError {
  /** The name of the class. */
  override readonly name = "StoreError";
  /** Tells this class of error from the others. */
  readonly kind = "store" as const;

  constructor(
    /** Why the call failed. */
    readonly tag: StoreTag,
    message: Message,
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}

/** Two different values for one property, on two nodes or relationships that a join makes one. */
export interface PropertyConflict {
  /** Whether the property is on a node or on a relationship. */
  readonly on: "node" | "relationship";
  /** The uuid of the node, or of the node that the relationship starts from. */
  readonly uuid: string;
  /** The node or relationship, as a person would name it. */
  readonly name: string;
  /** The property's key. */
  readonly key: string;
  /** The left artefact's value. */
  readonly left: PropertyValue;
  /** The right artefact's value. */
  readonly right: PropertyValue;
  /** The value type of `left`, if it has one. */
  readonly leftType?: ValueType;
  /** The value type of `right`, if it has one. */
  readonly rightType?: ValueType;
}

/** One of several nodes that fit a match. */
export interface MatchCandidate {
  /** The index of the node's artefact among the inputs, counting from 0. */
  readonly side: number;
  /** The node's uuid. */
  readonly uuid: string;
  /** The node, as a person would name it. */
  readonly name: string;
}

/** One way in which a node or relationship breaks a schema. */
export interface SchemaViolation {
  /** Whether a node or a relationship is at fault. */
  readonly on: "node" | "relationship";
  /** The id of the node or relationship. */
  readonly id: string;
  /** The node's name, or the relationship with the names of its ends. */
  readonly name: string;
  /** The path to the property at fault. It is empty if the fault is in a label, a type or an end. */
  readonly path: readonly string[];
  /** What is wrong, in words. */
  readonly message: string;
}

/** Something that the two sides of a merge changed differently, or that one deleted and the other changed. */
export interface MergeConflict {
  /** Whether the conflict is in a node, a relationship or the details of the artefact. */
  readonly on: "node" | "relationship" | "artefact";
  /** In the base: the uuid of the node, of the node that the relationship starts from, or of the artefact. */
  readonly uuid: string;
  /** The node or relationship, as a person would name it. */
  readonly name: string;
  /** Which part of it is in conflict. */
  readonly what: "property" | "caption" | "type" | "detail" | "deletion";
  /** The property's key, or the detail: `title`, `description`, `baseLabel`, `metadata.<key>` or another tool's field. */
  readonly key?: string;
  /** The value in the base, or undefined if it had none. For a deletion it is `"present"`. */
  readonly base: JsonValue | undefined;
  /**
   * The value in ours, or undefined if it has none. For a deletion it is `"deleted"`, `"changed"`, or `"linked"` if
   * ours added or changed a relationship of the node. Both sides are `"changed"` if each has something else in its
   * place.
   */
  readonly ours: JsonValue | undefined;
  /** The value in theirs, in the same form as `ours`. */
  readonly theirs: JsonValue | undefined;
  /** The value types of a property, where any of the three has one. */
  readonly types?: { readonly [Side in "base" | "ours" | "theirs"]: ValueType | undefined };
}

/** Something that was changed or deleted in a database since an artefact was last applied to it. */
export interface Drift {
  /** Whether a node or a relationship has drifted. */
  readonly on: "node" | "relationship";
  /** The uuid of the node, or of the node that the relationship starts from. */
  readonly uuid: string;
  /** The node or relationship, as a person would name it. */
  readonly name: string;
  /** Which part of it has drifted. */
  readonly what: "property" | "label" | "deletion";
  /** The property's key, or the label. */
  readonly key?: string;
  /**
   * What was last applied. For a property it is the value, or undefined if there was none. For a label it is true or
   * false. For a deletion it is `"present"`, `"changed"` or `"deleted"`.
   */
  readonly applied: PropertyValue | undefined;
  /** What the artefact has now, in the same form as `applied`. */
  readonly artefact: PropertyValue | undefined;
  /** What the database has now, in the same form as `applied`. */
  readonly database: PropertyValue | undefined;
  /** The value types of a property, where any of the three has one. */
  readonly types?: { readonly [Side in "applied" | "artefact" | "database"]: ValueType | undefined };
  /** Whether the artefact has changed it too, differently. */
  readonly conflict: boolean;
}

/** The `details` that go with each tag of `OperationTag`. */
export interface OperationDetails {
  /** The artefacts given to `compose` share the nodes with these uuids. */
  shared_uuids: { readonly uuids: readonly string[] };
  /** No shared node connects the artefacts with these uuids to the first. */
  no_shared_bindings: { readonly uuids: readonly string[] };
  /** Two of the artefacts to be joined have this uuid. */
  self_harmonise: { readonly uuid: string };
  /** Two of the artefacts to be joined have this base label. */
  same_base_label: { readonly baseLabel: string };
  /** A binding names this uuid, but the artefact on that side has no such node. */
  unknown_binding: { readonly uuid: string; readonly side: "left" | "right" };
  /** The bindings would make two nodes of one artefact into one. These are the nodes involved. */
  conflicting_bindings: { readonly uuids: readonly string[] };
  /** Several nodes fit one match. */
  ambiguous_binding: { readonly candidates: readonly MatchCandidate[] };
  /** The two sides have different values, and `onConflict` is `"error"`. */
  property_conflict: { readonly conflicts: readonly PropertyConflict[] };
  /** The node of a graft with this key has no uuid. */
  missing_uuid: { readonly key: string };
  /** The node of a graft with this key has a uuid that is not a UUIDv7 in lower case. */
  invalid_uuid: { readonly key: string; readonly uuid: unknown };
  /** The node of a graft with this key has invalid labels. */
  invalid_labels: { readonly key: string; readonly labels: unknown };
  /** The node of a graft with this key has invalid properties. */
  invalid_properties: { readonly key: string; readonly properties: unknown };
  /** A relationship of a graft uses this key, which no node has. */
  unknown_rel_key: { readonly key: string };
  /** Each of these keys belongs to several nodes of a graft. */
  duplicate_keys: { readonly keys: readonly string[] };
  /** Nothing connects the nodes of a graft with these keys to the artefact. */
  islands: { readonly keys: readonly string[] };
  /** No node has these uuids. */
  unknown_node: { readonly uuids: readonly string[] };
  /** No relationship has these ids. */
  unknown_relationship: { readonly ids: readonly string[] };
  /** The graph breaks its schema in these ways. */
  schema_violation: { readonly violations: readonly SchemaViolation[] };
}

/**
 * Why an operation failed. Programs switch over these tags exhaustively, so the list does not grow: `mergeVersions`,
 * `importInto` and the store name their further tags in their own error types.
 */
export type OperationTag = keyof OperationDetails;

interface AllDetails extends OperationDetails {
  merge_conflict: { readonly conflicts: readonly MergeConflict[] };
  drift: { readonly drift: readonly Drift[] };
  unrelated: { readonly name: string };
  /** `name` is the one that the artefact is stored under. */
  copied: { readonly uuid: string; readonly name: string };
}

type AnyTag = keyof AllDetails;

interface TaggedError<Tag extends AnyTag> extends ArtefactError {
  /** Tells this class of error from the others. */
  readonly kind: "operation";
  /** The function that was called. */
  readonly op: string;
  /** Why it failed. */
  readonly tag: Tag;
  /** The nodes, keys or values at fault. Their type depends on `tag`. */
  readonly details: AllDetails[Tag];
}

/** An operation that cannot be done with these inputs. Checking `tag` narrows `details`. */
export type OperationError<Tag extends AnyTag = OperationTag> = { [T in Tag]: TaggedError<T> }[Tag];

interface OperationErrorClass {
  readonly prototype: OperationError;
  new <Tag extends AnyTag>(
    op: string,
    tag: Tag,
    details: AllDetails[Tag],
    message: Message,
  ): TaggedError<Tag>;
}

/** The class of operation errors, typed so that `instanceof` gives a union that `tag` narrows. */
export const OperationError = class extends ArtefactError {
  override readonly name = "OperationError";
  readonly kind = "operation" as const;

  constructor(
    readonly op: string,
    readonly tag: AnyTag,
    readonly details: unknown,
    message: Message,
  ) {
    super(message);
  }
} as OperationErrorClass;
