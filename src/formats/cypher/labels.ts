import { memoise } from "../../model/collections.js";
import { count, firstFew, quote } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import type { Artefact } from "../../model/types.js";
import { escapeName } from "./escape.js";

/**
 * The base label as a database holds it. One made of capitalised words, such as `Team Notes`, is run together,
 * as in the Elixir library's expected Cypher. Any other keeps its spelling.
 */
export function databaseBaseLabel(baseLabel: string | null): string | null {
  return baseLabel !== null && /^[A-Z]\w*(?: [A-Z]\w*)+$/.test(baseLabel)
    ? baseLabel.replaceAll(" ", "")
    : baseLabel;
}

/** Labels as Cypher writes them, such as `:Person:Team`. */
export function labelText(labels: readonly string[]): string {
  return labels.map((label) => `:${escapeName(label)}`).join("");
}

/** Gives the `:A:B:Base` for a node's own labels. */
export function labelWriter(baseLabel: string | null): (labels: readonly string[]) => string {
  const base = databaseBaseLabel(baseLabel);
  return memoise((labels) => labelText(base === null || labels.includes(base) ? labels : [...labels, base]));
}

/** Captions are appearance, so they stay behind. That matters where a caption is all that names a node. */
export function warnOfLostCaptions({ graph }: Artefact, options: WarningOptions | undefined): void {
  if (!options?.onWarning) return;
  const captions: string[] = [];
  for (const { appearance, labels, properties } of graph.nodes) {
    const caption = appearance?.caption;
    if (caption !== undefined && !Object.hasOwn(properties, "name") && !labels.includes(caption)) {
      captions.push(caption);
    }
  }
  if (captions.length === 0) return;
  const examples = firstFew(captions.slice(0, 5).map(quote), ", ", captions.length);
  options.onWarning(
    withMessage(
      { code: "caption_dropped" },
      worded`A caption is the only name of ${count(captions.length, "node")} (${examples}), and captions do not go into a database. Read the drawing with ${hint('captionAs "name" or "label"', "--caption-as name or --caption-as label")} to keep them.`,
    ),
  );
}
