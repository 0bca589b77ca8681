import { nameKey, nodeName } from "../../../drawing/names.js";
import type { PicturedName, PicturedNames } from "../../../drawing/pictured-names.js";
import { picturedNames } from "../../../drawing/pictured-names.js";
import { wordsOn } from "../../../drawing/words.js";
import { UNTYPED } from "../../../model/artefact.js";
import { changeValues } from "../../../model/checks/check-values.js";
import { checked } from "../../../model/checks/checker.js";
import { addTo } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import type { Appearance, GraphNode, Properties, Relationship } from "../../../model/types.js";
import { getOwn, valueText } from "../../../model/values/properties.js";
import type { DrawnWith } from "../comments.js";
import { BEFORE_LABELS, type Labeller, labeller, sharedLoopText, tidyLabeller } from "../labels.js";
import type { RawText } from "../parse/tokens.js";
import type { MermaidWarnings, PictureLink, PictureNode } from "./picture.js";
import { nameAndLabels, plainText } from "./unescape.js";

/** What an edit to a node's text changes. `properties` has only the ones that change. */
interface TextEdit {
  readonly labels?: readonly string[];
  readonly appearance?: Appearance;
  readonly properties?: Properties;
}

const plain = (raw: string) => plainText({ raw: raw.trim(), markdown: false });

/** Carries what someone changed in the text of a lossless picture over to what its comments say. */
export class PictureEdits {
  private readonly label: Labeller;
  private readonly pictured: PicturedNames;

  constructor(
    private readonly baseLabel: string | null,
    private readonly drawn: DrawnWith,
    private readonly warnings: MermaidWarnings,
    nodes: readonly GraphNode[],
  ) {
    this.pictured = picturedNames(nodes);
    this.label = labeller(baseLabel, drawn.properties);
  }

  /** A comment's node, with the changes that the picture shows. The result has not been checked yet. */
  node(node: GraphNode, shown: PictureNode): object {
    const { name: _name, group, ...fromClicks } = shown.properties;
    const { properties, ...others } = this.textEdit(node, shown.text);
    const changes = { properties: { ...fromClicks, ...this.regrouped(node, group), ...properties } };
    return { ...node, ...others, ...checked((check) => changeValues(check, node, changes, "node")) };
  }

  /** Compares the text on a node with what the writer would have drawn for it. */
  private textEdit(node: GraphNode, shown: RawText): TextEdit {
    const pictured = this.nameAsDrawn(node, shown);
    const written = this.textOn(node, pictured, this.drawn.properties);
    if (plain(written) === plainText(shown)) return {};

    const bare = this.textOn(node, pictured, false);
    const raw = this.withoutProperties(shown.raw, written, bare, "<br>", nodeName(node));
    if (plain(raw) === plain(bare)) return {};
    if (this.drawn.tidy) return this.tidyTextEdit(node, pictured, { ...shown, raw });
    const { name, labels } = nameAndLabels({ ...shown, raw }, raw.includes(BEFORE_LABELS));
    return name === nodeName(node) ? { labels } : { labels, ...renamed(node, "name", name) };
  }

  private textOn(node: GraphNode, name: PicturedName | undefined, shown: DrawnWith["properties"]): string {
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
  private tidyTextEdit(node: GraphNode, pictured: PicturedName | undefined, text: RawText): TextEdit {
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
    return name === (before.name ?? "")
      ? { labels }
      : { labels, ...renamed(node, nameKey(node) ?? "name", name) };
  }

  /** The tidy form draws all of a node's loops as one link. This makes that a link for each loop again. */
  withLoopsApart(links: readonly PictureLink[], stored: readonly Relationship[]): readonly PictureLink[] {
    if (!this.drawn.tidy) return links;
    const loops = new Map<string, Relationship[]>();
    for (const each of stored) if (each.fromId === each.toId) addTo(loops, each.fromId, each);
    return links.flatMap((link) => {
      const all = (link.from === link.to && loops.get(link.from)) || [];
      if (all.length < 2) return link;
      loops.delete(link.from);
      const isUnchanged = plain(sharedLoopText(all, this.label).slice(1, -1)) === link.type;
      // A line of `key: value` belongs to the type above it.
      const types = isUnchanged ? all.map((each) => this.linkText(each)) : link.type.split(/\n(?!.*: )/);
      return types.map((type) => ({ ...link, type }));
    });
  }

  /** What the reader makes of the link that was drawn for a relationship. */
  linkText(relationship: Relationship): string {
    return plain(this.label.link(relationship).replace(/^"|"$/g, "")) || UNTYPED;
  }

  /** A comment's relationship, with the type that its link now shows. */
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

  /** The change of property that it takes to put a node in the subgraph with the title `group`. */
  private regrouped({ properties }: GraphNode, group: string | undefined): object {
    const { groupBy } = this.drawn;
    if (groupBy === undefined) return group === undefined ? {} : { group };
    return valueText(getOwn(properties, groupBy) ?? "") === (group ?? "") ? {} : { [groupBy]: group ?? null };
  }

  /**
   * Takes the lines of `key: value` off a text that is `shown`. Such lines have lost their types, so an edit to them only
   * gets a warning. `written` is the text as it was drawn, and `bare` is the same without properties.
   */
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

/** A node that has a caption shows that, so a new text is a new caption. Otherwise it is a new value under `key`. */
function renamed({ appearance }: GraphNode, key: string, name: string): TextEdit {
  return appearance?.caption === undefined
    ? { properties: { [key]: name } }
    : { appearance: { ...appearance, caption: name } };
}
