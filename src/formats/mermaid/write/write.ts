import { graphOf } from "../../../model/artefact.js";
import { trusted } from "../../../model/checks/validate.js";
import { addTo } from "../../../model/collections.js";
import { safeNames } from "../../../model/graph/ids.js";
import { count } from "../../../model/results/messages.js";
import type { Artefact, GraphNode } from "../../../model/types.js";
import { getOwn, valueText } from "../../../model/values/properties.js";
import { losslessComments } from "../comments.js";
import { escapeLabel, escapeSpoken, escapeTitle, isSafeId } from "../escape.js";
import { labeller } from "../labels.js";
import { checkMermaidOptions, type MermaidOptions, SHAPES } from "../options.js";
import { colourLines } from "./colours.js";
import { describeGraph } from "./describe.js";

/** Mermaid's default `maxEdges` and `maxTextSize`, which a diagram cannot raise for itself. */
const MOST_EDGES = 500;
const MOST_CHARACTERS = 50_000;

/** A Mermaid flowchart that shows the artefact's text exactly. Throws InvalidError for an option that is not one. */
export function toMermaid(artefact: Artefact, options?: MermaidOptions): string {
  return drawFlowchart(trusted(artefact), checkMermaidOptions(options));
}

export function drawFlowchart(
  artefact: Artefact,
  options: MermaidOptions,
  arrowOf: (relationship: number) => string = () => "-->",
): string {
  const { direction = "LR", shape = "circle", properties, groupBy } = options;
  const graph = graphOf(artefact);
  const { nodes, relationships, topology } = graph;
  const ids = safeNames(nodes, isSafeId);
  const label = labeller(artefact.baseLabel, properties);
  const made = options.describe && !artefact.description ? describeGraph(graph) : undefined;

  const lines = headerLines(artefact.title, made ?? artefact.description, direction);
  const [open, close] = SHAPES[shape];
  const declarations = Array.from(nodes, (node, i) => `  ${ids[i]}${open}"${label.node(node)}"${close}`);
  for (const line of groupBy === undefined ? declarations : grouped(declarations, nodes, ids, groupBy))
    lines.push(line);
  for (let r = 0; r < relationships.length; r++) {
    const text = label.link(relationships[r]);
    lines.push(`  ${ids[topology.from[r]]} ${arrowOf(r)}${text && `|${text}|`} ${ids[topology.to[r]]}`);
  }
  for (const line of colourLines(artefact, ids, options.colours)) lines.push(line);

  const picture = lines.join("\n");
  if (relationships.length > MOST_EDGES || picture.length > MOST_CHARACTERS) {
    options.onWarning?.({
      code: "large_diagram",
      message: `Mermaid draws at most ${MOST_EDGES} edges and ${count(MOST_CHARACTERS, "character")}, and this diagram has ${count(relationships.length, "edge")} and ${count(picture.length, "character")}. Draw a part of it with filter or neighbourhood (--label, or --around and --depth).`,
    });
  }
  if (!options.lossless) return picture;
  const drawn = { properties, groupBy, madeDescription: made };
  return `${picture}\n${losslessComments(artefact, ids, drawn).join("\n")}`;
}

function headerLines(title: string | null, description: string | null, direction: string): string[] {
  const lines = title
    ? [
        "---",
        `title: ${escapeTitle(title)}`,
        "---",
        `graph ${direction}`,
        `  accTitle: ${escapeSpoken(title, false)}`,
      ]
    : [`graph ${direction}`];
  if (!description) return lines;
  const spoken = escapeSpoken(description, true);
  if (!description.includes("\n")) return [...lines, `  accDescr: ${spoken}`];
  return [...lines, "  accDescr {", `    ${spoken.replaceAll("\n", "\n    ")}`, "  }"];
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
