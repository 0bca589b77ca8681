import { StoreError } from "../model/results/errors.js";
import type { Artefact } from "../model/types.js";
import { isEmpty, isRecord } from "../model/values/properties.js";
import { FORMAT, RECORD_LABEL } from "./bookkeeping.js";
import type { Run } from "./connection.js";
import { toNumber, ValueReader } from "./values.js";

/**
 * Fails if the database has a newer storage format than this release knows, or if the driver would misread it.
 * Otherwise it returns a reader that suits the way in which the driver gives integers.
 */
export async function checkCompatibility(run: Run, incoming?: Artefact): Promise<ValueReader> {
  const [[newer, one, probe]] = await run(
    `OPTIONAL MATCH (r:${RECORD_LABEL}) WHERE r.format > ${FORMAT} RETURN toString(r.format), 1, {__proto__: true} LIMIT 1`,
  );
  if (newer !== null) {
    const message = `The database holds format ${newer}, and this version reads format ${FORMAT}. Upgrade artefact-graph.`;
    throw new StoreError("unsupported", message);
  }
  // A driver does not say which version it is, but one before 6.3 drops the probe's only key.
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
  if (toNumber((midnight as { timeZoneOffsetSeconds: unknown }).timeZoneOffsetSeconds) === 0) return;
  throw new StoreError(
    "unsupported",
    "This neo4j-driver misreads some times in named time zones. Upgrade neo4j-driver to 5.9.2 or later.",
  );
}

/** Before 6.3, the driver drops the key `__proto__` from whatever it reads. */
async function refuseUnreadableKey(run: Run, incoming: Artefact | undefined): Promise<void> {
  const { nodes = [], relationships = [] } = incoming?.graph ?? {};
  const isInArtefact = [...nodes, ...relationships].some(({ properties }) =>
    Object.hasOwn(properties, "__proto__"),
  );
  const findKey = "CALL db.propertyKeys() YIELD propertyKey WHERE propertyKey = '__proto__' RETURN 1";
  if (!isInArtefact && (await run(findKey)).length === 0) return;
  throw new StoreError(
    "unsupported",
    `The ${isInArtefact ? "artefact" : "database"} uses the key "__proto__", which this neo4j-driver cannot read. Upgrade neo4j-driver to 6.3 or later.`,
  );
}
