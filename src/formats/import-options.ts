import { checked } from "../model/checks/checker.js";
import { type ArtefactOptions, checkDetails } from "../model/checks/details.js";
import { checkFields, TEXT } from "../model/checks/rules.js";
import type { Provenance } from "../model/types.js";
import type { TextOptions } from "./text.js";

/** The options of every function that reads a graph from a file. */
export interface ImportOptions extends ArtefactOptions, TextOptions {
  /** A name for the file, which is recorded in the artefact's history. */
  readonly diagram?: string;
  /**
   * The text from which missing uuids are derived. A node without a uuid gets `uuidFromName(namespace + "/" + id)`, or
   * `uuidFromName(id)` if the namespace is `""`. Give one to keep the uuids the same when the file changes.
   *
   * By default it is a hash of the graph, so that one file always gives the same uuids, and different graphs share none.
   */
  readonly namespace?: string;
}

const RULES = { diagram: TEXT, namespace: TEXT, encoding: TEXT };

/** Checks the options that readers share. `others` names the reader's own, so that they are not taken for misspelt ones. */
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

/** Adds the file's name to a provenance, if the option `diagram` gave one. */
export function naming(provenance: Provenance, diagram: string | undefined): Provenance {
  return diagram === undefined ? provenance : { ...provenance, diagram };
}
