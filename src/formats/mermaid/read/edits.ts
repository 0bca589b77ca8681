import { nameKey, nodeName } from "../../../drawing/names.js";
import type { PicturedName, PicturedNames } from "../../../drawing/pictured-names.js";
import { picturedNames } from "../../../drawing/pictured-names.js";
import { wordsOn } from "../../../drawing/words.js";
import { UNTYPED } from "../../../model/artefact.js";
import { changeValues } from "../../../model/checks/check-values.js";
import { checked } from "../../../model/checks/checker.js";
import { addTo } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import { getOwn, valueText } from "../../../model/values/properties.js";
import type { Drawn } from "../comments.js";
import { BEFORE_LABELS, type Labeller, labeller, sharedLoop, tidyLabeller } from "../labels.js";
import type { RawText } from "../parse/tokens.js";
import type { MermaidWarnings, PictureLink, PictureNode } from "./picture.js";
import { nameAndLabels, plainText } from "./unescape.js";

const plain = (raw: string) => plainText({ raw: raw.trim(), markdown: false });

/** Carries what someone changed in the text of a lossless picture over to what its comments say. */
export class Edits {
  private readonly label: Labeller;
  private readonly pictured: PicturedNames;

  constructor(
    private readonly baseLabel: string | null,
    private readonly drawn: Drawn,
    private readonly warnings: MermaidWarnings,
    nodes: readonly GraphNode[],
  ) {
    this.pictured = picturedNames(nodes);
    this.label = labeller(baseLabel, drawn.properties);
  }

  node(node: GraphNode, shown: PictureNode): object {
    const { name: _name, group, ...clicked } = shown.properties;
    const edited = (more?: object, properties?: object) => {
      const changes = { properties: { ...clicked, ...this.regrouped(node, group), ...properties } };
      return { ...node, ...more, ...checked((check) => changeValues(check, node, changes, "node")) };
    };
    const pictured = this.nameAsDrawn(node, shown.text);
    const written = this.textOn(node, pictured, this.drawn.properties);
    if (plain(written) === plainText(shown.text)) return edited();

    const bare = this.textOn(node, pictured, false);
    const raw = this.withoutProperties(shown.text.raw, written, bare, "<br>", nodeName(node));
    if (plain(raw) === plain(bare)) return edited();
    if (this.drawn.tidy) return edited(...this.retitled(node, pictured, { ...shown.text, raw }));
    const { name, labels } = nameAndLabels({ ...shown.text, raw }, raw.includes(BEFORE_LABELS));
    if (name === nodeName(node)) return edited({ labels });
    return node.appearance?.caption === undefined
      ? edited({ labels }, { name })
      : edited({ labels, appearance: { ...node.appearance, caption: name } });
  }

  private textOn(node: GraphNode, name: PicturedName | undefined, shown: Drawn["properties"]): string {
    const { baseLabel, drawn } = this;
    return (drawn.tidy ? tidyLabeller(baseLabel, shown, () => name) : labeller(baseLabel, shown)).node(node);
  }

  /** Release 0.2.0 let no property stand in for a name, and its pictures must not be taken for edited ones. */
  private nameAsDrawn(node: GraphNode, text: RawText): PicturedName | undefined {
    const pictured = this.drawn.tidy ? this.pictured(node) : undefined;
    if (pictured?.key === undefined) return pictured;
    const shown = plainText(text);
    if (shown === plain(this.textOn(node, undefined, this.drawn.properties))) return undefined;
    const hasName = text.raw.includes(BEFORE_LABELS) || shown.split("\n")[0] === pictured.name.trim();
    return hasName || wordsOn(node, this.baseLabel, pictured).labels.length === 0 ? pictured : undefined;
  }

  /** In the tidy form the name may come from any key, and labels that it does not show stay. */
  private retitled(
    node: GraphNode,
    pictured: PicturedName | undefined,
    text: RawText,
  ): [more: object, properties?: object] {
    const before = wordsOn(node, this.baseLabel, pictured);
    const hasLabels = text.raw.includes(BEFORE_LABELS);
    const isUnnamed = before.name === undefined && before.labels.length > 0 && !hasLabels;
    const { name, labels: shown } = nameAndLabels(
      isUnnamed ? { ...text, raw: BEFORE_LABELS + text.raw } : text,
      hasLabels || isUnnamed,
    );
    const labels = [
      ...node.labels.filter((label) => shown.includes(label) || !before.labels.includes(label)),
      ...shown,
    ];
    if (name === (before.name ?? "")) return [{ labels }];
    return node.appearance?.caption === undefined
      ? [{ labels }, { [nameKey(node) ?? "name"]: name }]
      : [{ labels, appearance: { ...node.appearance, caption: name } }];
  }

  /** Links, with one for each of the loops that the tidy form draws as one. */
  withLoopsApart(links: readonly PictureLink[], stored: readonly Relationship[]): readonly PictureLink[] {
    if (!this.drawn.tidy) return links;
    const loops = new Map<string, Relationship[]>();
    for (const each of stored) if (each.fromId === each.toId) addTo(loops, each.fromId, each);
    return links.flatMap((link) => {
      const all = (link.from === link.to && loops.get(link.from)) || [];
      if (all.length < 2) return link;
      loops.delete(link.from);
      const isUnchanged = plain(sharedLoop(all, this.label).slice(1, -1)) === link.type;
      // A line of `key: value` belongs to the type above it.
      const types = isUnchanged ? all.map((each) => this.linkText(each)) : link.type.split(/\n(?!.*: )/);
      return types.map((type) => ({ ...link, type }));
    });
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
