import type { CheckedGraph } from "./artefact.js";
import { seal } from "./artefact.js";
import type { ArtefactOptions } from "./checks/details.js";
import { headerFrom } from "./checks/details.js";
import { provenanceFrom } from "./provenance.js";
import type { Artefact, Origin } from "./types.js";

/** A new version of one artefact, which keeps its details unless the caller gives others. */
export function revise(
  source: string,
  from: Artefact,
  graph: CheckedGraph,
  details: ArtefactOptions,
  more?: Pick<Origin, "droppedUuids">,
): Artefact {
  return seal(
    headerFrom(details, { ...from, uuid: undefined }, provenanceFrom({ source, ...more }, [from])),
    graph,
  );
}
