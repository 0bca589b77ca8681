import { graphOf } from "../../model/artefact.js";
import type { ArtefactOptions } from "../../model/checks/details.js";
import { checkDetails } from "../../model/checks/details.js";
import { callback, checkFields, TEXT } from "../../model/checks/rules.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { once } from "../../model/collections.js";
import { type ArtefactError, InvalidError, OperationError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import { revise } from "../../model/revise.js";
import { usableSchema } from "../../model/schema/graph-schema.js";
import type { ArtefactOf, IfDefined, OtherSchema, ViolationOf } from "../../model/schema/typed-artefact.js";
import { type CheckContext, requireSchema } from "../../model/schema/violations.js";
import type { Artefact } from "../../model/types.js";
import type { ConflictOptions } from "../join/conflicts.js";
import { Conflicts } from "../join/conflicts.js";
import type { Draft } from "./draft.js";
import { DraftGraph } from "./draft.js";
import type { TypedDraft } from "./typed-draft.js";

/** Options of `edit`. `onConflict` applies to `fuseNodes`, where "left" means the node that is kept. */
export interface EditOptions extends ArtefactOptions, ConflictOptions {
  /** A node that is added with a `key` and no uuid gets `uuidFromName(namespace + "/" + key)`. */
  readonly namespace?: string;
}

/** The ways in which `edit` can fail. */
export type EditError =
  InvalidError | OperationError<"unknown_node" | "unknown_relationship" | "property_conflict">;

const RULES = { namespace: TEXT };

/** `Known` keeps the compiler from inferring a schema from the recipe, when none is given to check the result. */
type DraftOf<Schema> = [Schema] extends [infer Known] ? IfDefined<Known, TypedDraft<Known>, Draft> : never;

interface TypedEditOptions<Schema> extends EditOptions {
  /** A schema from `defineSchema`. It types the draft, and the whole result must pass it. */
  readonly schema: Schema;
}

/**
 * Calls `recipe` with a draft, and returns a new artefact with the draft's changes, as one step of history. If any
 * change fails, none is made. The draft can only be used until `recipe` returns.
 *
 * @example
 * ```ts
 * import { edit, findNodes, fromMermaid } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const [bo] = findNodes(team, { name: "Bo" });
 * const grown = edit(team, (draft) => {
 *   const rex = draft.addNode({ labels: ["Dog"], properties: { name: "Rex" } });
 *   draft.addRelationship({ from: bo.uuid, type: "WALKS", to: rex });
 * }).unwrap();
 * console.log(grown.graph.nodes.map((node) => node.properties.name)); // => [ 'Ada', 'Bo', 'Rex' ]
 * ```
 */
export function edit<Schema = unknown>(
  artefact: Artefact,
  recipe: (draft: DraftOf<Schema>) => void,
  options?: IfDefined<Schema, TypedEditOptions<Schema>, EditOptions & OtherSchema<Schema>>,
): Result<ArtefactOf<Schema>, EditError | ViolationOf<Schema>>;
export function edit(
  artefact: Artefact,
  recipe: (draft: never) => void,
  options: Partial<TypedEditOptions<unknown>> = {},
): Result<Artefact, ArtefactError> {
  return attempt(() => {
    const source = requireArtefact(artefact);
    const details = checkDetails(options, ["onConflict", "namespace", "schema"]);
    const schema = options.schema === undefined ? undefined : usableSchema(options.schema, "schema");
    checkFields({ recipe: callback() }, { recipe }, "", "recipe");
    const conflicts = new Conflicts(options);
    const draft = new DraftGraph(graphOf(source), conflicts, checkFields(RULES, options).namespace);
    runRecipe(draft, recipe as (draft: Draft) => void);
    conflicts.report("edit");
    const droppedUuids =
      draft.droppedUuids.length > 0 ? { droppedUuids: Object.freeze(draft.droppedUuids) } : undefined;
    const graph = draft.finish();
    if (schema) requireSchema("edit", graph, schema, { isWritten: isNewTo(source) });
    return revise("edited", source, graph, details, droppedUuids);
  });
}

/** Tells the labels and types that an edit brought from those that the graph already had. */
function isNewTo({ graph }: Artefact): CheckContext["isWritten"] {
  const labels = once(() => new Set(graph.nodes.flatMap((node) => node.labels)));
  const types = once(() => new Set(graph.relationships.map(({ type }) => type)));
  return (on, name) => !(on === "node" ? labels : types)().has(name);
}

/** Calls `recipe` with a draft. The first change that fails is the result, even if the recipe catches it. */
function runRecipe(graph: DraftGraph, recipe: (draft: Draft) => unknown): void {
  let changes = 0;
  let isOpen = true;
  let failure: unknown;
  const guarded =
    <A, B, T>(name: keyof Draft, change: (a: A, b: B) => T) =>
    (a: A, b?: B): T => {
      if (!isOpen)
        throw new InvalidError([
          `draft.${name}: its edit is over; make every change before the function returns`,
        ]);
      if (failure) throw failure;
      changes++;
      try {
        const result = change.call(graph, a, b as B);
        graph.check.throwIfFailed();
        return result;
      } catch (error) {
        failure = withChangeNamed(
          error,
          `change ${changes}, ${name}(${typeof a === "string" ? quote(a) : "…"})`,
        );
        throw failure;
      }
    };

  let returned: unknown;
  try {
    returned = recipe({
      addNode: guarded("addNode", graph.addNode),
      addRelationship: guarded("addRelationship", graph.addRelationship),
      updateNode: guarded("updateNode", graph.updateNode),
      updateRelationship: guarded("updateRelationship", graph.updateRelationship),
      removeNode: guarded("removeNode", graph.removeNode),
      removeRelationship: guarded("removeRelationship", graph.removeRelationship),
      fuseNodes: guarded("fuseNodes", graph.fuseNodes),
    });
  } finally {
    isOpen = false;
  }
  if (returned instanceof Promise) {
    returned.catch(() => {});
    throw new InvalidError(["recipe: is asynchronous; await what it needs first, and then edit"]);
  }
  if (failure) throw failure;
}

function withChangeNamed(error: unknown, change: string): unknown {
  if (error instanceof InvalidError)
    return new InvalidError(error.reasons.map((reason) => `${change}: ${reason}`));
  if (error instanceof OperationError) error.message = `${change}: ${error.message}`;
  return error;
}
