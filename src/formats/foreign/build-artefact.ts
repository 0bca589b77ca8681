import { makeNode, seal, type Topology } from "../../model/artefact.js";
import { checkDetails, headerFrom } from "../../model/checks/details.js";
import { checkFields, FLAG } from "../../model/checks/rules.js";
import { once } from "../../model/collections.js";
import { UuidTable } from "../../model/graph/uuid-table.js";
import { derivedUuid, identityOf, uuidFromName } from "../../model/identity.js";
import { quote } from "../../model/results/messages.js";
import type { Artefact, PropertyValue } from "../../model/types.js";
import { Typed } from "../../model/values/typed.js";
import type { ImportOptions } from "../import-options.js";
import { checkImportOptions, naming } from "../import-options.js";
import { contentHash } from "./content-hash.js";
import type { ParsedGraph, ParsedNode } from "./parsed-graph.js";

/** The options of the readers of formats in which a value may have no type, such as CSV and DOT. */
export interface InferringOptions extends ImportOptions {
  /**
   * Reads untyped text such as `36`, `1.5` and `true` as a number or a boolean. Text that would not be written back the
   * same, such as `007` or `1.10`, stays text.
   */
  readonly inferTypes?: boolean;
}

const RULES = { inferTypes: FLAG };

export function infersTypes(options: InferringOptions): boolean {
  return checkFields(RULES, options).inferTypes ?? false;
}

/**
 * Checks a parsed graph, gives its nodes their uuids, and makes an artefact of it.
 *
 * `otherOptions` names the reader's own options, so that they are not taken for misspelt ones. Missing uuids are derived
 * from a hash of the graph, unless the reader gives a `hash` of its own.
 */
export function buildArtefact(
  parsed: ParsedGraph,
  source: string,
  options: ImportOptions,
  otherOptions: readonly string[] = [],
  hash?: string,
): Artefact {
  const { diagram, namespace, ...details } = checkImportOptions(options, otherOptions);
  const byUuid = new UuidTable(parsed.nodes.length);
  const uuids = parsed.nodes.map((node) => ownUuid(node, byUuid, parsed));
  const content = hash ?? (parsed.header.uuid && byUuid.size === uuids.length ? "" : contentHash(parsed));
  const derived = deriveMissing(parsed.nodes, uuids, byUuid, namespace ?? content);

  const { check, header } = parsed;
  const { relationships, from, to } = parsed.finishRelationships();
  const nodes = parsed.nodes.map(({ key, at, labels, values, position, appearance }) => {
    check.enter("nodes", key);
    const place = position === undefined ? null : check.position(position);
    return makeNode(
      parsed.ids[at],
      uuids[at] as string,
      check.labels(labels),
      parsed.checked(values),
      place,
      check.appearance(appearance),
    );
  });
  check.enter();
  const appearance = check.appearance(header.appearance);
  check.throwIfFailed();
  const uuid =
    header.uuid ?? uuidFromName(JSON.stringify([content, namespace, header.title, header.description]));
  const own = checkDetails({ ...header, uuid }, ["appearance"]);
  const shape = { from: new Int32Array(from), to: new Int32Array(to), byUuid };
  // Without a namespace, derived uuids change with the content, so comparisons must know which they are.
  const isLasting = namespace !== undefined || derived.keys.length === 0;
  const topology = isLasting ? shape : withDerived(shape, derived.uuids, derived.keys);
  parsed.warnings.report(options);
  return seal(headerFrom(details, { ...own, appearance }, naming({ source }, diagram)), {
    nodes,
    relationships,
    topology,
  });
}

/** Fills in the uuids that are missing, and lists them with their nodes' keys. */
function deriveMissing(
  nodes: readonly ParsedNode[],
  uuids: (string | undefined)[],
  byUuid: UuidTable,
  namespace: string,
) {
  const derived = { uuids: [] as string[], keys: [] as string[] };
  for (let at = 0; at < uuids.length; at++) {
    if (uuids[at] !== undefined) continue;
    const { key } = nodes[at];
    const uuid = derivedUuid(namespace, key, byUuid);
    uuids[at] = uuid;
    byUuid.add(uuid, at);
    derived.uuids.push(uuid);
    derived.keys.push(key);
  }
  return derived;
}

/** Few callers ask which uuids were derived, so that map is made when one does. */
function withDerived(topology: Topology, uuids: readonly string[], keys: readonly string[]): Topology {
  const derived = once(() => new Map(uuids.map((uuid, i) => [uuid, keys[i]])));
  return {
    ...topology,
    get derived() {
      return derived();
    },
  };
}

/** The identity that a node's `uuid` gives it. A value that is not itself that identity stays as `sourceUuid`. */
function ownUuid(
  { uuid, key, at, values }: ParsedNode,
  taken: UuidTable,
  { warnings }: ParsedGraph,
): string | undefined {
  if (uuid === undefined) return undefined;
  const given = uuid instanceof Typed ? uuid.value : uuid;
  if (taken.add(given, at)) return given as string;
  const identity = identityOf(given);
  const isFree = taken.add(identity, at);
  if (!isFree || identity !== String(given).toLowerCase()) {
    warnings.add("source_uuid", quote(key));
    values.setUnderFreeKey("sourceUuid", uuid as PropertyValue | Typed);
  }
  return isFree ? identity : undefined;
}
