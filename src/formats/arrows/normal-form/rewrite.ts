import type { Artefact } from "../../../model/types.js";
import type { ArrowsFile } from "../file.js";
import { carriersIn, nameMayBeCaption, stampedForm } from "../file.js";
import type { Form } from "../form.js";
import { DRAWING_FORM } from "../form.js";
import { isLaidOutNormally } from "./recognise.js";
import { type Habits, writeNormalForm } from "./write.js";

/**
 * The text, in normal form, of a file that is to hold `next`. A node of `next` that the file has too has the id that
 * it has there. The details stay on the nodes that carry them in `earlier`, a version of the same file.
 */
export function rewriteNormally(file: ArrowsFile, next: Artefact, given: Form, earlier?: ArrowsFile): string {
  const isData = given.kind === "data";
  const form = isData ? DRAWING_FORM : stampedForm({ form: given, artefact: next });
  const habits = habitsOf(file, form, earlier);
  return writeNormalForm(next, form, isData ? { ...habits, nameMayBeCaption: () => true } : habits);
}

export function habitsOf(file: ArrowsFile, form: Form, earlier?: ArrowsFile): Habits {
  const byId = new Map(file.artefact.graph.nodes.map((node) => [node.id, node]));
  const model = [file, earlier].find((each) => each && isLaidOutNormally(each.text));
  return {
    carriers: [...new Set([...carriersIn(model ?? file), ...carriersIn(file)])],
    nameMayBeCaption: ({ id }) => nameMayBeCaption(file, byId.get(id), form),
    lineEnd: model?.text.includes("\r\n") ? "\r\n" : "\n",
  };
}
