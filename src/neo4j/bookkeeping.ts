import { SLOT } from "../formats/cypher/parallel-clause.js";
import { InvalidError, StoreError } from "../model/results/errors.js";
import { quote } from "../model/results/messages.js";
import type { Artefact } from "../model/types.js";
import { isEmpty, isRecord } from "../model/values/properties.js";
import type { Run } from "./connection.js";
import { ValueReader } from "./values.js";

/** The version of the layout described in docs/neo4j.md. */
export const FORMAT = 3;
/** The label on every node that an artefact holds. Its uniqueness constraint serves lookups by uuid. */
export const NODE = "_ArtefactNode";
/** The label of the one record that each artefact has. */
export const RECORD = "_Artefact";
/** Tells parallel relationships apart. The first between two nodes goes without, and counts as 0. */
export { SLOT };

export const BATCH_SIZE = 10_000;

const CONSTRAINTS = {
  artefact_node_uuid: `FOR (n:${NODE}) REQUIRE n.uuid IS UNIQUE`,
  artefact_record: `FOR (n:${RECORD}) REQUIRE n.artefact IS UNIQUE`,
};

/** A constraint of the user's, that values under some keys be unique within a label or type. */
export interface Uniqueness {
  readonly name: string;
  readonly on: "node" | "relationship";
  readonly label: string;
  readonly keys: readonly string[];
}

type ConstraintRow = [name: string, type: string, entity: string, labels: string[], keys: string[]];

/** The statements that make the constraints which a database still lacks, and the user's own that want unique values. */
export async function readConstraints(run: Run): Promise<{ missing: string[]; unique: Uniqueness[] }> {
  const rows = (await run(
    "SHOW CONSTRAINTS YIELD name, type, entityType, labelsOrTypes, properties",
  )) as ConstraintRow[];
  const missing = Object.entries(CONSTRAINTS)
    .filter(([name]) => !rows.some(([present]) => present === name))
    .map(([name, rule]) => `CREATE CONSTRAINT ${name} IF NOT EXISTS ${rule}`);
  const unique = rows
    .filter(([name, type]) => !Object.hasOwn(CONSTRAINTS, name) && /UNIQUENESS|KEY/.test(type))
    .map(
      ([name, , entity, [label], keys]): Uniqueness => ({
        name,
        on: entity === "NODE" ? "node" : "relationship",
        label,
        keys,
      }),
    );
  return { missing, unique };
}

/**
 * Makes other writers wait until this transaction ends. The constraint locks the value for that long, although
 * the node is deleted at once. No constraint can keep relationships from being twinned; taking turns does.
 */
export async function takeTurn(run: Run): Promise<void> {
  await run(`CREATE (turn:${RECORD} {artefact: 'turn'}) DELETE turn`, {}, true);
}

/** Refuses a database with a higher format, or one that this driver cannot read whole. Learns how it gives integers. */
export async function openDatabase(run: Run, incoming?: Artefact): Promise<ValueReader> {
  const [[newer, one, probe]] = await run(
    `OPTIONAL MATCH (r:${RECORD}) WHERE r.format > ${FORMAT} RETURN toString(r.format), 1, {__proto__: true} LIMIT 1`,
  );
  if (newer !== null) {
    const message = `The database holds format ${newer}, and this version reads format ${FORMAT}. Upgrade artefact-graph.`;
    throw new StoreError("unsupported", message);
  }
  const isOlderDriver = isRecord(probe) && isEmpty(probe);
  if (isOlderDriver) {
    await refuseWrongOffsets(run);
    await refuseUnreadableKey(run, incoming);
  }
  return new ValueReader(typeof one !== "number");
}

/** Up to 5.9.0, the driver reads a time in a named zone as a day off, if it is in the hour after midnight. */
async function refuseWrongOffsets(run: Run): Promise<void> {
  const [[midnight]] = await run("RETURN datetime('2024-01-01T00:00[UTC]')");
  if (Number(String((midnight as { timeZoneOffsetSeconds: unknown }).timeZoneOffsetSeconds)) === 0) return;
  throw new StoreError(
    "unsupported",
    "This neo4j-driver misreads some times in named time zones. Upgrade neo4j-driver to 5.9.2 or later.",
  );
}

/** Before 6.3, the driver drops the key `__proto__` from whatever it reads. */
async function refuseUnreadableKey(run: Run, incoming: Artefact | undefined): Promise<void> {
  const { nodes = [], relationships = [] } = incoming?.graph ?? {};
  const isOurs = [...nodes, ...relationships].some(({ properties }) =>
    Object.hasOwn(properties, "__proto__"),
  );
  if (
    !isOurs &&
    (await run("CALL db.propertyKeys() YIELD propertyKey WHERE propertyKey = '__proto__' RETURN 1"))
      .length === 0
  )
    return;
  throw new StoreError(
    "unsupported",
    `The ${isOurs ? "artefact" : "database"} uses the key "__proto__", which this neo4j-driver cannot read. Upgrade neo4j-driver to 6.3 or later.`,
  );
}

export function refuseReservedNames({ baseLabel, graph }: Artefact): void {
  const reasons: string[] = [];
  const refuse = (path: string, name: string) =>
    reasons.push(`${path}: ${quote(name)} is reserved in a database; rename it`);
  if (baseLabel === NODE || baseLabel === RECORD) refuse("baseLabel", baseLabel);
  for (const [i, { labels }] of graph.nodes.entries()) {
    for (const label of labels)
      if (label === NODE || label === RECORD) refuse(`graph.nodes[${i}].labels`, label);
  }
  for (const [i, { properties }] of graph.relationships.entries()) {
    if (Object.hasOwn(properties, SLOT)) refuse(`graph.relationships[${i}].properties`, SLOT);
  }
  if (reasons.length > 0) throw new InvalidError(reasons);
}
