import { seal } from "./artefact.js";
import { checked } from "./checks/checker.js";
import { type ArtefactOptions, checkDetails, DETAIL_FIELDS, headerFrom } from "./checks/details.js";
import { checkInlineGraph, type InlineGraph, keyedNodes, type NodeSpec } from "./checks/spec.js";
import { checkGraph } from "./checks/validate.js";
import { InvalidError } from "./results/errors.js";
import { attempt, type Result } from "./results/result.js";
import type { Appearance, Artefact, PropertiesInput, Relationship } from "./types.js";

/** A graph with its own ids, such as another artefact's `graph`. */
export interface GraphSpec {
  readonly nodes?: readonly (NodeSpec & { readonly id: string })[];
  readonly relationships?: readonly (Omit<Relationship, "properties"> & {
    readonly properties?: PropertiesInput;
  })[];
}

/** What `createArtefact` takes: details, and either `nodes` with `relationships` or a `graph`. */
export interface ArtefactSpec<Key extends string = string> extends ArtefactOptions, InlineGraph<Key> {
  readonly graph?: GraphSpec;
  readonly appearance?: Appearance;
}

const FIELDS = ["nodes", "relationships", "graph", ...DETAIL_FIELDS, "appearance", "onWarning"];

/** Builds an artefact from a copy of `spec`, minting the uuids that are missing. */
export function createArtefact<Key extends string = never>(
  spec: ArtefactSpec<Key> = {},
): Result<Artefact, InvalidError> {
  return attempt(() =>
    checked((check) => {
      const given: unknown = spec;
      if (!check.fields(given, FIELDS)) throw new InvalidError(check.reasons);
      const details = attempt<ArtefactOptions, InvalidError>(() => checkDetails(given, Object.keys(given)));
      if (!details.ok) for (const reason of details.error.reasons) check.reasons.push(reason);
      if (given.graph !== undefined && (given.nodes !== undefined || given.relationships !== undefined)) {
        check.fail("give either a graph, or nodes and relationships, but not both", "graph");
      }
      const graph =
        given.graph === undefined
          ? checkInlineGraph(check, keyedNodes(check, given.nodes), given.relationships)
          : checkGraph(check, given.graph, true);
      const appearance = check.appearance(given.appearance);
      check.throwIfFailed();
      return seal(headerFrom(details.unwrap(), { appearance }, { source: "struct" }), graph);
    }),
  );
}
