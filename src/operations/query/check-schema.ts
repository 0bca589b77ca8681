import type { StandardSchemaV1 } from "@standard-schema/spec";
import { graphOf } from "../../model/artefact.js";
import { trusted } from "../../model/checks/validate.js";
import type { InvalidError, OperationError } from "../../model/results/errors.js";
import { attempt, type Result } from "../../model/results/result.js";
import { type GraphSchema, usableSchema } from "../../model/schema/graph-schema.js";
import { requireSchema } from "../../model/schema/violations.js";
import type { Artefact, GraphNode } from "../../model/types.js";

declare const checkedBy: unique symbol;

/** An artefact that has passed a schema. It is the same object; only its type remembers, for `findNodes`. */
export type CheckedArtefact<Schema> = Artefact & { readonly [checkedBy]?: Schema };

/** A node with a label of a schema. Its properties are as they were checked, before any transform of the validator's. */
export type CheckedNode<Schema, Label extends string> = Schema extends {
  readonly nodes: { readonly [L in Label]: StandardSchemaV1 };
}
  ? GraphNode & { readonly properties: Readonly<StandardSchemaV1.InferInput<Schema["nodes"][Label]>> }
  : GraphNode;

/** Checks an artefact against a schema. Gives the artefact back, or an error that lists every violation. */
export function checkSchema<Schema extends GraphSchema>(
  artefact: Artefact,
  schema: Schema,
): Result<CheckedArtefact<Schema>, InvalidError | OperationError<"schema_violation">> {
  return attempt(() => {
    const source = trusted(artefact);
    requireSchema("checkSchema", graphOf(source), usableSchema(schema));
    return source;
  });
}
