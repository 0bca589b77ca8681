import { type CheckedGraph, graphOf } from "../../model/artefact.js";
import { checkValues } from "../../model/checks/check-values.js";
import { Checker, checked } from "../../model/checks/checker.js";
import { type ArtefactOptions, checkDetails } from "../../model/checks/details.js";
import type { Ends, GivenRelationships, Relationships } from "../../model/checks/spec.js";
import {
  checkInlineGraph,
  type InlineGraph,
  type KeyedNode,
  keyedNodes,
  type NodeSpec,
} from "../../model/checks/spec.js";
import { requireArtefact } from "../../model/checks/validate.js";
import { DisjointSets, repeatsIn } from "../../model/collections.js";
import { InvalidError, OperationError } from "../../model/results/errors.js";
import { firstFew, quote } from "../../model/results/messages.js";
import { attempt, type Result } from "../../model/results/result.js";
import { revise } from "../../model/revise.js";
import type { AnyProperties, Artefact, PropertiesInput } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";
import { alignByUuid } from "./alignment.js";
import { type ConflictOptions, Conflicts } from "./conflicts.js";
import { warnOfDoubledEdges } from "./doubled-edges.js";
import type { PlacingOptions } from "./placing.js";
import { placed } from "./placing.js";
import { unite } from "./union.js";

/** What to graft: nodes that each carry a uuid, and relationships between their keys. */
export type GraftSpec<
  Key extends string = string,
  P = PropertiesInput,
  RelationshipList = Relationships<Key, P>,
> = InlineGraph<Key, NodeSpec<P> & { readonly uuid: string }, RelationshipList>;

/** Options of `graft`. */
export interface GraftOptions extends ArtefactOptions, ConflictOptions, PlacingOptions {}

/** The ways in which `graft` can fail. */
export type GraftError =
  | InvalidError
  | OperationError<
      | "missing_uuid"
      | "invalid_uuid"
      | "invalid_labels"
      | "invalid_properties"
      | "unknown_rel_key"
      | "duplicate_keys"
      | "islands"
      | "property_conflict"
    >;

/**
 * Attaches nodes and relationships, which you write in the call, to an artefact. Every node needs a uuid. If `left`
 * has a node with that uuid, the two become one. Any other node is new, and the new relationships must connect it, in
 * either direction, to a node of `left`.
 *
 * @example
 * ```ts
 * import { findNodes, fromMermaid, graft, uuidV7 } from "artefact-graph";
 *
 * const team = fromMermaid("graph LR; a[Ada] -->|KNOWS| b[Bo]").unwrap();
 * const [bo] = findNodes(team, { name: "Bo" });
 * const all = graft(team, {
 *   nodes: { bo: { uuid: bo.uuid }, rex: { uuid: uuidV7(), properties: { name: "Rex" } } },
 *   relationships: [{ from: "bo", type: "WALKS", to: "rex" }],
 * }).unwrap();
 * console.log(all.graph.nodes.map((node) => node.properties.name)); // => [ 'Ada', 'Bo', 'Rex' ]
 * ```
 */
export function graft<Key extends string = never, const Given extends Ends = []>(
  left: Artefact,
  spec: GraftSpec<Key, AnyProperties, GivenRelationships<Given, Key>>,
  options?: GraftOptions,
): Result<Artefact, GraftError> {
  return attempt(() => {
    const source = requireArtefact(left);
    const details = checkDetails(options, ["onConflict", "positions"]);
    const conflicts = new Conflicts(options);
    const { added, keys } = checkSpec(spec);
    const parts = [graphOf(source), added];
    const alignment = alignByUuid(parts);
    refuseIslands(added, keys, (i) => alignment.slots[1][i] < source.graph.nodes.length);
    const { graph } = unite(parts, alignment, conflicts);
    conflicts.report("graft");
    warnOfDoubledEdges(graph, parts, alignment, options ?? {});
    return revise("grafted", source, placed(graph, [source, { graph: added }], alignment, options), details);
  });
}

function checkSpec(spec: unknown): { added: CheckedGraph; keys: string[] } {
  return checked((check) => {
    if (!check.fields(spec, ["nodes", "relationships"])) throw new InvalidError(check.reasons);
    const nodes = keyedNodes(check, spec.nodes);
    const relationships = check.items(spec.relationships ?? [], "relationships");
    check.throwIfFailed();
    for (const node of nodes) refuseBadNode(node);
    const keys = nodes.map(({ key }) => key);
    refuseBadKeys(keys, relationships);
    return { added: checkInlineGraph(check, nodes, relationships), keys };
  });
}

function refuseBadNode({ key, place, spec: { uuid, labels, properties, types } }: KeyedNode): void {
  if (uuid === undefined || uuid === null) {
    const message = `The node ${quote(key)} has no uuid. Give it that of the node to bind to, or a new one from uuidV7().`;
    throw new OperationError("graft", "missing_uuid", { key }, message);
  }
  const check = new Checker();
  const { reasons } = check;
  check.enter("nodes", place);
  check.uuid(uuid);
  if (reasons.length > 0) throw new OperationError("graft", "invalid_uuid", { key, uuid }, reasons[0]);
  check.labels(labels ?? []);
  if (reasons.length > 0) throw new OperationError("graft", "invalid_labels", { key, labels }, reasons[0]);
  checkValues(check, properties ?? {}, types, "node");
  if (reasons.length > 0)
    throw new OperationError("graft", "invalid_properties", { key, properties }, reasons[0]);
}

function refuseBadKeys(given: readonly string[], relationships: readonly unknown[]): void {
  const known = new Set(given);
  if (known.size < given.length) {
    const keys = repeatsIn(given);
    const message = `Several nodes have the key ${firstFew(keys.map(quote))}. Give each its own.`;
    throw new OperationError("graft", "duplicate_keys", { keys }, message);
  }
  for (const key of relationships.filter(isRecord).flatMap(({ from, to }) => [from, to])) {
    if (typeof key !== "string" || known.has(key)) continue;
    const message = `A relationship uses the key ${quote(key)}, which no node has. Add that node, with its uuid.`;
    throw new OperationError("graft", "unknown_rel_key", { key }, message);
  }
}

function refuseIslands(
  { topology }: CheckedGraph,
  given: readonly string[],
  isBound: (i: number) => boolean,
): void {
  // One more member stands for the whole of the existing graph.
  const existing = given.length;
  const sets = new DisjointSets(existing + 1);
  for (const i of given.keys()) if (isBound(i)) sets.join(i, existing);
  for (const [r, from] of topology.from.entries()) sets.join(from, topology.to[r]);
  const keys = given.filter((_, i) => sets.root(i) !== sets.root(existing));
  if (keys.length === 0) return;
  const message = `Nothing connects ${firstFew(keys.map(quote))} to the artefact. Add a relationship to a node that it has, or use compose.`;
  throw new OperationError("graft", "islands", { keys }, message);
}
