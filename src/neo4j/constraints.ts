import { NODE_LABEL, RECORD_LABEL } from "./bookkeeping.js";
import type { Run } from "./connection.js";

const CONSTRAINTS = {
  artefact_node_uuid: `FOR (n:${NODE_LABEL}) REQUIRE n.uuid IS UNIQUE`,
  artefact_record: `FOR (n:${RECORD_LABEL}) REQUIRE n.artefact IS UNIQUE`,
};

/** A constraint that the user made: the values of some keys must be unique within a label or relationship type. */
export interface UniqueConstraint {
  readonly name: string;
  readonly on: "node" | "relationship";
  readonly label: string;
  readonly keys: readonly string[];
}

type ConstraintRow = [name: string, type: string, entity: string, labels: string[], keys: string[]];

/**
 * Reads a database's constraints. `missing` has a statement for each of the store's own that is still to be created,
 * and `unique` lists the user's uniqueness constraints.
 */
export async function readConstraints(run: Run): Promise<{ missing: string[]; unique: UniqueConstraint[] }> {
  const rows = (await run(
    "SHOW CONSTRAINTS YIELD name, type, entityType, labelsOrTypes, properties",
  )) as ConstraintRow[];
  const missing = Object.entries(CONSTRAINTS)
    .filter(([name]) => !rows.some(([present]) => present === name))
    .map(([name, rule]) => `CREATE CONSTRAINT ${name} IF NOT EXISTS ${rule}`);
  const unique = rows
    .filter(([name, type]) => !Object.hasOwn(CONSTRAINTS, name) && /UNIQUENESS|KEY/.test(type))
    .map(
      ([name, , entity, [label], keys]): UniqueConstraint => ({
        name,
        on: entity === "NODE" ? "node" : "relationship",
        label,
        keys,
      }),
    );
  return { missing, unique };
}

/**
 * Makes other writers of artefacts wait until this transaction ends. No constraint can stop two writers from creating
 * the same relationship, so they must take turns. Creating this node makes the record constraint lock its value until
 * the end of the transaction, although the node is deleted at once.
 */
export async function takeWriterLock(run: Run): Promise<void> {
  await run(`CREATE (turn:${RECORD_LABEL} {artefact: 'turn'}) DELETE turn`, {}, true);
}
