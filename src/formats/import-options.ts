import { checked } from "../model/checks/checker.js";
import { type ArtefactOptions, checkDetails } from "../model/checks/details.js";
import { checkFields, TEXT } from "../model/checks/rules.js";
import type { Provenance } from "../model/types.js";
import type { TextOptions } from "./text.js";

/** Options of every function that reads a drawing. */
export interface ImportOptions extends ArtefactOptions, TextOptions {
  /** A name for the drawing, to record in provenance. */
  readonly diagram?: string;
  /**
   * Nodes without a uuid get `uuidFromName(namespace + "/" + id)`, or that of the bare id for `""`. By default
   * it is a hash of the graph, so that one drawing always gives the same uuids, and two never share any.
   */
  readonly namespace?: string;
}

const RULES = { diagram: TEXT, namespace: TEXT, encoding: TEXT };

export function checkImportOptions(
  options: unknown = {},
  others: readonly string[] = [],
): Omit<ImportOptions, "onWarning" | "encoding"> {
  const { diagram, namespace } = checkFields(RULES, options);
  return {
    ...checkDetails(options, [...others, ...Object.keys(RULES)]),
    namespace,
    diagram: diagram && checked((check) => check.text(diagram, "diagram")),
  };
}

export function naming(provenance: Provenance, diagram: string | undefined): Provenance {
  return diagram === undefined ? provenance : { ...provenance, diagram };
}
