import type { StandardSchemaV1 } from "@standard-schema/spec";
import { graphOf } from "../../model/artefact.js";
import { requireArtefact } from "../../model/checks/validate.js";
import type { InvalidError, OperationError } from "../../model/results/errors.js";
import { attempt, type Result } from "../../model/results/result.js";
import type { fromDefineSchema } from "../../model/schema/define-schema.js";
import { type GraphSchema, usableSchema } from "../../model/schema/graph-schema.js";
import type { Infer, TypedArtefact } from "../../model/schema/typed-artefact.js";
import { requireSchema } from "../../model/schema/violations.js";
import type { Artefact, GraphNode } from "../../model/types.js";

declare const checkedBy: unique symbol;

/**
 * An artefact that has passed a schema that was written as a plain object. Only `findNodes` uses this type, and any
 * artefact is accepted in its place. For strict types, use `defineSchema`, which gives a `TypedArtefact`.
 */
export type CheckedArtefact<Schema> = Artefact & { readonly [checkedBy]?: Schema };

/** A node with a label of a schema. Its properties are as they were checked, before any transform of the validator's. */
export type CheckedNode<Schema, Label extends string> = Schema extends {
  readonly nodes: { readonly [L in Label]: StandardSchemaV1 };
}
  ? GraphNode & { readonly properties: Readonly<StandardSchemaV1.InferInput<Schema["nodes"][Label]>> }
  : GraphNode;

/**
 * Checks an artefact against a schema. The result holds the same artefact, or an error that lists every violation.
 * With a schema from `defineSchema`, the artefact comes back as a `TypedArtefact`.
 *
 * @example
 * ```ts
 * import { checkSchema, defineSchema, fromMermaid } from "artefact-graph";
 * import { z } from "zod";
 *
 * const schema = defineSchema({ nodes: { Person: z.object({ name: z.string(), age: z.number() }) } });
 * const team = fromMermaid("graph LR; a[Person · Ada]").unwrap();
 * const [violation] = checkSchema(team, schema).error.details.violations;
 * console.log(violation.name, violation.path); // => Ada [ 'age' ]
 * ```
 */
export function checkSchema<Schema extends GraphSchema, Types = unknown>(
  artefact: Artefact,
  schema: Schema | Infer<Types, { readonly [fromDefineSchema]: Types }>,
): Result<
  unknown extends Types ? CheckedArtefact<Schema> : TypedArtefact<Schema>,
  InvalidError | OperationError<"schema_violation">
>;
export function checkSchema(
  artefact: Artefact,
  schema: GraphSchema,
): Result<Artefact, InvalidError | OperationError<"schema_violation">> {
  return attempt(() => {
    const source = requireArtefact(artefact);
    requireSchema("checkSchema", graphOf(source), usableSchema(schema));
    return source;
  });
}
