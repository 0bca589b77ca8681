import { SLOT } from "../formats/cypher/parallel-clause.js";
import { InvalidError, StoreError } from "../model/results/errors.js";
import { quote } from "../model/results/messages.js";
import type { Artefact } from "../model/types.js";
import type { Run } from "./connection.js";
import { ValueReader } from "./values.js";

/** The version of the layout described in docs/neo4j.md. */
export const FORMAT = 2;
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

/** The statements that a database still needs. A schema change cannot share a transaction with a write. */
export async function missingConstraints(run: Run): Promise<string[]> {
  const names = (await run("SHOW CONSTRAINTS YIELD name")).flat();
  return Object.entries(CONSTRAINTS)
    .filter(([name]) => !names.includes(name))
    .map(([name, rule]) => `CREATE CONSTRAINT ${name} IF NOT EXISTS ${rule}`);
}

/**
 * Makes other writers wait until this transaction ends. The constraint locks the value for that long, although
 * the node is deleted at once. No constraint can keep relationships from being twinned; taking turns does.
 */
export async function takeTurn(run: Run): Promise<void> {
  await run(`CREATE (turn:${RECORD} {artefact: 'turn'}) DELETE turn`);
}

/** Refuses a database with a higher format, and learns how this driver gives integers. */
export async function openDatabase(run: Run): Promise<ValueReader> {
  const [[newer, one]] = await run(
    `OPTIONAL MATCH (r:${RECORD}) WHERE r.format > ${FORMAT} RETURN toString(r.format), 1 LIMIT 1`,
  );
  if (newer === null) return new ValueReader(typeof one !== "number");
  const message = `The database holds format ${newer}, and this version reads format ${FORMAT}. Upgrade artefact-graph.`;
  throw new StoreError("unsupported", message);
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
