import { setting } from "../../../drawing/flowchart-look.js";
import { picturedNames } from "../../../drawing/pictured-names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import type { Artefact, GraphNode, JsonValue, Relationship } from "../../../model/types.js";
import { getOwn } from "../../../model/values/properties.js";
import type { Labeller } from "../labels.js";
import { sharedLoopText, tidyLabeller } from "../labels.js";
import { BRACKETS, TIDY_MARK } from "../look.js";
import type { MermaidOptions } from "../options.js";
import { IdAllocator } from "./tidy-ids.js";
import { Styling } from "./tidy-styles.js";
import { Subgraphs } from "./tidy-subgraphs.js";

const VISIBLE_ARROW = /^[xo<]?(?:--+[-xo>]|==+[=xo>]|-\.+-[xo>]?)$/;

/** The statements of a tidy diagram, and the id that each node has in them. */
export function tidyBody(artefact: Artefact, options: MermaidOptions): { lines: string[]; ids: string[] } {
  const graph = graphOf(artefact);
  const pictured = picturedNames(graph.nodes);
  const label = tidyLabeller(artefact.baseLabel, options.properties, pictured);
  const allocator = new IdAllocator();
  const styling = new Styling(artefact, options.colours);
  const subgraphs = new Subgraphs(artefact, options.groupBy, allocator, styling);

  const standsForSubgraph = (node: GraphNode) => setting(node, "shape") === "subgraph";
  // The ids that nodes had in a flowchart are reserved first, so that no id made from a name takes one.
  const keptIds = graph.nodes.map((node) =>
    standsForSubgraph(node) ? undefined : allocator.keep(setting(node, "id")),
  );
  const ids = graph.nodes.map((node, i) => {
    const subgraphId = standsForSubgraph(node) ? subgraphs.idOf(setting(node, "id")) : undefined;
    if (subgraphId !== undefined) return subgraphId;
    const id = keptIds[i] ?? allocator.fromName(pictured(node)?.name ?? (node.labels.join(" ") || "node"));
    subgraphs.add(
      node,
      declaration(id, label.node(node), options.shape ?? setting(node, "shape"), styling.node(node, id)),
    );
    return id;
  });

  const links = linksOf(graph, label).map(({ r, arrow, text }, position) => {
    styling.link(position, setting(graph.relationships[r], "style"));
    return `${ids[graph.topology.from[r]]} ${arrow}${text && `|${text}|`} ${ids[graph.topology.to[r]]}`;
  });
  if (links.length > 0) styling.link("default", setting(artefact, "link-style"));
  const idsByKeptId = new Map(graph.nodes.map((node, i) => [setting(node, "id"), ids[i]]));
  const hidden = hiddenLinks(artefact, (key) => idsByKeptId.get(key) ?? subgraphs.idOf(key));
  const lines = [...subgraphs.lines(), ...links, ...hidden, ...styling.lines(), TIDY_MARK];
  return { lines: lines.map((line) => `  ${line}`), ids };
}

/** The lines that declare a node. The shape "plain" is that of a node which was written as a bare id. */
function declaration(id: string, text: string, shape: JsonValue | undefined, styled: string): string[] {
  if (shape === "plain" && text === id) return [id + styled];
  const name = typeof shape === "string" && shape !== "subgraph" ? shape : "rounded";
  const [open, close] = getOwn(BRACKETS, name) ?? BRACKETS.rectangle;
  const line = `${id}${open}"${text}"${close}${styled}`;
  const hasNoBrackets = !Object.hasOwn(BRACKETS, name) && name !== "plain" && /^[a-z][a-z-]*$/.test(name);
  return hasNoBrackets ? [line, `${id}@{ shape: ${name} }`] : [line];
}

/** The links to draw. A node's loops share one, and so do two relationships that came from a link with two heads. */
function linksOf({ relationships, topology: { from, to } }: CheckedGraph, label: Labeller) {
  const links: { r: number; arrow: string; text: string }[] = [];
  const loops = new Map<number, Relationship[]>();
  const awaitingReverse = new Map<string, number[]>();
  for (const [r, relationship] of relationships.entries()) {
    const arrow = arrowOf(relationship);
    const text = label.link(relationship);
    const key = (start: number, end: number) => `${start} ${end} ${arrow} ${text}`;
    const isTwoWay = /^[xo<]/.test(arrow);
    const first = isTwoWay ? awaitingReverse.get(key(to[r], from[r]))?.pop() : undefined;
    if (first !== undefined) {
      links[first].arrow = arrow;
      continue;
    }
    if (from[r] === to[r]) {
      addTo(loops, from[r], relationship);
      if (loops.get(from[r])?.length !== 1) continue;
    }
    // A link gets its second head only once the reverse relationship turns up.
    if (isTwoWay) addTo(awaitingReverse, key(from[r], to[r]), links.length);
    links.push({ r, arrow: isTwoWay ? arrow.slice(1) : arrow, text });
  }
  for (const link of links) {
    const all = from[link.r] === to[link.r] ? (loops.get(from[link.r]) ?? []) : [];
    if (all.length > 1) link.text = sharedLoopText(all, label);
  }
  return links;
}

/** The arrow that a relationship had in its flowchart, if that is a visible one. */
function arrowOf(relationship: Relationship): string {
  const kept = setting(relationship, "arrow");
  return typeof kept === "string" && VISIBLE_ARROW.test(kept) ? kept : "-->";
}

/** Invisible links, which only steer the layout. */
function hiddenLinks(artefact: Artefact, idOf: (key: JsonValue) => string | undefined): string[] {
  const links = setting(artefact, "hidden-links");
  return (Array.isArray(links) ? links : []).flatMap((link: unknown) => {
    const [from, to, arrow] = Array.isArray(link) ? link : [];
    const ends = [idOf(from ?? ""), idOf(to ?? "")];
    return ends.every(Boolean) && /^~~~+$/.test(arrow) ? ends.join(` ${arrow} `) : [];
  });
}
