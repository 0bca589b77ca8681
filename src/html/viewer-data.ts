import type { Artefact } from "../model/types.js";

/** What the viewer's page holds. */
export interface ViewerData {
  readonly artefact: Artefact;
  /** The title of an artefact that has none. */
  readonly name: string;
  /** A version to compare it with, in which the same nodes have the same uuids. */
  readonly earlier?: Artefact;
}
