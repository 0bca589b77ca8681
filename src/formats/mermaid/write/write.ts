import { describeGraph } from "../../../drawing/describe.js";
import { writtenDirection } from "../../../drawing/flowchart-look.js";
import { nodeName, spokenName } from "../../../drawing/names.js";
import { spokenNames } from "../../../drawing/pictured-names.js";
import { warnOfUnknownNames } from "../../../drawing/unknown-names.js";
import type { CheckedGraph } from "../../../model/artefact.js";
import { graphOf, sameRelationship } from "../../../model/artefact.js";
import { requireArtefact } from "../../../model/checks/validate.js";
import { addTo } from "../../../model/collections.js";
import { safeNames } from "../../../model/graph/ids.js";
import { count, firstFew, quote } from "../../../model/results/messages.js";
import type { WarningOptions } from "../../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../../model/results/wording.js";
import type { Artefact, GraphNode, Relationship } from "../../../model/types.js";
import { getOwn, valueText } from "../../../model/values/properties.js";
import { losslessComments } from "../comments.js";
import { escapeAccessible, escapeLabel, escapeTitle, isSafeId } from "../escape.js";
import { labeller } from "../labels.js";
import { checkMermaidOptions, type MermaidOptions, SHAPES } from "../options.js";
import { colourLines } from "./colours.js";
import { tidyBody } from "./tidy.js";

/** Mermaid's default `maxEdges` and `maxTextSize`, which a diagram cannot raise for itself. */
const MOST_EDGES = 500;
const MOST_CHARACTERS = 50_000;

/**
 * Writes an artefact as a Mermaid flowchart. Names and labels are escaped, so that the diagram shows them exactly. It
 * throws an `InvalidError` if an option has a value that is not allowed.
 *
 * @example
 * ```ts
 * import { createArtefact, toMermaid } from "artefact-graph";
 *
 * const people = createArtefact({
 *   nodes: { ada: { properties: { name: "Ada" } }, bo: { properties: { name: "Bo" } } },
 *   relationships: [{ from: "ada", type: "KNOWS", to: "bo" }],
 * }).unwrap();
 * const lines = toMermaid(people, { tidy: true }).split("\n");
 * console.log(lines[0]); // => graph LR
 * console.log(lines[3].trim()); // => ada -->|KNOWS| bo
 * ```
 */
export function toMermaid(artefact: Artefact, options?: MermaidOptions): string {
  const [source, checked] = [requireArtefact(artefact), checkMermaidOptions(options)];
  warnOfUnknownNames(source, checked);
  return drawFlowchart(source, checked);
}

/** Draws with options that have been checked. Without `tidy`, `arrowOf` may choose each relationship's arrow. */
export function drawFlowchart(
  artefact: Artefact,
  options: MermaidOptions,
  arrowOf: (relationship: number) => string = () => "-->",
): string {
  const { properties, groupBy, tidy } = options;
  const graph = graphOf(artefact);
  const madeDescription =
    options.describe && !artefact.description
      ? describeGraph(graph, tidy ? spokenNames(graph.nodes) : nodeName)
      : undefined;
  const drawnDirection = tidy ? writtenDirection(artefact) : undefined;
  const { lines, ids } = tidy ? tidyBody(artefact, options) : plainBody(artefact, options, arrowOf);
  lines.unshift(
    ...headerLines(
      artefact.title,
      madeDescription ?? artefact.description,
      options.direction ?? drawnDirection ?? "LR",
    ),
  );
  if (!tidy) warnOfHiddenLoops(graph, options);

  const picture = lines.join("\n");
  warnOfSize(graph.relationships.length, picture.length, options);
  if (!options.lossless) return picture;
  const drawn = { properties, groupBy, madeDescription, tidy: tidy || undefined };
  return `${picture}\n${losslessComments(artefact, ids, drawn).join("\n")}`;
}

function plainBody(artefact: Artefact, options: MermaidOptions, arrowOf: (relationship: number) => string) {
  const { shape = "circle", groupBy } = options;
  const { nodes, relationships, topology } = graphOf(artefact);
  const ids = safeNames(nodes, isSafeId);
  const label = labeller(artefact.baseLabel, options.properties);
  const [open, close] = SHAPES[shape];
  const declarations = Array.from(nodes, (node, i) => `  ${ids[i]}${open}"${label.node(node)}"${close}`);
  const lines = groupBy === undefined ? declarations : grouped(declarations, nodes, ids, groupBy);
  for (let r = 0; r < relationships.length; r++) {
    const text = label.link(relationships[r]);
    lines.push(`  ${ids[topology.from[r]]} ${arrowOf(r)}${text && `|${text}|`} ${ids[topology.to[r]]}`);
  }
  for (const line of colourLines(artefact, ids, options.colours)) lines.push(line);
  return { lines, ids };
}

function warnOfSize(edges: number, characters: number, { onWarning }: WarningOptions): void {
  if (edges <= MOST_EDGES && characters <= MOST_CHARACTERS) return;
  onWarning?.(
    withMessage(
      { code: "large_diagram" },
      worded`Mermaid draws at most ${MOST_EDGES} edges and ${count(MOST_CHARACTERS, "character")}, and this diagram has ${count(edges, "edge")} and ${count(characters, "character")}. Draw a part of it with ${hint("filter or neighbourhood (--label, or --around and --depth)", "--label, or --around and --depth")}.`,
    ),
  );
}

function warnOfHiddenLoops(
  { nodes, relationships, topology: { from, to } }: CheckedGraph,
  { onWarning }: WarningOptions,
): void {
  if (!onWarning) return;
  const first = new Map<number, Relationship>();
  const repeats = from.filter((node, r) => {
    if (node !== to[r]) return false;
    const other = first.get(node) ?? relationships[r];
    first.set(node, other);
    return !sameRelationship(other, relationships[r]);
  });
  if (repeats.length === 0) return;
  const names = firstFew(Array.from(new Set(repeats), (node) => quote(spokenName(nodes[node]))));
  onWarning(
    withMessage(
      { code: "hidden_loops" },
      worded`Mermaid 11 draws only one of the loops on ${names}. The tidy form shows them all ${hint("(tidy)", "(--tidy)")}.`,
    ),
  );
}

function headerLines(title: string | null, description: string | null, direction: string): string[] {
  const lines = title
    ? [
        "---",
        `title: ${escapeTitle(title)}`,
        "---",
        `graph ${direction}`,
        `  accTitle: ${escapeAccessible(title, false)}`,
      ]
    : [`graph ${direction}`];
  if (!description) return lines;
  const escaped = escapeAccessible(description, true);
  if (!description.includes("\n")) return [...lines, `  accDescr: ${escaped}`];
  return [...lines, "  accDescr {", `    ${escaped.replaceAll("\n", "\n    ")}`, "  }"];
}

/** Puts declarations in one subgraph for each value of a key. Nodes without the key come last, outside. */
function grouped(
  declarations: string[],
  nodes: readonly GraphNode[],
  ids: readonly string[],
  key: string,
): string[] {
  const groups = new Map<string, string[]>();
  const outside: string[] = [];
  for (const [i, node] of nodes.entries()) {
    const value = getOwn(node.properties, key);
    if (value === undefined) outside.push(declarations[i]);
    else addTo(groups, valueText(value), `  ${declarations[i]}`);
  }
  const taken = new Set(ids);
  let next = 0;
  const subgraphs = [...groups].flatMap(([title, members]) => {
    while (taken.has(`group${next}`)) next++;
    return [`  subgraph group${next++}["${escapeLabel(title) || " "}"]`, ...members, "  end"];
  });
  return [...subgraphs, ...outside];
}
