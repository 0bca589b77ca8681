import { nodeName } from "../../drawing/names.js";
import { UNTYPED } from "../../model/artefact.js";
import { memoise } from "../../model/collections.js";
import type { GraphNode, Relationship } from "../../model/types.js";
import { getOwn, valueText } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { escapeLabel, escapeLinkLabel, escapeWord } from "./escape.js";
import type { MermaidOptions } from "./options.js";

/** Sets a node's labels apart from its name. Every other line break is `<br>`. */
export const BEFORE_LABELS = "<br/>";

export interface Labeller {
  /** The text between a node's quotes. */
  node(node: GraphNode): string;
  /** The text between a link's bars, or nothing. */
  link(relationship: Pick<Relationship, "type" | "properties" | "types">): string;
}

export function labeller(baseLabel: string | null, shown: MermaidOptions["properties"]): Labeller {
  const labelLine = memoise((labels: readonly string[]) => {
    const own = labels.filter((label) => label !== baseLabel);
    return own.length === 0 ? "" : BEFORE_LABELS + own.map(escapeWord).join(" ");
  });
  const typeText = memoise((type: string) => (type === UNTYPED ? "" : escapeLinkLabel(type)));
  const propertyLines = ({ properties, types }: Values, name?: string) =>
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
      return (shown ? [text, ...propertyLines(node, name).map(escapeLabel)].join("<br>") : text) || " ";
    },
    link(relationship) {
      const { type } = relationship;
      const lines = shown ? propertyLines(relationship) : undefined;
      if (!lines?.length) return typeText(type);
      return escapeLinkLabel((type === UNTYPED ? lines : [type, ...lines]).join("\n"));
    },
  };
}
