import { trusted } from "../model/checks/validate.js";
import { chunks } from "../model/collections.js";
import { quote } from "../model/results/messages.js";
import type { Artefact } from "../model/types.js";
import { BATCH_SIZE, NODE } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import { requireManifest } from "./record.js";
import { loadPlaces, placesOf } from "./stored-relationships.js";
import type { StoredProperties, ValueReader } from "./values.js";

/** An artefact as its record lists it: its own labels and keys, with the values that the database has now. */
export async function read(run: Run, uuid: string, reader: ValueReader): Promise<Artefact> {
  const manifest = await requireManifest(run, uuid);
  const { header, names } = manifest;
  const missing = (kind: string, id: string) => {
    reader.warnings.add("missing_from_database", `${kind} ${quote(id)}`);
    return [];
  };

  const storedNodes = await loadNodes(
    run,
    manifest.nodes.map((entry) => entry[1]),
  );
  const nodes = manifest.nodes.flatMap(([id, nodeUuid, own, keys, position, appearance], i) => {
    const stored = storedNodes.get(nodeUuid);
    if (!stored) return missing("node", id);
    const labels = names[own].filter((label) => stored.labels.includes(label));
    return [
      {
        id,
        uuid: nodeUuid,
        labels,
        ...reader.values(stored.properties, names[keys], manifest.typed?.nodes[i] ?? undefined),
        position,
        appearance,
      },
    ];
  });

  const storedRelationships = await loadPlaces(run, placesOf(manifest));
  const relationships = manifest.relationships.flatMap(([id, from, type, to, , keys, appearance], r) => {
    const stored = storedRelationships[r];
    if (!stored) return missing("relationship", id);
    const [fromId, toId] = [manifest.nodes[from][0], manifest.nodes[to][0]];
    return [
      {
        id,
        type: names[type][0],
        fromId,
        toId,
        ...reader.values(stored.raw, names[keys], manifest.typed?.relationships[r] ?? undefined),
        appearance,
      },
    ];
  });
  return trusted({ ...header, graph: { nodes, relationships } });
}

async function loadNodes(run: Run, uuids: readonly string[]) {
  const nodes = new Map<string, { labels: string[]; properties: StoredProperties }>();
  for (const batch of chunks(uuids, BATCH_SIZE)) {
    const text = `UNWIND $batch AS uuid MATCH (n:${NODE} {uuid: uuid}) RETURN uuid, labels(n), properties(n)`;
    for (const [uuid, labels, properties] of (await run(text, { batch })) as [
      string,
      string[],
      StoredProperties,
    ][]) {
      nodes.set(uuid, { labels, properties });
    }
  }
  return nodes;
}
