import { simplePositions } from "../../../drawing/layout.js";
import { graphOf } from "../../../model/artefact.js";
import { requireArtefact } from "../../../model/checks/validate.js";
import { isRecord } from "../../../model/values/properties.js";
import { restoreNumbers } from "../../json-numbers.js";
import { DATA_FORM } from "../form.js";
import type { ParsedFile } from "./read-drawing.js";
import type { ArrowsWarnings } from "./warnings.js";

/**
 * Whether data is what `JSON.stringify(artefact)` gives. That looks like a wrapped drawing, but it would lose its uuids
 * if it were read as one.
 */
export function isArtefactJson(data: unknown): boolean {
  return isRecord(data) && isRecord(data.graph) && isRecord(data.metadata) && "provenance" in data.metadata;
}

/** Reads an artefact's own JSON. As in a drawing, a node without a position gets one. */
export function readArtefactJson(
  data: unknown,
  json: string | undefined,
  warnings: ArrowsWarnings,
): ParsedFile {
  if (json !== undefined) restoreNumbers(json, data, true, (loss, path) => warnings.add(loss, path));
  const header = requireArtefact(data);
  const graph = graphOf(header);
  const positions = simplePositions(graph);
  const nodes = graph.nodes.map((node, i) =>
    Object.freeze({ ...node, position: Object.freeze(positions[i]) }),
  );
  return {
    header,
    graph: { ...graph, nodes },
    facts: { form: DATA_FORM, details: "written", hasHistory: true, isEdited: false, blankNodes: 0 },
  };
}
