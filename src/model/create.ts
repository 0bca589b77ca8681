import { graphOf, seal } from "./artefact.js";
import { type Checker, checked } from "./checks/checker.js";
import { type ArtefactOptions, checkDetails, DETAIL_FIELDS, headerFrom } from "./checks/details.js";
import type { Ends, GivenRelationships, KeyedNode, RelationshipSpec, Relationships } from "./checks/spec.js";
import { checkInlineGraph, type InlineGraph, keyedNodes, type NodeSpec } from "./checks/spec.js";
import { checkGraph } from "./checks/validate.js";
import { once } from "./collections.js";
import { contentUuid } from "./identity.js";
import { nodeName } from "./names.js";
import { type ArtefactError, InvalidError } from "./results/errors.js";
import { attempt, type Result } from "./results/result.js";
import { usableSchema } from "./schema/graph-schema.js";
import type { ArtefactOf, IfDefined, Infer, OtherSchema, ViolationOf } from "./schema/typed-artefact.js";
import type { NodeSpecsFor, RelationshipSpecsFor, UntilInferred, WithLiterals } from "./schema/typed-spec.js";
import { type CheckContext, requireSchema } from "./schema/violations.js";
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

/** What `createArtefact` takes with a schema. `Nodes` and `Given` are the nodes and relationships as they were written. */
interface TypedSpec<Schema, Nodes, Given>
  extends Omit<ArtefactSpec<string, AnyProperties>, "nodes" | "relationships"> {
  /** A schema from `defineSchema`, which the graph must pass. */
  readonly schema: Schema;
  readonly nodes?:
    | NoInfer<NodeSpecsFor<Schema, Nodes>>
    | Infer<Nodes>
    | UntilInferred<Schema, InlineGraph<string, WithLiterals<NodeSpec<AnyProperties>>>["nodes"]>;
  // `Given` is inferred from the plain spec. Inferring it here too makes TypeScript before 5.9 widen what `map` returns.
  readonly relationships?:
    | NoInfer<RelationshipSpecsFor<Schema, Given, Nodes>>
    | UntilInferred<Schema, readonly WithLiterals<RelationshipSpec<string, AnyProperties>>[]>;
}

const FIELDS = [
  "nodes",
  "relationships",
  "graph",
  ...DETAIL_FIELDS,
  "appearance",
  "namespace",
  "schema",
  "onWarning",
];

/** Builds an artefact from a copy of `spec`, minting the uuids that are missing. With a `schema`, it is checked and typed. */
export function createArtefact<
  Key extends string = never,
  const Given extends Ends = [],
  Schema = unknown,
  const Nodes = Record<never, never>,
>(
  spec?: IfDefined<
    Schema,
    TypedSpec<Schema, Nodes, Given>,
    ArtefactSpec<Key, AnyProperties, GivenRelationships<Given, Key>> & OtherSchema<Schema>
  >,
): Result<ArtefactOf<Schema>, InvalidError | ViolationOf<Schema>>;
export function createArtefact(spec: unknown = {}): Result<Artefact, ArtefactError> {
  return attempt(() => {
    const { artefact, schema, keyed } = checked((check) => build(check, spec));
    if (schema)
      requireSchema("createArtefact", graphOf(artefact), schema, keyed && writtenAs(keyed, artefact));
    return artefact;
  });
}

function build(check: Checker, given: unknown) {
  if (!check.fields(given, FIELDS)) throw new InvalidError(check.reasons);
  const details = attempt<ArtefactOptions, InvalidError>(() => checkDetails(given, Object.keys(given)));
  if (!details.ok) for (const reason of details.error.reasons) check.reasons.push(reason);
  if (given.graph !== undefined && (given.nodes !== undefined || given.relationships !== undefined)) {
    check.fail("give either a graph, or nodes and relationships, but not both", "graph");
  }
  const namespace = given.namespace === undefined ? undefined : check.text(given.namespace, "namespace");
  const keyed = given.graph === undefined ? keyedNodes(check, given.nodes) : undefined;
  const graph = keyed
    ? checkInlineGraph(check, keyed, given.relationships, namespace)
    : checkGraph(check, given.graph, true, namespace);
  const appearance = check.appearance(given.appearance);
  check.throwIfFailed();
  const schema = given.schema === undefined ? undefined : usableSchema(given.schema, "schema");
  const header = headerFrom(details.unwrap(), { appearance }, { source: "struct" });
  const isDerived = namespace !== undefined && given.uuid === undefined;
  const artefact = seal(isDerived ? { ...header, uuid: contentUuid(header, graph) } : header, graph);
  return { artefact, schema, keyed };
}

/** The caller wrote every label and type of an inline graph, and knows a node without a name by its key. */
function writtenAs(keyed: readonly KeyedNode[], { graph }: Artefact): CheckContext {
  const keys = once(() => new Map(graph.nodes.map((node, i) => [node, keyed[i].key])));
  return { isWritten: () => true, nameOf: (node) => nodeName(node, keys().get(node)) };
}
