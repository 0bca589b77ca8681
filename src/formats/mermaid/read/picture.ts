import { UNTYPED } from "../../../model/artefact.js";
import { memoise } from "../../../model/collections.js";
import { quote } from "../../../model/results/messages.js";
import type { Warnings } from "../../../model/results/warnings.js";
import { NUMBER_LOSSES } from "../../json-numbers.js";
import type { Flowchart, Subgraph, Vertex } from "../parse/flowchart.js";
import type { LinkSyntax, RawText } from "../parse/tokens.js";
import { decodeAccessible, decodeEntities, nameAndLabels, plainText } from "./unescape.js";

export const WARNING_TEXTS = {
  ...NUMBER_LOSSES,
  styling_ignored: "An artefact has no place for these, so they were left out",
  formatting_removed: "Bold, italics and other formatting were taken off the text of",
  subgraph_dropped: "Only a node's innermost subgraph becomes its group, so these titles were left out",
  property_differs: "The picture shows other properties than the lossless comments, whose values were kept",
  stale_comment: "Lossless comments describe things that are no longer in the picture, and were left out",
};

export type MermaidWarnings = Warnings<keyof typeof WARNING_TEXTS>;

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

/** Reads what a flowchart shows. With `keepsLook`, subgraphs are kept elsewhere, so none is reported as dropped. */
export function pictureOf(chart: Flowchart, warnings: MermaidWarnings, keepsLook: boolean): Picture {
  const links = linksOf(chart, warnings);
  const titleOf = memoise(({ id, title }: Subgraph) => plainText(title, onFormatting(warnings, id)));
  const vertices = shownVertices(chart, links);
  const nodes = vertices.map((vertex) => nodeOf(vertex, chart, titleOf, warnings));
  if (!keepsLook) {
    for (const title of unusedSubgraphs(chart, vertices).map(titleOf))
      if (title !== "") warnings.add("subgraph_dropped", quote(title));
  }

  const accessibleTitle = chart.accessibleTitle && decodeAccessible(chart.accessibleTitle);
  if (chart.title && accessibleTitle && accessibleTitle !== chart.title)
    chart.ignored.add("an accTitle that is not the title");
  const description = chart.description && decodeAccessible(chart.description);
  return {
    title: chart.title || accessibleTitle || undefined,
    description: description || undefined,
    nodes,
    links,
  };
}

function onFormatting(warnings: MermaidWarnings, place: string): () => void {
  return () => warnings.add("formatting_removed", quote(place));
}

/** A link with two heads gives two, and an invisible one gives none. */
function linksOf(chart: Flowchart, warnings: MermaidWarnings): PictureLink[] {
  const typeOf = memoise(
    ({ label }: LinkSyntax) => (label && plainText(label, onFormatting(warnings, label.raw))) || UNTYPED,
  );
  const links: PictureLink[] = [];
  for (const [edge, { from, to, link }] of chart.edges.entries()) {
    if (link.kind === "invisible") {
      if (link.label) chart.ignored.add("text on an invisible link");
      continue;
    }
    const type = typeOf(link);
    links.push({ from, type, to, edge });
    if (link.kind === "two-way") links.push({ from: to, type, to: from, edge });
  }
  return links;
}

/** The vertices that become nodes. One that names a subgraph only does so if a link starts or ends there. */
function shownVertices({ vertices, subgraphs }: Flowchart, links: readonly PictureLink[]): Vertex[] {
  const ends = new Set<string>();
  if (subgraphs.size > 0) for (const { from, to } of links) ends.add(from).add(to);
  return [...vertices.values()].filter(({ id }) => !subgraphs.has(id) || ends.has(id));
}

function nodeOf(
  { id, text: ownText, isCircle = false, clicks = [] }: Vertex,
  chart: Flowchart,
  titleOf: (subgraph: Subgraph) => string,
  warnings: MermaidWarnings,
): PictureNode {
  const text = chart.subgraphs.get(id)?.title ?? ownText;
  const { name, labels } = text
    ? nameAndLabels(text, isCircle || chart.isTidy, onFormatting(warnings, id))
    : { name: id, labels: [] };
  const properties: PictureNode["properties"] = name === "" ? {} : { name };
  const parent = chart.parents.get(id);
  if (parent && titleOf(parent) !== "") properties.group = titleOf(parent);
  // With two texts, the first is the address and the second its tooltip.
  for (const [i, click] of clicks.entries()) {
    const isAddress = i === 0 && (clicks.length > 1 || ADDRESS.test(click));
    properties[isAddress ? "url" : "description"] = decodeEntities(click);
  }
  return { key: id, text: text ?? { raw: id, markdown: false }, labels, properties };
}

/** The subgraphs whose titles became neither a node's name nor a node's group. */
function unusedSubgraphs({ subgraphs, parents }: Flowchart, shown: readonly Vertex[]): Subgraph[] {
  if (subgraphs.size === 0) return [];
  const used = new Set(shown.flatMap(({ id }) => [subgraphs.get(id), parents.get(id)]));
  return [...subgraphs.values()].filter((subgraph) => !used.has(subgraph));
}
