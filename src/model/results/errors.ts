import type { JsonValue, PropertyValue, ValueType } from "../types.js";
import { firstFew } from "./messages.js";
import { forProgram, keepWording, type Message, worded } from "./wording.js";

/** The base of every error that this library returns or throws. Switch on `kind`. */
export abstract class ArtefactError extends Error {
  abstract readonly kind: "invalid" | "operation" | "parse" | "store";

  constructor(message?: Message, options?: ErrorOptions) {
    super(message && forProgram(message), options);
    keepWording(this, [message ?? ""]);
  }
}

/** Input that breaks the model's rules. */
export class InvalidError extends ArtefactError {
  override readonly name = "InvalidError";
  readonly kind = "invalid" as const;
  /** Every broken rule, each starting with its path. */
  readonly reasons: readonly string[];

  constructor(reasons: readonly Message[]) {
    const texts = reasons.map(forProgram);
    super(firstFew(texts, "; "));
    this.reasons = texts;
    keepWording(this, reasons);
  }
}

/** Text that cannot be read as its format. Lines and columns count from 1. */
export class ParseError extends ArtefactError {
  override readonly name = "ParseError";
  readonly kind = "parse" as const;

  constructor(
    readonly format: "arrows" | "mermaid" | "markdown",
    problem: Message,
    readonly line: number,
    readonly column: number,
  ) {
    super(worded`line ${line}, column ${column}: ${problem}`);
  }
}

/** A `ParseError` as the readers of other tools' formats give it, with more values of `format`. */
export interface ReadError extends Omit<ParseError, "format"> {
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
  override readonly name = "StoreError";
  readonly kind = "store" as const;

  constructor(
    readonly tag: StoreTag,
    message: Message,
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}

/** Two values for one key of a node or relationship that both sides hold. */
export interface PropertyConflict {
  readonly on: "node" | "relationship";
  /** The uuid of the node, or of the node that the relationship starts from. */
  readonly uuid: string;
  /** The node or relationship, as a person would name it. */
  readonly name: string;
  readonly key: string;
  readonly left: PropertyValue;
  readonly right: PropertyValue;
  /** The types of the two values, where they have one. */
  readonly leftType?: ValueType;
  readonly rightType?: ValueType;
}

/** A node that `matchOn` could have bound. `side` is the position of its artefact among the inputs. */
export interface MatchCandidate {
  readonly side: number;
  readonly uuid: string;
  readonly name: string;
}

/** One way in which a node or relationship breaks a schema. */
export interface SchemaViolation {
  readonly on: "node" | "relationship";
  /** The id of the node or relationship. */
  readonly id: string;
  /** The node's name, or the relationship with the names of its ends. */
  readonly name: string;
  /** The property at fault; empty where the fault is a label, a type or an end. */
  readonly path: readonly string[];
  readonly message: string;
}

/** Two different changes to one thing, or a deletion against a change. */
export interface MergeConflict {
  readonly on: "node" | "relationship" | "artefact";
  /** In the base: the uuid of the node, of the node that the relationship starts from, or of the artefact. */
  readonly uuid: string;
  /** The node or relationship, as a person would name it. */
  readonly name: string;
  readonly what: "property" | "caption" | "type" | "detail" | "deletion";
  /** The property's key, or the detail: `title`, `description`, `baseLabel`, `metadata.<key>` or another tool's field. */
  readonly key?: string;
  /**
   * The three values, each undefined where it is absent. For a deletion the base is `"present"`, one side
   * `"deleted"`, and the other `"changed"`, or `"linked"` if it added or changed a relationship of the node.
   * Both sides are `"changed"` where each has something else in its place.
   */
  readonly base: JsonValue | undefined;
  readonly ours: JsonValue | undefined;
  readonly theirs: JsonValue | undefined;
  /** The value types of a property, where any of the three has one. */
  readonly types?: { readonly [Side in "base" | "ours" | "theirs"]: ValueType | undefined };
}

/** Something that was changed or deleted in a database since an artefact was last applied to it. */
export interface Drift {
  readonly on: "node" | "relationship";
  /** The uuid of the node, or of the node that the relationship starts from. */
  readonly uuid: string;
  /** The node or relationship, as a person would name it. */
  readonly name: string;
  readonly what: "property" | "label" | "deletion";
  /** The property's key, or the label. */
  readonly key?: string;
  /**
   * What was last applied, and what the artefact and the database have now. A property is its value or undefined,
   * a label true or false, and a deletion `"present"`, `"changed"` or `"deleted"`.
   */
  readonly applied: PropertyValue | undefined;
  readonly artefact: PropertyValue | undefined;
  readonly database: PropertyValue | undefined;
  /** The value types of a property, where any of the three has one. */
  readonly types?: { readonly [Side in "applied" | "artefact" | "database"]: ValueType | undefined };
  /** Whether the artefact has changed it too, differently. */
  readonly conflict: boolean;
}

/** The `details` that go with each tag of `OperationTag`. */
export interface OperationDetails {
  shared_uuids: { readonly uuids: readonly string[] };
  /** `uuids` are those of the artefacts that nothing connects to the first. */
  no_shared_bindings: { readonly uuids: readonly string[] };
  self_harmonise: { readonly uuid: string };
  same_base_label: { readonly baseLabel: string };
  unknown_binding: { readonly uuid: string; readonly side: "left" | "right" };
  conflicting_bindings: { readonly uuids: readonly string[] };
  ambiguous_binding: { readonly candidates: readonly MatchCandidate[] };
  property_conflict: { readonly conflicts: readonly PropertyConflict[] };
  missing_uuid: { readonly key: string };
  invalid_uuid: { readonly key: string; readonly uuid: unknown };
  invalid_labels: { readonly key: string; readonly labels: unknown };
  invalid_properties: { readonly key: string; readonly properties: unknown };
  unknown_rel_key: { readonly key: string };
  duplicate_keys: { readonly keys: readonly string[] };
  islands: { readonly keys: readonly string[] };
  unknown_node: { readonly uuids: readonly string[] };
  unknown_relationship: { readonly ids: readonly string[] };
  schema_violation: { readonly violations: readonly SchemaViolation[] };
}

/** Why an operation failed. Programs switch over these exhaustively, so later functions name their own tags. */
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
  readonly kind: "operation";
  /** The function that was called. */
  readonly op: string;
  readonly tag: Tag;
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
