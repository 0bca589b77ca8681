import * as z from "zod/mini";
import { makeNode, makeRelationship, seal } from "../../model/artefact.js";
import type { Checker } from "../../model/checks/checker.js";
import { checked } from "../../model/checks/checker.js";
import { headerFrom } from "../../model/checks/details.js";
import { parseShape } from "../../model/checks/shape.js";
import { derivedUuid, identityOf, isUuidV7, uuidFromName } from "../../model/identity.js";
import { quote } from "../../model/results/messages.js";
import type { Artefact, PropertyValue } from "../../model/types.js";
import { Typed } from "../../model/values/typed.js";
import type { Values, ValuesBuilder } from "../../model/values/values.js";
import type { ImportOptions } from "../import-options.js";
import { checkImportOptions, naming } from "../import-options.js";
import { contentHash } from "./content-hash.js";
import type { Found, FoundNode } from "./found.js";

/** Options of the readers of formats that have untyped values. */
export interface InferringOptions extends ImportOptions {
  /** Reads untyped text such as `36`, `1.5` and `true` as such, where that loses nothing: not `007` or `1.10`. */
  readonly inferTypes?: boolean;
}

const schema = z.object({ inferTypes: z.optional(z.boolean()) });

export function infersTypes(options: InferringOptions): boolean {
  return parseShape(schema, options).inferTypes ?? false;
}

/**
 * Checks what a reader found, gives its nodes identity, and seals it. `others` names the reader's own options, and
 * `hash` stands for the content, where the reader knows better than the graph does.
 */
export function settle(
  found: Found,
  source: string,
  options: ImportOptions,
  others: readonly string[] = [],
  hash?: string,
): Artefact {
  const { diagram, namespace, ...details } = checkImportOptions(options, others);
  const byUuid = new Map<string, number>();
  const uuids = found.nodes.map((node) => ownUuid(node, byUuid, found));
  const content = hash ?? (found.header.uuid && byUuid.size === uuids.length ? "" : contentHash(found));
  const derived = new Map<string, string>();
  for (const { key, at } of found.nodes) {
    if (uuids[at] !== undefined) continue;
    uuids[at] = derivedUuid(namespace ?? content, key, byUuid);
    byUuid.set(uuids[at], at);
    if (namespace === undefined) derived.set(uuids[at], key);
  }

  const artefact = checked((check) => {
    const valuesOf = valueChecker(check, found);
    const nodes = found.nodes.map(({ key, at, labels, values, position, appearance }) => {
      check.enter("nodes", key);
      const place = position === undefined ? null : check.position(position);
      return makeNode(
        `n${at}`,
        uuids[at] as string,
        check.labels(labels),
        valuesOf(values),
        place,
        check.appearance(appearance),
      );
    });
    const { length } = found.relationships;
    const topology = {
      from: new Int32Array(length),
      to: new Int32Array(length),
      byUuid,
      derived: derived.size > 0 ? derived : undefined,
    };
    const types = new Map<string, string>();
    const relationships = found.relationships.map(({ from, to, type, values, appearance }, r) => {
      check.enter("relationships", r);
      topology.from[r] = from;
      topology.to[r] = to;
      let shared = types.get(type);
      if (shared === undefined) {
        shared = check.name(type, "type");
        types.set(type, shared);
      }
      return makeRelationship(
        `r${r}`,
        shared,
        nodes[from].id,
        nodes[to].id,
        valuesOf(values),
        check.appearance(appearance),
      );
    });
    check.enter();
    const { header } = found;
    const uuid =
      header.uuid ?? uuidFromName(JSON.stringify([content, namespace, header.title, header.description]));
    const own = checkImportOptions({ ...header, uuid, appearance: undefined }, ["appearance"]);
    const defaults = { ...own, appearance: check.appearance(header.appearance) };
    return seal(headerFrom(details, defaults, naming({ source }, diagram)), {
      nodes,
      relationships,
      topology,
    });
  });
  found.warnings.report(options);
  return artefact;
}

/** The identity that a node's `uuid` gives it. A value that is not itself that identity stays as `sourceUuid`. */
function ownUuid(
  { uuid, key, at, values }: FoundNode,
  taken: Map<string, number>,
  { warnings }: Found,
): string | undefined {
  if (uuid === undefined) return undefined;
  const given = uuid instanceof Typed ? uuid.value : uuid;
  const identity = isUuidV7(given) ? given : identityOf(given);
  const isFree = identity !== undefined && !taken.has(identity);
  if (isFree) taken.set(identity, at);
  if (!isFree || (identity !== given && identity !== String(given).toLowerCase())) {
    warnings.add("source_uuid", quote(key));
    values.setUnderFreeKey("sourceUuid", uuid as PropertyValue | Typed);
  }
  return isFree ? identity : undefined;
}

/** Readers make only valid kinds of value, which leaves keys and text to check. */
function valueChecker(check: Checker, { warnings }: Found): (values: ValuesBuilder) => Values {
  const passed = new Set<string>();
  return (values) => {
    const { properties } = values;
    if (properties?.[""] !== undefined) {
      warnings.add("empty_key", check.path());
      values.rename("", "unnamed");
    }
    for (const key in properties) {
      if (!passed.has(key)) passed.add(check.name(key, "properties", key));
      const value = properties[key];
      if (typeof value === "string") check.text(value, "properties", key);
      else if (typeof value === "object") {
        for (const item of Object.freeze(value))
          if (typeof item === "string") check.text(item, "properties", key);
      }
    }
    return values.build();
  };
}
