import { trusted } from "./checks/validate.js";
import { stepsOf } from "./provenance.js";
import type { Artefact, HistoryStep } from "./types.js";

/** Every step that led to an artefact, each once. Inputs come before what was made from them; its own step is last. */
export function history(artefact: Artefact): readonly HistoryStep[] {
  return Object.freeze(stepsOf(trusted(artefact)));
}
