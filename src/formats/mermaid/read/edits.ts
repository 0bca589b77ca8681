import { nodeName } from "../../../drawing/names.js";
import { UNTYPED } from "../../../model/artefact.js";
import { changeValues } from "../../../model/checks/check-values.js";
import { checked } from "../../../model/checks/checker.js";
import { quote } from "../../../model/results/messages.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import { getOwn, valueText } from "../../../model/values/properties.js";
import type { Drawn } from "../comments.js";
import { BEFORE_LABELS, type Labeller, labeller } from "../labels.js";
import type { MermaidWarnings, PictureNode } from "./picture.js";
import { nameAndLabels, plainText } from "./unescape.js";

const plain = (raw: string) => plainText({ raw: raw.trim(), markdown: false });

/** Carries what someone changed in the text of a lossless picture over to what its comments say. */
export class Edits {
  private readonly label: Labeller;
  private readonly bareLabel: Labeller;

  constructor(
    baseLabel: string | null,
    private readonly drawn: Drawn,
    private readonly warnings: MermaidWarnings,
  ) {
    this.label = labeller(baseLabel, drawn.properties);
    this.bareLabel = labeller(baseLabel, false);
  }

  node(node: GraphNode, shown: PictureNode): object {
    const { name: _name, group, ...clicked } = shown.properties;
    const edited = (more?: object, properties?: object) => {
      const changes = { properties: { ...clicked, ...this.regrouped(node, group), ...properties } };
      return { ...node, ...more, ...checked((check) => changeValues(check, node, changes, "node")) };
    };
    const written = this.label.node(node);
    if (plain(written) === plainText(shown.text)) return edited();

    const bare = this.bareLabel.node(node);
    const raw = this.withoutProperties(shown.text.raw, written, bare, "<br>", nodeName(node));
    if (plain(raw) === plain(bare)) return edited();
    const { name, labels } = nameAndLabels({ ...shown.text, raw }, raw.includes(BEFORE_LABELS));
    if (name === nodeName(node)) return edited({ labels });
    return node.appearance?.caption === undefined
      ? edited({ labels }, { name })
      : edited({ labels, appearance: { ...node.appearance, caption: name } });
  }

  /** What the reader makes of the link that was drawn for a relationship. */
  linkText(relationship: Relationship): string {
    return plain(this.label.link(relationship).replace(/^"|"$/g, "")) || UNTYPED;
  }

  relationship(relationship: Relationship, shown: string): Relationship {
    const { id, type } = relationship;
    const edited = this.withoutProperties(
      shown,
      this.linkText(relationship),
      type === UNTYPED ? "" : type,
      "\n",
      id,
    );
    return { ...relationship, type: edited || UNTYPED };
  }

  private regrouped({ properties }: GraphNode, group: string | undefined): object {
    const { groupBy } = this.drawn;
    if (groupBy === undefined) return group === undefined ? {} : { group };
    return valueText(getOwn(properties, groupBy) ?? "") === (group ?? "") ? {} : { [groupBy]: group ?? null };
  }

  /** Takes off the lines of `key: value`. They have lost their types, so the comment's values stand. */
  private withoutProperties(
    shown: string,
    written: string,
    bare: string,
    lineBreak: string,
    name: string,
  ): string {
    if (!this.drawn.properties) return shown;
    const ownLines = bare === "" ? 0 : bare.split(lineBreak).length;
    const lines = shown.split(lineBreak);
    const found = lines.findIndex((line, i) => i >= ownLines && plain(line).includes(":"));
    const first = found < 0 ? lines.length : found;
    if (lines.slice(first).join() !== written.split(lineBreak).slice(ownLines).join()) {
      this.warnings.add("property_differs", quote(name));
    }
    return lines.slice(0, first).join(lineBreak);
  }
}
