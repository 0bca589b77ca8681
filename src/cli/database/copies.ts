import type { Artefact } from "../../model/types.js";
import { namesOf } from "../files/files.js";
import { Located } from "../terminal/report.js";

/** Two files with one uuid are one artefact to a database, so the second would delete what only the first has. */
export function refuseCopies(paths: readonly string[], artefacts: readonly Artefact[]): void {
  const seen = new Map<string, string>();
  for (const [i, { uuid }] of artefacts.entries()) {
    const first = seen.get(uuid);
    if (first !== undefined) {
      const advice = 'If one is a copy, give it uuids of its own with "artefact stamp --fresh".';
      throw new Located(
        namesOf([first, paths[i]]),
        `both have the uuid ${uuid}, so one would replace the other. ${advice}`,
      );
    }
    seen.set(uuid, paths[i]);
  }
}
