import * as z from "zod/mini";
import { graphOf, hasTypes } from "../model/artefact.js";
import { StoreError } from "../model/results/errors.js";
import { describe } from "../model/results/messages.js";
import type { Appearance, Artefact, Position } from "../model/types.js";
import type { Values } from "../model/values/values.js";
import { RECORD } from "./bookkeeping.js";
import type { Run } from "./connection.js";

/** An artefact in a database, as `list` shows it. */
export interface StoredArtefact {
  readonly uuid: string;
  readonly title: string | null;
  readonly description: string | null;
  readonly baseLabel: string | null;
  /** How many it had when it was written. */
  readonly nodes: number;
  readonly relationships: number;
}

/** All of an artefact but its property values, which live on the nodes and relationships themselves. */
export interface Manifest {
  readonly header: Omit<Artefact, "graph">;
  /** Each distinct list of labels or keys, and each type as a list of one. Entries refer to them by position. */
  readonly names: readonly (readonly string[])[];
  readonly nodes: readonly NodeEntry[];
  readonly relationships: readonly RelationshipEntry[];
  readonly typed?: { nodes: (Values | null)[]; relationships: (Values | null)[] };
}

type NodeEntry = readonly [
  id: string,
  uuid: string,
  labels: number,
  keys: number,
  at: Position | null,
  drawn?: Appearance,
];
type RelationshipEntry = readonly [
  id: string,
  from: number,
  type: number,
  to: number,
  slot: number,
  keys: number,
  drawn?: Appearance,
];

const list = z.custom<unknown[]>(Array.isArray);
const schema = z.object({
  header: z.object({ uuid: z.string() }),
  names: list,
  nodes: list,
  relationships: list,
});

export function manifestOf(artefact: Artefact, slots: Int32Array): Manifest {
  const { graph: _graph, ...header } = artefact;
  const { nodes, relationships, topology } = graphOf(artefact);
  const names: (readonly string[])[] = [];
  const positions = new Map<string, number>();
  const refer = (list: readonly string[]) => {
    const key = list.join("\0");
    if (!positions.has(key)) positions.set(key, names.push(list) - 1);
    return positions.get(key) as number;
  };
  return {
    header,
    names,
    typed: hasTypes(artefact.graph)
      ? {
          nodes: nodes.map((each) => (each.types ? each : null)),
          relationships: relationships.map((each) => (each.types ? each : null)),
        }
      : undefined,
    nodes: nodes.map(({ id, uuid, labels, properties, position, appearance }) => {
      const entry = [id, uuid, refer(labels), refer(Object.keys(properties)), position] as const;
      return appearance ? [...entry, appearance] : entry;
    }),
    relationships: relationships.map(({ id, type, properties, appearance }, r) => {
      const entry = [
        id,
        topology.from[r],
        refer([type]),
        topology.to[r],
        slots[r],
        refer(Object.keys(properties)),
      ] as const;
      return appearance ? [...entry, appearance] : entry;
    }),
  };
}

export async function saveRecord(run: Run, manifest: Manifest): Promise<void> {
  const { uuid, title, description, baseLabel } = manifest.header;
  const counts = {
    nodes: BigInt(manifest.nodes.length),
    relationships: BigInt(manifest.relationships.length),
  };
  const fields = {
    format: manifest.typed ? 2n : 1n,
    title,
    description,
    baseLabel,
    ...counts,
    manifest: JSON.stringify(manifest),
  };
  await run(`MERGE (r:${RECORD} {artefact: $uuid}) SET r += $fields`, { uuid, fields });
}

export async function deleteRecord(run: Run, uuid: string): Promise<void> {
  await run(`MATCH (r:${RECORD} {artefact: $uuid}) DETACH DELETE r`, { uuid });
}

/** The manifests of those of the artefacts that the database has. */
export async function loadManifests(run: Run, uuids: readonly string[]): Promise<Manifest[]> {
  const rows = await run(
    `UNWIND $uuids AS uuid MATCH (r:${RECORD} {artefact: uuid}) RETURN uuid, r.manifest`,
    { uuids },
  );
  return rows.map(([uuid, json]) => {
    try {
      const manifest: unknown = JSON.parse(String(json));
      z.parse(schema, manifest);
      return manifest as Manifest;
    } catch (cause) {
      const message = `The record of the artefact ${uuid} is damaged. Delete its ${RECORD} node, and write the artefact again.`;
      throw new StoreError("query_failed", message, cause);
    }
  });
}

export async function requireManifest(run: Run, uuid: string): Promise<Manifest> {
  const [manifest] = await loadManifests(run, [String(uuid).toLowerCase()]);
  if (manifest) return manifest;
  throw new StoreError(
    "not_found",
    `The database holds no artefact ${describe(uuid)}. List its artefacts to see their uuids.`,
  );
}

export async function listRecords(run: Run): Promise<StoredArtefact[]> {
  const rows = await run(
    `MATCH (r:${RECORD})
     RETURN r.artefact, r.title, r.description, r.baseLabel, toFloat(r.nodes), toFloat(r.relationships)
     ORDER BY r.artefact`,
  );
  return rows.map(
    ([uuid, title, description, baseLabel, nodes, relationships]) =>
      ({ uuid, title, description, baseLabel, nodes, relationships }) as StoredArtefact,
  );
}
