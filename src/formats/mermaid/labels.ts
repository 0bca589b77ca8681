import { nodeName } from "../../drawing/names.js";
import type { PicturedNames } from "../../drawing/pictured-names.js";
import { propertyLines, wordsOn } from "../../drawing/words.js";
import { UNTYPED } from "../../model/artefact.js";
import { memoise } from "../../model/collections.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import { getOwn, valueText } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { escapeLabel, escapeLinkLabel, escapeNodeLabel } from "./escape.js";
import type { MermaidOptions } from "./options.js";

/** Sets a node's labels apart from its name. Every other line break is `<br>`. */
export const BEFORE_LABELS = "<br/>";

/** Makes the escaped text that a diagram shows on nodes and links. */
export interface Labeller {
  /** The text between a node's quotes. */
  node(node: GraphNode): string;
  /** The text between a link's bars, or nothing. */
  link(relationship: Pick<Relationship, "type" | "properties" | "types">): string;
}

export function labeller(baseLabel: string | null, shown: MermaidOptions["properties"]): Labeller {
  const labelLine = memoise((labels: readonly string[]) => {
    const own = labels.filter((label) => label !== baseLabel);
    return own.length === 0 ? "" : BEFORE_LABELS + own.map(escapeNodeLabel).join(" ");
  });
  const typeText = memoise((type: string) => (type === UNTYPED ? "" : escapeLinkLabel(type)));
  const valueLines = ({ properties, types }: Values, name?: string) =>
    (typeof shown === "object" ? shown : Object.keys(properties))
      .filter(
        (key) => Object.hasOwn(properties, key) && !(key === "name" && valueText(properties.name) === name),
      )
      .map((key) => `${key}: ${valueText(properties[key], types && getOwn(types, key))}`);

  return {
    node(node) {
      const name = nodeName(node);
      const text = escapeLabel(name) + labelLine(node.labels);
      // An empty label is a parse error.
      return (shown ? [text, ...valueLines(node, name).map(escapeLabel)].join("<br>") : text) || " ";
    },
    link(relationship) {
      const { type } = relationship;
      const lines = shown ? valueLines(relationship) : undefined;
      if (!lines?.length) return typeText(type);
      return escapeLinkLabel((type === UNTYPED ? lines : [type, ...lines]).join("\n"));
    },
  };
}

/** The labeller of the tidy form, which chooses a node's name and labels as the library's other pictures do. */
export function tidyLabeller(
  baseLabel: string | null,
  shown: MermaidOptions["properties"],
  pictured: PicturedNames,
): Labeller {
  return {
    node(node) {
      const { name, key, labels } = wordsOn(node, baseLabel, pictured(node));
      const heading = [escapeLabel(name ?? ""), labels.map(escapeNodeLabel).join(" ")]
        .filter(Boolean)
        .join(BEFORE_LABELS);
      return (
        [heading, ...propertyLines(node, shown, name, key).map(escapeLabel)].filter(Boolean).join("<br>") ||
        " "
      );
    },
    link: labeller(baseLabel, shown).link,
  };
}

/** The text of one loop that stands for several, of which Mermaid 11 would draw only one. */
export function sharedLoopText(loops: readonly Relationship[], label: Labeller): string {
  return `"${loops.map((loop) => label.link(loop).replace(/^"|"$/g, "") || "related").join("<br>")}"`;
}
