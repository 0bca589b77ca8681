import { setting } from "../../../drawing/flowchart-look.js";
import { picturedNames } from "../../../drawing/pictured-names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf } from "../../../model/artefact.js";
import { addTo } from "../../../model/collections.js";
import type { Artefact, GraphNode, JsonValue, Relationship } from "../../../model/types.js";
import { getOwn } from "../../../model/values/properties.js";
import type { Labeller } from "../labels.js";
import { sharedLoop, tidyLabeller } from "../labels.js";
import { BRACKETS, TIDY_MARK } from "../look.js";
import type { MermaidOptions } from "../options.js";
import { Frames } from "./tidy-frames.js";
import { Ids } from "./tidy-ids.js";
import { Styling } from "./tidy-styles.js";

const ARROW = /^(?:[xo<]?(?:--+[-xo>]|==+[=xo>]|-\.+-[xo>]?)|~~~+)$/;

/** The statements of the look to publish, and the id that each node has in them. */
export function tidyBody(artefact: Artefact, options: MermaidOptions): { lines: string[]; ids: string[] } {
  const graph = graphOf(artefact);
  const pictured = picturedNames(graph.nodes);
  const label = tidyLabeller(artefact.baseLabel, options.properties, pictured);
  const names = new Ids();
  const styling = new Styling(artefact, options.colours);
  const frames = new Frames(artefact, options.groupBy, names, styling);

  const isFrame = (node: GraphNode) => setting(node, "shape") === "subgraph";
  const own = graph.nodes.map((node) => (isFrame(node) ? undefined : names.own(setting(node, "id"))));
  const ids = graph.nodes.map((node, i) => {
    const frameId = isFrame(node) ? frames.idOf(setting(node, "id")) : undefined;
    if (frameId !== undefined) return frameId;
    const id = own[i] ?? names.named(pictured(node)?.name ?? (node.labels.join(" ") || "node"));
    frames.add(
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
  const written = new Map(graph.nodes.map((node, i) => [setting(node, "id"), ids[i]]));
  const hidden = hiddenLinks(artefact, (key) => written.get(key) ?? frames.idOf(key));
  const lines = [...frames.lines(), ...links, ...hidden, ...styling.lines(), TIDY_MARK];
  return { lines: lines.map((line) => `  ${line}`), ids };
}

function declaration(id: string, text: string, shape: JsonValue | undefined, styled: string): string[] {
  if (shape === "plain" && text === id) return [id + styled];
  const name = typeof shape === "string" && shape !== "subgraph" ? shape : "rounded";
  const [open, close] = getOwn(BRACKETS, name) ?? BRACKETS.rectangle;
  const line = `${id}${open}"${text}"${close}${styled}`;
  const isNewer = !Object.hasOwn(BRACKETS, name) && name !== "plain" && /^[a-z][a-z-]*$/.test(name);
  return isNewer ? [line, `${id}@{ shape: ${name} }`] : [line];
}

/** The links to draw. A node's loops are one, and so are two relationships that came from one link with two heads. */
function linksOf({ relationships, topology: { from, to } }: CheckedGraph, label: Labeller) {
  const links: { r: number; arrow: string; text: string }[] = [];
  const loops = new Map<number, Relationship[]>();
  const unanswered = new Map<string, number[]>();
  for (const [r, relationship] of relationships.entries()) {
    const drawn = setting(relationship, "arrow");
    const arrow = typeof drawn === "string" && ARROW.test(drawn) && drawn[0] !== "~" ? drawn : "-->";
    const text = label.link(relationship);
    const key = (start: number, end: number) => `${start} ${end} ${arrow} ${text}`;
    const isTwoWay = /^[xo<]/.test(arrow);
    const first = isTwoWay ? unanswered.get(key(to[r], from[r]))?.pop() : undefined;
    if (first !== undefined) {
      links[first].arrow = arrow;
      continue;
    }
    if (from[r] === to[r]) addTo(loops, from[r], relationship);
    if (from[r] === to[r] && loops.get(from[r])?.length !== 1) continue;
    if (isTwoWay) addTo(unanswered, key(from[r], to[r]), links.length);
    links.push({ r, arrow: isTwoWay ? arrow.slice(1) : arrow, text });
  }
  for (const link of links) {
    const all = from[link.r] === to[link.r] ? (loops.get(from[link.r]) ?? []) : [];
    if (all.length > 1) link.text = sharedLoop(all, label);
  }
  return links;
}

/** Links that only steer the layout. */
function hiddenLinks(artefact: Artefact, idOf: (key: JsonValue) => string | undefined): string[] {
  const links = setting(artefact, "hidden-links");
  return (Array.isArray(links) ? links : []).flatMap((link: unknown) => {
    const [from, to, arrow] = Array.isArray(link) ? link : [];
    const ends = [idOf(from ?? ""), idOf(to ?? "")];
    return ends.every(Boolean) && /^~~~+$/.test(arrow) ? ends.join(` ${arrow} `) : [];
  });
}
