import { graphOf } from "../../model/artefact.js";
import type { ArtefactOptions } from "../../model/checks/details.js";
import { checkDetails } from "../../model/checks/details.js";
import { callback, checkFields, TEXT } from "../../model/checks/rules.js";
import { trusted } from "../../model/checks/validate.js";
import { InvalidError, OperationError } from "../../model/results/errors.js";
import { quote } from "../../model/results/messages.js";
import type { Result } from "../../model/results/result.js";
import { attempt } from "../../model/results/result.js";
import { revise } from "../../model/revise.js";
import type { Artefact } from "../../model/types.js";
import type { ConflictOptions } from "../join/conflicts.js";
import { Conflicts } from "../join/conflicts.js";
import type { Draft } from "./draft.js";
import { Workbench } from "./draft.js";

/** Options of `edit`. `onConflict` is for `fuseNodes`, where the node that is kept is left. */
export interface EditOptions extends ArtefactOptions, ConflictOptions {
  /** A node that is added with a `key` and no uuid gets `uuidFromName(namespace + "/" + key)`. */
  readonly namespace?: string;
}

/** The ways in which `edit` can fail. */
export type EditError =
  InvalidError | OperationError<"unknown_node" | "unknown_relationship" | "property_conflict">;

const RULES = { namespace: TEXT };

/** Makes many changes as one step of history, all or nothing. The draft can only be used until `recipe` returns. */
export function edit(
  artefact: Artefact,
  recipe: (draft: Draft) => void,
  options: EditOptions = {},
): Result<Artefact, EditError> {
  return attempt(() => {
    const source = trusted(artefact);
    const details = checkDetails(options, ["onConflict", "namespace"]);
    checkFields({ recipe: callback() }, { recipe }, "", "recipe");
    const conflicts = new Conflicts(options);
    const bench = new Workbench(graphOf(source), conflicts, checkFields(RULES, options).namespace);
    lend(bench, recipe);
    conflicts.settle("edit");
    const droppedUuids =
      bench.droppedUuids.length > 0 ? { droppedUuids: Object.freeze(bench.droppedUuids) } : undefined;
    return revise("edited", source, bench.finish(), details, droppedUuids);
  });
}

/** Lets a recipe at the bench. The first change that fails is the result, even if the recipe catches it. */
function lend(bench: Workbench, recipe: (draft: Draft) => unknown): void {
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
        const result = change.call(bench, a, b as B);
        bench.check.throwIfFailed();
        return result;
      } catch (error) {
        failure = named(error, `change ${changes}, ${name}(${typeof a === "string" ? quote(a) : "…"})`);
        throw failure;
      }
    };

  let returned: unknown;
  try {
    returned = recipe({
      addNode: guarded("addNode", bench.addNode),
      addRelationship: guarded("addRelationship", bench.addRelationship),
      updateNode: guarded("updateNode", bench.updateNode),
      updateRelationship: guarded("updateRelationship", bench.updateRelationship),
      removeNode: guarded("removeNode", bench.removeNode),
      removeRelationship: guarded("removeRelationship", bench.removeRelationship),
      fuseNodes: guarded("fuseNodes", bench.fuseNodes),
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

function named(error: unknown, change: string): unknown {
  if (error instanceof InvalidError)
    return new InvalidError(error.reasons.map((reason) => `${change}: ${reason}`));
  if (error instanceof OperationError) error.message = `${change}: ${error.message}`;
  return error;
}
