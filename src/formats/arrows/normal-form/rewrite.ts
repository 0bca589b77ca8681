import type { Artefact } from "../../../model/types.js";
import type { ArrowsFile } from "../file.js";
import { detailsNodesIn, nameMayBeCaption, stampedForm } from "../file.js";
import type { Form } from "../form.js";
import { DRAWING_FORM } from "../form.js";
import { isLaidOutNormally } from "./recognise.js";
import { type FileConventions, writeNormalForm } from "./write.js";

/**
 * The text, in normal form, of a file that is to hold `next`. A node that is in both must have the same id in `next` as
 * in the file. `earlier` is another version of the same file, whose details nodes and line ends are kept if this
 * version is not in normal form.
 */
export function rewriteNormally(file: ArrowsFile, next: Artefact, given: Form, earlier?: ArrowsFile): string {
  const isData = given.kind === "data";
  const form = isData ? DRAWING_FORM : stampedForm({ form: given, artefact: next });
  const conventions = conventionsOf(file, form, earlier);
  return writeNormalForm(next, form, isData ? { ...conventions, nameMayBeCaption: () => true } : conventions);
}

/** The conventions of a file, or those of its earlier version if only that is in normal form. */
export function conventionsOf(file: ArrowsFile, form: Form, earlier?: ArrowsFile): FileConventions {
  const byId = new Map(file.artefact.graph.nodes.map((node) => [node.id, node]));
  const normal = [file, earlier].find((each) => each && isLaidOutNormally(each.text));
  return {
    detailsNodes: [...new Set([...detailsNodesIn(normal ?? file), ...detailsNodesIn(file)])],
    nameMayBeCaption: ({ id }) => nameMayBeCaption(file, byId.get(id), form),
    lineEnd: normal?.text.includes("\r\n") ? "\r\n" : "\n",
  };
}
