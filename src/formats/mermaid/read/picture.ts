import { UNTYPED } from "../../../model/artefact.js";
import { memoise } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import type { Warnings } from "../../../model/results/warnings.js";
import { NUMBER_LOSSES } from "../../json-numbers.js";
import type { Flowchart, Subgraph } from "../parse/parser.js";
import type { Link, RawText } from "../parse/tokens.js";
import { decodeEntities, decodeSpoken, nameAndLabels, plainText } from "./unescape.js";

export const CAUSES = {
  ...NUMBER_LOSSES,
  styling_ignored: "An artefact has no place for these, so they were left out",
  formatting_removed: "Bold, italics and other formatting were taken off the text of",
  subgraph_dropped: "Only a node's innermost subgraph becomes its group, so these titles were left out",
  property_differs: "The picture shows other properties than the lossless comments, whose values were kept",
  stale_comment: "Lossless comments describe things that are no longer in the picture, and were left out",
};

export type MermaidWarnings = Warnings<keyof typeof CAUSES>;

export interface PictureNode {
  /** Its id in the flowchart. */
  readonly key: string;
  readonly text: RawText;
  readonly labels: readonly string[];
  readonly properties: { name?: string; group?: string; url?: string; description?: string };
}

export interface PictureLink {
  readonly from: string;
  readonly type: string;
  readonly to: string;
  /** Its position among the flowchart's edges. */
  readonly edge: number;
}

/** What a flowchart shows, in an artefact's terms. */
export interface Picture {
  readonly title?: string;
  readonly description?: string;
  readonly nodes: readonly PictureNode[];
  readonly links: readonly PictureLink[];
}

const ADDRESS =
  /^(?:(?:[a-z][a-z0-9+.-]*:\/\/|mailto:|tel:|www\.|\.{0,2}\/|#)\S+|[\w./-]+\.(?:html?|md|pdf)(?:[#?]\S*)?)$/i;

export function pictureOf(chart: Flowchart, warnings: MermaidWarnings, keepLook = false): Picture {
  const noting = (place: string) => () => warnings.add("formatting_removed", quote(place));
  const titleOf = memoise((subgraph: Subgraph) => plainText(subgraph.title, noting(subgraph.id)));
  const typeOf = memoise(({ label }: Link) => (label && plainText(label, noting(label.raw))) || UNTYPED);

  const links: PictureLink[] = [];
  const ends = new Set<string>();
  for (const [edge, { from, to, link }] of chart.edges.entries()) {
    if (link.kind === "invisible") {
      if (link.label) chart.ignored.add("text on an invisible link");
      continue;
    }
    if (chart.subgraphs.size > 0) ends.add(from).add(to);
    const type = typeOf(link);
    links.push({ from, type, to, edge });
    if (link.kind === "two-way") links.push({ from: to, type, to: from, edge });
  }

  const nodes: PictureNode[] = [];
  const used = new Set<Subgraph | undefined>();
  for (const { id, text: own, isCircle = false, clicks = [] } of chart.vertices.values()) {
    const subgraph = chart.subgraphs.get(id);
    if (subgraph && !ends.has(id)) continue;
    const text = subgraph?.title ?? own ?? { raw: id, markdown: false };
    const { name, labels } =
      subgraph || own ? nameAndLabels(text, isCircle || chart.isTidy, noting(id)) : { name: id, labels: [] };
    const parent = chart.parents.get(id);
    const properties: PictureNode["properties"] = name === "" ? {} : { name };
    if (parent && titleOf(parent) !== "") properties.group = titleOf(parent);
    // With two texts, the first is the address and the second its tooltip.
    for (const [i, click] of clicks.entries()) {
      const isAddress = i === 0 && (clicks.length > 1 || ADDRESS.test(click));
      properties[isAddress ? "url" : "description"] = decodeEntities(click);
    }
    used.add(subgraph).add(parent);
    nodes.push({ key: id, text, labels, properties });
  }
  for (const subgraph of chart.subgraphs.values()) {
    if (!keepLook && !used.has(subgraph) && titleOf(subgraph) !== "")
      warnings.add("subgraph_dropped", quote(titleOf(subgraph)));
  }

  const spokenTitle = chart.spokenTitle && decodeSpoken(chart.spokenTitle);
  if (chart.title && spokenTitle && spokenTitle !== chart.title)
    chart.ignored.add("an accTitle that is not the title");
  const description = chart.description && decodeSpoken(chart.description);
  return {
    title: chart.title || spokenTitle || undefined,
    description: description || undefined,
    nodes,
    links,
  };
}
