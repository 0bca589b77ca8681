import { graphOf, makeNode, makeRelationship, seal } from "../../model/artefact.js";
import type { Artefact } from "../../model/types.js";
import type { Values } from "../../model/values/values.js";
import { ValuesBuilder } from "../../model/values/values.js";
import type { ArtefactRecord, Ownership } from "../records/record.js";

/**
 * Removes the ignored keys from an artefact and its record, so that no later step sees them. The ignored keys are
 * those that the record remembers, and those that are `asked` for now. An empty `asked` forgets them all.
 */
export function withoutIgnoredKeys(
  asked: readonly string[] | undefined,
  given: Artefact,
  previous: ArtefactRecord | undefined,
) {
  const ignored =
    asked?.length === 0 ? [] : [...new Set([...(previous?.ignored ?? []), ...(asked ?? [])])].sort();
  if (ignored.length === 0) return { given, artefact: given, ignored, previous };
  const isNewlyIgnored = previous && ignored.length > previous.ignored.length;
  return {
    given,
    artefact: withoutKeys(given, ignored),
    ignored,
    previous: isNewlyIgnored ? recordWithoutKeys(previous, ignored) : previous,
  };
}

function withoutKeys(artefact: Artefact, keys: readonly string[]): Artefact {
  const graph = graphOf(artefact);
  const nodes = graph.nodes.map((node) =>
    makeNode(node.id, node.uuid, node.labels, without(node, keys), node.position, node.appearance),
  );
  const relationships = graph.relationships.map((each) =>
    makeRelationship(each.id, each.type, each.fromId, each.toId, without(each, keys), each.appearance),
  );
  return seal(artefact, { ...graph, nodes, relationships });
}

function recordWithoutKeys(record: ArtefactRecord, keys: readonly string[]): ArtefactRecord {
  const longValues = record.longValues?.filter(({ key }) => !keys.includes(key));
  const disown = <T extends Ownership>(owned: T): T => {
    // This object is changed in place, because `longValues` refers to it and fills in its values later.
    if (owned.written && owned.keys.some((key) => keys.includes(key))) {
      const { properties, types } = without(owned.written, keys);
      Object.assign(owned.written, { properties: { ...properties }, types });
    }
    return { ...owned, keys: owned.keys.filter((key) => !keys.includes(key)) };
  };
  return {
    ...record,
    longValues,
    nodes: record.nodes.map(disown),
    relationships: record.relationships.map(disown),
  };
}

function without(values: Values, keys: readonly string[]): Values {
  if (!keys.some((key) => Object.hasOwn(values.properties, key))) return values;
  const rest = new ValuesBuilder(values);
  for (const key of keys) rest.set(key, undefined);
  return rest.build();
}
