/**
 * The viewer, as one HTML file or in a notebook.
 *
 * @module artefact-graph/html
 */

export { type NotebookOptions, type NotebookView, notebook } from "./notebook.js";
export { type HtmlOptions, toHtml } from "./to-html.js";
