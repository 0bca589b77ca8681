import type { StandardSchemaV1 } from "@standard-schema/spec";
import { graphOf } from "../../model/artefact.js";
import { trusted } from "../../model/checks/validate.js";
import type { InvalidError, OperationError } from "../../model/results/errors.js";
import { attempt, type Result } from "../../model/results/result.js";
import type { fromDefineSchema } from "../../model/schema/define-schema.js";
import { type GraphSchema, usableSchema } from "../../model/schema/graph-schema.js";
import type { Infer, TypedArtefact } from "../../model/schema/typed-artefact.js";
import { requireSchema } from "../../model/schema/violations.js";
import type { Artefact, GraphNode } from "../../model/types.js";

declare const checkedBy: unique symbol;

/** An artefact that has passed a plain schema, for `findNodes`. Any artefact passes for one; a `TypedArtefact` is strict. */
export type CheckedArtefact<Schema> = Artefact & { readonly [checkedBy]?: Schema };

/** A node with a label of a schema. Its properties are as they were checked, before any transform of the validator's. */
export type CheckedNode<Schema, Label extends string> = Schema extends {
  readonly nodes: { readonly [L in Label]: StandardSchemaV1 };
}
  ? GraphNode & { readonly properties: Readonly<StandardSchemaV1.InferInput<Schema["nodes"][Label]>> }
  : GraphNode;

type SchemaError = InvalidError | OperationError<"schema_violation">;

/**
 * Checks an artefact against a schema. Gives the artefact back, or an error that lists every violation. With a schema
 * from `defineSchema`, it comes back as a `TypedArtefact`.
 */
export function checkSchema<Schema extends GraphSchema, Types = unknown>(
  artefact: Artefact,
  schema: Schema | Infer<Types, { readonly [fromDefineSchema]: Types }>,
): Result<unknown extends Types ? CheckedArtefact<Schema> : TypedArtefact<Schema>, SchemaError>;
export function checkSchema(artefact: Artefact, schema: GraphSchema): Result<Artefact, SchemaError> {
  return attempt(() => {
    const source = trusted(artefact);
    requireSchema("checkSchema", graphOf(source), usableSchema(schema));
    return source;
  });
}
