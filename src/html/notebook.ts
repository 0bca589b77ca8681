import { describeGraph } from "../drawing/describe.js";
import { spokenNames } from "../drawing/pictured-names.js";
import { graphOf } from "../model/artefact.js";
import { warnOfUnknownOptions } from "../model/checks/options.js";
import { COUNT, checkFields } from "../model/checks/rules.js";
import { requireArtefact } from "../model/checks/validate.js";
import { graphSize, visible } from "../model/results/messages.js";
import type { Artefact } from "../model/types.js";
import { escapeHtml } from "./escape.js";
import { type HtmlOptions, toHtml } from "./to-html.js";

/** Options of `notebook`. */
export interface NotebookOptions extends HtmlOptions {
  /** The frame's height in pixels: 640 by default. */
  readonly height?: number;
}

/** A value that Jupyter's Deno kernel displays, through its method `Symbol.for("Jupyter.display")`. */
export interface NotebookView {
  readonly [display: symbol]: () => { readonly "text/html": string; readonly "text/plain": string };
}

const RULES = { height: COUNT };

/**
 * Shows an artefact in the viewer, as the result of a cell in a Deno notebook. The viewer's frame is sandboxed, so it
 * cannot reach the notebook.
 *
 * @example
 * ```ts
 * import { createArtefact } from "artefact-graph";
 * import { notebook } from "artefact-graph/html";
 *
 * const team = createArtefact({ title: "Our team", nodes: { ada: { properties: { name: "Ada" } } } }).unwrap();
 * const view = notebook(team, { height: 400 }); // end the cell with this value
 * console.log(view[Symbol.for("Jupyter.display")]()["text/plain"]); // => Our team: 1 node and 0 relationships
 * ```
 */
export function notebook(artefact: Artefact, options: NotebookOptions = {}): NotebookView {
  const source = requireArtefact(artefact);
  warnOfUnknownOptions(options, ["height", "theme"]);
  const { height = 640 } = checkFields(RULES, options);
  const { nodes, relationships } = source.graph;
  const size = graphSize(nodes.length, relationships.length);
  const title = source.title || "Untitled artefact";
  const attributes = [
    `title="${escapeHtml(title)}"`,
    'sandbox="allow-scripts allow-downloads allow-popups allow-popups-to-escape-sandbox"',
    'allow="clipboard-write"',
    `style="width:100%;height:${height}px;border:0"`,
    `srcdoc="${escapeHtml(toHtml(source, { theme: options.theme }))}"`,
  ];
  // A notebook that is not trusted takes the frame out, and leaves this.
  const words = `<p>${escapeHtml(`${title}: ${size}. ${source.description || describeGraph(graphOf(source), spokenNames(source.graph.nodes))}`)}</p>`;
  const bundle = {
    "text/html": `<iframe ${attributes.join(" ")}></iframe>${words}`,
    "text/plain": `${visible(title)}: ${size}`,
  };
  return { [Symbol.for("Jupyter.display")]: () => bundle };
}
