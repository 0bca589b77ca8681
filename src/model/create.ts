import { seal } from "./artefact.js";
import { checked } from "./checks/checker.js";
import { type ArtefactOptions, checkDetails, DETAIL_FIELDS, headerFrom } from "./checks/details.js";
import type { Ends, GivenRelationships, Relationships } from "./checks/spec.js";
import { checkInlineGraph, type InlineGraph, keyedNodes, type NodeSpec } from "./checks/spec.js";
import { checkGraph } from "./checks/validate.js";
import { contentUuid } from "./identity.js";
import { InvalidError } from "./results/errors.js";
import { attempt, type Result } from "./results/result.js";
import type { AnyProperties, Appearance, Artefact, PropertiesInput, Relationship } from "./types.js";

/** A graph with its own ids, such as another artefact's `graph`. */
export interface GraphSpec<P = PropertiesInput> {
  readonly nodes?: readonly (NodeSpec<P> & { readonly id: string })[];
  readonly relationships?: readonly (Omit<Relationship, "properties"> & {
    readonly properties?: P;
  })[];
}

/** What `createArtefact` takes: details, and either `nodes` with `relationships` or a `graph`. */
export interface ArtefactSpec<Key extends string = string, P = PropertiesInput, Links = Relationships<Key, P>>
  extends ArtefactOptions,
    InlineGraph<Key, NodeSpec<P>, Links> {
  /** Nodes without a uuid get `uuidFromName(namespace + "/" + key)`, and the artefact one from its content. */
  readonly namespace?: string;
  readonly graph?: GraphSpec<P>;
  readonly appearance?: Appearance;
}

const FIELDS = ["nodes", "relationships", "graph", ...DETAIL_FIELDS, "appearance", "namespace", "onWarning"];

/** Builds an artefact from a copy of `spec`, minting the uuids that are missing. */
export function createArtefact<Key extends string = never, const Given extends Ends = []>(
  spec: ArtefactSpec<Key, AnyProperties, GivenRelationships<Given, Key>> = {},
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
      const namespace = given.namespace === undefined ? undefined : check.text(given.namespace, "namespace");
      const graph =
        given.graph === undefined
          ? checkInlineGraph(check, keyedNodes(check, given.nodes), given.relationships, namespace)
          : checkGraph(check, given.graph, true, namespace);
      const appearance = check.appearance(given.appearance);
      check.throwIfFailed();
      const header = headerFrom(details.unwrap(), { appearance }, { source: "struct" });
      const isDerived = namespace !== undefined && given.uuid === undefined;
      return seal(isDerived ? { ...header, uuid: contentUuid(header, graph) } : header, graph);
    }),
  );
}
