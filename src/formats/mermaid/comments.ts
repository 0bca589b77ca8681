import { hasTypes } from "../../model/artefact.js";
import type { Artefact } from "../../model/types.js";
import { escapeComment } from "./escape.js";
import type { MermaidOptions } from "./options.js";

/** The highest version of the lossless comments. Format 2 adds `types` and the tidy form, and is only written for those. */
export const FORMAT = 2;
/** The start of a lossless comment, up to its JSON. */
export const LOSSLESS_COMMENT = /^\s*%% artefact(?::| (node|relationship):) (?=\{)/;

/** The options that the picture was drawn with. A reader draws it again with them, to see whether it has been edited. */
export type DrawnWith = Pick<MermaidOptions, "properties" | "groupBy" | "tidy"> & {
  /** The description that the option `describe` made, which is not the artefact's own. */
  readonly madeDescription?: string;
};

/** One comment for the artefact, and one for each node and relationship, so that they diff well. */
export function losslessComments(artefact: Artefact, ids: readonly string[], drawn: DrawnWith): string[] {
  const { uuid, title, description, baseLabel, style, metadata, appearance, graph } = artefact;
  // The picture holds the title and description, unless they are empty.
  const blank = (text: string | null) => (text === "" ? text : undefined);
  const header = {
    uuid,
    title: blank(title),
    description: blank(description),
    baseLabel,
    style,
    metadata,
    appearance,
  };
  return [
    `  %% artefact: ${escapeComment({ format: hasTypes(graph) || drawn.tidy ? FORMAT : 1, ...header, drawn })}`,
    ...graph.nodes.map((node, i) => `  %% artefact node: ${escapeComment({ as: ids[i], ...node })}`),
    ...graph.relationships.map((each) => `  %% artefact relationship: ${escapeComment(each)}`),
  ];
}
