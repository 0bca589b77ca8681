import { uuidFromName } from "../../model/identity.js";
import type { Artefact } from "../../model/types.js";

/** The same files and flags give the same uuid, so that generated files only change when their sources do. */
export function stepUuid(inputs: readonly Artefact[], step: unknown): string {
  return uuidFromName(JSON.stringify([inputs.map(({ uuid }) => uuid), step]));
}
